import { When } from "./step.js";

export const fields = [
  When(
    "(I )fill in {string} with {string}{within}",
    {
      sample: ["Email", "a@example.com"],
      note: "Also sets a select, radio group, checkbox, date or file, as a table row would.",
    },
    ({ page }, field, value) => page.fill(field, value),
  ),
  When(
    "(I )fill in {string}{within} with{within}:",
    { sample: ["Bio", "Reader.\nGardener."] },
    ({ page }, field, value) => page.fill(field, value),
  ),
  When(
    "(I )select {string} from {string}{within}",
    {
      sample: ["Red", "Colour"],
      note: "By label, else value. Replaces the selection. Works on a group of radio buttons or checkboxes too.",
    },
    ({ page }, option, field) => page.select(option, field),
  ),
  When(
    "(I )additionally select {string} from {string}{within}",
    { sample: ["Red", "Colours"] },
    ({ page }, option, field) => page.select(option, field, { add: true }),
  ),
  When("I unselect {string} from {string}{within}", { sample: ["Red", "Colours"] }, ({ page }, option, field) =>
    page.unselect(option, field),
  ),
  When("(I )check {string}{within}", { sample: ["Terms"] }, ({ page }, field) => page.check(field)),
  When("(I )uncheck {string}{within}", { sample: ["Terms"] }, ({ page }, field) => page.uncheck(field)),
  When("I choose {string}{within}", { sample: ["Express"], note: "A radio button." }, ({ page }, field) =>
    page.choose(field),
  ),
  When(
    "(I )attach the file {string} to {string}{within}",
    { sample: ["photo.png", "Photo"], note: "A path from `filesPath`. Adds to a `multiple` input, else replaces." },
    ({ page }, file, field) => page.attach(file, field),
  ),
  When(
    "I set the hidden field {string} to {string}{within}",
    { sample: ["token", "x"], note: "The only step that writes a hidden field." },
    ({ page }, field, value) => page.setHiddenField(field, value),
  ),
  When(
    "I press Enter in {string}{within}",
    { sample: ["Search"], note: "Submits the form where a browser would." },
    ({ page }, field) => page.pressEnter(field),
  ),
];
