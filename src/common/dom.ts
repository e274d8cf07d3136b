import type { AnyNode, Comment, Document, Element, ParentNode, Text } from "domhandler";

export const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml";

/** A parsed page, with what one pass over it can tell. */
export interface Dom {
  document: Document;
  /** In document order. */
  elements: Element[];
  /** The HTML elements by tag, and those of the four tags that make controls, in document order. */
  byTag: Map<string, Element[]>;
  controls: Element[];
  /** The first element with each id. */
  ids: Map<string, Element>;
  /** For each element in a shadow tree, that tree's own ids. */
  shadowIds?: Map<Element, Map<string, Element>>;
  /** The form that the parser had open as it met each control, which in sloppy markup is no ancestor. */
  formPointers: Map<Element, Element>;
}

// Quicker than domhandler's own two, which look their types up in an enum. Every walk over a page leans on them.
export function isTag(node: AnyNode): node is Element {
  return "attribs" in node;
}

export function isText(node: AnyNode): node is Text {
  return (node.type as string) === "text";
}

export function isComment(node: AnyNode): node is Comment {
  return (node.type as string) === "comment";
}

/** An element's tag name, or nothing for SVG and MathML, where an `input` is no control. */
export function htmlTag(element: Element): string {
  return element.namespace === HTML_NAMESPACE ? element.name : "";
}

/** The element that one of `referrer`'s attributes names. */
export function elementById(dom: Dom, id: string, referrer: Element): Element | undefined {
  return (dom.shadowIds?.get(referrer) ?? dom.ids).get(id);
}

export function has(element: Element, attribute: string): boolean {
  return element.attribs[attribute] !== undefined;
}

/** The value of an attribute whose letter case does not count. */
export function keyword(element: Element, attribute: string): string {
  return element.attribs[attribute]?.toLowerCase() ?? "";
}

export function tokens(value = ""): string[] {
  return value.split(/[\t\n\f\r ]+/).filter(Boolean);
}

/** HTML's rules for parsing non-negative integers. */
export function integerAttribute(element: Element, attribute: string): number | undefined {
  const digits = /^[\t\n\f\r ]*\+?(\d+)/.exec(element.attribs[attribute] ?? "")?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether a select shows one row and opens as a menu. */
export function isDropDown(select: Element): boolean {
  return (integerAttribute(select, "size") || (has(select, "multiple") ? 4 : 1)) === 1;
}

export function isLink(element: Element): boolean {
  return (element.name === "a" || element.name === "area") && has(element, "href");
}

export function parentElement(node: AnyNode): Element | undefined {
  return node.parent && isTag(node.parent) ? node.parent : undefined;
}

/** The element itself or its nearest ancestor that passes the test. */
export function closest(start: Element | undefined, test: (element: Element) => boolean): Element | undefined {
  let element = start;
  while (element && !test(element)) element = parentElement(element);
  return element;
}

export function ancestor(element: Element, tag: string): Element | undefined {
  return closest(parentElement(element), (parent) => htmlTag(parent) === tag);
}

/** True for the root itself too. */
export function contains(root: ParentNode, node: AnyNode): boolean {
  let current: AnyNode | null = node;
  while (current && current !== root) current = current.parent;
  return current === root;
}

export function firstChild(parent: Element, tag: string): Element | undefined {
  return parent.children.find((child): child is Element => isTag(child) && child.name === tag);
}

export function childElements(parent: ParentNode): Element[] {
  return parent.children.filter(isTag);
}

export function siblingElement(element: Element, side: "prev" | "next"): Element | undefined {
  let sibling = element[side];
  while (sibling && !isTag(sibling)) sibling = sibling[side];
  return sibling ?? undefined;
}

/** In document order, entering only the elements that `enter` allows. */
export function descendants(root: ParentNode, enter?: (element: Element) => boolean, found: Element[] = []): Element[] {
  for (const child of root.children) {
    if (!isTag(child)) continue;
    found.push(child);
    if (child.children.length && (!enter || enter(child))) descendants(child, enter, found);
  }
  return found;
}

/** The element and its descendants. */
export function subtree(element: Element): Element[] {
  return descendants(element, undefined, [element]);
}

/** Those of the elements that hold none of the others. */
export function innermost(elements: Element[]): Element[] {
  return elements.filter((outer) => !elements.some((inner) => inner !== outer && contains(outer, inner)));
}

/** The text of an element without that of the elements in it. */
export function directText({ children }: Element): string {
  return children.map((child) => (isText(child) ? child.data : "")).join("");
}

/** All text below a node, shown or not, but for the elements that `skip` names. */
export function textContent(node: AnyNode, skip?: (element: Element) => boolean): string {
  if (isText(node)) return node.data;
  let text = "";
  for (const child of "children" in node ? node.children : []) {
    if (!isTag(child) || !skip?.(child)) text += textContent(child, skip);
  }
  return text;
}
