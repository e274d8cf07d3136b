import type { Element } from "domhandler";
import { prefer } from "../common/collections.js";
import { closest, contains, parentElement, tokens } from "../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { fromBestSource } from "../page/name-index.js";
import { ariaName, captionOf, sightedText } from "../page/names.js";
import { isPlainName, unknownTagIn } from "../page/selectors.js";
import { isRoleTable, titleOf } from "../page/table.js";
import { nameText } from "../page/text.js";
import { misspeltSetting } from "../settings/settings.js";
import { named } from "./addresses.js";
import { holds, placeOf, type Area, type Extent } from "./area.js";
import { hiddenError } from "./hidden.js";
import { notFound } from "./not-found.js";
import { onlyOne } from "./pick.js";
import { search, type Kind } from "./search.js";
import { headingLevel, sectionOf } from "./sections.js";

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
const TABLE: Kind = {
  ...REGION,
  noun: "table",
  elements: (page) => page.all("table"),
  more: { elements: ({ dom }) => dom.elements.filter(isRoleTable), name: (...args) => REGION.name(...args) },
};
const ELEMENT = { noun: "element" };

/** What names a part of the page where no region has the name. */
const TITLE: Kind = {
  noun: "heading",
  elements: ({ dom }) =>
    dom.elements.filter((element) => headingLevel(element) || /^(optgroup|table)$/.test(element.name)),
  name(page, element, add) {
    if (element.name === "optgroup") add("text", element.attribs.label);
    else if (element.name === "table") add("text", titleOf(page, element));
    else for (const text of [nameText(element, page.visibility), sightedText(page, element)]) add("text", text);
  },
};

export function within(area: Area, query: string): Area {
  const { root, parts } = findRegion(area, REGION, query);
  return { ...area, root, parts, where: ` within ${quote(query)}${area.where}` };
}

/** A table by its caption, the heading above it, or a selector, which may be that of something around it. */
export function findTable(area: Area, query: string): Element {
  const found = findRegion(area, TABLE, query);
  const native = area.page.all("table").filter((table) => holds(found, table));
  const all = native.length ? native : area.page.dom.elements.filter((each) => isRoleTable(each) && holds(found, each));
  const inside = all.filter((table) => area.page.isVisible(table));
  if (all[0] && !inside.length) throw hiddenError(area, `The table ${quote(query)}`, all[0]);
  if (!inside.length) throw new HtmlDriverError("missing", `${quote(query)} is not a table, and holds none.`);
  return onlyOne(area, TABLE, query, outermost(inside));
}

/** A name from `regions`, else a selector, else a legend, caption or accessible name, else a heading. */
function findRegion(area: Area, kind: Kind, query: string): Extent {
  const { config } = area.view;
  if (named(config.regions, query) !== undefined) return { root: findElement(area, query) };
  const byName = fromBestSource(search(area, kind, query)).map(({ item }) => item);
  const selected = outcomeOf(() => (byName.length && isPlainName(query) ? [] : selectIn(area, query)));
  const bySelector = selected instanceof Error ? [] : selected;
  if (bySelector.some((element) => area.page.isVisible(element))) return { root: findElement(area, query) };
  if (byName.length) return { root: onlyOne(area, kind, query, outermost(byName)) };
  if (bySelector[0]) throw hiddenError(area, `The ${kind.noun} ${quote(query)}`, bySelector[0]);
  const { reason, summary, details } = notFound(area, kind, query);
  const titles = reason === "hidden" ? [] : fromBestSource(search(area, TITLE, query)).map(({ item }) => item);
  if (titles.length) {
    const title = onlyOne(area, TITLE, query, titles);
    return headingLevel(title) ? sectionOf(area.page, title) : { root: title };
  }
  const asTitle = reason === "hidden" ? undefined : notFound(area, TITLE, query);
  if (asTitle?.reason === "hidden") throw asTitle;
  if (selected instanceof Error && !isPlainName(query)) throw selected;
  const hint = didYouMean(query, Object.keys(config.regions)) + misspeltSetting(config, "regions");
  throw new HtmlDriverError(reason, summary + hint, details);
}

/** The elements for a selector or a name from `regions`, shown or not. */
export function selectIn(area: Area, query: string): Element[] {
  const { page, root, parts, view } = area;
  const selector = named(view.config.regions, query) ?? query;
  return parts ? page.select(selector).filter((element) => holds(area, element)) : page.select(selector, root);
}

/** CSS reads any words as tags, so a mistyped name of a region would select nothing, on any page. */
export function assertCouldMatch({ view: { config }, page }: Area, query: string): void {
  if (named(config.regions, query) !== undefined) return;
  const tag = unknownTagIn(query, (name) => page.dom.elements.some((element) => element.name.toLowerCase() === name));
  const hint = didYouMean(query, Object.keys(config.regions));
  // A tag with a hyphen may be a page's own.
  if (tag === undefined || (tag.includes("-") && !hint)) return;
  const summary = `No region is named ${quote(query)}, and HTML has no ${quote(tag)} elements.`;
  throw new HtmlDriverError("missing", summary + hint + misspeltSetting(config, "regions"), {
    Regions: Object.keys(config.regions).map(quote),
  });
}

export function findElement(area: Area, query: string): Element {
  const all = selectIn(area, query);
  const visible = all.filter((element) => area.page.isVisible(element));
  if (!visible.length) throw elementNotFound(area, query, all[0]);
  // What a row has of its own comes before what spans into it.
  const isOwn = (element: Element): boolean =>
    !area.parts || area.parts.includes(area.root) || contains(area.root, element);
  return onlyOne(area, ELEMENT, query, prefer(outermost(visible), isOwn));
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

function outermost(elements: Element[]): Element[] {
  const all = new Set(elements);
  return elements.filter((element) => !closest(parentElement(element), (each) => all.has(each)));
}
