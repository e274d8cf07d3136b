import type { Element } from "domhandler";
import { Choices } from "../act/fill/choices.js";
import { toSwitch } from "../act/fill/values.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { fold, foldCharacters } from "../common/text.js";
import type { Area } from "../find/area.js";
import { namesDate, oneDate, readDate } from "../find/dates.js";
import { FIELD, oneField } from "../find/fields.js";
import { findAll } from "../find/pick.js";
import { controlType, isCheckable, TEMPORAL_TYPES } from "../form/controls.js";
import { formatDate, formatFor, parseDateFor, parseRealDateFor, type DateParts } from "../form/dates.js";
import { refusal } from "../form/typing.js";
import type { Named } from "../page/name-index.js";
import { caseFolder, mismatch } from "./verdict.js";
import { amongWholes, isAsExpected } from "./finding.js";
import { isPassword } from "../page/passwords.js";

/** What a field holds: its text, its files' names, or what is picked in it, as labels or as values. */
export function valuesOf(area: Area, name: string, controls: Element[], form: "label" | "value" = "value"): string[] {
  const { forms } = area.page;
  const control = controls[0]!;
  if (controlType(control) === "file") return forms.files(control).map(({ filename }) => filename);
  if (!hasOptions(control)) return [forms.value(control)];
  const choices = new Choices(area, name, controls);
  return choices.selected.map((option) => (form === "label" ? choices.labelOf(option) : choices.valueOf(option)));
}

/** Several values are joined with ", ", and a date's parts are read as one date. */
export function valueOf(area: Area, name: string): string {
  const matches = findAll(area, FIELD, name);
  if (namesDate(area, matches) === "surely") return describeDate(readDate(area, oneDate(area, name, matches)));
  return valuesOf(area, name, holdersOfValue(area, name, matches)).join(", ");
}

/** The text box of a widget is empty once a choice is made. */
export function holderOfValue({ forms, widgets }: Area["page"], control: Element): Element {
  const widget = widgets?.of(control);
  return widget?.kind === "choice" && widget.control === control && !forms.value(control) ? widget.field : control;
}

function hasOptions(control: Element): boolean {
  return control.name === "select" || isCheckable(control);
}

function holdersOfValue(area: Area, name: string, matches: Named<Element>[]): Element[] {
  return oneField(area, name, matches).map((control) => holderOfValue(area.page, control));
}

export function checkValue(area: Area, expected: boolean, name: string, value: string): void {
  const matches = findAll(area, FIELD, name);
  const date = parseDateFor(matches[0]!.item, value, area.view.locale);
  const certainty = namesDate(area, matches);
  if (certainty === "surely" || (certainty && date)) return checkDate(area, expected, name, matches, value);

  const controls = holdersOfValue(area, name, matches);
  const labels = valuesOf(area, name, controls, "label");
  const isSecret = isPassword(area.page, controls[0]!);
  // One option is not near another.
  const isOption = hasOptions(controls[0]!) && new Choices(area, name, controls).match(value, ["exact"]).length > 0;
  const finding = amongWholes(value, isOption ? [] : labels, holds(area, expected, name, controls, value));
  if (isAsExpected(area.view, expected, { ...finding, isSecret })) return;
  const subject = `The field ${quote(name)}`;
  if (isSecret) throw mismatch(subject, expected, "contain the password given");
  const actual = labels.join("") ? `it contains ${quote(labels.join(", "))}` : "it is empty";
  throw mismatch(subject, expected, `contain ${quote(value)}`, expected && actual);
}

function holds(area: Area, expected: boolean, name: string, controls: Element[], value: string): boolean {
  const { config } = area.view;
  const control = controls[0]!;
  const type = controlType(control);
  const inCase = caseFolder(config);
  const isSought = (text: string): boolean => inCase(foldCharacters(text)) === inCase(foldCharacters(value));
  const [labels, values] = [valuesOf(area, name, controls, "label"), valuesOf(area, name, controls)];
  const choices = hasOptions(control) ? new Choices(area, name, controls) : undefined;
  const isLabel = choices?.options.some((option) => isSought(choices.labelOf(option)));

  if (choices && controls.length === 1 && isCheckable(control)) {
    const isOn = toSwitch(value, area.view.locale);
    if (isOn !== undefined) return isOn === values.length > 0;
    if (value !== "" && !isLabel && !isSought(choices.valueOf(control))) {
      throw new HtmlDriverError("bad-value", `The field ${quote(name)} holds yes or no, and never ${quote(value)}.`);
    }
  }
  const widget = area.page.widgets?.of(control);
  // An editor has its own idea of lines and spaces.
  if (widget?.kind === "editor") return inCase(fold(values[0]!)) === inCase(fold(value));
  // As without a browser, where the hidden control is the field.
  if (widget?.native && widget.control === control && value && valuesOf(area, name, [widget.native]).some(isSought))
    return true;
  const [sought, shown] = [value, values[0] ?? ""].map(
    (text) => widget?.kind === "date" && parseRealDateFor(control, text, area.view.locale),
  );
  if (sought && shown) return formatDate(sought) === formatDate(shown);
  const date = TEMPORAL_TYPES.has(type) ? parseRealDateFor(control, value, area.view.locale) : undefined;
  if (date && formatFor(type, date) === values[0]) return true;
  const readings = config.strictSteps && isLabel ? [labels] : [values, labels];
  // What is one of several is not the whole value, but nobody would say that the field lacks it.
  return readings.some((texts) => isSought(texts.join(", ")) || (!expected && texts.some(isSought)));
}

function checkDate(area: Area, expected: boolean, name: string, matches: Named<Element>[], value: string): void {
  const field = oneDate(area, name, matches);
  const wanted = value === "" ? {} : parseDateFor(matches[0]!.item, value, area.view.locale);
  if (!wanted) throw refusal("date", value, name);
  const actual = readDate(area, field);
  // A date without a time says nothing of the time.
  const compared = [...field.values()].filter(
    (part) => value === "" || wanted[part] !== undefined || /year|month|day/.test(part),
  );
  if (!compared.length) throw refusal("time", value, name);
  if (compared.every((part) => actual[part] === wanted[part]) === expected) return;
  const but = describeDate(actual) ? `it contains ${quote(describeDate(actual))}` : "it is empty";
  throw mismatch(`The field ${quote(name)}`, expected, `contain ${quote(value)}`, expected && but);
}

/** One that is not whole is given part by part. */
function describeDate(parts: DateParts): string {
  const given = Object.entries(parts).filter(([, number]) => number !== undefined);
  const whole = formatDate(parts);
  const isWhole = whole !== "" && !/undefined|NaN/.test(whole);
  return isWhole ? whole : given.map(([part, number]) => `${part} ${Number.isNaN(number) ? "?" : number}`).join(", ");
}
