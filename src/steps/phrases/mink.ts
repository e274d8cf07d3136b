import { address, css, regexp, Should, Then, Visit, When } from "../step.js";
import { fieldsIn } from "../tables.js";

const TERMS: { sample: [string] } = { sample: ["Terms"] };

export const mink = [
  Visit("(I )am on {string}", { sample: [address("/login")] }, (_, path) => path),
  Visit("(I )am on (the )homepage", { sample: [] }, () => "/"),
  When("(I )go to {string}", { sample: [address("/login")] }, ({ session }, address) => session.visit(address)),
  When("(I )go to (the )homepage", { sample: [] }, ({ session }) => session.visit("/")),
  When("(I )move backward one page", { sample: [] }, ({ session }) => session.back()),
  When("(I )move forward one page", { sample: [] }, ({ session }) => session.forward()),
  When("(I )fill in {string} for {string}{within}", { sample: ["a@example.com", "Email"] }, ({ page }, value, field) =>
    page.fill(field, value),
  ),
  When(
    "(I )fill in the following{within}:",
    { sample: [[["Email", "a@example.com"]]], note: "The fields may be in any form, or in none." },
    ({ page }, table) => page.fill(fieldsIn(table)),
  ),
  Should("(I )should be on (the )homepage", { sample: [] }, ({ session }) => session.assertPath("/")),
  Should(
    "the url/URL should match {string}",
    { sample: [regexp("^/orders/\\d+$")], note: "Tried on the path, with and without its query." },
    ({ session }, pattern) => session.assertPathMatching(pattern),
  ),
  Should("the response status code should be {int}", { sample: [200] }, ({ session }, status) =>
    session.assertStatus(status),
  ),
  Then(
    "(I )should see {string} in the {string} element{within}",
    { sample: ["Saved", css(".alert")] },
    ({ page }, text, selector) => page.within(selector).assertText(text),
  ),
  Then(
    "(I )should not see {string} in the {string} element{within}",
    { sample: ["Saved", css(".alert")] },
    ({ page }, text, selector) => page.within(selector).not.assertText(text),
  ),
  Should(
    "the {string} element should contain {string}{within}",
    { sample: [css(".alert"), "<b>Saved</b>"], note: "Its HTML." },
    ({ page }, selector, html) => page.assertHtml(selector, html),
  ),
  ...["the {string} checkbox is checked", "the checkbox {string} is checked"].map((phrase) =>
    Then(`${phrase}{within}`, TERMS, ({ page }, field) => page.assertChecked(field)),
  ),
  Should("the checkbox {string} should be checked{within}", TERMS, ({ page }, field) => page.assertChecked(field)),
  ...["the {string} checkbox", "the checkbox {string}"].flatMap((box) =>
    ["is unchecked", "is not checked", "should be unchecked"].map((words) =>
      Then(`${box} ${words}{within}`, TERMS, ({ page }, field) => page.not.assertChecked(field)),
    ),
  ),
];
