import type { Element, ParentNode } from "domhandler";
import { closest, htmlTag, isTag, isText, textContent, tokens } from "../common/dom.js";
import { collapseSpace } from "../common/text.js";
import type { Style } from "./style.js";
import type { Visibility } from "./visibility.js";

const BLOCKS = new Set(
  tokens(`address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption
    figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li listing main menu nav ol optgroup option p
    plaintext pre search section summary table tbody td tfoot th thead tr ul xmp`),
);

/** The text that a visitor sees in a node, with its white space folded. */
export function visibleText(root: ParentNode, visibility: Visibility): string {
  if (!isTag(root)) return textBelow(root, visibility, true, false);
  if (closest(root, (element) => visibility.isLeftOut(element))) return "";
  return textBelow(root, visibility, !visibility.isInvisible(root), false);
}

/** The text that names a link, button or label, even a hidden one. With `alt`, its images speak too. */
export function nameText(element: Element, visibility: Visibility, alt = false): string {
  return textBelow(element, visibility, true, alt);
}

function textBelow(root: ParentNode, visibility: Visibility, isRootShown: boolean, alt: boolean): string {
  const parts: string[] = [];
  // Only where there is no space yet, which leaves little to fold afterwards.
  function partWords(): void {
    if (parts.at(-1) !== " ") parts.push(" ");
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
      if (visibility.hidesItself(child)) continue;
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

function partsWords(element: Element, style: Style, isInFlex: boolean): boolean {
  const tag = htmlTag(element);
  const { display, float, position = tag === "dialog" ? "absolute" : "static" } = style;
  if (!tag) return element.name === "text" || element.name === "foreignObject";
  if (tag === "br" || tag === "select") return true;
  if (display === "contents") return false;
  if (isInFlex || (float && /left|right|inline/.test(float)) || position === "absolute" || position === "fixed")
    return true;
  return !display || display.startsWith("revert") ? BLOCKS.has(tag) : !/inline|ruby|initial|unset/.test(display);
}
