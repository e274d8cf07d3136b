import { pageAsGherkin } from "../../report/gherkin.js";
import { describeResponse, describeUrl } from "../../report/requests.js";
import { Then } from "../step.js";

export const debugging = {
  printForms: Then(
    "(I )print the forms",
    { sample: [], note: "The page's forms, fields and links, as Gherkin." },
    ({ runner }) => runner.print(pageAsGherkin),
  ),
  printUrl: Then("(I )print current URL", { sample: [] }, ({ runner }) => runner.print(describeUrl)),
  printResponse: Then("(I )print last response", { sample: [] }, ({ runner }) => runner.print(describeResponse)),
  showResponse: Then(
    "(I )show last response",
    { sample: [], note: "Attaches the page to the report." },
    ({ runner, session }) => {
      session.slot.read((view) => view.assertVisited());
      return runner.attachPage();
    },
  ),
};
