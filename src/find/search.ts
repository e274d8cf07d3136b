import type { Element } from "domhandler";
import { groupBy, prefer } from "../common/collections.js";
import { isTag } from "../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { fold } from "../common/text.js";
import { NameIndex, tiersFor, type AddName, type Named, type Tier } from "../page/name-index.js";
import { isPlainName } from "../page/selectors.js";
import type { Visibility } from "../style/visibility.js";
import { addressTest, isAddress } from "./addresses.js";
import { holds, type Area } from "./area.js";
import type { LoadedPage } from "../visit/loaded-page.js";

/** A kind of thing that steps find by name. */
export interface Kind {
  noun: string;
  elements(page: LoadedPage): Element[];
  name(page: LoadedPage, element: Element, add: AddName): void;
  /** Further names, and further elements, which count only where the others find nothing. */
  more?: { elements?(page: LoadedPage): Element[]; name(page: LoadedPage, element: Element, add: AddName): void };
  /** For kinds that can be found by where they lead. */
  address?(page: LoadedPage, element: Element): URL | undefined;
  /** Equal for two elements that would do the same. */
  effect?(page: LoadedPage, element: Element): unknown;
  /** What steps know a match by, where several elements make one thing. */
  resolve?(page: LoadedPage, element: Element): Element;
  /** What a person sees of it, where that is another element. */
  visiblePartOf?(page: LoadedPage, element: Element): Element;
  isShown?(page: LoadedPage, element: Element, visibility: Visibility): boolean;
  isInside?(area: Area, element: Element): boolean;
  /** What a match is only a part of, where several count as one. */
  wholeOf?(page: LoadedPage, match: Named<Element>): object | undefined;
  /** Tells one match from its like. */
  detail?(page: LoadedPage, element: Element): string;
  /** Why a search found nothing, where the general reasons would mislead. */
  diagnose?(area: Area, query: string): HtmlDriverError | undefined;
  takesSelector?: boolean;
}

interface Way {
  match(query: string): Named<Element>[];
  isFurther?: true;
}

export type Test = (element: Element) => boolean;
export const ANY: Test = () => true;

export function indexOf(page: LoadedPage, kind: Kind): NameIndex<Element> {
  return page.derive(kind, () => new NameIndex(kind.elements(page), (element, add) => kind.name(page, element, add)));
}

function furtherIndexOf(page: LoadedPage, kind: Kind): NameIndex<Element> | undefined {
  const { more } = kind;
  if (!more) return undefined;
  const make = (): NameIndex<Element> =>
    new NameIndex(more.elements?.(page) ?? kind.elements(page), (element, add) => more.name(page, element, add));
  return page.hasNamesWithValues ? make() : page.derive(more, make);
}

export function allNames(page: LoadedPage, kind: Kind): Named<Element>[] {
  return [...indexOf(page, kind).names, ...(furtherIndexOf(page, kind)?.names ?? [])];
}

export function isAvailable(area: Area, kind: Kind, element: Element): boolean {
  if (!isInside(area, kind, element)) return false;
  if (isShown(area, kind, element)) return true;
  return (
    area.reveals === true && area.page.canReveal(element, (visibility) => isShown(area, kind, element, visibility))
  );
}

export function isShown({ page }: Area, kind: Kind, element: Element, visibility = page.visibility): boolean {
  return kind.isShown?.(page, element, visibility) ?? visibility.isVisible(element);
}

export function isObstructed({ page }: Area, kind: Pick<Kind, "visiblePartOf">, element: Element): boolean {
  return page.isObstructed(kind.visiblePartOf?.(page, element) ?? element);
}

/** The names of what is of this kind, for lists. What only a further way finds is there too, where scripts run. */
export function listedNames(page: LoadedPage, kind: Kind): Named<Element>[] {
  const { names } = indexOf(page, kind);
  if (!kind.resolve || !page.widgets?.all.length) return names;
  const further = furtherIndexOf(page, kind)!;
  const byItem = groupBy([...further.names.filter(({ item }) => page.widgets!.of(item)), ...names], ({ item }) => item);
  return further.items.flatMap((item) => byItem.get(item) ?? []);
}

