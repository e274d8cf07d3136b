// What a pointer can be aimed at in a real browser, where any element may have a script.
import type { AnyNode, Element } from "domhandler";
import { has, innermost, isText } from "../common/dom.js";
import { fold } from "../common/text.js";
import { ariaName } from "../page/names.js";
import { nameText } from "../page/text.js";
import type { Area } from "./area.js";
import { CLICKABLE, SCRIPTED } from "./clickables.js";
import { FIELD } from "./fields.js";
import { notFound } from "./not-found.js";
import { find, findAll, onlyOne } from "./pick.js";
import { search, type Kind } from "./search.js";

const TEXT: Kind = {
  noun: "link, button or text",
  elements: ({ dom }) => dom.elements.filter((element) => element.children.some(isWords) || hasOwnName(element)),
  name(page, element, add) {
    add("text", page.isVisible(element) ? page.text(element) : nameText(element, page.visibility));
    add("text", ariaName(page, element));
    add("hint", element.attribs.alt);
    add("hint", element.attribs.title);
  },
};

function isWords(node: AnyNode): boolean {
  return isText(node) && node.data.trim() !== "";
}

function hasOwnName(element: Element): boolean {
  return ["alt", "title", "aria-label"].some((name) => has(element, name));
}

/** Where scripts run, what only a script works can be clicked too, and `I click` takes any text. */
export function findClickable(area: Area, kind: Kind, name: string): Element {
  if (area.page.capabilities.scripts === "none" || search(area, kind, name).length) return find(area, kind, name);
  if (search(area, SCRIPTED, name).length) return findInnermost(area, SCRIPTED, name);
  const isHidden = notFound(area, kind, name).reason === "hidden";
  const takesText = kind === CLICKABLE && !isHidden && search(area, TEXT, name).length > 0;
  return takesText ? findInnermost(area, TEXT, name) : find(area, kind, name);
}

/** A link, a button, a field or a text, whichever fits the name best. */
export function findHoverable(area: Area, name: string): Element {
  const kinds = [CLICKABLE, FIELD, TEXT];
  const isNamedSo = (kind: Kind): boolean => search(area, kind, name).some(({ text }) => fold(text) === fold(name));
  const kind = kinds.find(isNamedSo) ?? kinds.find((each) => search(area, each, name).length);
  const element = findInnermost(area, kind ?? TEXT, name);
  return kind?.visiblePartOf?.(area.page, element) ?? element;
}

function findInnermost(area: Area, kind: Kind, name: string): Element {
  const matches = findAll(area, kind, name).map(({ item }) => item);
  return onlyOne(area, kind, name, innermost(matches));
}
