import type { Style } from "../../../style/properties.js";
import type { Activity, Changes } from "./activity.js";
import type { Keys } from "./keys.js";
import type { Reach } from "./reach.js";

export type NodeCopy = string | { comment: string } | ElementCopy;

export interface ElementCopy {
  key: number;
  tag: string;
  /** Absent for HTML. */
  namespace?: string;
  attributes?: [name: string, value: string][];
  children: NodeCopy[];
  /** A position in `styles`. Absent inside what is not shown, where styles cost much and tell nothing. */
  style?: number;
  /** The key of the element whose shadow tree this is in. */
  host?: number;
  isOpenPopover?: true;
  isModal?: true;
  /** For a drawer, a menu or a dialog that is laid out, but off the screen or transparent. */
  isClosed?: true;
  /** For a control or an editor that is laid out, but too small, too faint or too far away to be clicked. */
  isTiny?: true;
  /** For a frame whose whole document is an editor. */
  editorText?: string;
  control?: ControlCopy;
}

export interface ControlCopy {
  form: number | undefined;
  value: string;
  checked?: boolean;
  selected?: number[];
  files?: { filename: string; contentType: string }[];
  customProblem?: string;
}

export interface Snapshot {
  /** Tells one document from the next, whatever their addresses. */
  documentId: number;
  /** Where the document came from, and where scripts have said that it is since. */
  loadedFrom: string;
  url: string;
  root: ElementCopy | undefined;
  styles: Style[];
  changes: Changes;
  /** The key of the element that has the focus. */
  focused: number | undefined;
  /** If a script's modal dialog is open, its key and those of the boxes on top of it. */
  foreground: number[];
}

export interface Copier {
  /** The page as it is laid out, open shadow roots included, as JSON. */
  copy(runsScripts: boolean): string;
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

export function makeCopier(keys: Keys, activity: Activity, reach: Reach): Copier {
  let known = { document, id: Math.random(), loadedFrom: location.href };
  let styles = new Map<string, number>();
  let hidesFallback = false;
  let dialogs: Element[] = [];
  let floating: Element[] = [];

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

  function copyControl(control: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement): ControlCopy {
    const copy: ControlCopy = { form: control.form ? keys.keyOf(control.form) : undefined, value: control.value };
    if (control.validity.customError) copy.customProblem = control.validationMessage;
    if (control instanceof HTMLSelectElement) copy.selected = [...control.selectedOptions].map(({ index }) => index);
    if (!(control instanceof HTMLInputElement)) return copy;
    if (control.type === "checkbox" || control.type === "radio") copy.checked = control.checked;
    if (control.files) copy.files = [...control.files].map(({ name, type }) => ({ filename: name, contentType: type }));
    return copy;
  }

  /** Only the few that can be closed are measured, as measuring is slow. */
  function notePlace(element: Element, copy: ElementCopy, { position, overflowY }: Computed): void {
    const floats = position === "fixed" || position === "absolute";
    const isDialog = copy.attributes?.some(([name, value]) =>
      name === "role" ? /dialog$/.test(value) : name === "aria-modal",
    );
    if (floats) floating.push(element);
    if (isDialog) dialogs.push(element);
    const mayClose = floats || isDialog || overflowY !== "visible" || copy.tag === "nav" || copy.tag === "aside";
    if (mayClose && reach.isClosed(element)) copy.isClosed = true;
  }

  function noteWidget(element: Element, copy: ElementCopy): void {
    const isEditor = copy.attributes?.some(([name, value]) => name === "contenteditable" || value === "textbox");
    if (((copy.control && copy.tag !== "button") || isEditor) && reach.isTiny(element)) copy.isTiny = true;
    const body = element instanceof HTMLIFrameElement ? element.contentDocument?.body : undefined;
    if (body?.isContentEditable) copy.editorText = body.innerText;
    // A web component may keep its role and its state to itself.
    const own = internals.get(element);
    for (const [property, name] of own ? Object.entries(ARIA) : []) {
      const value = own![property as keyof typeof ARIA];
      if (value && !element.hasAttribute(name)) (copy.attributes ??= []).push([name, value]);
    }
  }

  function foreground(): number[] {
    const modal = reach.modalAmong(dialogs);
    const boxes = modal ? [modal, ...floating.filter((box) => reach.isAbove(box, modal))] : [];
    return boxes.map((box) => keys.keyOf(box));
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
    const copy: ElementCopy = { key: keys.keyOf(original), tag, children: [] };
    if (element.hasAttributes())
      copy.attributes = element.getAttributeNames().map((name) => [name, element.getAttribute(name) ?? ""]);
    if (!(element instanceof HTMLElement)) copy.namespace = element.namespaceURI ?? "";
    const root = element.getRootNode();
    if (root instanceof ShadowRoot) {
      copy.host = keys.keyOf(root.host);
      activity.watch(root);
    }
    if (element instanceof HTMLElement && element.popover && element.matches(":popover-open"))
      copy.isOpenPopover = true;
    if (tag === "dialog" && element.matches(":modal")) copy.isModal = true;
    if (!copy.namespace && /^(input|select|textarea|button)$/.test(tag)) {
      copy.control = copyControl(element as HTMLInputElement);
    }

    let visibility: string | undefined;
    if (inheritedVisibility) {
      const computed = computedStyleOf(original);
      const style = JSON.stringify(styleOf(element, computed, inheritedVisibility));
      if (!styles.has(style)) styles.set(style, styles.size);
      copy.style = styles.get(style);
      if (computed.display !== "none") visibility = computed.visibility;
      if (visibility === "visible") notePlace(original, copy, computed);
      if (visibility === "visible" && hidesFallback) noteWidget(original, copy);
    }
    for (const child of childrenOf(element)) {
      if (child instanceof Element) copy.children.push(copyElement(child, visibility));
      else if (child instanceof Text) copy.children.push(child.data);
      else if (child instanceof Comment) copy.children.push({ comment: child.data });
    }
    return copy;
  }

  function copy(runsScripts: boolean): string {
    [styles, dialogs, floating] = [new Map<string, number>(), [], []];
    activity.watch(document);
    const focused = keys.focused();
    hidesFallback = runsScripts;
    const root = document.documentElement ? copyElement(document.documentElement, "visible") : undefined;
    const snapshot: Snapshot = {
      documentId: documentId(),
      loadedFrom: known.loadedFrom,
      url: location.href,
      root,
      styles: [...styles.keys()].map((style) => JSON.parse(style) as Style),
      changes: activity.changes(),
      focused: focused && keys.keyOf(focused),
      foreground: foreground(),
    };
    return JSON.stringify(snapshot);
  }

  return { copy, textOf, documentId };
}
