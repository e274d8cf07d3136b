import { css, Given, regexp, Then, When } from "../step.js";
import { fieldsIn } from "../tables.js";

export const mink = [
  Given("(I )am on {string}", { sample: ["/login"] }, ({ session }, address) => session.visit(address)),
  Given("(I )am on (the )homepage", { sample: [] }, ({ session }) => session.visit("/")),
  When("(I )go to {string}", { sample: ["/login"] }, ({ session }, address) => session.visit(address)),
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
  Then("(I )should be on (the )homepage", { sample: [] }, ({ session }) => session.assertPath("/")),
  Then("(I )should not be on (the )homepage", { sample: [] }, ({ session }) => session.not.assertPath("/")),
  Then(
    "the url/URL should match {string}",
    { sample: [regexp("^/orders/\\d+$")], note: "Tried on the path, with and without its query." },
    ({ session }, pattern) => session.assertPathMatching(pattern),
  ),
  Then("the url/URL should not match {string}", { sample: [regexp("^/orders/\\d+$")] }, ({ session }, pattern) =>
    session.not.assertPathMatching(pattern),
  ),
  Then("the response status code should be {int}", { sample: [200] }, ({ session }, status) =>
    session.assertStatus(status),
  ),
  Then("the response status code should not be {int}", { sample: [200] }, ({ session }, status) =>
    session.not.assertStatus(status),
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
  Then(
    "the {string} element should contain {string}{within}",
    { sample: [css(".alert"), "<b>Saved</b>"], note: "Its HTML." },
    ({ page }, selector, html) => page.assertHtml(selector, html),
  ),
  Then(
    "the {string} element should not contain {string}{within}",
    { sample: [css(".alert"), "<b>Saved</b>"] },
    ({ page }, selector, html) => page.not.assertHtml(selector, html),
  ),
  Then("the {string} checkbox is checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.assertChecked(field),
  ),
  Then("the {string} checkbox is unchecked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
  Then("the {string} checkbox is not checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
  Then("the {string} checkbox should be unchecked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
  Then("the checkbox {string} is checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.assertChecked(field),
  ),
  Then("the checkbox {string} should be checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.assertChecked(field),
  ),
  Then("the checkbox {string} is unchecked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
  Then("the checkbox {string} is not checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
  Then("the checkbox {string} should be unchecked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
  Then("the checkbox {string} should not be checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
];
