import type { Element } from "domhandler";
import { count, quote } from "../common/message.js";
import { comparing, fold, foldCharacters } from "../common/text.js";
import { addressTest, resolveAddress } from "../find/addresses.js";
import { placeOf, type Area } from "../find/area.js";
import { LINK } from "../find/clickables.js";
import { assertCouldMatch, elementNotFound, findAnyElement, selectIn } from "../find/regions.js";
import { searchNear } from "../find/near.js";
import { notFound } from "../find/not-found.js";
import { isAvailable, search, type Kind } from "../find/search.js";
import type { Named } from "../page/name-index.js";
import { amongAddresses } from "./address.js";
import { amongParts, amongWholes, isAsExpected } from "./finding.js";
import { assertIsCount, assertNotEmpty, mismatch } from "./verdict.js";
import { isLink } from "../common/dom.js";

export function checkElements(area: Area, expected: boolean, selector: string, number?: number): void {
  if (number !== undefined) assertIsCount(number, "elements");
  const all = selectIn(area, selector);
  const visible = all.filter((element) => area.page.isVisible(element));
  area.view.noteFound(visible);
  if (!all.length && (!expected || number === 0)) assertCouldMatch(area, selector);
  if ((number === undefined ? visible.length > 0 : visible.length === number) === expected) return;
  if (expected && !visible.length) throw elementNotFound(area, selector, all[0]);
  const hidden = all.length > visible.length ? `, and ${all.length - visible.length} hidden` : "";
  const claim = `be ${number === undefined ? `a ${quote(selector)} element` : count(number, `${quote(selector)} element`)}`;
  const but = `there ${visible.length === 1 ? "is" : "are"} ${visible.length}${hidden}`;
  const details = { Found: visible.map((element) => quote(area.page.text(element))) };
  throw mismatch("There", expected, claim + placeOf(area), but, details);
}

/** That a thing of this kind is there, or is not. */
export function checkShown(area: Area, expected: boolean, kind: Kind, name: string): Element[] {
  const matches = search(area, kind, name);
  area.view.noteFound(matches.map(({ item }) => item));
  const near = (): string[] => [
    ...searchNear(area, kind, name).map(({ text }) => text),
    ...nearAddresses(area, kind, name),
  ];
  if (isAsExpected(area.view, expected, { sought: name, isFound: matches.length > 0, near }))
    return matches.map(({ item }) => item);
  if (expected) throw notFound(area, kind, name);
  const claim = `be ${/^[aeiou]/.test(kind.noun) ? "an" : "a"} ${kind.noun} ${quote(name)}${placeOf(area)}`;
  throw mismatch("There", false, claim, "there is", { Found: matches.map(({ text }) => quote(text)) });
}

/** A link may be named by where it leads. */
function nearAddresses(area: Area, kind: Kind, name: string): string[] {
  if (!kind.address || !name.startsWith("/")) return [];
  const shown = kind.elements(area.page).filter((element) => isAvailable(area, kind, element));
  const urls = shown.flatMap((element) => kind.address!(area.page, element) ?? []);
  return amongAddresses(area.view, name, urls).near();
}

export function checkLinkTo(area: Area, expected: boolean, name: string, address: string): void {
  const { origin } = resolveAddress(area.view, address);
  const hasAddress = addressTest(area.view, address);
  // A link to another site's "/about" is not a link to "/about".
  const isHere = (url: URL): boolean =>
    [origin, area.page.url.origin].includes(url.origin) || area.view.client.isOwn(url);
  const urlOf = (link: Element): URL[] => (isLink(link) ? [area.page.resolve(link.attribs.href!) ?? []].flat() : []);
  const links = expected ? checkShown(area, true, LINK, name) : search(area, LINK, name).map(({ item }) => item);
  const urls = links.flatMap(urlOf);
  const finding = amongAddresses(area.view, address, urls.filter(isHere), hasAddress);
  const leadsThere = ({ item }: Named<Element>): boolean => urlOf(item).some((url) => isHere(url) && hasAddress(url));
  const near = (): string[] => searchNear(area, LINK, name).flatMap((match) => (leadsThere(match) ? match.text : []));
  if (
    isAsExpected(area.view, expected, finding) &&
    (expected || isAsExpected(area.view, false, { sought: name, isFound: false, near }))
  )
    return;
  const actual = `it leads to ${urls.map(({ href }) => href).join(" and ") || "no valid address"}`;
  throw mismatch(`The link ${quote(name)}`, expected, `lead to ${quote(address)}`, expected && actual);
}

export function attributeOf(element: Element, name: string): string | undefined {
  return [name, name.toLowerCase()]
    .filter((key) => Object.hasOwn(element.attribs, key))
    .map((key) => element.attribs[key])[0];
}

export function checkAttribute(area: Area, expected: boolean, selector: string, name: string, value?: string): void {
  const element = findAnyElement(area, selector);
  const actual = attributeOf(element, name);
  const isFound = actual !== undefined && (value === undefined || foldCharacters(actual) === foldCharacters(value));
  if (isAsExpected(area.view, expected, amongWholes(value ?? "", [actual ?? ""], isFound))) return;
  const claim = `have the attribute ${quote(name)}${value === undefined ? "" : ` with the value ${quote(value)}`}`;
  const but = actual === undefined ? "it has no such attribute" : `its value is ${quote(actual)}`;
  throw mismatch(`The element ${quote(selector)}`, expected, claim, but, { Attributes: Object.keys(element.attribs) });
}

export function checkElementHtml(area: Area, expected: boolean, selector: string, html: string): void {
  assertNotEmpty(html, "HTML");
  const comparable = comparing(area.view.config);
  const actual = area.page.innerHtml(findAnyElement(area, selector));
  if (isAsExpected(area.view, expected, amongParts(html, [actual], comparable(actual).includes(comparable(html)))))
    return;
  throw mismatch(`The element ${quote(selector)}`, expected, `contain ${quote(html)}`, false, { HTML: fold(actual) });
}
