import type { Element } from "domhandler";
import { prefer, unique } from "../../common/collections.js";
import { closest, contains } from "../../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../../common/errors.js";
import { capitalize, quote } from "../../common/message.js";
import { didYouMean } from "../../common/suggest.js";
import { isDisabled, isReadOnly } from "../../form/controls.js";
import { fromBestSource, NameIndex, type AddName, type Named } from "../../page/name-index.js";
import { isPlainName } from "../../page/selectors.js";
import { addressTest, isAddress } from "../addresses.js";
import { placeOf, type Area } from "../area.js";
import type { LoadedPage } from "../loaded-page.js";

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

type Test = (element: Element) => boolean;
const ANY: Test = () => true;

export function indexOf(page: LoadedPage, kind: Kind): NameIndex<Element> {
  return page.derive(kind, () => new NameIndex(kind.elements(page), (element, add) => kind.name(page, element, add)));
}

export function isAvailable(area: Area, kind: Kind, element: Element): boolean {
  return isInside(area, kind, element) && (kind.isShown?.(area.page, element) ?? area.page.isVisible(element));
}

function isInside(area: Area, kind: Kind, element: Element): boolean {
  return kind.isInside?.(area, element) ?? contains(area.root, element);
}

/** The visible things in the area that match best. */
export function search(area: Area, kind: Kind, query: string, accept = ANY): Named<Element>[] {
  if (!query.trim()) throw new HtmlDriverError("usage", `The ${kind.noun} to look for has an empty name.`);
  return matchAmong(area, kind, query, (element) => accept(element) && isAvailable(area, kind, element));
}

function matchAmong(area: Area, kind: Kind, query: string, accept: Test): Named<Element>[] {
  const { page, visitor } = area;
  const index = indexOf(page, kind);
  const passing = (test: Test): Named<Element>[] =>
    index.items.filter((item) => test(item) && accept(item)).map((item) => ({ item, text: query, source: "id" }));

  let matches = index.best(query, accept, ["exact"]);
  if (!matches.length && kind.address && isAddress(query)) {
    const isSought = outcomeOf(() => addressTest(visitor, query));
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

/** The best matches, at least one. Those in the form last filled in come before other equal ones. */
export function findAll(area: Area, kind: Kind, query: string, accept = ANY): Named<Element>[] {
  const matches = search(area, kind, query, accept);
  if (!matches.length) throw notFound(area, kind, query, accept);
  const { lastForm, forms } = area.page;
  const isInLastForm = ({ item }: Named<Element>): boolean =>
    !!lastForm && (item === lastForm || forms.ownerOf(item) === lastForm);
  return fromBestSource(prefer(matches, isInLastForm));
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
  kind: Pick<Kind, "noun" | "effect" | "detail">,
  query: string,
  matches: Element[],
): Element {
  const { page, visitor } = area;
  const usable = prefer(matches, (element) => !isDisabled(element) && !page.isInert(element));
  if (usable.length === 1 || visitor.config.ambiguous === "first") return usable[0]!;
  if (new Set(usable.map((element) => kind.effect?.(page, element) ?? element)).size === 1) return usable[0]!;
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

export function notFound(area: Area, kind: Kind, query: string, accept = ANY): HtmlDriverError {
  const { page, where } = area;
  const special = kind.diagnose?.(area, query);
  if (special) return special;

  const isThere = (element: Element): boolean => accept(element) && isAvailable(area, kind, element);
  const names = indexOf(page, kind).names.filter(({ item }) => isThere(item));
  const listed = names.filter((name, at) => name.item !== names[at - 1]?.item);
  const details = {
    [capitalize(plural(kind.noun))]: unique(listed.map(({ item, text }) => quote(text) + stateOf(item))),
  };

  const [hidden] = matchAmong(area, kind, query, (element) => accept(element) && isInside(area, kind, element));
  if (hidden) return hiddenError(area, `The ${kind.noun} ${quote(query)}`, hidden.item, details);
  const isElsewhere = where && search({ ...area, root: page.dom.document }, kind, query).length > 0;
  const hint = isElsewhere
    ? " There is one elsewhere on the page."
    : didYouMean(
        query,
        names.map(({ text }) => text),
      );
  return new HtmlDriverError("missing", `No ${kind.noun} ${quote(query)}${placeOf(area)}.${hint}`, details);
}

export function hiddenError(area: Area, subject: string, element: Element, details = {}): HtmlDriverError {
  const { visibility } = area.page;
  const closed = closest(element, (each) => /^(details|dialog)$/.test(each.name) && !visibility.isOpen(each));
  const summary = closed?.name === "details" && area.page.text(closed);
  const cause = summary
    ? ` It is in a closed section: click ${quote(summary)} first.`
    : closed
      ? " It is in a closed dialog."
      : "";
  return new HtmlDriverError("hidden", `${subject}${area.where} is hidden.${cause}`, details);
}

/** Fails where a person could see the element but not work it. */
export function assertUsable(area: Area, noun: string, query: string, element: Element): void {
  const subject = `The ${noun} ${quote(query)}${area.where}`;
  if (element.name !== "a" && element.name !== "summary" && isDisabled(element)) {
    throw new HtmlDriverError("disabled", `${subject} is disabled.`);
  }
  if (area.page.isInert(element))
    throw new HtmlDriverError("disabled", `${subject} is inert or behind a dialog, so it cannot be used.`);
}

function stateOf(element: Element): string {
  return isDisabled(element) ? " (disabled)" : isReadOnly(element) ? " (read-only)" : "";
}

function plural(noun: string): string {
  return noun.replace(/(?= or )|$/g, "s").replace(/xs\b/, "xes");
}
