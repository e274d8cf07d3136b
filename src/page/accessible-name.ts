// The W3C's Accessible Name Computation, as Chromium does it. What a style sheet's `content` adds is not known here.
import type { AnyNode, Element } from "domhandler";
import {
  closest,
  elementById,
  firstChild,
  has,
  htmlTag,
  isTag,
  isText,
  keyword,
  textContent,
  tokens,
} from "../common/dom.js";
import { collapseSpace } from "../common/text.js";
import { labelsOf } from "./names.js";
import type { Page } from "./page.js";
import { separatesWords } from "./text.js";

export const DEFAULT_CAPTIONS: Record<string, string> = { submit: "Submit", reset: "Reset" };
const NOT_FROM_CONTENT = new Set(tokens("input select textarea img"));
/** Drawn as boxes of their own, which part the words around them. */
const BOXES = new Set(tokens("input select textarea button img svg"));
/** White space that counts as content. */
const LINE_BREAK = "\u2028";

interface Walk {
  page: Page;
  /** What a field inside a label shows. Nothing for what is no field. */
  valueOf: (control: Element) => string | undefined;
  /** Each element speaks once, which also ends any loop of references. */
  visited: Set<Element>;
  /** Whether this is the target of an `aria-labelledby`, and whether that target is hidden. */
  isReferenced?: boolean;
  readsHidden?: boolean;
}

export function accessibleName(page: Page, element: Element, valueOf: Walk["valueOf"]): string {
  return collapseSpace(nameOf(element, { page, valueOf, visited: new Set() }, true));
}

function nameOf(element: Element, walk: Walk, isSubject: boolean): string {
  walk.visited.add(element);
  const { "aria-label": label, title = "", placeholder = "" } = element.attribs;
  const value = isSubject ? undefined : (rangeValue(element) ?? walk.valueOf(element));
  if (value?.trim()) return value;
  const referenced = walk.isReferenced ? "" : referencedName(element, walk);
  if (referenced.trim()) return referenced;
  if (label?.trim()) return label;
  const native = nativeName(element, walk);
  if (native !== undefined) return native;
  // A field that refers to itself, and has no other name.
  const ownValue = walk.isReferenced ? walk.valueOf(element) : undefined;
  if (ownValue?.trim()) return ownValue;
  const content = NOT_FROM_CONTENT.has(htmlTag(element)) ? "" : contentName(element, walk);
  if (content.trim() || content.includes(LINE_BREAK)) return content;
  return (isSubject || takesTitle(element, walk) ? title.trim() || placeholder : "") || content;
}

function rangeValue(element: Element): string | undefined {
  const isRange = /^(slider|spinbutton|scrollbar|progressbar|meter)$/.test(keyword(element, "role"));
  if (!isRange && keyword(element, "type") !== "range") return undefined;
  const value = element.attribs["aria-valuetext"] ?? element.attribs["aria-valuenow"];
  return value && ` ${value} `;
}

/** A plain `span` or `i` may have no name, and so no title either. */
function takesTitle(element: Element, { isReferenced = false }: Walk): boolean {
  return isReferenced || has(element, "role") || BOXES.has(element.name) || /^(a|abbr|label)$/.test(element.name);
}

function referencedName(element: Element, walk: Walk): string {
  const { page } = walk;
  const targets = tokens(element.attribs["aria-labelledby"]).flatMap((id) => elementById(page.dom, id, element) ?? []);
  const names = targets.map((target) => {
    const readsHidden = !page.isVisible(target) || closest(target, isAriaHidden) !== undefined;
    return nameOf(target, { ...walk, isReferenced: true, readsHidden }, target === element);
  });
  return names.join(" ");
}

/** Nothing where the markup gives none, as against an empty one. */
function nativeName(element: Element, walk: Walk): string | undefined {
  const { alt, value } = element.attribs;
  const labels = labelsOf(walk.page, element).filter((label) => !walk.visited.has(label));
  const labelled = labels.map((label) => textOf(label, walk)).join(" ");
  // Even labels that say nothing are the name, unless it is a part of another's.
  if (labelled.trim() || (labels.length && !walk.isReferenced)) return labelled;
  if (element.name === "img" || element.name === "area") return alt;
  const svgTitle = htmlTag(element) ? undefined : firstChild(element, "title");
  if (svgTitle) return textContent(svgTitle);
  const type = element.name === "input" ? keyword(element, "type") : "";
  if (type === "image") return alt || value || undefined;
  return /^(submit|reset|button)$/.test(type) ? (value ?? DEFAULT_CAPTIONS[type]) : undefined;
}

function contentName(element: Element, walk: Walk): string {
  return element.children.map((child) => textOf(child, walk)).join("");
}

function textOf(node: AnyNode, walk: Walk): string {
  const { visibility } = walk.page;
  if (isText(node)) return walk.readsHidden || !visibility.isLeftOut(node) ? node.data : "";
  if (!isTag(node) || /^(script|style|template|title)$/.test(node.name)) return "";
  const isHidden = visibility.isLeftOut(node) || visibility.ownVisibility(node) === false || isAriaHidden(node);
  if (isHidden && !walk.readsHidden) return "";
  if (node.name === "br") return LINE_BREAK;
  const isInlineBox = /^(-webkit-)?inline[- ](?!flow$)/.test(visibility.styleOf(node).display ?? "");
  const isApart = BOXES.has(node.name) || isInlineBox || separatesWords(node, visibility);
  if (walk.visited.has(node)) return isApart ? " " : "";
  const name = nameOf(node, walk, false);
  const isFromAttribute = ["aria-label", "aria-labelledby"].some((attribute) => node.attribs[attribute]?.trim());
  return isApart || isFromAttribute ? ` ${name} ` : name;
}

function isAriaHidden(element: Element): boolean {
  return keyword(element, "aria-hidden") === "true";
}
