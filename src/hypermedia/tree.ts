// Reading answers into nodes, and moving nodes about.
import { Comment, Document, type ChildNode, type Element, type ParentNode } from "domhandler";
import { childElements, contains, descendants, HTML_NAMESPACE, isTag, isText, textContent } from "../common/dom.js";
import { newElement, newText } from "../page/nodes.js";
import { parseHtml, templateContent } from "../page/parse.js";
import type { ChangingPage } from "./library.js";

export type Position = "beforebegin" | "afterbegin" | "beforeend" | "afterend";

export interface WholePage {
  root: Element;
  head: Element;
  body: Element;
}

/** As a `template` reads it, so that table rows and options need no parent. */
export function parseFragment(html: string): Document {
  return templateContent(parseHtml(`<!doctype html><body><template>${html}</template>`).byTag.get("template")![0]!);
}

export function parsePage(html: string): WholePage {
  return partsOf(parseHtml(html).document);
}

export function partsOf(document: Document): WholePage {
  const root = document.children.find(isTag)!;
  const [head, body] = childElements(root) as [Element, Element];
  return { root, head, body };
}

export function isConnected(page: ChangingPage, node: ChildNode): boolean {
  return contains(page.dom.document, node);
}

export function elementWithId(root: ParentNode, id: string | undefined): Element | undefined {
  return id ? descendants(root).find(({ attribs }) => attribs.id === id) : undefined;
}

export function isBlank({ children }: ParentNode): boolean {
  return children.every((child) => !isTag(child) && (!isText(child) || !child.data.trim()));
}

export function fragmentOf(nodes: ChildNode[]): Document {
  const fragment = new Document([]);
  setChildren(fragment, nodes);
  return fragment;
}

/** `onCopy` gets each element with its copy. */
export function copyOf<T extends ChildNode>(node: T, onCopy?: (original: Element, copy: Element) => void): T {
  if (!isTag(node)) return (isText(node) ? newText(node.data) : new Comment((node as Comment).data)) as unknown as T;
  const children = node.children.map((child) => copyOf(child, onCopy));
  const copy = newElement(node.name, { ...node.attribs }, node.namespace ?? HTML_NAMESPACE, children);
  if (node.name === "template") setChildren(templateContent(copy), copiesIn(templateContent(node)));
  onCopy?.(node, copy);
  return copy as unknown as T;
}

export function copiesIn({ children }: ParentNode): ChildNode[] {
  return children.map((child) => copyOf(child));
}

export function setChildren(parent: ParentNode, nodes: ChildNode[]): void {
  const children = [...nodes];
  const moved = new Set(children);
  for (const earlier of new Set(children.map((node) => node.parent)))
    if (earlier && earlier !== parent)
      link(
        earlier,
        earlier.children.filter((child) => !moved.has(child)),
      );
  for (const child of parent.children) child.parent = child.prev = child.next = null;
  link(parent, children);
}

export function insert(target: Element, position: Position, nodes: ChildNode[]): void {
  if (position === "afterbegin") setChildren(target, [...nodes, ...target.children]);
  else if (position === "beforeend") setChildren(target, [...target.children, ...nodes]);
  else replace(target, position === "beforebegin" ? [...nodes, target] : [target, ...nodes]);
}

export function replace(node: ChildNode, nodes: ChildNode[]): void {
  const { parent } = node;
  if (!parent) return;
  const others = parent.children.filter((child) => child === node || !nodes.includes(child));
  setChildren(parent, others.toSpliced(others.indexOf(node), 1, ...nodes));
}

export function remove(node: ChildNode): void {
  replace(node, []);
}

export function setAttributes({ attribs }: Element, from: Element): void {
  for (const name of Object.keys(attribs)) delete attribs[name];
  Object.assign(attribs, from.attribs);
}

/** Moves the page's own elements into new content, in place of those there that have their ids. */
export function keepElements(page: ChangingPage, content: ParentNode, isKept: (element: Element) => boolean): void {
  for (const fresh of descendants(content, (each) => !isKept(each)).filter(isKept)) {
    const current = elementWithId(page.dom.document, fresh.attribs.id);
    if (current) replace(fresh, [current]);
  }
}

export function titleIn(root: ParentNode): Element | undefined {
  return descendants(root, ({ name }) => name !== "svg").find(({ name }) => name === "title");
}

export function titleOf(root: ParentNode): string {
  const title = titleIn(root);
  return title ? textContent(title) : "";
}

export function setTitle(page: ChangingPage, text: string): void {
  const { document } = page.dom;
  const title = titleIn(document) ?? newElement("title", {}, HTML_NAMESPACE, []);
  if (!title.parent) insert(partsOf(document).head, "beforeend", [title]);
  setChildren(title, [newText(text)]);
}

function link(parent: ParentNode, children: ChildNode[]): void {
  parent.children = children;
  for (const [at, child] of children.entries()) {
    child.parent = parent;
    child.prev = children[at - 1] ?? null;
    child.next = children[at + 1] ?? null;
  }
}
