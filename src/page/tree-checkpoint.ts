import { cached } from "../common/collections.js";
import type { Dom } from "../common/dom.js";

/** A tree gets a new `Dom` each time that it has changed, so one checkpoint serves for as long as that lasts. */
const checkpoints = new WeakMap<Dom, () => void>();

/** Returns what puts each node back in its place, with its attributes. It is far quicker than copying the nodes. */
export function treeCheckpoint(dom: Dom): () => void {
  return cached(checkpoints, dom, () => {
    const parents = [dom.document, ...dom.elements];
    const children = parents.map((parent) => parent.children.slice());
    const attributes = dom.elements.map(({ attribs }) => ({ ...attribs }));
    return () => {
      for (const [at, element] of dom.elements.entries()) element.attribs = attributes[at]!;
      for (const [at, parent] of parents.entries()) {
        const nodes = (parent.children = children[at]!);
        for (const [place, node] of nodes.entries())
          Object.assign(node, { parent, prev: nodes[place - 1] ?? null, next: nodes[place + 1] ?? null });
      }
    };
  });
}
