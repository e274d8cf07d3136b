import { Then } from "./step.js";

export const fieldChecks = [
  Then(
    "the {string} field should contain {string}{within}",
    { sample: ["Email", "a@example.com"], note: "Its whole current value." },
    ({ page }, field, value) => page.assertValue(field, value),
  ),
  Then(
    "the {string} field should not contain {string}{within}",
    { sample: ["Email", "a@example.com"] },
    ({ page }, field, value) => page.not.assertValue(field, value),
  ),
  Then("the {string} checkbox should be checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.assertChecked(field),
  ),
  Then("the {string} checkbox should not be checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
  Then("{string} should be selected in {string}{within}", { sample: ["Red", "Colour"] }, ({ page }, option, field) =>
    page.assertSelected(option, field),
  ),
  Then(
    "{string} should not be selected in {string}{within}",
    { sample: ["Red", "Colour"] },
    ({ page }, option, field) => page.not.assertSelected(option, field),
  ),
  Then("the {string} field should be disabled{within}", { sample: ["Plan"] }, ({ page }, field) =>
    page.assertDisabled(field),
  ),
  Then("the {string} field should not be disabled{within}", { sample: ["Plan"] }, ({ page }, field) =>
    page.not.assertDisabled(field),
  ),
  Then(
    "the {string} field should be invalid{within}",
    { sample: ["Email"], note: "By HTML constraint validation." },
    ({ page }, field) => page.assertInvalid(field),
  ),
  Then("the {string} field should not be invalid{within}", { sample: ["Email"] }, ({ page }, field) =>
    page.not.assertInvalid(field),
  ),
];
