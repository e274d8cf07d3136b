import { fieldsIn } from "../tables.js";
import { address, Given, Visit, When } from "../step.js";

export const navigation = {
  visit: Visit(
    "I visit {string}",
    {
      sample: [address("/login")],
      note: "A path under the base URL, a full URL, or a name from `pages`. A 404 or 500 is a page like any other.",
    },
    (_, path) => path,
  ),
  follow: When("(I )follow {string}{within}", { sample: [address("About us")], note: "A link." }, ({ page }, link) =>
    page.follow(link),
  ),
  press: When(
    "(I )press {string}{within}",
    { sample: ["Save"], note: "A button. One that only a script could work fails." },
    ({ page }, button) => page.press(button),
  ),
  click: When(
    "I click {string}{within}",
    { sample: ["More"], note: "A link, a button, or a `summary`." },
    ({ page }, name) => page.click(name),
  ),
  reload: When("(I )reload the page", { sample: [] }, ({ session }) => session.reload()),
  back: When("I go back", { sample: [] }, ({ session }) => session.back()),
  forward: When("I go forward", { sample: [] }, ({ session }) => session.forward()),
  stopFollowingRedirects: Given(
    "I do not follow redirects",
    { sample: [], note: "For the rest of the scenario." },
    ({ world }) => world.setFollowsRedirects(false),
  ),
  followRedirects: Given("I follow redirects", { sample: [], note: "The default." }, ({ world }) =>
    world.setFollowsRedirects(true),
  ),
  followRedirect: When("I follow the redirect", { sample: [], note: "One hop, or a delayed refresh." }, ({ session }) =>
    session.followRedirect(),
  ),
  send: When(
    "I send a(n) {word} request to {string}",
    {
      sample: ["DELETE", address("/things/1")],
      note: "Any method. A table of fields may follow.",
      takesOptionalTable: true,
    },
    ({ session }, method, address, table) => session.send(method, address, fieldsIn(table)),
  ),
  sendFields: When(
    "I send a(n) {word} request to {string}( with):",
    { sample: ["POST", address("/things"), [["name", "Lamp"]]], note: "The fields are form-encoded." },
    ({ session }, method, address, table) => session.send(method, address, fieldsIn(table)),
  ),
};
