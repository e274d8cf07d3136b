import type { Activity } from "./activity.js";
import type { Keys } from "./keys.js";
import type { ElementCopy, SentSnapshot, Shape, Tree } from "./snapshot.js";
import type { ReadStates, Stateful } from "./states.js";
import type { StyleInputs } from "./style-inputs.js";
import type { StyleReader, Computed } from "./styles.js";

export interface Copier {
  /** The page as it is laid out, open shadow roots included, as JSON. Its tree is left out if it is still `knownTree`. */
  copy(runsScripts: boolean, knownTree?: number): string;
  /** All the text that a copy would have in a node. */
  textOf(this: void, node: Node): string;
  documentId(this: void): number;
}

export function makeCopier(
  keys: Keys,
  activity: Activity,
  readStates: ReadStates,
  styles: StyleReader,
  styleInputs: StyleInputs,
): Copier {
  const HAS_STATE = /^(input|select|textarea|button|dialog|iframe)$/;
  const HTML = "http://www.w3.org/1999/xhtml";
  const { ELEMENT_NODE, TEXT_NODE, CDATA_SECTION_NODE, COMMENT_NODE } = Node;

  let known = { document, id: Math.random(), loadedFrom: location.href };
  let hidesFallback = false;
  /** The tree that was copied last. `inputs` is what it depends on, if all of that can be told. */
  let last = { number: 0, inputs: undefined as string | undefined, stateful: [] as Stateful[] };
  let shapes: Shape[] = [];
  const shapeNumbers = new Map<string, number>();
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

  /** Those that are laid out in it. `childNodes` would have the browser make a list for each element, which is slow. */
  function forEachChild(element: Element, tag: string, visit: (child: Node, type: number) => void): void {
    if (hidesFallback && tag === "noscript") return;
    const slotted = tag === "slot" && element instanceof HTMLSlotElement ? element.assignedNodes() : undefined;
    if (slotted?.length) return slotted.forEach((child) => visit(child, keys.members(child).nodeType));
    const content = tag === "template" && element instanceof HTMLTemplateElement ? element.content : element.shadowRoot;
    hasComponents ||= content !== null && tag !== "template";
    for (let child = (content ?? element).firstChild; child;) {
      const { nodeType, nextSibling } = keys.members(child);
      visit(child, nodeType);
      child = nextSibling;
    }
  }

  /** Adds the attributes' values to the copy, and returns their names. */
  function copyAttributes(element: Element, original: Element, copy: ElementCopy): string[] {
    const names = element.hasAttributes() ? element.getAttributeNames() : [];
    for (const name of names) copy.push(element.getAttribute(name) ?? "");
    // A web component may keep its role and its state to itself.
    const own = internals.get(original);
    if (!own) return names;
    hasComponents = true;
    for (const [property, name] of Object.entries(ARIA)) {
      const value = own[property as keyof typeof ARIA];
      if (!value || names.includes(name)) continue;
      names.push(name);
      copy.push(value);
    }
    return names;
  }

  function hostOf(element: Element): number | undefined {
    // Before the first shadow root there is none to be in, and asking is slow.
    const root = hasComponents && element.getRootNode();
    if (!root || !(root instanceof ShadowRoot)) return undefined;
    activity.watch(root);
    return keys.keyOf(root.host);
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

  function isText(type: number): boolean {
    return type === TEXT_NODE || type === CDATA_SECTION_NODE;
  }

  function textOf(node: Node): string {
    const own = keys.members(node);
    if (isText(own.nodeType)) return (node as Text).data;
    if (own.nodeType !== ELEMENT_NODE || node instanceof HTMLTemplateElement) return "";
    let text = "";
    forEachChild(own as Element, (own as Element).localName, (child) => (text += textOf(child)));
    return text;
  }

  /** `inheritedVisibility` is absent inside what is not shown. */
  function copyElement(original: Element, inheritedVisibility: string | undefined): ElementCopy {
    const element = keys.members(original);
    const { localName: tag, namespaceURI } = element;
    const isHtml = namespaceURI === HTML;
    const copy: ElementCopy = [keys.keyOf(original), 0];
    const attributeNames = copyAttributes(element, original, copy);
    const computed =
      inheritedVisibility === undefined ? undefined : styles.computedStyleOf(original, isHtml, attributeNames);
    const visibility = computed?.display === "none" ? undefined : computed?.visibility;
    const host = hostOf(element);
    const shape = (): Shape => ({
      tag,
      attributeNames,
      style: computed && styles.styleOf(element, computed, inheritedVisibility!, hidesFallback),
      namespace: namespaceURI ?? "",
      host,
    });
    const styleKey = isHtml && computed && styles.keyFor(tag, computed);
    // A name has no spaces in it.
    const key = styleKey
      ? `${tag} ${host} ${inheritedVisibility} ${styleKey} ${attributeNames.join(" ")}`
      : JSON.stringify(shape());
    copy[1] = shapeNumbers.get(key) ?? shapes.length;
    if (copy[1] === shapes.length) shapeNumbers.set(key, shapes.push(shape()) - 1);

    noteState(original, tag, attributeNames, visibility === "visible" ? computed : undefined);
    forEachChild(element, tag, (child, type) => {
      if (type === ELEMENT_NODE) copy.push(copyElement(child as Element, visibility));
      else if (isText(type)) copy.push((child as Text).data);
      else if (type === COMMENT_NODE) copy.push({ comment: (child as Comment).data });
    });
    return copy;
  }

  function copyTree(inputs: string | undefined): Tree {
    [shapes, hasComponents] = [[], false];
    shapeNumbers.clear();
    last = { number: last.number + 1, inputs, stateful: [] };
    const root = document.documentElement ? copyElement(document.documentElement, "visible") : undefined;
    return { number: last.number, root, shapes };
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
