import type { AnyNode, Element } from "domhandler";
import { cached } from "../common/collections.js";
import {
  ancestor,
  closest,
  firstChild,
  has,
  htmlTag,
  isDropDown,
  isTag,
  keyword,
  parentElement,
  tokens,
  type Dom,
} from "../common/dom.js";
import { usedDisplay, type Style } from "./properties.js";
import { parseInlineStyle, presentationalHints } from "./inline.js";

const NOT_RENDERED = new Set(
  tokens(
    "head script style template title meta link base datalist param noembed noframes rp desc defs metadata annotation",
  ),
);
/** What these hold is for browsers that lack them. */
const HOLDS_FALLBACK = new Set(tokens("iframe video audio progress meter"));
const SELECTIVE = new Set([...HOLDS_FALLBACK, "details", "option", "select"]);
const SHOWN_IN_SELECT = new Set(tokens("option optgroup hr div span noscript"));
/** These are drawn, not laid out from what they hold, so `display: contents` leaves nothing of them. */
const REPLACED = new Set(tokens("input select textarea img br object canvas svg"));
const SVG_TEXT = new Set(tokens("text tspan textPath a foreignObject"));
const NO_STYLE: Style = {};

/** What a visitor can see. */
export class Visibility {
  #hiddenBySettings: Set<Element> | undefined;
  readonly #dom: Dom;
  readonly #computed: ((element: Element) => Style | undefined) | undefined;
  readonly #details: Element[];
  #opened = new Map<Element, boolean>();
  readonly #styles = new Map<string, Style>();

  /** `computed` gives an element's style where more than its own attribute is known. */
  constructor(dom: Dom, hiddenBySettings: Element[], computed?: (element: Element) => Style | undefined) {
    this.#dom = dom;
    this.#computed = computed;
    this.#hiddenBySettings = hiddenBySettings.length ? new Set(hiddenBySettings) : undefined;
    this.#details = dom.byTag.get("details")?.filter((details) => details.attribs.name) ?? [];
    for (const details of this.#details) if (this.isOpen(details)) this.setOpen(details, true);
  }

  /** The same page, with the same parts open, under other styles. */
  withStyles(computed: (element: Element) => Style): Visibility {
    const other = new Visibility(this.#dom, [], computed);
    other.#hiddenBySettings = this.#hiddenBySettings;
    other.#opened = this.#opened;
    return other;
  }

  /** Returns what opens and closes each part as it is now. */
  checkpoint(): () => void {
    const opened = new Map(this.#opened);
    return () => (this.#opened = opened);
  }

  /** For a tree that has changed. */
  keepOpenParts(earlier: Visibility): void {
    this.#opened = new Map([...this.#opened, ...earlier.#opened]);
  }

  isVisible(element: Element): boolean {
    // A drop-down shows its options, and nothing else that it holds.
    const select = element.name.startsWith("opt") ? undefined : ancestor(element, "select");
    if (select && isDropDown(select)) return false;
    return !closest(element, (each) => this.isLeftOut(each)) && !this.isInvisible(element);
  }

  /** Whether the node and all below it are absent from view, were its parent shown. */
  isLeftOut(node: AnyNode): boolean {
    const parent = parentElement(node);
    return (parent !== undefined && this.#hidesChild(parent, node)) || (isTag(node) && this.hidesItself(node));
  }

  /** A quick test that spares a walk from asking about each child. */
  hidesSomeChildren(parent: Element): boolean {
    return SELECTIVE.has(parent.name) || !htmlTag(parent) || this.styleOf(parent)["content-visibility"] === "hidden";
  }

  hidesItself(node: Element): boolean {
    if (this.#hiddenBySettings?.has(node) || (node.name === "input" && keyword(node, "type") === "hidden")) return true;
    const { display } = this.styleOf(node);
    if (display && display !== "revert")
      return display === "none" || (display === "contents" && REPLACED.has(node.name));
    if (NOT_RENDERED.has(node.name)) return true;
    // To Chromium `hidden` is the author's own style, and so is reverted too.
    if (!display && node.attribs.hidden !== undefined && htmlTag(node))
      return keyword(node, "hidden") !== "until-found" || this.skipsContent(node) || REPLACED.has(node.name);
    return (node.name === "dialog" || node.attribs.popover !== undefined) && !this.isOpen(node);
  }

  /** Unlike `display`, `visibility` can be undone further in. */
  isInvisible(element: Element): boolean {
    const deciding = closest(element, (each) => this.ownVisibility(each) !== undefined);
    return deciding !== undefined && !this.ownVisibility(deciding);
  }

  ownVisibility(element: Element): boolean | undefined {
    const { visibility } = this.styleOf(element);
    if (visibility === "hidden" || visibility === "collapse") return false;
    return visibility === "visible" || visibility === "initial" ? true : undefined;
  }

  readonly styleOf = (element: Element): Style => {
    const computed = this.#computed?.(element);
    if (computed) return computed;
    const style = presentationalHints(element) + (element.attribs.style ?? "");
    return style ? this.#parsed(style) : NO_STYLE;
  };

  /** Apart from `styleOf`, which would otherwise make room for this closure at each of its many calls. */
  #parsed(style: string): Style {
    return cached(this.#styles, style, () => parseInlineStyle(style));
  }

  /** Whether style sheets, ours or a browser's, have a say in the element's style. */
  isComputed(element: Element): boolean {
    return this.#computed?.(element) !== undefined;
  }

  /** For a `details`, a `dialog` or a popover. */
  isOpen(element: Element): boolean {
    return this.#opened.get(element) ?? (has(element, "open") && /^(details|dialog)$/.test(element.name));
  }

  /** Of the `details` that share a name, only one is open at a time. */
  setOpen(element: Element, open: boolean): void {
    const rivals = open && element.name === "details" ? this.#details : [];
    for (const rival of rivals) if (rival.attribs.name === element.attribs.name) this.#opened.set(rival, false);
    this.#opened.set(element, open);
  }

  #hidesChild(parent: Element, child: AnyNode): boolean {
    if (parent.namespace?.endsWith("svg")) return !isTag(child) && !SVG_TEXT.has(parent.name);
    if (this.skipsContent(parent)) return true;
    if (parent.name === "details" && !this.#showsContent(parent)) return child !== firstChild(parent, "summary");
    if (parent.name === "select") return !isTag(child) || !SHOWN_IN_SELECT.has(child.name);
    if (parent.name === "option") return isTag(child);
    return HOLDS_FALLBACK.has(parent.name);
  }

  #showsContent(details: Element): boolean {
    const { display = "", visibility, "content-visibility": given } = this.styleOf(details).detailsContent ?? NO_STYLE;
    if (display === "none" || visibility === "hidden") return false;
    return /^(contents|inline)$/.test(display) || (given ? given !== "hidden" : this.isOpen(details));
  }

  /** `content-visibility` does nothing to what has no box of its own to contain it in. */
  skipsContent(element: Element): boolean {
    const style = this.styleOf(element);
    if (style["content-visibility"] !== "hidden") return false;
    return !/^(contents|inline|table|inline-table|table-(?!cell).*|ruby.*)$/.test(usedDisplay(element, this.styleOf));
  }
}
