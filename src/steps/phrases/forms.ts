import { When } from "../step.js";
import { fieldsIn } from "../tables.js";

const BY_LABEL = [["Email", "a@example.com"]];
const BY_KEY = [["address.city", "Oslo"]];

export const forms = {
  fill: When(
    "(I )fill in {string} with {string}{within}",
    {
      sample: ["Email", "a@example.com"],
      note: "Also sets a select, radio group, checkbox, date or file, as a table row would.",
    },
    ({ page }, field, value) => page.fill(field, value),
  ),
  fillText: When(
    "(I )fill in {string}{within} with{within}:",
    { sample: ["Bio", "Reader.\nGardener."] },
    ({ page }, field, value) => page.fill(field, value),
  ),
  select: When(
    "(I )select {string} from {string}{within}",
    {
      sample: ["Red", "Colour"],
      note: "By label, else value. Replaces the selection. Works on a group of radio buttons or checkboxes too.",
    },
    ({ page }, option, field) => page.select(option, field),
  ),
  selectAlso: When(
    "(I )additionally select {string} from {string}{within}",
    { sample: ["Red", "Colours"] },
    ({ page }, option, field) => page.select(option, field, { add: true }),
  ),
  unselect: When(
    "I unselect {string} from {string}{within}",
    { sample: ["Red", "Colours"] },
    ({ page }, option, field) => page.unselect(option, field),
  ),
  check: When("(I )check {string}{within}", { sample: ["Terms"] }, ({ page }, field) => page.check(field)),
  uncheck: When("(I )uncheck {string}{within}", { sample: ["Terms"] }, ({ page }, field) => page.uncheck(field)),
  choose: When("I choose {string}{within}", { sample: ["Express"], note: "A radio button." }, ({ page }, field) =>
    page.choose(field),
  ),
  attach: When(
    "(I )attach the file {string} to {string}{within}",
    { sample: ["photo.png", "Photo"], note: "A path from `filesPath`. Adds to a `multiple` input, else replaces." },
    ({ page }, file, field) => page.attach(file, field),
  ),
  setHiddenField: When(
    "I set the hidden field {string} to {string}{within}",
    { sample: ["token", "x"], note: "The only step that writes a hidden field." },
    ({ page }, field, value) => page.setHiddenField(field, value),
  ),
  pressEnter: When(
    "I press Enter in {string}{within}",
    { sample: ["Search"], note: "Submits the form where a browser would." },
    ({ page }, field) => page.pressEnter(field),
  ),

  fillForm: When(
    "I fill in the form{within}:",
    { sample: [BY_LABEL], note: "Picks the first form that has all those fields." },
    ({ page }, table) => page.form().fill(fieldsIn(table)),
  ),
  fillNamedForm: When(
    "I fill in the {string} form{within}:",
    { sample: ["#signup", BY_LABEL] },
    ({ page }, form, table) => page.form(form).fill(fieldsIn(table)),
  ),
  fillFormFor: When(
    "I fill in the form for {string}{within}:",
    { sample: ["user", BY_KEY], note: "Here `address.city` means `user[address][city]`." },
    ({ page }, entity, table) => page.form(undefined, { entity }).fill(fieldsIn(table)),
  ),
  fillNamedFormFor: When(
    "I fill in the {string} form for {string}{within}:",
    { sample: ["#signup", "user", BY_KEY] },
    ({ page }, form, entity, table) => page.form(form, { entity }).fill(fieldsIn(table)),
  ),
  fillFirstForm: When("I fill in the first form{within}:", { sample: [BY_LABEL] }, ({ page }, table) =>
    page.form(undefined, { position: "first" }).fill(fieldsIn(table)),
  ),
  fillLastForm: When("I fill in the last form{within}:", { sample: [BY_LABEL] }, ({ page }, table) =>
    page.form(undefined, { position: "last" }).fill(fieldsIn(table)),
  ),
  submit: When(
    "I submit( the form){within}",
    { sample: [], note: "The form last filled in, else the page's only form. Uses its default button, as Enter does." },
    ({ page }) => page.form().submit(),
  ),
  submitNamedForm: When("I submit the {string} form{within}", { sample: ["#signup"] }, ({ page }, form) =>
    page.form(form).submit(),
  ),
  submitFirstForm: When("I submit the first form{within}", { sample: [] }, ({ page }) =>
    page.form(undefined, { position: "first" }).submit(),
  ),
  submitLastForm: When("I submit the last form{within}", { sample: [] }, ({ page }) =>
    page.form(undefined, { position: "last" }).submit(),
  ),
  submitWith: When(
    "I submit the form{within} with{within}:",
    { sample: [BY_LABEL], note: "Fills in, submits and follows redirects." },
    ({ page }, table) => page.form().fill(fieldsIn(table)).submit(),
  ),
  submitNamedFormWith: When(
    "I submit the {string} form{within} with{within}:",
    { sample: ["#signup", BY_LABEL] },
    ({ page }, form, table) => page.form(form).fill(fieldsIn(table)).submit(),
  ),
  submitFirstFormWith: When(
    "I submit the first form{within} with{within}:",
    { sample: [BY_LABEL], note: "The first that has those fields." },
    ({ page }, table) => page.form(undefined, { position: "first" }).fill(fieldsIn(table)).submit(),
  ),
  submitLastFormWith: When(
    "I submit the last form{within} with{within}:",
    { sample: [BY_LABEL], note: "The last that has those fields." },
    ({ page }, table) => page.form(undefined, { position: "last" }).fill(fieldsIn(table)).submit(),
  ),
  submitFormFor: When(
    "I submit the form for {string}{within} with{within}:",
    { sample: ["user", BY_KEY] },
    ({ page }, entity, table) => page.form(undefined, { entity }).fill(fieldsIn(table)).submit(),
  ),
  submitNamedFormFor: When(
    "I submit the {string} form for {string}{within} with{within}:",
    { sample: ["#signup", "user", BY_KEY] },
    ({ page }, form, entity, table) => page.form(form, { entity }).fill(fieldsIn(table)).submit(),
  ),
  submitFirstFormFor: When(
    "I submit the first form for {string}{within} with{within}:",
    { sample: ["user", BY_KEY] },
    ({ page }, entity, table) => page.form(undefined, { entity, position: "first" }).fill(fieldsIn(table)).submit(),
  ),
  submitLastFormFor: When(
    "I submit the last form for {string}{within} with{within}:",
    { sample: ["user", BY_KEY] },
    ({ page }, entity, table) => page.form(undefined, { entity, position: "last" }).fill(fieldsIn(table)).submit(),
  ),
};
