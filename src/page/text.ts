import type { AnyNode, Element, ParentNode } from "domhandler";
import { closest, htmlTag, isTag, isText, parentElement, textContent } from "../common/dom.js";
import { collapseSpace } from "../common/text.js";
import { BLOCK_TAGS, isFlexItem } from "../style/properties.js";
import { transformText } from "../style/text-transform.js";
import type { Visibility } from "../style/visibility.js";

interface Reading {
  /** Whether images speak too. */
  alt?: boolean;
  /** What stands between blocks. */
  separator?: string;
  skip?: (element: Element) => boolean;
  /** Whether letters take the case that `text-transform` gives them. */
  asDrawn?: boolean;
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
  // Most links hold just a text, and a page may have thousands.
  const only = element.children.length === 1 && element.name === "a" ? element.children[0]! : undefined;
  if (only && isText(only) && !visibility.hidesSomeChildren(element)) return collapseSpace(only.data);
  return textBelow(element, visibility, true, reading);
}

/** The text of nodes that stand side by side, or in cells of their own. */
export function textOfParts(parts: AnyNode[], visibility: Visibility, reading: Reading = {}): string {
  const texts = parts.map((part) => {
    if (!isTag(part)) {
      const [text, parent] = [isText(part) && !visibility.isLeftOut(part) ? part.data : "", parentElement(part)];
      return reading.asDrawn && parent ? transformText(text, "", parent, visibility.styleOf) : text;
    }
    const text = visibleText(part, visibility, reading);
    return separatesWords(part, visibility) ? ` ${text} ` : text;
  });
  return collapseSpace(texts.join(""));
}

function textBelow(root: ParentNode, visibility: Visibility, isRootShown: boolean, reading: Reading): string {
  const { alt = false, separator = " ", skip, asDrawn } = reading;
  const parts: string[] = [];
  // Only where there is none yet, which leaves little to fold afterwards.
  function separateWords(): void {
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
    for (const child of parent.children) {
      if (alt && isTag(child)) parts.push(alternativeText(child));
      if (isSelective && visibility.isLeftOut(child)) continue;
      if (isText(child) && isShown)
        parts.push(
          asDrawn && element ? transformText(child.data, parts.at(-1) ?? "", element, visibility.styleOf) : child.data,
        );
      if (!isTag(child)) continue;
      if (visibility.hidesItself(child) || skip?.(child)) continue;
      const isChildShown = visibility.ownVisibility(child) ?? isShown;
      const isApart = isChildShown && separatesWords(child, visibility);
      if (isApart) separateWords();
      collect(child, isChildShown);
      if (isApart) separateWords();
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

export function separatesWords(element: Element, visibility: Visibility): boolean {
  const tag = htmlTag(element);
  const { display, float, position = tag === "dialog" ? "absolute" : "static" } = visibility.styleOf(element);
  if (!tag) return element.name === "text" || element.name === "foreignObject";
  if (tag === "br" || tag === "select") return true;
  if (display === "contents") return false;
  // These two are as in `innerText`, however a sheet lays them out.
  if (visibility.isComputed(element) && visibility.skipsContent(element)) return false;
  if (tag === "p" && visibility.isComputed(element)) return true;
  // Chromium makes it a block, whatever its style.
  if (tag === "legend") return true;
  if ((float && /left|right|inline/.test(float)) || position === "absolute" || position === "fixed") return true;
  const isBlock =
    !display || display.startsWith("revert") ? BLOCK_TAGS.has(tag) : !/inline|ruby|initial|unset/.test(display);
  return isBlock || isFlexItem(element, visibility.styleOf);
}
