import type { Element } from "domhandler";
import { firstChild, has, keyword, parentElement } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { controlType, isButton, isSubmitButton, nameOf } from "../form/controls.js";
import { actionOf } from "../form/submission.js";
import type { AddName } from "../page/name-index.js";
import { addContentNames, ariaName } from "../page/names.js";
import { placeOf, type Area } from "./area.js";
import type { LoadedPage } from "../driver/loaded-page.js";
import { search, type Kind } from "./search.js";

const DEFAULT_CAPTIONS: Record<string, string> = { submit: "Submit", reset: "Reset" };
/** Besides its form and address, what decides the effect of a click. */
const EFFECT_ATTRIBUTE = /^(name|value|form.+|command.*|popovertarget.*|data-(turbo-)?method|data-to|download)$/;
const SCRIPT_ATTRIBUTE = /^(on|@|(data-)?hx-|x-on|v-on|wire:|phx-|data-(action|bs-toggle|toggle)$)/;

export function isLink(element: Element): boolean {
  return (element.name === "a" || element.name === "area") && element.attribs.href !== undefined;
}

function isSummary(element: Element): boolean {
  const parent = element.name === "summary" ? parentElement(element) : undefined;
  return parent?.name === "details" && firstChild(parent, "summary") === element;
}

function isScripted(element: Element): boolean {
  if (isLink(element) || isButton(element)) return false;
  return (
    element.name === "a" || has(element, "onclick") || /^(button|link|tab|menuitem)$/.test(keyword(element, "role"))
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
  if (Object.keys(element.attribs).some((name) => SCRIPT_ATTRIBUTE.test(name))) return false;
  if (isLink(element)) return !/^\s*(#|javascript:|$)/i.test(element.attribs.href!);
  return isSubmitButton(element) && page.forms.ownerOf(element) !== undefined;
}

function clickable(noun: string, elements: Kind["elements"]): Kind {
  return {
    noun,
    elements,
    name: addNames,
    address: addressOf,
    effect(page, element) {
      // A script may do something else for each.
      if (isSummary(element) || (page.runsScripts && !isPlainControl(page, element))) return element;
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

export const LINK = clickable("link", ({ dom }) => dom.elements.filter(isLink));
export const BUTTON = clickable("button", ({ dom }) => dom.controls.filter(isButton));
export const CLICKABLE = clickable("link or button", ({ dom }) =>
  dom.elements.filter((element) => isLink(element) || isButton(element) || isSummary(element)),
);
export const SCRIPTED = clickable("element", ({ dom }) => dom.elements.filter(isScripted));

function otherKindOfThing(area: Area, noun: string, query: string): HtmlDriverError | undefined {
  const isNamedSo = (kind: Kind): boolean =>
    search(area, kind, query).some(({ text }) => text.toLowerCase() === query.toLowerCase());
  if (isNamedSo(CLICKABLE)) {
    const advice = `Something else has that name: try I click ${quote(query)}.`;
    return new HtmlDriverError("missing", `No ${noun} ${quote(query)}${placeOf(area)}. ${advice}`);
  }
  if (area.page.runsScripts || !isNamedSo(SCRIPTED)) return undefined;
  return new HtmlDriverError("needs-javascript", `${quote(query)} is no real ${noun}: it needs JavaScript to work.`);
}
