import type { Form } from "../../api/form.js";
import { When, type Definition } from "../step.js";
import { fieldsIn } from "../tables.js";

type Options = { position?: "first" | "last"; note?: string };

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

  fillForm: fill("the form", { note: "Picks the first form that has all those fields." }),
  fillNamedForm: fill("the {string} form"),
  fillFormFor: fill("the form for {string}", { note: "Here `address.city` means `user[address][city]`." }),
  fillNamedFormFor: fill("the {string} form for {string}"),
  fillFirstForm: fill("the first form", { position: "first" }),
  fillLastForm: fill("the last form", { position: "last" }),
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
  submitWith: submit("the form", { note: "Fills in, submits and follows redirects." }),
  submitNamedFormWith: submit("the {string} form"),
  submitFirstFormWith: submit("the first form", { position: "first", note: "The first that has those fields." }),
  submitLastFormWith: submit("the last form", { position: "last", note: "The last that has those fields." }),
  submitFormFor: submit("the form for {string}"),
  submitNamedFormFor: submit("the {string} form for {string}"),
  submitFirstFormFor: submit("the first form for {string}", { position: "first" }),
  submitLastFormFor: submit("the last form for {string}", { position: "last" }),
};

function fill(form: string, options?: Options): Definition {
  return withTable(`I fill in ${form}{within}:`, options, () => {});
}

function submit(form: string, options?: Options): Definition {
  return withTable(`I submit ${form}{within} with{within}:`, options, (filled) => filled.submit());
}

/** The phrase may name the form, and then an entity. */
function withTable(phrase: string, { position, note }: Options = {}, finish: (filled: Form) => unknown): Definition {
  const [isNamed, hasEntity] = [phrase.includes("{string} form"), phrase.includes("for {string}")];
  const sample = [...(isNamed ? ["#signup"] : []), ...(hasEntity ? ["user", BY_KEY] : [BY_LABEL])];
  return When(phrase, { sample, note }, ({ page }, ...args) => {
    const [name, entity] = [isNamed, hasEntity].map((isGiven) => (isGiven ? (args.shift() as string) : undefined));
    return finish(page.form(name, { entity, position }).fill(fieldsIn(args[0] as string[][])));
  });
}
