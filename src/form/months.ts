import type { Element } from "domhandler";
import { cached } from "../common/collections.js";
import { closest, has } from "../common/dom.js";
import { fold, foldCase } from "../common/text.js";

/** For each language, each month's names. */
const monthNames = new Map<string, string[][]>();

/** English where the page names none, or none that is valid. */
export function languageOf(element: Element): string {
  const tag = closest(element, (each) => has(each, "lang"))?.attribs.lang?.replace("_", "-");
  try {
    return (tag && Intl.DateTimeFormat.supportedLocalesOf(tag)[0]) || "en";
  } catch {
    return "en";
  }
}

/** 1 to 12 for a month's name or its abbreviation, in the language or else in English. Otherwise 0. */
export function monthNumber(name: string, language = "en"): number {
  const sought = plain(name);
  for (const months of [language, "en"].map(namesIn)) {
    const exact = months.findIndex((names) => names.includes(sought));
    if (exact >= 0) return exact + 1;
    const begun = months.filter((names) => sought.length >= 3 && names.some((each) => each.startsWith(sought)));
    if (begun.length === 1) return months.indexOf(begun[0]!) + 1;
  }
  return 0;
}

function plain(name: string): string {
  return foldCase(fold(name)).replace(/\.$/, "");
}

/** Many languages give a month one name alone, and another in a date. */
function namesIn(language: string): string[][] {
  return cached(monthNames, language, () => {
    const formats = (["long", "short"] as const).flatMap((month) =>
      ([undefined, "numeric"] as const).map(
        (day) => new Intl.DateTimeFormat(language, { month, day, calendar: "gregory", timeZone: "UTC" }),
      ),
    );
    return Array.from({ length: 12 }, (_, index) => {
      const date = Date.UTC(2001, index, 15);
      const inDates = formats.map((format) => format.formatToParts(date).find(({ type }) => type === "month")!.value);
      return [formats[0]!.format(date), ...inDates].map(plain).filter((each) => !/^\d+$/.test(each));
    });
  });
}
