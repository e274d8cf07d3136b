import type { Element } from "domhandler";
import { groupBy } from "../../common/collections.js";
import { closest, contains, descendants, isText, keyword, parentElement, tokens } from "../../common/dom.js";
import { controlType, isButton } from "../../form/controls.js";
import { parseDate } from "../../form/dates.js";
import { languageOf, monthNumber } from "../../form/months.js";
import { optionLabel } from "../../form/options.js";
import { ariaName } from "../names.js";
import type { WidgetPage } from "./roles.js";

const SHORTEST_MONTH = 28;
/** How far out from its days a calendar's heading and buttons may be. */
const MOST_WRAPPERS = 6;
const STEP_NAMES = {
  1: /next|forward|right|suiv|weiter|nächst|sigu|próx|^[›»>→▶]+$/i,
  [-1]: /prev|back|left|préc|zurück|vorher|anter|^[‹«<←◀]+$/i,
};

/** One month, as a date picker shows it. */
export interface Month {
  year: number;
  month: number;
  /** The first is the 1st. */
  days: Element[];
  /** What holds the days and their heading. */
  panel: Element;
}

/** Found by their days: cells of one kind that count from 1 to at least 28. */
export function monthsShown(page: WidgetPage): Month[] {
  const isDay = (each: Element): boolean =>
    each.children.length > 0 && each.name !== "option" && /^\d\d?$/.test(page.text(each));
  const cells = page.dom.elements.filter(
    (each) => isDay(each) && !descendants(each).some(isDay) && page.isVisible(each) && !page.isObstructed(each),
  );
  const cellOf = (day: Element): Element => closest(day, (each) => each.name === "td") ?? day;
  // The numbers of weeks are cells of another kind.
  const kindOf = (day: Element): string =>
    /week|wk|\bcw\b/i.test(
      tokens(cellOf(day).attribs.class)
        .filter((name) => !/week-?end/i.test(name))
        .join(" "),
    ) || day.name === "th"
      ? "week"
      : cellOf(day).name;
  return [...groupBy(cells, kindOf)].flatMap(([kind, alike]) =>
    kind === "week" ? [] : runsIn(page, alike).flatMap((days) => monthOf(page, days) ?? []),
  );
}

function runsIn(page: WidgetPage, cells: Element[]): Element[][] {
  const runs: Element[][] = [];
  let run: Element[] = [];
  for (const cell of cells) {
    const day = Number(page.text(cell));
    if (day === 1) runs.push((run = [cell]));
    else if (day === run.length + 1) run.push(cell);
    else run = [];
  }
  return runs.filter(({ length }) => length >= SHORTEST_MONTH);
}

function monthOf(page: WidgetPage, days: Element[]): Month | undefined {
  const language = languageOf(days[0]!);
  const grid = closest(days[0], (each) => contains(each, days.at(-1)!))!;
  const labelled = labelledDate(page, days[0]!, language);
  let panel: Element | undefined = grid;
  for (let depth = 0; panel && depth < MOST_WRAPPERS; depth++, panel = parentElement(panel)) {
    const words = headingOf(page, panel, days).match(/[\p{L}\p{M}]+|\d+/gu) ?? [];
    const year = Number(words.find((word) => /^\d{4}$/.test(word)));
    // A weekday may begin like a month, as "mar" does, so the fullest name counts.
    const [name] = words.filter((word) => monthNumber(word, language)).sort((a, b) => b.length - a.length);
    if (year && name)
      return { year: labelled?.year ?? year, month: labelled?.month ?? monthNumber(name, language), days, panel };
  }
  return labelled && { ...labelled, days, panel: parentElement(grid) ?? grid };
}

function labelledDate(page: WidgetPage, day: Element, language: string): { year: number; month: number } | undefined {
  for (const each of [day, parentElement(day)!]) {
    for (const label of [ariaName(page, each), each.attribs.title, each.attribs["data-date"]]) {
      // Without words such as "Choose Monday," before the date.
      const words = tokens(label);
      const {
        year,
        month,
        day: number,
      } = words.map((_, at) => parseDate(words.slice(at).join(" "), language)).find(Boolean) ?? {};
      if (year && month && number === 1) return { year, month };
    }
  }
  return undefined;
}

/** With what its selects and boxes hold, and without the names of its buttons, weekdays and days. */
function headingOf(page: WidgetPage, panel: Element, days: Element[]): string {
  const { forms } = page;
  const parts = descendants(panel).filter(
    (each) => page.isVisible(each) && each.name !== "option" && !days.includes(each),
  );
  const texts = parts.map((each) => {
    if (each.name === "select") return forms.selection(each).map(optionLabel).join(" ");
    if (each.name === "input") return forms.value(each);
    return each.children
      .filter(isText)
      .map(({ data }) => data)
      .join(" ");
  });
  return texts.join(" ");
}

/** What is in or around the month's panel, nearest first. */
function near(page: WidgetPage, { panel }: Month): Element[] {
  const outer = parentElement(panel);
  const wrappers = [panel, outer, outer && parentElement(outer)].filter(
    (each) => each !== undefined && !/^(body|form|main)$/.test(each.name),
  );
  return [...new Set(wrappers.flatMap((each) => descendants(each!)))].filter((each) => page.isVisible(each));
}

/** The button that turns the calendar on or back. */
export function turnButton(
  page: WidgetPage,
  month: Month,
  direction: 1 | -1,
  unit: "month" | "year",
): Element | undefined {
  const namesOf = (each: Element): string[] => {
    const { class: classes = "", title = "", "data-action": action = "" } = each.attribs;
    return [ariaName(page, each) ?? "", title, action, classes, each.children.length === 1 ? page.text(each) : ""];
  };
  const buttons = near(page, month).filter((each) => {
    const names = namesOf(each);
    const isForYear = names.some((name) => /year|année|jahr|año|ano\b|super/i.test(name));
    // Days of the months before and after have such classes too.
    return (
      !/\d/.test(page.text(each)) &&
      names.some((name) => STEP_NAMES[direction].test(name)) &&
      isForYear === (unit === "year")
    );
  });
  return (
    buttons.find((each) => isButton(each) || each.name === "a" || keyword(each, "role") === "button") ?? buttons[0]
  );
}

/** The select or box that shows the year, or the hour or minute. */
export function partField(page: WidgetPage, month: Month, part: "year" | "hour" | "minute"): Element | undefined {
  const { forms } = page;
  return near(page, month).find((each) => {
    if (!/^(select|number|text)$/.test(controlType(each))) return false;
    const value = each.name === "select" ? forms.selection(each).map(optionLabel).join() : forms.value(each);
    return part === "year" ? value === String(month.year) : new RegExp(part, "i").test(ariaName(page, each) ?? "");
  });
}
