import type { Element } from "domhandler";
import { closest, contains, descendants, parentElement, tokens } from "../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { fromBestSource, TIERS } from "../page/name-index.js";
import { ariaName, captionOf } from "../page/names.js";
import { isPlainName } from "../page/selectors.js";
import { cellsOf } from "../page/table.js";
import { nameText } from "../page/text.js";
import { misspeltSetting } from "../settings.js";
import { named } from "./addresses.js";
import { placeOf, type Area } from "./area.js";
import { hiddenError, notFound } from "./not-found.js";
import { onlyOne } from "./pick.js";
import { indexOf, isAvailable, search, type Kind } from "./search.js";

const REGION_TAGS = new Set(
  tokens("fieldset form section nav aside main header footer search article dialog table ul ol"),
);

const REGION: Kind = {
  noun: "region",
  elements: (page) => page.dom.elements.filter((element) => REGION_TAGS.has(element.name) || element.attribs.role),
  name(page, region, add) {
    add("text", captionOf(page, region));
    add("text", ariaName(page, region));
  },
};
const TABLE: Kind = { ...REGION, noun: "table", elements: (page) => page.all("table") };
const ELEMENT = { noun: "element" };

function rowKind(tag: string): Kind {
  return {
    noun: "row",
    elements: (page) => page.all(tag),
    name(page, row, add) {
      add("text", nameText(row, page.visibility));
      const parts = tag === "tr" ? cellsOf(row) : descendants(row, () => false);
      for (const part of parts) add("text", page.text(part));
    },
  };
}
const ROWS = [rowKind("tr"), rowKind("li")];

export function within(area: Area, query: string): Area {
  return { ...area, root: findRegion(area, REGION, query), where: ` within ${quote(query)}${area.where}` };
}

/** A table by its caption or a selector, which may be that of something around it. */
export function findTable(area: Area, query: string): Element {
  const found = findRegion(area, TABLE, query);
  if (found.name === "table") return found;
  const inside = area.page.all("table").filter((table) => contains(found, table) && area.page.isVisible(table));
  if (!inside.length) throw new HtmlDriverError("missing", `${quote(query)} is not a table, and holds none.`);
  return onlyOne(area, TABLE, query, outermost(inside));
}

/** A name from `regions`, else a selector, else a legend, caption or accessible name. */
function findRegion(area: Area, kind: Kind, query: string): Element {
  const { config } = area.view;
  if (named(config.regions, query) !== undefined) return findElement(area, query);
  const byName = fromBestSource(search(area, kind, query)).map(({ item }) => item);
  const selected = outcomeOf(() => (byName.length && isPlainName(query) ? [] : selectIn(area, query)));
  const bySelector = selected instanceof Error ? [] : selected;
  if (bySelector.some((element) => area.page.isVisible(element))) return findElement(area, query);
  if (byName.length) return onlyOne(area, kind, query, outermost(byName));
  if (bySelector[0]) throw hiddenError(area, `The ${kind.noun} ${quote(query)}`, bySelector[0]);
  if (selected instanceof Error && !isPlainName(query)) throw selected;
  const { reason, summary, details } = notFound(area, kind, query);
  const hint = didYouMean(query, Object.keys(config.regions)) + misspeltSetting(config, "regions");
  throw new HtmlDriverError(reason, summary + hint, details);
}

/** The elements for a selector or a name from `regions`, shown or not. */
export function selectIn({ page, root, view }: Area, query: string): Element[] {
  return page.select(named(view.config.regions, query) ?? query, root);
}

export function findElement(area: Area, query: string): Element {
  const all = selectIn(area, query);
  const visible = all.filter((element) => area.page.isVisible(element));
  if (!visible.length) throw elementNotFound(area, query, all[0]);
  return onlyOne(area, ELEMENT, query, outermost(visible));
}

/** As `findElement`, but also what is never shown, such as a `meta`, since attributes are not read off the screen. */
export function findAnyElement(area: Area, query: string): Element {
  const all = selectIn(area, query);
  const isUnshowable = (element: Element): boolean =>
    /^(meta|link|base|script)$/.test(element.name) || element.attribs.type === "hidden";
  return all.length && all.every(isUnshowable) ? onlyOne(area, ELEMENT, query, all) : findElement(area, query);
}

export function elementNotFound(area: Area, query: string, hidden: Element | undefined): HtmlDriverError {
  if (hidden) return hiddenError(area, `The element ${quote(query)}`, hidden);
  const known = area.page.dom.elements.flatMap(({ attribs }) => [
    ...tokens(attribs.id).map((id) => `#${id}`),
    ...tokens(attribs.class).map((name) => `.${name}`),
  ]);
  return new HtmlDriverError(
    "missing",
    `No element ${quote(query)}${placeOf(area)}.${didYouMean(query, new Set(known))}`,
  );
}

/** The innermost table row that shows the text, else list item. A cell with just that text is the best match. */
export function inRow(area: Area, text: string): Area {
  for (const kind of ROWS) {
    const index = indexOf(area.page, kind);
    const byTier = TIERS.map((tier) =>
      index.best(text, (row) => isAvailable(area, kind, row), [tier]).map(({ item }) => item),
    );
    const all = new Set(byTier.flat());
    const outer = new Set([...all].map((row) => closest(parentElement(row), (each) => all.has(each))));
    const best = byTier.map((rows) => [...new Set(rows)].filter((row) => !outer.has(row))).find((rows) => rows.length);
    if (best)
      return { ...area, root: onlyOne(area, kind, text, best), where: ` in the ${quote(text)} row${area.where}` };
  }
  throw notFound(
    area,
    ROWS.find((kind) => kind.elements(area.page).some((row) => contains(area.root, row))) ?? ROWS[0]!,
    text,
  );
}

function outermost(elements: Element[]): Element[] {
  const all = new Set(elements);
  return elements.filter((element) => !closest(parentElement(element), (each) => all.has(each)));
}
