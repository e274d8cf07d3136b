import type { Element } from "domhandler";
import { prefer } from "../common/collections.js";
import { contains } from "../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { fold } from "../common/text.js";
import { NameIndex, type AddName, type Named } from "../page/name-index.js";
import { isPlainName } from "../page/selectors.js";
import { addressTest, isAddress } from "./addresses.js";
import { type Area } from "./area.js";
import type { LoadedPage } from "../driver/loaded-page.js";

/** A kind of thing that steps find by name. */
export interface Kind {
  noun: string;
  elements(page: LoadedPage): Element[];
  name(page: LoadedPage, element: Element, add: AddName): void;
  /** For kinds that can be found by where they lead. */
  address?(page: LoadedPage, element: Element): URL | undefined;
  /** Equal for two elements that would do the same. */
  effect?(page: LoadedPage, element: Element): unknown;
  isShown?(page: LoadedPage, element: Element): boolean;
  isInside?(area: Area, element: Element): boolean;
  /** Tells one match from its like. */
  detail?(page: LoadedPage, element: Element): string;
  /** Why a search found nothing, where the general reasons would mislead. */
  diagnose?(area: Area, query: string): HtmlDriverError | undefined;
  takesSelector?: boolean;
}

export type Test = (element: Element) => boolean;
export const ANY: Test = () => true;

export function indexOf(page: LoadedPage, kind: Kind): NameIndex<Element> {
  return page.derive(kind, () => new NameIndex(kind.elements(page), (element, add) => kind.name(page, element, add)));
}

export function isAvailable(area: Area, kind: Kind, element: Element): boolean {
  return isInside(area, kind, element) && (kind.isShown?.(area.page, element) ?? area.page.isVisible(element));
}

export function isInside(area: Area, kind: Kind, element: Element): boolean {
  return kind.isInside?.(area, element) ?? contains(area.root, element);
}

/** The visible things in the area that match best. */
export function search(area: Area, kind: Kind, query: string, accept = ANY): Named<Element>[] {
  if (!fold(query)) throw new HtmlDriverError("usage", `The ${kind.noun} to look for has an empty name.`);
  return matchAmong(area, kind, query, (element) => accept(element) && isAvailable(area, kind, element));
}

export function matchAmong(area: Area, kind: Kind, query: string, accept: Test): Named<Element>[] {
  const { page, view } = area;
  const index = indexOf(page, kind);
  const passing = (test: Test): Named<Element>[] =>
    index.items.filter((item) => test(item) && accept(item)).map((item) => ({ item, text: query, source: "id" }));

  let matches = index.best(query, accept, ["exact"]);
  if (!matches.length && kind.address && isAddress(query)) {
    const isSought = outcomeOf(() => addressTest(view, query));
    const leadsThere = (url?: URL): boolean => !!url && typeof isSought === "function" && isSought(url);
    // "/books" means a link to just that, here, before one to "/books?page=2" or to another site's.
    const isPlain = ({ item }: Named<Element>): boolean =>
      kind.address!(page, item)?.href === page.resolve(query)?.href;
    matches = prefer(
      passing((item) => leadsThere(kind.address!(page, item))),
      isPlain,
    );
  }
  if (!matches.length) matches = index.best(query, accept, ["loose", "words"]);
  if (!matches.length && kind.takesSelector && !isPlainName(query)) {
    const selected = outcomeOf(() => new Set(page.select(query)));
    if (selected instanceof Set) matches = passing((item) => selected.has(item));
  }
  return matches;
}

export function plural(noun: string): string {
  return noun.replace(/(?= or )|$/g, "s").replace(/xs\b/, "xes");
}
