// domhandler's own constructors are slow and add unused fields. These nodes have its prototypes, as cheerio expects.
// What is made for each node avoids literals, which V8 may take to putting in old memory. There, just one of them keeps
// its whole page from being collected cheaply.
import { Element, Text, type ChildNode, type ParentNode } from "domhandler";

class LeanElement {
  parent = null;
  prev = null;
  next = null;
  readonly type: string;

  constructor(
    readonly name: string,
    readonly attribs: Record<string, string>,
    readonly namespace: string,
    readonly children: ChildNode[],
  ) {
    this.type = name === "script" || name === "style" ? name : "tag";
  }
}
Object.setPrototypeOf(LeanElement.prototype, Element.prototype);

class LeanText {
  parent = null;
  prev = null;
  next = null;
  readonly type = "text";

  constructor(readonly data: string) {}
}
Object.setPrototypeOf(LeanText.prototype, Text.prototype);

export function newElement(
  name: string,
  attribs: Element["attribs"],
  namespace: string,
  children: ChildNode[],
): Element {
  const element = new LeanElement(name, attribs, namespace, children) as unknown as Element;
  let previous: ChildNode | undefined;
  for (const child of children) {
    link(element, previous, child);
    previous = child;
  }
  return element;
}

export function newText(data: string): Text {
  return new LeanText(data) as unknown as Text;
}

export function appendChild(parent: ParentNode, child: ChildNode): void {
  const previous = parent.children.at(-1);
  link(parent, previous, child);
  // Most elements have one child, and a first `push` would make room for seventeen.
  if (previous) parent.children.push(child);
  else parent.children = Array.of(child);
}

function link(parent: ParentNode, previous: ChildNode | undefined, child: ChildNode): void {
  child.parent = parent;
  if (!previous) return;
  previous.next = child;
  child.prev = previous;
}
