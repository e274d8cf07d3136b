import type { Element } from "domhandler";
import { integerAttribute } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { controlType, TEMPORAL_TYPES } from "./controls.js";
import { formatFor, isAmbiguousDate, parseDate } from "./dates.js";
import { languageOf } from "./months.js";
import { limitsOf, toNumber } from "./numbers.js";
import { parseColor, sanitize } from "./sanitize.js";

const EXAMPLES: Record<string, string> = {
  number: "a number, such as 12.5",
  color: "a colour, such as #336699",
  date: "a date, such as 2011-09-23 or 23 September 2011",
  month: "a month, such as 2011-09",
  week: "a week, such as 2011-W38",
  time: "a time, such as 14:30",
  "datetime-local": "a date and time, such as 2011-09-23 14:30",
};

/** The value that a field holds once a person has entered this text. Fails where nobody could enter it. */
export function typeInto(control: Element, text: string, label: string): string {
  const type = controlType(control);
  if (type === "range") return slide(control, text, label);
  if (!(type in EXAMPLES)) return typeText(control, text);
  if (text === "" && type !== "color") return "";
  const parts = TEMPORAL_TYPES.has(type) ? parseDate(text, languageOf(control)) : undefined;
  const value = type === "color" ? parseColor(text) : sanitize(control, text.trim());
  const entered = value || (parts && sanitize(control, formatFor(type, parts)));
  if (!entered) throw refusal(type, text, label);
  return entered;
}

export function refusal(type: string, text: string, label: string): HtmlDriverError {
  const problem =
    TEMPORAL_TYPES.has(type) && isAmbiguousDate(text)
      ? `${quote(text)} is ambiguous, as countries order day and month differently`
      : `It cannot take ${quote(text)}`;
  return new HtmlDriverError("bad-value", `The field ${quote(label)} needs ${EXAMPLES[type]}. ${problem}.`);
}

function typeText(control: Element, text: string): string {
  const lines = text.replace(/\r\n?/g, "\n");
  // As on pasting: line breaks in a one-line field become spaces, and those at the end are dropped.
  let value = control.name === "textarea" ? lines : lines.replace(/\n+$/, "").replaceAll("\n", " ");
  const longest = integerAttribute(control, "maxlength") ?? Infinity;
  if (value.length > longest) value = value.slice(0, longest).replace(/[\ud800-\udbff]$/, "");
  return controlType(control) === "email" ? sanitize(control, value) : value;
}

function slide(slider: Element, text: string, label: string): string {
  const value = sanitize(slider, text);
  if (Number(value) === toNumber("range", text)) return value;
  const { min, max, step } = limitsOf(slider);
  const reach = `from ${min} to ${max}${Number.isNaN(step) ? "" : ` in steps of ${step}`}`;
  throw new HtmlDriverError("bad-value", `The slider ${quote(label)} goes ${reach}. It cannot take ${quote(text)}.`);
}
