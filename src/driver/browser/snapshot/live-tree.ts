import { Comment, Document, type Element, type ParentNode } from "domhandler";
import { cached } from "../../../common/collections.js";
import { HTML_NAMESPACE, type Dom } from "../../../common/dom.js";
import { appendChild, newElement, newText } from "../../../page/nodes.js";
import { domOf, templateContent } from "../../../page/parse.js";
import type { Style } from "../../../style/properties.js";
import type { ElementCopy, NodeCopy, Tree } from "../in-page/snapshot.js";

const built = new WeakMap<Tree, LiveTree>();

/** A snapshot's nodes, as the kind that a parser makes. Snapshots that have the same tree share one. */
export class LiveTree {
  readonly dom: Dom;
  readonly #copies = new Map<Element, ElementCopy>();
  readonly #byKey = new Map<number, Element>();

  static of(tree: Tree): LiveTree {
    return cached(built, tree, () => new LiveTree(tree));
  }

  private constructor(private readonly tree: Tree) {
    const document = new Document([]);
    if (tree.root) this.#append(document, tree.root);
    this.dom = domOf(document);
    const idsByHost = new Map<number, Map<string, Element>>();
    for (const [element, [, , , , , origin]] of this.#copies) {
      if (origin?.host === undefined) continue;
      const ids = cached(idsByHost, origin.host, () => new Map<string, Element>());
      const { id } = element.attribs;
      if (id && !ids.has(id)) ids.set(id, element);
      (this.dom.shadowIds ??= new Map()).set(element, ids);
    }
  }

  keyOf(element: Element): number | undefined {
    return this.#copies.get(element)?.[0];
  }

  elementFor(key: number | undefined): Element | undefined {
    return this.#byKey.get(key!);
  }

  readonly styleOf = (element: Element): Style | undefined => {
    const style = this.#copies.get(element)?.[3] ?? -1;
    return style < 0 ? undefined : this.tree.styles[style];
  };

  #append(parent: ParentNode, copy: NodeCopy): void {
    if (typeof copy === "string") appendChild(parent, newText(copy));
    else appendChild(parent, Array.isArray(copy) ? this.#build(copy) : new Comment(copy.comment));
  }

  #build(copy: ElementCopy): Element {
    const [key, tag, attributes, , children, origin] = copy;
    const attribs: Record<string, string> = {};
    for (let at = 0; at < attributes.length; at += 2) attribs[attributes[at]!] = attributes[at + 1]!;
    const element = newElement(tag, attribs, origin?.namespace ?? HTML_NAMESPACE, []);
    this.#copies.set(element, copy);
    this.#byKey.set(key, element);
    const holder = tag === "template" && !origin?.namespace ? templateContent(element) : element;
    for (const child of children) this.#append(holder, child);
    return element;
  }
}
