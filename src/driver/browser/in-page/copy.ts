import type { Style } from "../../../style/properties.js";
import type { Activity } from "./activity.js";
import type { Keys } from "./keys.js";
import type { ElementCopy, NodeCopy, SentSnapshot, Tree } from "./snapshot.js";
import type { ReadStates, Stateful } from "./states.js";
import type { StyleInputs } from "./style-inputs.js";

export interface Copier {
  /** The page as it is laid out, open shadow roots included, as JSON. Its tree is left out if it is still `knownTree`. */
  copy(runsScripts: boolean, knownTree?: number): string;
  /** All the text that a copy would have in a node. */
  textOf(this: void, node: Node): string;
  documentId(this: void): number;
}

type Computed = Record<
  | "display"
  | "visibility"
  | "contentVisibility"
  | "float"
  | "position"
  | "pointerEvents"
  | "overflowY"
  | "textTransform",
  string
>;

export function makeCopier(keys: Keys, activity: Activity, readStates: ReadStates, styleInputs: StyleInputs): Copier {
  const HAS_STATE = /^(input|select|textarea|button|dialog|iframe)$/;
  /** The styles of these depend on more than what is computed for them. */
  const IS_SPECIAL = /^(dialog|area|canvas|details)$/;

  let known = { document, id: Math.random(), loadedFrom: location.href };
  let hidesFallback = false;
  /** The tree that was copied last. `inputs` is what it depends on, if all of that can be told. */
  let last = { number: 0, inputs: undefined as string | undefined, stateful: [] as Stateful[] };
  let styles: Style[] = [];
  let styleNumbers = new Map<string, number>();
  let hasComponents = false;

  /** A window that a script opens keeps this code, from its blank page, for the first real one. */
  function documentId(): number {
    if (known.document !== document) {
      const loadedFrom = performance.getEntriesByType("navigation")[0]?.name ?? location.href;
      known = { document, id: Math.random(), loadedFrom };
    }
    return known.id;
  }

  const ARIA = {
    role: "role",
    ariaLabel: "aria-label",
    ariaChecked: "aria-checked",
    ariaSelected: "aria-selected",
    ariaExpanded: "aria-expanded",
    ariaDisabled: "aria-disabled",
  } as const;
  const internals = new WeakMap<Element, ElementInternals>();
  const attachInternals = Reflect.get(HTMLElement.prototype, "attachInternals");
  HTMLElement.prototype.attachInternals = function () {
    return internals.set(this, attachInternals.call(this)).get(this)!;
  };

  // A new shadow root is no change that an observer hears of.
  const attachShadow = Reflect.get(Element.prototype, "attachShadow");
  Element.prototype.attachShadow = function (options) {
    hasComponents = true;
    return attachShadow.call(this, options);
  };

  // `childNodes` and `attributes` would have the browser make a list for each element, which is slow.
  function nodesIn(parent: Node): Node[] {
    const nodes: Node[] = [];
    for (let child = parent.firstChild; child; child = keys.members(child).nextSibling) nodes.push(child);
    return nodes;
  }

  function childrenOf(element: Element): Node[] {
    if (element instanceof HTMLTemplateElement) return nodesIn(element.content);
    if (hidesFallback && element.localName === "noscript") return [];
    const slotted = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
    return slotted.length ? slotted : nodesIn(element.shadowRoot ?? element);
  }

  /** Each is read once, as reading is slow. */
  function computedStyleOf(element: Element): Computed {
    const { display, visibility, contentVisibility, float, position, pointerEvents, overflowY, textTransform } =
      getComputedStyle(element);
    return { display, visibility, contentVisibility, float, position, pointerEvents, overflowY, textTransform };
  }

  function styleOf(element: Element, computed: Computed, inheritedVisibility: string): Style {
    const { display, visibility, contentVisibility, float, position, pointerEvents, textTransform } = computed;
    const style: Style = { float, position, "pointer-events": pointerEvents, "text-transform": textTransform };
    // Left to the markup's own rules: the parts of SVG and image maps, and a dialog or popover that a step may yet open.
    const isClosed = display === "none" && element.matches("dialog:not([open]), [popover]:not(:popover-open)");
    const isDrawnElsewhere = element instanceof HTMLAreaElement;
    if (element instanceof HTMLElement ? !isClosed && !isDrawnElsewhere : display === "none") style.display = display;
    if (visibility !== inheritedVisibility) style.visibility = visibility;
    const isCanvas = hidesFallback && element instanceof HTMLCanvasElement;
    if (contentVisibility === "hidden" || isCanvas) style["content-visibility"] = "hidden";
    if (element instanceof HTMLDetailsElement && showsContent(element) !== element.open)
      style.detailsContent = { "content-visibility": element.open ? "hidden" : "visible" };
    return style;
  }

  function showsContent(details: HTMLDetailsElement): boolean {
    const { display, visibility, contentVisibility } = getComputedStyle(details, "::details-content");
    if (!display) return details.open;
    const isHidden = display === "none" || visibility !== getComputedStyle(details).visibility;
    return !isHidden && (contentVisibility !== "hidden" || /^(contents|inline)$/.test(display));
  }

  /** Most elements share a few styles. */
  function styleNumber(element: Element, tag: string, computed: Computed, inheritedVisibility: string): number {
    const isUsual = element instanceof HTMLElement && computed.display !== "none" && !IS_SPECIAL.test(tag);
    const key = isUsual
      ? Object.values(computed).join() + inheritedVisibility
      : JSON.stringify(styleOf(element, computed, inheritedVisibility));
    if (!styleNumbers.has(key)) styleNumbers.set(key, styles.push(styleOf(element, computed, inheritedVisibility)) - 1);
    return styleNumbers.get(key)!;
  }

  function attributesOf(element: Element, original: Element): string[] {
    const names = element.hasAttributes() ? element.getAttributeNames() : [];
    const attributes = names.flatMap((name) => [name, element.getAttribute(name) ?? ""]);
    // A web component may keep its role and its state to itself.
    const own = internals.get(original);
    hasComponents ||= own !== undefined;
    for (const [property, name] of own ? Object.entries(ARIA) : []) {
      const value = own![property as keyof typeof ARIA];
      if (value && !names.includes(name)) attributes.push(name, value);
    }
    return attributes;
  }

  /** `computed` is absent for what cannot be seen. */
  function noteState(element: Element, tag: string, attributes: string[], computed: Computed | undefined): void {
    const valueOf = (name: string): string | undefined =>
      attributes.includes(name) ? (keys.members(element).getAttribute(name) ?? undefined) : undefined;
    const hasState = HAS_STATE.test(tag) || valueOf("popover") !== undefined;
    if (!computed) return void (hasState && last.stateful.push({ element }));
    const floats = computed.position === "fixed" || computed.position === "absolute";
    const isDialog = valueOf("role")?.endsWith("dialog") === true || valueOf("aria-modal") !== undefined;
    const mayClose = floats || isDialog || computed.overflowY !== "visible" || tag === "nav" || tag === "aside";
    const isEditor = valueOf("contenteditable") !== undefined || valueOf("role") === "textbox";
    const mayBeTiny = hidesFallback && (isEditor || /^(input|select|textarea)$/.test(tag));
    if (hasState || mayClose || mayBeTiny) last.stateful.push({ element, mayClose, mayBeTiny, floats, isDialog });
  }

  function textOf(node: Node): string {
    if (node instanceof Text) return node.data;
    const isCopied = node instanceof Element && !(node instanceof HTMLTemplateElement);
    return isCopied ? childrenOf(keys.members(node)).map(textOf).join("") : "";
  }

  /** `inheritedVisibility` is absent inside what is not shown. */
  function copyElement(original: Element, inheritedVisibility: string | undefined): ElementCopy {
    const element = keys.members(original);
    const tag = element.localName;
    const attributes = attributesOf(element, original);
    const computed = inheritedVisibility === undefined ? undefined : computedStyleOf(original);
    const visibility = computed?.display === "none" ? undefined : computed?.visibility;
    const children: NodeCopy[] = [];
    const style = computed ? styleNumber(element, tag, computed, inheritedVisibility!) : -1;
    const copy: ElementCopy = [keys.keyOf(original), tag, attributes, style, children];

    if (!(element instanceof HTMLElement)) copy[5] = { namespace: element.namespaceURI ?? "" };
    // Before the first shadow root there is none to be in, and asking is slow.
    const root = hasComponents ? element.getRootNode() : undefined;
    if (root instanceof ShadowRoot) {
      copy[5] = { ...copy[5], host: keys.keyOf(root.host) };
      activity.watch(root);
    }
    hasComponents ||= element.shadowRoot !== null;
    noteState(original, tag, attributes, visibility === "visible" ? computed : undefined);
    for (const child of childrenOf(element)) {
      if (child instanceof Text) children.push(child.data);
      else if (child instanceof Element) children.push(copyElement(child, visibility));
      else if (child instanceof Comment) children.push({ comment: child.data });
    }
    return copy;
  }

  function copyTree(inputs: string | undefined): Tree {
    [styles, styleNumbers, hasComponents] = [[], new Map<string, number>(), false];
    last = { number: last.number + 1, inputs, stateful: [] };
    const root = document.documentElement ? copyElement(document.documentElement, "visible") : undefined;
    return { number: last.number, root, styles };
  }

  /** The changes that the parser makes are not counted. */
  function treeInputs(): string | undefined {
    const fromStyles = document.readyState === "complete" ? styleInputs() : undefined;
    return fromStyles && [documentId(), activity.changes().all, fromStyles].join();
  }

  function copy(runsScripts: boolean, knownTree?: number): string {
    activity.watch(document);
    hidesFallback = runsScripts;
    const focused = keys.focused();
    // Without scripts, nothing counts the changes.
    const inputs = runsScripts ? treeInputs() : undefined;
    const isKnown = knownTree === last.number && inputs !== undefined && inputs === last.inputs && !hasComponents;
    const snapshot: SentSnapshot = {
      documentId: documentId(),
      loadedFrom: known.loadedFrom,
      url: location.href,
      tree: isKnown ? undefined : copyTree(inputs),
      ...readStates(last.stateful),
      changes: activity.changes(),
      focused: focused && keys.keyOf(focused),
    };
    return JSON.stringify(snapshot);
  }

  return { copy, textOf, documentId };
}