export function isInside(area: Area, kind: Kind, element: Element): boolean {
  return kind.isInside?.(area, element) ?? holds(area, element);
}

/** The visible things in the area that match best. */
export function search(area: Area, kind: Kind, query: string, accept = ANY): Named<Element>[] {
  if (!fold(query)) throw new HtmlDriverError("usage", `The ${kind.noun} to look for has an empty name.`);
  function among(part: Area): Named<Element>[] {
    const isWanted: Test = (element) => accept(element) && isAvailable(part, kind, element);
    const isInReach: Test = (element) => !isObstructed(area, kind, element);
    const matches = matchAmong(part, kind, query, isWanted);
    if (!area.reveals || matches.every(({ item }) => isInReach(item))) return matches;
    // What is obstructed is kept only so that the action can say why it fails.
    const inReach = matchAmong(part, kind, query, (element) => isWanted(element) && isInReach(element));
    return inReach.length ? inReach : matches;
  }
  // What a row has of its own comes before what spans into it.
  const own = area.parts && isTag(area.root) && area.root.name === "tr" ? among({ ...area, parts: undefined }) : [];
  const matches = own.length ? own : among(area);
  return kind.resolve && area.page.widgets
    ? matches.map(({ item, text, source }) => ({ item: kind.resolve!(area.page, item), text, source }))
    : matches;
}

export function matchAmong(area: Area, kind: Kind, query: string, accept: Test): Named<Element>[] {
  const [exactly, ...others] = waysByName(area, kind);
  const own = others.filter(({ isFurther }) => !isFurther);
  const further = others.filter(({ isFurther }) => isFurther);
  const byName = (way: Way) => (): Named<Element>[] => way.match(query).filter(({ item }) => accept(item));
  const inOrder = [
    byName(exactly!),
    () => byAddress(area, kind, query, accept),
    ...own.map(byName),
    () => bySelector(area, kind, query, accept),
    ...further.map(byName),
  ];
  for (const find of inOrder) {
    const matches = find();
    if (matches.length) return matches;
  }
  return [];
}

/** The ways in which a name can fit, best first. */
export function waysByName({ page, view }: Area, kind: Kind): Way[] {
  const tiers = tiersFor(view.config);
  let further: NameIndex<Element> | undefined;
  const ownWay = (tier: Tier): Way => ({ match: (query) => indexOf(page, kind).match(query, tier) });
  const furtherWay = (tier: Tier): Way => ({
    isFurther: true,
    match: (query) => (further ??= furtherIndexOf(page, kind))?.match(query, tier) ?? [],
  });
  return [...tiers.map(ownWay), ...tiers.map(furtherWay)];
}

function byAddress(area: Area, kind: Kind, query: string, accept: Test): Named<Element>[] {
  const { page, view } = area;
  const isSought = kind.address && isAddress(query) && outcomeOf(() => addressTest(view, query));
  if (typeof isSought !== "function") return [];
  const leadsThere = (element: Element): boolean => {
    const url = kind.address!(page, element);
    return url !== undefined && isSought(url) && accept(element);
  };
  // "/books" means a link to just that, here, before one to "/books?page=2" or to another site's.
  const isPlain = (element: Element): boolean => kind.address!(page, element)?.href === page.resolve(query)?.href;
  return asMatches(prefer(kind.elements(page).filter(leadsThere), isPlain), query);
}

function bySelector({ page }: Area, kind: Kind, query: string, accept: Test): Named<Element>[] {
  const selected = kind.takesSelector && !isPlainName(query) && outcomeOf(() => new Set(page.select(query)));
  if (!(selected instanceof Set)) return [];
  return asMatches(
    kind.elements(page).filter((element) => selected.has(element) && accept(element)),
    query,
  );
}

function asMatches(elements: Element[], query: string): Named<Element>[] {
  return elements.map((item) => ({ item, text: query, source: "id" }));
}

export function plural(noun: string): string {
  return noun.replace(/(?=,| or )|$/g, "s").replace(/xs\b/, "xes");
}
