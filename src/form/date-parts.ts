import type { Element } from "domhandler";
import { cached } from "../common/collections.js";
import { fold, foldCase } from "../common/text.js";
import { isCheckable, nameOf } from "./controls.js";
import { PART_NAMES, type PartName } from "./dates.js";
import { languageOf, monthNumber } from "./months.js";
import { optionLabel, optionsOf, optionValue } from "./options.js";

const PART = PART_NAMES.join("|");
// x[year], and x(1i), x_year or x-year, each of which may stand inside brackets: user[x(1i)].
const PART_SUFFIX = new RegExp(`(?:\\[(${PART})\\]|(?:\\(([1-6])i\\)|[_-](${PART}))(\\]?))$`);

/** For each language, what it calls the parts. */
const partNames = new Map<string, string[]>();

/** For a control that holds one part of a date: which part, and the name of the whole. */
export function datePartOf(control: Element): { part: PartName; whole: string } | undefined {
  const name = nameOf(control);
  const match = PART_SUFFIX.exec(name);
  if (!match || match.index === 0 || isCheckable(control)) return undefined;
  const [, bracketed, position, suffixed, closing = ""] = match;
  const part = (bracketed ?? suffixed ?? PART_NAMES[Number(position) - 1]) as PartName;
  return { part, whole: name.slice(0, match.index) + closing };
}

/** The part that a label such as "Day" or "Monat" names. */
export function partNamed(label: string, language: string): PartName | undefined {
  const sought = foldCase(fold(label))
    .replace(/\(.*\)|[*:]/g, "")
    .trim();
  const names = cached(partNames, language, () => {
    // English needs no tables, which take long to load.
    if (/^en\b/.test(language)) return [];
    const display = new Intl.DisplayNames(language, { type: "dateTimeField" });
    return PART_NAMES.map((part) => foldCase(display.of(part) ?? part));
  });
  return PART_NAMES.find((part, at) => [part, `${part}s`, names[at]].includes(sought));
}

/** The number that a part's text stands for. */
export function numberIn(text: string, part: PartName, control: Element): number | undefined {
  const month = part === "month" ? monthNumber(text, languageOf(control)) : 0;
  const digits = part === "month" ? /^\D*(\d+)\D*$/.exec(text)?.[1] : /^\d+$/.exec(text.trim())?.[0];
  return month || (digits === undefined ? undefined : Number(digits));
}

/** The number that each option stands for. What it shows counts before its value, which may number months from 0. */
export function numbersOfOptions(select: Element, part: PartName): Map<Element, number> {
  const options = optionsOf(select);
  const values = options.map((option) => numberIn(optionValue(option), part, select));
  const offset = part === "month" ? monthOffset(values) : 0;
  const numbers = new Map<Element, number>();
  const labels = options.map((option) => numberIn(optionLabel(option), part, select));
  const goesByLabels = part === "month" && labels.filter((label) => label !== undefined).length > options.length / 2;
  for (const [at, option] of options.entries()) {
    const value = values[at];
    const isName = value !== undefined && !/\d/.test(optionValue(option));
    const byValue = isName
      ? value
      : value !== undefined && offset !== undefined && !goesByLabels
        ? value + offset
        : undefined;
    const number = labels[at] ?? byValue;
    if (number !== undefined) numbers.set(option, number);
  }
  return numbers;
}

/** What to add to a value to get its month. Only a 12, or all of 0 to 11, tells where the count begins. */
function monthOffset(values: (number | undefined)[]): number | undefined {
  if (values.includes(12)) return values.includes(13) ? undefined : 0;
  return Array.from({ length: 12 }, (_, month) => month).every((month) => values.includes(month)) ? 1 : undefined;
}

export function textForPart(part: PartName, number: number): string {
  return String(number).padStart(part === "minute" || part === "second" ? 2 : 1, "0");
}
