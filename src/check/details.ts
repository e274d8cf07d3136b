import type { Element } from "domhandler";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { comparing, fold } from "../common/text.js";
import { holds, placeOf, type Area } from "../find/area.js";
import { holderOfHiddenText } from "../find/hidden.js";
import { termsAndDetails } from "../find/rows.js";
import { NameIndex, WHOLE_TIERS, type Named } from "../page/name-index.js";
import { iconText, sightedText } from "../page/names.js";
import { amongWholes, isAsExpected, isNear } from "./finding.js";
import { cellsOf } from "../page/table.js";

interface Detail {
  term: Element;
  values: Element[];
}

/** Pairs from description lists, and from rows with a heading at the side. Negated, none of them. */
export function checkDetails(area: Area, expected: boolean, given: Record<string, string> | string[][]): void {
  const pairs = Array.isArray(given) ? given : Object.entries(given);
  if (!pairs.length || pairs.some((pair) => pair.length !== 2 || !fold(pair[0]!))) {
    throw new HtmlDriverError("usage", "The table needs two columns: a name and its value in each row.");
  }
  const { page, view } = area;
  const comparable = comparing(view.config);
  const index = new NameIndex(detailsIn(area), ({ term }, add) => {
    add("text", page.text(term));
    add("text", sightedText(page, term));
  });
  const names = [...new Set(index.names.map(({ text }) => text))];
  const spellingsOf = ({ values }: Detail): string[][] => [
    values.map((value) => page.text(value) || iconText(page, value)),
    values.map((value) => page.drawnText(value) || iconText(page, value)),
  ];
  const formsOf = (detail: Detail): string[] =>
    spellingsOf(detail).flatMap((texts) => [texts[0]!, ...texts.filter(Boolean), texts.join(", "), texts.join(" ")]);
  const problems = pairs.flatMap(([name = "", value = ""]) => {
    const details = index.best(name, WHOLE_TIERS).map(({ item }) => item);
    const hint = didYouMean(name, names);
    if (!details.length && expected && holderOfHiddenText(area, name)) return `${quote(name)} is hidden.`;
    // Under `not`, a typo or a page without any would prove nothing.
    if (!details.length && (expected || hint || !names.length)) return `There is no ${quote(name)}.${hint}`;
    const forms = details.flatMap(formsOf);
    const isFound = forms.some((form) => comparable(form) === comparable(value));
    const hasValue = ({ item }: Named<Detail>): boolean => formsOf(item).some((form) => isNear(form, value));
    const near = (): string[] => index.match(name, "words").flatMap((each) => (hasValue(each) ? each.text : []));
    const finding = details.length ? amongWholes(value, forms, isFound) : { sought: name, isFound, near };
    if (expected) view.namesGiven.add(name);
    if (isAsExpected(view, expected, finding)) return [];
    return `${quote(name)} should ${expected ? "" : "not "}be ${quote(value)}, but it is${expected ? ` ${quote(forms[0]!)}` : ""}.`;
  });
  if (!problems.length) return;
  throw new HtmlDriverError("mismatch", `The details${placeOf(area)} are not as given.`, {
    Problems: { lines: problems },
    Names: names.map(quote),
  });
}

function detailsIn(area: Area): Detail[] {
  const { page } = area;
  const described = page
    .all("dt")
    .map((term) => ({ term, values: termsAndDetails(term).filter(({ name }) => name === "dd") }));
  const rows = page
    .all("tr")
    .map(cellsOf)
    .filter(([first]) => first?.name === "th");
  const headed = rows.map(([term, ...rest]) => ({ term: term!, values: rest.filter(({ name }) => name === "td") }));
  return [...described, ...headed]
    .map(({ term, values }) => ({ term, values: values.filter((value) => page.isVisible(value)) }))
    .filter(({ term, values }) => values.length > 0 && holds(area, term) && page.isVisible(term));
}
