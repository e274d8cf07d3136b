import { pageAsGherkin } from "../../report/gherkin.js";
import { describeResponse, describeUrl } from "../../report/requests.js";
import { attachPage, print } from "../../cucumber/attachments.js";
import { Then } from "../step.js";

export const debugging = {
  printForms: Then(
    "(I )print the forms",
    { sample: [], note: "The page's forms, fields and links, as Gherkin." },
    ({ world }) => print(world, pageAsGherkin),
  ),
  printUrl: Then("(I )print current URL", { sample: [] }, ({ world }) => print(world, describeUrl)),
  printResponse: Then("(I )print last response", { sample: [] }, ({ world }) => print(world, describeResponse)),
  showResponse: Then(
    "(I )show last response",
    { sample: [], note: "Attaches the page to the report." },
    ({ world, session }) => {
      session.slot.read((view) => view.assertVisited());
      return attachPage(world);
    },
  ),
};
