import type { Element } from "domhandler";
import { contains, keyword } from "../common/dom.js";
import { quote } from "../common/message.js";
import { isDisabled } from "../form/controls.js";
import { validationProblem } from "../form/validation.js";
import { NameIndex, tiersFor, WHOLE_TIERS } from "../page/name-index.js";
import type { Area } from "../find/area.js";
import { findChoices, ofType } from "../act/fill/actions.js";
import { Choices } from "../act/fill/choices.js";
import { BUTTON } from "../find/clickables.js";
import { namesDate, oneDate } from "../find/dates.js";
import { errorsOf } from "../find/field-errors.js";
import { FIELD, oneField } from "../find/fields.js";
import { find, findAll } from "../find/pick.js";
import { search } from "../find/search.js";
import { spokenName } from "../find/spoken-names.js";
import { assertNotEmpty, mismatch } from "./verdict.js";
import { amongParts, amongWholes, isAsExpected } from "./finding.js";
import { comparing } from "../common/text.js";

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
  throw mismatch(`The checkbox ${quote(name)}`, expected, "be checked");
}

export function checkSelected(area: Area, expected: boolean, text: string, name: string): void {
  const controls = findChoices(area, name);
  const { widgets } = area.page;
  const widget = widgets?.listFor(controls[0]!);
  if (widget && !widgets!.listsAllOptions(widget))
    return checkChosen(area, expected, text, name, widgets!.chosenIn(widget));
  const choices = new Choices(area, name, widget ? [widget.field] : controls);
  const { selected } = choices;
  // A value is compared whole, and never by some of its words.
  const tiers = tiersFor(area.view.config).filter((tier) => tier !== "words");
  const option = choices.find(text, tiers);
  const isOption = (each: Element): boolean =>
    choices.valueOf(each) === choices.valueOf(option) && choices.labelOf(each) === choices.labelOf(option);
  if (selected.some(isOption) === expected) return;
  const labels = selected.map((each) => choices.labelOf(each));
  throw wrongSelection(expected, text, name, labels);
}

/** For a widget whose other options are not on the page. */
function checkChosen({ view }: Area, expected: boolean, text: string, name: string, chosen: string[]): void {
  const index = new NameIndex(chosen, (label, add) => add("text", label));
  const finding = amongWholes(text, chosen, index.best(text, WHOLE_TIERS).length > 0);
  if (!isAsExpected(view, expected, finding)) throw wrongSelection(expected, text, name, chosen);
}

function wrongSelection(expected: boolean, text: string, name: string, labels: string[]): Error {
  return mismatch(quote(text), expected, `be selected in ${quote(name)}`, false, { Selected: labels.map(quote) });
}

/** A button counts as a field here, as it too can be disabled. */
export function checkDisabled(area: Area, expected: boolean, name: string): void {
  const isButton = !search(area, FIELD, name).length && search(area, BUTTON, name).length > 0;
  const controls = isButton ? [find(area, BUTTON, name)] : controlsFor(area, name);
  if (controls.every((each) => isDisabled(each) || area.page.widgets?.of(each)?.isDisabled) === expected) return;
  throw mismatch(`The field ${quote(name)}`, expected, "be disabled");
}

export function checkInvalid(area: Area, expected: boolean, name: string): void {
  const problem = controlsFor(area, name)
    .map((control) => validationProblem(area.page.forms, area.page.widgets?.of(control)?.field ?? control))
    .find(Boolean);
  if ((problem !== undefined) === expected) return;
  const but = problem ? `it ${problem}` : "a browser would accept it";
  throw mismatch(`The field ${quote(name)}`, expected, "be invalid", but);
}

/** A group of choices or a widget has it if any of its parts does. */
export function checkFocused(area: Area, expected: boolean, name: string): void {
  const { focused, widgets } = area.page;
  const boxes = controlsFor(area, name).map((control) => widgets?.of(control)?.box ?? control);
  if (boxes.some((box) => focused && contains(box, focused)) === expected) return;
  const holder = focused && spokenName(area.page, focused);
  const but = !focused ? "nothing has it" : holder ? `${quote(holder)} has it` : "something else has it";
  throw mismatch(`The field ${quote(name)}`, expected, "have the focus", expected && but);
}

export function checkButtonDisabled(area: Area, expected: boolean, name: string): void {
  const button = find(area, BUTTON, name);
  if ((isDisabled(button) || keyword(button, "aria-disabled") === "true") === expected) return;
  throw mismatch(`The button ${quote(name)}`, expected, "be disabled");
}

export function checkError(area: Area, expected: boolean, name: string, text?: string): void {
  if (text !== undefined) assertNotEmpty(text, "error");
  const comparable = comparing(area.view.config);
  const { isMarked, messages } = errorsOf(area.page, controlsFor(area, name));
  const errors = messages.map((message) => area.page.text(message));
  const spellings = [...errors, ...messages.map((message) => area.page.drawnText(message))];
  const hasIt = spellings.some((error) => comparable(error).includes(comparable(text ?? "")));
  // Without a message, it cannot be told which error a marked field has.
  const isUnknown = isMarked && !errors.length;
  if (
    isUnknown
      ? expected && text === undefined
      : isAsExpected(area.view, expected, amongParts(text ?? "", errors, hasIt))
  )
    return;
  const but = isUnknown
    ? "it is marked as invalid, with no message that can be tied to it"
    : `it has ${errors.map(quote).join(" and ") || "none"}`;
  const claim = text === undefined ? "have an error" : `have the error ${quote(text)}`;
  throw mismatch(`The field ${quote(name)}`, expected, claim, but);
}
