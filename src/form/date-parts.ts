import type { Element } from "domhandler";
import { isCheckable, nameOf } from "./controls.js";
import { monthNumber, PART_NAMES, type PartName } from "./dates.js";
import { optionLabel, optionsOf, optionValue } from "./options.js";

const PART = PART_NAMES.join("|");
// x[year], and x(1i), x_year or x-year, each of which may stand inside brackets: user[x(1i)].
const PART_SUFFIX = new RegExp(`(?:\\[(${PART})\\]|(?:\\(([1-6])i\\)|[_-](${PART}))(\\]?))$`);

/** For a control that holds one part of a date: which part, and the name of the whole. */
export function datePartOf(control: Element): { part: PartName; whole: string } | undefined {
  const name = nameOf(control);
  const match = PART_SUFFIX.exec(name);
  if (!match || match.index === 0 || isCheckable(control)) return undefined;
  const [, bracketed, position, suffixed, closing = ""] = match;
  const part = (bracketed ?? suffixed ?? PART_NAMES[Number(position) - 1]) as PartName;
  return { part, whole: name.slice(0, match.index) + closing };
}

/** What the option shows counts before its value, which may number months from 0. */
export function optionForPart(select: Element, part: PartName, number: number): Element | undefined {
  const options = optionsOf(select);
  const means = (text: string): boolean =>
    /^\d+$/.test(text) ? Number(text) === number : part === "month" && monthNumber(text) === number;
  return options.find((option) => means(optionLabel(option))) ?? options.find((option) => means(optionValue(option)));
}

export function textForPart(part: PartName, number: number): string {
  return String(number).padStart(part === "minute" || part === "second" ? 2 : 1, "0");
}
