import type { Element } from "domhandler";
import { quote } from "../common/message.js";
import { foldCharacters } from "../common/text.js";
import { controlType, isCheckable, isDisabled, isPassword } from "../form/controls.js";
import { validationProblem } from "../form/validation.js";
import type { Area } from "../find/area.js";
import { findChoices, ofType } from "../act/fill/actions.js";
import { Choices } from "../act/fill/choices.js";
import { toSwitch } from "../act/fill/values.js";
import { BUTTON } from "../find/clickables.js";
import { FIELD, oneField } from "../find/fields.js";
import { find } from "../find/pick.js";
import { search } from "../find/search.js";
import { caseFolder, mismatch } from "./verdict.js";

/** What a field holds: its text, its files' names, or what is picked in it, as labels or as values. */
export function valuesOf(area: Area, name: string, controls: Element[], form: "label" | "value" = "value"): string[] {
  const { forms } = area.page;
  const control = controls[0]!;
  if (controlType(control) === "file") return forms.files(control).map(({ filename }) => filename);
  if (control.name !== "select" && !isCheckable(control)) return [forms.value(control)];
  const choices = new Choices(area, name, controls);
  return choices.selected.map((option) => (form === "label" ? choices.labelOf(option) : choices.valueOf(option)));
}

export function checkValue(area: Area, expected: boolean, name: string, value: string): void {
  const controls = oneField(area, name);
  const control = controls[0]!;
  const inCase = caseFolder(area.view.config);
  const [labels, values] = [valuesOf(area, name, controls, "label"), valuesOf(area, name, controls)];
  const isOn = controls.length === 1 && isCheckable(control) ? toSwitch(value) : undefined;
  const isSought = (texts: string[]): boolean =>
    inCase(foldCharacters(texts.join(", "))) === inCase(foldCharacters(value));
  if ((isOn === undefined ? isSought(values) || isSought(labels) : isOn === values.length > 0) === expected) return;
  if (isPassword(control)) {
    throw mismatch(
      `The field ${quote(name)}`,
      expected,
      "contain the password given",
      expected ? "it does not" : "it does",
    );
  }
  const actual = labels.join("") ? `it contains ${quote(labels.join(", "))}` : "it is empty";
  throw mismatch(`The field ${quote(name)}`, expected, `contain ${quote(value)}`, expected ? actual : "it does");
}

export function checkChecked(area: Area, expected: boolean, name: string): void {
  const input = find(area, FIELD, name, ofType(area, name, "checkbox", ["checkbox", "radio"]));
  if (area.page.forms.isChecked(input) === expected) return;
  throw mismatch(`The checkbox ${quote(name)}`, expected, "be checked", expected ? "it is not" : "it is");
}

export function checkSelected(area: Area, expected: boolean, text: string, name: string): void {
  const choices = new Choices(area, name, findChoices(area, name));
  const { selected } = choices;
  const option = choices.find(text);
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
  if ((isButton ? [find(area, BUTTON, name)] : oneField(area, name)).every(isDisabled) === expected) return;
  throw mismatch(`The field ${quote(name)}`, expected, "be disabled", expected ? "it is not" : "it is");
}

export function checkInvalid(area: Area, expected: boolean, name: string): void {
  const problem = oneField(area, name)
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
