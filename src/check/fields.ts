import type { Element } from "domhandler";
import { keyword } from "../common/dom.js";
import { quote } from "../common/message.js";
import { fold } from "../common/text.js";
import { isDisabled } from "../form/controls.js";
import { validationProblem } from "../form/validation.js";
import { tiersFor } from "../page/name-index.js";
import type { Area } from "../find/area.js";
import { findChoices, ofType } from "../act/fill/actions.js";
import { Choices } from "../act/fill/choices.js";
import { BUTTON } from "../find/clickables.js";
import { namesDate, oneDate } from "../find/dates.js";
import { errorsOf } from "../find/field-errors.js";
import { FIELD, oneField } from "../find/fields.js";
import { find, findAll } from "../find/pick.js";
import { search } from "../find/search.js";
import { assertNotEmpty, caseFolder, mismatch } from "./verdict.js";

/** All the parts of a date, else one field. */
function controlsFor(area: Area, name: string): Element[] {
  const matches = findAll(area, FIELD, name);
  return namesDate(area, matches) === "surely"
    ? [...oneDate(area, name, matches).keys()]
    : oneField(area, name, matches);
}

export function checkChecked(area: Area, expected: boolean, name: string): void {
  const input = find(area, FIELD, name, ofType(area, name, "checkbox", ["checkbox", "radio"]));
  if (area.page.forms.isChecked(input) === expected) return;
  throw mismatch(`The checkbox ${quote(name)}`, expected, "be checked", expected ? "it is not" : "it is");
}

export function checkSelected(area: Area, expected: boolean, text: string, name: string): void {
  const choices = new Choices(area, name, findChoices(area, name));
  const { selected } = choices;
  // A value is compared whole, and never by some of its words.
  const option = choices.find(
    text,
    tiersFor(area.view.config).filter((tier) => tier !== "words"),
  );
  if (
    selected.some(
      (each) => choices.valueOf(each) === choices.valueOf(option) && choices.labelOf(each) === choices.labelOf(option),
    ) === expected
  )
    return;
  throw mismatch(quote(text), expected, `be selected in ${quote(name)}`, expected ? "it is not" : "it is", {
    Selected: selected.map((each) => quote(choices.labelOf(each))),
  });
}

/** A button counts as a field here, as it too can be disabled. */
export function checkDisabled(area: Area, expected: boolean, name: string): void {
  const isButton = !search(area, FIELD, name).length && search(area, BUTTON, name).length > 0;
  if ((isButton ? [find(area, BUTTON, name)] : controlsFor(area, name)).every(isDisabled) === expected) return;
  throw mismatch(`The field ${quote(name)}`, expected, "be disabled", expected ? "it is not" : "it is");
}

export function checkInvalid(area: Area, expected: boolean, name: string): void {
  const problem = controlsFor(area, name)
    .map((control) => validationProblem(area.page.forms, control))
    .find(Boolean);
  if ((problem !== undefined) === expected) return;
  throw mismatch(
    `The field ${quote(name)}`,
    expected,
    "be invalid",
    problem ? `it ${problem}` : "a browser would accept it",
  );
}

export function checkButtonDisabled(area: Area, expected: boolean, name: string): void {
  const button = find(area, BUTTON, name);
  if ((isDisabled(button) || keyword(button, "aria-disabled") === "true") === expected) return;
  throw mismatch(`The button ${quote(name)}`, expected, "be disabled", expected ? "it is not" : "it is");
}

export function checkError(area: Area, expected: boolean, name: string, text?: string): void {
  if (text !== undefined) assertNotEmpty(text, "error");
  const inCase = caseFolder(area.view.config);
  const errors = errorsOf(area.page, controlsFor(area, name));
  if (errors.some((error) => inCase(fold(error)).includes(inCase(fold(text ?? "")))) === expected) return;
  const but = errors.length ? `it has ${errors.map(quote).join(" and ")}` : "it has none";
  throw mismatch(
    `The field ${quote(name)}`,
    expected,
    text === undefined ? "have an error" : `have the error ${quote(text)}`,
    but,
  );
}
