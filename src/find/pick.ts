import type { Element } from "domhandler";
import { groupBy, prefer } from "../common/collections.js";
import { closest } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { isDisabled } from "../form/controls.js";
import { fromBestSource, type Named } from "../page/name-index.js";
import { placeOf, type Area } from "./area.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { notFound } from "./not-found.js";
import { ANY, isObstructed, isShown, plural, search, type Kind } from "./search.js";

/** The best matches, at least one. Those in the form last filled in come before other equal ones. */
export function findAll(area: Area, kind: Kind, query: string, accept = ANY): Named<Element>[] {
  const matches = search(area, kind, query, accept);
  if (!matches.length) throw notFound(area, kind, query, accept);
  area.view.namesGiven.add(query);
  if (area.position !== undefined) return atPosition(area, kind, query, fromBestSource(matches));
  const { lastForm, forms } = area.page;
  const inReach = prefer(matches, ({ item }) => !isObstructed(area, kind, item));
  const seenFirst = area.reveals ? prefer(inReach, ({ item }) => isShown(area, kind, item)) : inReach;
  const isInLastForm = ({ item }: Named<Element>): boolean =>
    !!lastForm && (item === lastForm || forms.ownerOf(item) === lastForm);
  return fromBestSource(prefer(seenFirst, isInLastForm));
}

function atPosition(area: Area, kind: Kind, query: string, matches: Named<Element>[]): Named<Element>[] {
  const things = [...groupBy(matches, (match) => kind.wholeOf?.(area.page, match) ?? match.item).values()];
  const chosen = things.at(area.position === "last" ? -1 : area.position! - 1);
  if (chosen) return chosen;
  const found = things.length === 1 ? `is only 1 ${kind.noun}` : `are only ${things.length} ${plural(kind.noun)}`;
  throw new HtmlDriverError(
    "missing",
    `There ${found} ${quote(query)}${placeOf(area)}, so there is no number ${area.position}.`,
  );
}

export function find(area: Area, kind: Kind, query: string, accept = ANY): Element {
  return onlyOne(
    area,
    kind,
    query,
    findAll(area, kind, query, accept).map(({ item }) => item),
  );
}

/** The one to use among equal matches. */
export function onlyOne(
  area: Area,
  kind: Pick<Kind, "noun" | "effect" | "detail" | "visiblePartOf">,
  query: string,
  matches: Element[],
): Element {
  const { page, view } = area;
  const usable = prefer(
    prefer(matches, (element) => !isObstructed(area, kind, element)),
    (element) => !isDisabled(element),
  );
  const isSettled =
    usable.length === 1 ||
    view.config.ambiguous === "first" ||
    new Set(usable.map((element) => kind.effect?.(page, element) ?? element)).size === 1;
  view.noteFound(isSettled ? usable.slice(0, 1) : usable);
  if (isSettled) return usable[0]!;
  const lines = usable.map(
    (element) => (kind.detail?.(page, element) ?? quote(page.text(element))) + rowAround(page, element),
  );
  const summary = `${quote(query)} is ambiguous: ${usable.length} ${plural(kind.noun)}${placeOf(area)} match it.`;
  const advice = 'Name it more exactly, or add a scope: within "…", or in the "…" row.';
  throw new HtmlDriverError("ambiguous", `${summary} ${advice}`, { Matches: { lines } });
}

function rowAround(page: LoadedPage, element: Element): string {
  const row = closest(element, (each) => each.name === "tr" || each.name === "li");
  return row && row !== element ? ` in the row ${quote(page.text(row))}` : "";
}

/** Fails where a person could see the element but not work it. */
export function assertUsable(area: Area, noun: string, query: string, element: Element): void {
  const subject = `The ${noun} ${quote(query)}${area.where}`;
  if (element.name !== "a" && element.name !== "summary" && isDisabled(element)) {
    throw new HtmlDriverError("disabled", `${subject} is disabled.`);
  }
  const widget = noun === "field" ? area.page.widgets?.of(element) : undefined;
  if (widget?.isDisabled) throw new HtmlDriverError("disabled", `${subject} is disabled.`);
  if (area.page.isInert(widget?.control ?? element))
    throw new HtmlDriverError("disabled", `${subject} is inert or behind a dialog, so it cannot be used.`);
}
