import { isTag, isText, type Element, type ParentNode } from "domhandler";
import { closest, parentElement, textContent, tokens } from "../common/dom.js";
import { collapseSpace } from "../common/text.js";
import type { Visibility } from "./visibility.js";

const BLOCKS = new Set(
  tokens(`address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption
    figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li listing main menu nav ol optgroup option p
    plaintext pre search section summary table tbody td tfoot th thead tr ul xmp text foreignObject`),
);
const FIELDS = new Set(["select", "textarea"]);

/** The text that a visitor sees in a node, with its white space folded. */
export function visibleText(root: ParentNode, visibility: Visibility): string {
  if (!isTag(root)) return collapseSpace(textBelow(root, visibility, true, false));
  if (closest(root, (element) => visibility.isLeftOut(element))) return "";
  return collapseSpace(textBelow(root, visibility, !visibility.isInvisible(root), false));
}

/** The text that names a link, button or label, even a hidden one. With `alt`, its images speak too. */
export function nameText(element: Element, visibility: Visibility, alt = false): string {
  return collapseSpace(textBelow(element, visibility, true, alt));
}

function textBelow(parent: ParentNode, visibility: Visibility, isShown: boolean, alt: boolean): string {
  if (isTag(parent) && FIELDS.has(parent.name)) return "";
  if (isTag(parent) && parent.name === "option")
    return isShown ? textContent(parent, ({ name }) => name === "script" || name === "select") : "";
  let text = "";
  for (const child of parent.children) {
    if (alt && isTag(child)) text += alternativeText(child);
    if (visibility.isLeftOut(child)) continue;
    if (isText(child)) text += isShown ? child.data : "";
    else if (isTag(child)) {
      const inner = textBelow(child, visibility, visibility.ownVisibility(child) ?? isShown, alt);
      text += partsWords(child, visibility) ? ` ${inner} ` : inner;
    }
  }
  return text;
}

function alternativeText(element: Element): string {
  const svgTitle = element.name === "title" ? element.children.find(isText)?.data : undefined;
  const text =
    element.name === "img" ? element.attribs.alt : element.name === "svg" ? element.attribs["aria-label"] : svgTitle;
  return text ? ` ${text} ` : "";
}

function partsWords(element: Element, visibility: Visibility): boolean {
  const { display, float = "none", position } = visibility.styleOf(element);
  if (element.name === "br" || element.name === "select") return true;
  if (display === "contents") return false;
  if (/left|right|inline/.test(float) || position === "absolute" || position === "fixed") return true;
  const parent = parentElement(element);
  const layout = parent && visibility.styleOf(parent).display;
  if (layout && /flex|grid/.test(layout)) return true;
  if (!display || display.startsWith("revert")) return BLOCKS.has(element.name);
  return !/inline|ruby|initial|unset/.test(display);
}
