import type { Element } from "domhandler";
import { closest, firstChild, has, isLink, keyword, parentElement } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { controlType, isButton, isSubmitButton, nameOf } from "../form/controls.js";
import { actionOf } from "../form/submission.js";
import { DEFAULT_CAPTIONS } from "../page/accessible-name.js";
import type { AddName } from "../page/name-index.js";
import { addContentNames, ariaName, labelsOf, sightedText } from "../page/names.js";
import { hasScriptAttribute, htmxRequestOf, leadsNowhere } from "../page/script-markup.js";
import { placeOf, type Area } from "./area.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { spokenName } from "./spoken-names.js";
import { search, type Kind } from "./search.js";

/** Besides its form and address, what decides the effect of a click. */
const EFFECT_ATTRIBUTE = /^(name|value|form.+|command.*|popovertarget.*|data-(turbo-)?method|data-to|download)$/;

function isSummary(element: Element): boolean {
  const parent = element.name === "summary" ? parentElement(element) : undefined;
  return parent?.name === "details" && firstChild(parent, "summary") === element;
}

function isScripted(element: Element): boolean {
  if (isLink(element) || isButton(element)) return false;
  return (
    element.name === "a" ||
    has(element, "onclick") ||
    (element.name !== "form" && htmxRequestOf(element) !== undefined) ||
    /^(button|link|tab|menuitem)$/.test(keyword(element, "role"))
  );
}

function addNames(page: LoadedPage, element: Element, add: AddName): void {
  const { value, alt, title, id } = element.attribs;
  if (element.name === "input") add("text", alt ?? value ?? DEFAULT_CAPTIONS[controlType(element)]);
  else addContentNames(page, element, add);
  add("text", ariaName(page, element));
  add("hint", title);
  if (element.name === "area") add("text", alt);
  if (isButton(element)) for (const name of [value, nameOf(element)]) add("name", name);
  add("id", id);
}

function addressOf(page: LoadedPage, element: Element): URL | undefined {
  return isLink(element) ? page.resolve(element.attribs.href!) : undefined;
}

/** A link that leads to a page, or a button that submits a form, with nothing on it that a script would read. */
function isPlainControl(page: LoadedPage, element: Element): boolean {
  if (hasScriptAttribute(element)) return false;
  if (isLink(element)) return !leadsNowhere(element);
  return isSubmitButton(element) && page.forms.ownerOf(element) !== undefined;
}

function addFurtherNames(page: LoadedPage, element: Element, add: AddName): void {
  if (isScripted(element) || isLink(element)) addNames(page, element, add);
  add("text", spokenName(page, element));
  for (const named of [element, ...labelsOf(page, element)]) add("text", sightedText(page, named));
}

/** `roles` are those by which another element passes for one of these. */
function clickable(noun: string, elements: Kind["elements"], roles: string[] = []): Kind {
  function withRoles(page: LoadedPage): Element[] {
    const own = new Set(elements(page));
    return page.dom.elements.filter((element) => own.has(element) || roles.includes(keyword(element, "role")));
  }
  return {
    noun,
    elements,
    name: addNames,
    more: { elements: withRoles, name: addFurtherNames },
    address: addressOf,
    effect(page, element) {
      // A script may do something else for each.
      const mayBeScripted =
        (page.capabilities.scripts === "interpreted" && isInLibrarysHands(page, element)) ||
        (page.capabilities.scripts === "real" && !isPlainControl(page, element));
      if (isSummary(element) || isScripted(element) || mayBeScripted) return element;
      const form = isButton(element) && page.forms.forms.indexOf(page.forms.ownerOf(element)!);
      // A button's value is sent only if it has a name.
      const counts = (name: string): boolean =>
        EFFECT_ATTRIBUTE.test(name) && (name !== "value" || has(element, "name"));
      const attributes = Object.entries(element.attribs).filter(([name]) => counts(name));
      return JSON.stringify([form, controlType(element), addressOf(page, element), attributes.sort()]);
    },
    detail(page, element) {
      const form = isButton(element) ? page.forms.ownerOf(element) : undefined;
      const target = form ? actionOf(page, form, element) : addressOf(page, element);
      return `${quote(page.text(element) || (element.attribs.value ?? ""))}${target ? ` to ${target.href}` : ""}`;
    },
    diagnose: (area, query) => otherKindOfThing(area, noun, query),
    takesSelector: true,
  };
}

export const LINK = clickable("link", ({ dom }) => dom.elements.filter(isLink), ["link"]);
export const BUTTON = clickable("button", ({ dom }) => dom.controls.filter(isButton), ["button"]);
export const CLICKABLE = clickable(
  "link or button",
  ({ dom }) => dom.elements.filter((element) => isLink(element) || isButton(element) || isSummary(element)),
  ["link", "button"],
);
export const SCRIPTED = clickable("element", ({ dom }) => dom.elements.filter(isScripted));

/** Then where it stands can change what it does. */
function isInLibrarysHands(page: LoadedPage, element: Element): boolean {
  const isMarked = ({ name, attribs }: Element): boolean =>
    name === "turbo-frame" || Object.keys(attribs).some((each) => /^(data-)?hx-(?!boost|headers|ext)/.test(each));
  return !isPlainControl(page, element) || closest(element, isMarked) !== undefined;
}

function otherKindOfThing(area: Area, noun: string, query: string): HtmlDriverError | undefined {
  const isNamedSo = (kind: Kind): boolean =>
    search(area, kind, query).some(({ text }) => text.toLowerCase() === query.toLowerCase());
  if (isNamedSo(CLICKABLE)) {
    const advice = `Something else has that name: try I click ${quote(query)}.`;
    return new HtmlDriverError("missing", `No ${noun} ${quote(query)}${placeOf(area)}. ${advice}`);
  }
  if (area.page.capabilities.scripts === "real" || !isNamedSo(SCRIPTED)) return undefined;
  return noRealControl(noun, query, search(area, SCRIPTED, query)[0]!.item);
}

export function noRealControl(noun: string, name: string, element: Element): HtmlDriverError {
  const cause = htmxRequestOf(element) ? "it needs JavaScript, as only htmx works it" : "it needs JavaScript to work";
  return new HtmlDriverError("needs-javascript", `${quote(name)} is no real ${noun}: ${cause}.`);
}

export function resolveLink(page: LoadedPage, href: string): URL {
  const url = page.resolve(href);
  if (!url) throw new HtmlDriverError("bad-value", `The link leads to ${quote(href)}, which is not a valid address.`);
  return url;
}
