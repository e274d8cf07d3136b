import type { Element } from "domhandler";
import {
  childElements,
  closest,
  descendants,
  isLink,
  isTag,
  isText,
  parentElement,
  siblingElement,
} from "../common/dom.js";
import { quote } from "../common/message.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { iconText, sightedText } from "../page/names.js";
import { cellsAcross, cellsOf, isRoleRow } from "../page/table.js";
import { nameText } from "../page/text.js";
import { holds, type Area, type Extent } from "./area.js";
import { notFound } from "./not-found.js";
import { onlyOne } from "./pick.js";
import { isAvailable, waysByName, type Kind } from "./search.js";
import { headingLevel } from "./sections.js";

function rowKind(tag: string, partsOf: (row: Element) => Element[]): Kind {
  return {
    noun: "row",
    elements: (page) => page.all(tag),
    name(page, row, add) {
      add("text", nameText(row, page.visibility));
      for (const part of partsOf(row)) add("text", page.text(part));
    },
    more: {
      name(page, row, add) {
        for (const part of partsOf(row)) add("text", sightedText(page, part) || iconText(page, part));
        for (const child of row.children) if (isText(child)) add("text", child.data.trim());
      },
    },
  };
}

const TABLE_ROW = rowKind("tr", cellsOf);
const LIST_ITEM = rowKind("li", childElements);
/** A description list's row goes by its first term. */
const DESCRIPTION: Kind = {
  ...rowKind("dt", termsAndDetails),
  elements: (page) => page.all("dt").filter((term) => siblingElement(term, "prev")?.name !== "dt"),
};

const ROLE_ROW: Kind = { ...TABLE_ROW, elements: ({ dom }) => dom.elements.filter(isRoleRow) };
const LED_ROW: Kind = {
  noun: "row",
  elements: ({ dom }) => dom.elements.filter((each) => each.name === "tr" || each.name === "li" || isRoleRow(each)),
  name(page, row, add) {
    for (const part of row.name === "li" ? [row] : cellsOf(row))
      for (const leader of leadersOf(page, part)) add("text", sightedText(page, leader));
  },
};

/** The links and headings that its text begins with. */
function leadersOf(page: LoadedPage, element: Element): Element[] {
  const first = element.children.find((child) =>
    isText(child)
      ? /[\p{L}\p{N}]/u.test(child.data)
      : isTag(child) && page.isVisible(child) && sightedText(page, child),
  );
  if (!first || !isTag(first) || /^(li|tr)$/.test(first.name)) return [];
  return [...(isLink(first) || headingLevel(first) ? [first] : []), ...leadersOf(page, first)];
}

/** The innermost table row that shows the text, else list item, else description. A cell with just that text is best. */
export function inRow(area: Area, text: string): Area {
  const attempts = [
    [TABLE_ROW, false],
    [LIST_ITEM, false],
    [DESCRIPTION, false],
    [TABLE_ROW, true],
    [LIST_ITEM, true],
    [DESCRIPTION, true],
    [ROLE_ROW, false],
    [ROLE_ROW, true],
    [LED_ROW, false],
  ] as const;
  for (const [kind, byFurtherNames] of attempts) {
    const ways = waysByName(area, kind).filter(({ isFurther = false }) => isFurther === byFurtherNames);
    const byWay: Element[][] = [];
    for (const way of ways) {
      const rows = way.match(text).flatMap(({ item }) => (isAvailable(area, kind, item) ? item : []));
      byWay.push(rows);
      // A worse match counts only if it is inside a better one.
      if (rows.length && !byWay.flat().some(holdsItsLike)) break;
    }
    const all = new Set(byWay.flat());
    const outer = new Set([...all].map((row) => closest(parentElement(row), (each) => all.has(each))));
    const best = byWay.map((rows) => [...new Set(rows)].filter((row) => !outer.has(row))).find((rows) => rows.length);
    if (!best) continue;
    const extent = extentOf(area.page, onlyOne(area, kind, text, best));
    return { ...area, ...extent, where: ` in the ${quote(text)} row${area.where}` };
  }
  const present = attempts.find(([kind]) => kind.elements(area.page).some((row) => holds(area, row)));
  throw notFound(area, present?.[0] ?? TABLE_ROW, text);
}

function holdsItsLike(row: Element): boolean {
  return descendants(row).some(({ name }) => name === row.name);
}

function extentOf(page: LoadedPage, row: Element): Extent {
  if (row.name === "dt") return { root: row, parts: termsAndDetails(row) };
  const cells = row.name === "tr" ? cellsAcross(page, row) : [];
  return { root: row, parts: cells.some((cell) => cell.parent !== row) ? cells : undefined };
}

export function termsAndDetails(firstTerm: Element): Element[] {
  const parts = [firstTerm];
  for (let next = siblingElement(firstTerm, "next"); next; next = siblingElement(next, "next")) {
    if (next.name === "dt" && parts.at(-1)!.name !== "dt") break;
    parts.push(next);
  }
  return parts;
}
