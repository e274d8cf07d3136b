import type { AnyNode, Element, ParentNode } from "domhandler";
import { closest, htmlTag, isTag, isText, textContent, tokens } from "../common/dom.js";
import { collapseSpace } from "../common/text.js";
import type { Style } from "./style.js";
import type { Visibility } from "./visibility.js";

const BLOCKS = new Set(
  tokens(`address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption
    figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li listing main menu nav ol optgroup option p
    plaintext pre search section summary table tbody td tfoot th thead tr ul xmp`),
);

interface Reading {
  /** Whether images speak too. */
  alt?: boolean;
  /** What stands between blocks. */
  separator?: string;
  skip?: (element: Element) => boolean;
}

/** No page's text holds this, as the parser drops it. */
const LINE_BREAK = "\0";

/** The text that a visitor sees in a node, with its white space folded. */
export function visibleText(root: ParentNode, visibility: Visibility, reading: Reading = {}): string {
  if (!isTag(root)) return textBelow(root, visibility, true, reading);
  if (closest(root, (element) => visibility.isLeftOut(element))) return "";
  return textBelow(root, visibility, !visibility.isInvisible(root), reading);
}

/** The same text, with a line for each block. */
export function visibleLines(root: ParentNode, visibility: Visibility): string[] {
  const lines = visibleText(root, visibility, { separator: LINE_BREAK }).split(LINE_BREAK);
  return lines.map((line) => line.trim()).filter(Boolean);
}

/** The text that names a link, button or label, even a hidden one. */
export function nameText(element: Element, visibility: Visibility, reading: Reading = {}): string {
  return textBelow(element, visibility, true, reading);
}

/** The text of nodes that stand side by side, or in cells of their own. */
export function textOfParts(parts: AnyNode[], visibility: Visibility): string {
  const texts = parts.map((part) => {
    if (!isTag(part)) return isText(part) && !visibility.isLeftOut(part) ? part.data : "";
    const text = visibleText(part, visibility);
    return partsWords(part, visibility.styleOf(part), false) ? ` ${text} ` : text;
  });
  return collapseSpace(texts.join(""));
}

function textBelow(root: ParentNode, visibility: Visibility, isRootShown: boolean, reading: Reading): string {
  const { alt = false, separator = " ", skip } = reading;
  const parts: string[] = [];
  // Only where there is none yet, which leaves little to fold afterwards.
  function partWords(): void {
    if (parts.at(-1) !== separator) parts.push(separator);
  }

  function collect(parent: ParentNode, isShown: boolean): void {
    const element = isTag(parent) ? parent : undefined;
    const tag = element && htmlTag(element);
    if (tag === "select" || tag === "textarea") return;
    if (tag === "option") {
      if (isShown) parts.push(textContent(parent, ({ name }) => name === "script" || name === "select"));
      return;
    }
    const isSelective = element !== undefined && visibility.hidesSomeChildren(element);
    const layout = element && visibility.styleOf(element).display;
    const isFlex = layout !== undefined && /flex|grid/.test(layout);
    for (const child of parent.children) {
      if (alt && isTag(child)) parts.push(alternativeText(child));
      if (isSelective && visibility.isLeftOut(child)) continue;
      if (isText(child) && isShown) parts.push(child.data);
      if (!isTag(child)) continue;
      if (visibility.hidesItself(child) || skip?.(child)) continue;
      const isChildShown = visibility.ownVisibility(child) ?? isShown;
      const isApart = isChildShown && partsWords(child, visibility.styleOf(child), isFlex);
      if (isApart) partWords();
      collect(child, isChildShown);
      if (isApart) partWords();
    }
  }

  collect(root, isRootShown);
  return collapseSpace(parts.join(""));
}

function alternativeText(element: Element): string {
  const svgTitle = element.name === "title" ? element.children.find(isText)?.data : undefined;
  const text =
    element.name === "img" ? element.attribs.alt : element.name === "svg" ? element.attribs["aria-label"] : svgTitle;
  return text ? ` ${text} ` : "";
}

export function partsWords(element: Element, style: Style, isInFlex: boolean): boolean {
  const tag = htmlTag(element);
  const { display, float, position = tag === "dialog" ? "absolute" : "static" } = style;
  if (!tag) return element.name === "text" || element.name === "foreignObject";
  if (tag === "br" || tag === "select") return true;
  if (display === "contents") return false;
  if (isInFlex || (float && /left|right|inline/.test(float)) || position === "absolute" || position === "fixed")
    return true;
  return !display || display.startsWith("revert") ? BLOCKS.has(tag) : !/inline|ruby|initial|unset/.test(display);
}
