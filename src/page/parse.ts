import { Element, isTag, type Document } from "domhandler";
import { serialize, type TreeAdapter } from "parse5";
import { adapter, type Htmlparser2TreeAdapterMap } from "parse5-htmlparser2-tree-adapter";
import { contains, descendants, type Dom } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { HtmlParser } from "./parser.js";

/** Four times the depth at which Chromium stops nesting, and well within what the call stack can walk. */
const NESTING_LIMIT = 2048;
const CONTROL_TAGS = new Set(["input", "button", "select", "textarea"]);

const templateContents = new WeakMap<Element, Document>();
let building = { depth: 0, formPointers: new Map<Element, Element>() };

// One adapter serves every parse, since a new one each time would undo V8's optimisation of parse5.
const treeAdapter: TreeAdapter<Htmlparser2TreeAdapterMap> = {
  ...adapter,

  // The stock one makes three dictionaries for each element, two of them for attributes' namespaces.
  createElement(tagName, namespace, attrs) {
    const element = new Element(tagName, {}, []);
    element.namespace = namespace;
    for (const { name, value } of attrs) element.attribs[name] = value;
    return element;
  },
  adoptAttributes(element, attrs) {
    for (const { name, value } of attrs) element.attribs[name] ??= value;
  },

  // Kept out of the tree, where selectors would find it.
  setTemplateContent: (template, content) => void templateContents.set(template, content),
  getTemplateContent: (template) => templateContents.get(template)!,

  onElementCreated(element, { formElement }) {
    if (formElement && CONTROL_TAGS.has(element.name)) building.formPointers.set(element, formElement);
  },

  // A control that is moved away from its form, to mend misnested tags, loses its tie to that form.
  detachNode(node) {
    const { formPointers } = building;
    if (isTag(node) && node.parent && formPointers.size) {
      for (const moved of [node, ...descendants(node)]) {
        const form = formPointers.get(moved);
        if (form && !contains(node, form)) formPointers.delete(moved);
      }
    }
    adapter.detachNode(node);
  },

  onItemPush() {
    if (++building.depth > NESTING_LIMIT) throw tooDeep();
  },
  onItemPop: () => void building.depth--,
};

function tooDeep(): HtmlDriverError {
  return new HtmlDriverError(
    "too-large",
    `The page nests its elements more than ${NESTING_LIMIT} deep, so it cannot be read.`,
  );
}

export function parseHtml(source: string): Dom {
  const { formPointers } = building;
  try {
    const document = HtmlParser.parse(source, { treeAdapter, scriptingEnabled: false });
    const dom: Dom = { document, elements: [], ids: new Map(), formPointers };
    index(dom, document, 0);
    return dom;
  } finally {
    building = { depth: 0, formPointers: new Map() };
  }
}

/** Checks the depth again, as misnested tags can build a tree deeper than the parser's stack ever was. */
function index(dom: Dom, parent: Document | Element, depth: number): void {
  if (depth > NESTING_LIMIT) throw tooDeep();
  for (const child of parent.children) {
    if (!isTag(child)) continue;
    dom.elements.push(child);
    const { id } = child.attribs;
    if (id && !dom.ids.has(id)) dom.ids.set(id, child);
    index(dom, child, depth + 1);
  }
}

export function innerHtml(element: Element): string {
  return serialize(element, { treeAdapter, scriptingEnabled: false });
}
