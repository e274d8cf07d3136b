import { Document, type Element, type ParentNode } from "domhandler";
import { serialize, type TreeAdapter } from "parse5";
import { adapter, type Htmlparser2TreeAdapterMap } from "parse5-htmlparser2-tree-adapter";
import { cached } from "../common/collections.js";
import { contains, htmlTag, isTag, isText, subtree, type Dom } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { appendChild, newElement, newText } from "./nodes.js";
import { HtmlParser } from "./parser.js";

/** Four times the depth at which Chromium stops nesting, and well within what the call stack can walk. */
const NESTING_LIMIT = 2048;
const CONTROL_TAGS = new Set(["input", "button", "select", "textarea"]);

/** What is known of the page being parsed. */
interface Building {
  index: Omit<Dom, "document">;
  depth: number;
  /** Whether the elements were made in document order, so that the index needs no walk over the tree. */
  isInOrder: boolean;
}

const templateContents = new WeakMap<Element, Document>();
let building: Building | undefined;

// One adapter serves every parse, since a new one each time would undo V8's optimisation of parse5.
const treeAdapter: TreeAdapter<Htmlparser2TreeAdapterMap> = {
  ...adapter,

  // The stock one makes three dictionaries for each element, two of them for attributes' namespaces.
  createElement(tagName, namespace, attrs) {
    const element = newElement(tagName, {}, namespace, []);
    for (const { name, value } of attrs) element.attribs[name] = value;
    addToIndex(building!.index, element);
    return element;
  },
  adoptAttributes(element, attrs) {
    for (const { name, value } of attrs) element.attribs[name] ??= value;
    building!.isInOrder = false;
  },

  appendChild,
  insertText(parent, text) {
    const last = parent.children.at(-1);
    if (last && isText(last)) last.data += text;
    else this.appendChild(parent, newText(text));
  },
  insertBefore(parent, child, reference) {
    building!.isInOrder = false;
    adapter.insertBefore(parent, child, reference);
  },

  // Kept out of the tree, where selectors would find it.
  setTemplateContent(template, content) {
    building!.isInOrder = false;
    templateContents.set(template, content);
  },
  getTemplateContent: templateContent,

  onElementCreated(element, { formElement }) {
    if (formElement && CONTROL_TAGS.has(element.name)) building!.index.formPointers.set(element, formElement);
  },

  // A control that is moved away from its form, to mend misnested tags, loses its tie to that form.
  detachNode(node) {
    const { formPointers } = building!.index;
    building!.isInOrder = false;
    if (isTag(node) && node.parent && formPointers.size) {
      for (const moved of subtree(node)) {
        const form = formPointers.get(moved);
        if (form && !contains(node, form)) formPointers.delete(moved);
      }
    }
    adapter.detachNode(node);
  },

  onItemPush() {
    if (++building!.depth > NESTING_LIMIT) throw tooDeep();
  },
  // Where misnested tags take an element off the stack early, the stack no longer tells the tree's depth.
  onItemPop(element, newTop) {
    building!.depth--;
    if (element.parent !== newTop) building!.isInOrder = false;
  },
};

export function templateContent(template: Element): Document {
  return cached(templateContents, template, () => new Document([]));
}

function tooDeep(): HtmlDriverError {
  return new HtmlDriverError(
    "too-large",
    `The page nests its elements more than ${NESTING_LIMIT} deep, so it cannot be read.`,
  );
}

export function parseHtml(source: string): Dom {
  const state = (building = { index: emptyIndex(new Map()), depth: 0, isInOrder: true });
  try {
    const document = new HtmlParser({ treeAdapter, scriptingEnabled: false }, indexWhole).read(source);
    if (!state.isInOrder) indexTree((state.index = emptyIndex(state.index.formPointers)), document, 0);
    return { document, ...state.index };
  } finally {
    building = undefined;
  }
}

/** For a tree that was built, not parsed. */
export function domOf(document: Document): Dom {
  const index = emptyIndex(new Map());
  indexTree(index, document, 0);
  return { document, ...index };
}

function emptyIndex(formPointers: Dom["formPointers"]): Building["index"] {
  return { elements: [], byTag: new Map(), controls: [], ids: new Map(), formPointers };
}

function addToIndex(index: Building["index"], element: Element): void {
  const tag = htmlTag(element);
  const alike = index.byTag.get(tag);
  if (alike) alike.push(element);
  else index.byTag.set(tag, [element]);
  index.elements.push(element);
  if (CONTROL_TAGS.has(tag)) index.controls.push(element);
  const { id } = element.attribs;
  if (id && !index.ids.has(id)) index.ids.set(id, element);
}

function indexWhole(element: Element): void {
  addToIndex(building!.index, element);
  indexTree(building!.index, element, building!.depth + 1);
}

/** Checks the depth again, as misnested tags can build a tree deeper than the parser's stack ever was. */
function indexTree(index: Building["index"], parent: ParentNode, depth: number): void {
  if (depth > NESTING_LIMIT) throw tooDeep();
  for (const child of parent.children) {
    if (!isTag(child)) continue;
    addToIndex(index, child);
    indexTree(index, child, depth + 1);
  }
}

export function innerHtml(element: ParentNode): string {
  return serialize(element, { treeAdapter, scriptingEnabled: false });
}
