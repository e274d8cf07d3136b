import { Comment, Document, type Element, type ParentNode } from "domhandler";
import { cached } from "../../../common/collections.js";
import { HTML_NAMESPACE, type Dom } from "../../../common/dom.js";
import { appendChild, newElement, newText } from "../../../page/nodes.js";
import { domOf, templateContent } from "../../../page/parse.js";
import type { Style } from "../../../style/properties.js";
import type { ElementCopy, NodeCopy, Shape, Tree } from "../in-page/snapshot.js";

const built = new WeakMap<Tree, LiveTree>();

/** A snapshot's nodes, as the kind that a parser makes. Snapshots that have the same tree share one. */
export class LiveTree {
  readonly dom: Dom;
  readonly #copies = new Map<Element, ElementCopy>();
  readonly #byKey: (Element | undefined)[] = [];

  static of(tree: Tree): LiveTree {
    return cached(built, tree, () => new LiveTree(tree));
  }

  private constructor(private readonly tree: Tree) {
    const document = new Document([]);
    if (tree.root) this.#append(document, tree.root);
    this.dom = domOf(document);
    const idsByHost = new Map<number, Map<string, Element>>();
    for (const element of tree.shapes.some(({ host }) => host !== undefined) ? this.#copies.keys() : []) {
      const { host } = this.#shapeOf(element)!;
      if (host === undefined) continue;
      const ids = cached(idsByHost, host, () => new Map<string, Element>());
      const { id } = element.attribs;
      if (id && !ids.has(id)) ids.set(id, element);
      (this.dom.shadowIds ??= new Map()).set(element, ids);
    }
  }

  keyOf(element: Element): number | undefined {
    return this.#copies.get(element)?.[0];
  }

  elementFor(key: number | undefined): Element | undefined {
    return key === undefined ? undefined : this.#byKey[key];
  }

  readonly styleOf = (element: Element): Style | undefined => this.#shapeOf(element)?.style;

  #shapeOf(element: Element): Shape | undefined {
    const copy = this.#copies.get(element);
    return copy && this.tree.shapes[copy[1]];
  }

  #append(parent: ParentNode, copy: NodeCopy): void {
    if (typeof copy === "string") appendChild(parent, newText(copy));
    else appendChild(parent, Array.isArray(copy) ? this.#build(copy) : new Comment(copy.comment));
  }

  #build(copy: ElementCopy): Element {
    const { tag, attributeNames, namespace } = this.tree.shapes[copy[1]]!;
    const attribs: Record<string, string> = {};
    let at = 2;
    for (const name of attributeNames) attribs[name] = copy[at++] as string;
    const element = newElement(tag, attribs, namespace, []);
    this.#copies.set(element, copy);
    this.#byKey[copy[0]] = element;
    const holder = tag === "template" && namespace === HTML_NAMESPACE ? templateContent(element) : element;
    while (at < copy.length) this.#append(holder, copy[at++] as NodeCopy);
    return element;
  }
}
