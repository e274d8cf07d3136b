import type { Element } from "domhandler";
import { firstChild, htmlTag, parentElement } from "../common/dom.js";

const OUTER = "block|inline";
const INNER = "flow|flow-root|table|flex|grid|ruby|math";
const DISPLAY = [
  "none|contents|ruby-text|inline-(block|table|flex|grid)|-webkit-(inline-)?(box|flex)",
  "table-(row|cell|column|caption|(row|header|footer|column)-group)",
  `(${OUTER})( (${INNER}))?|(${INNER})( (${OUTER}))?`,
  `((${OUTER}) )?((flow|flow-root) )?list-item|list-item( (${OUTER}))?( (flow|flow-root))?`,
].join("|");

/** The properties that bear on what can be seen and used, with their valid values. A browser ignores any other value. */
const VALUES = {
  display: DISPLAY,
  visibility: "visible|hidden|collapse",
  "content-visibility": "visible|hidden|auto",
  float: "none|left|right|inline-start|inline-end",
  position: "static|relative|absolute|fixed|sticky",
  "text-transform": "none|capitalize|uppercase|lowercase|math-auto",
  "pointer-events": "auto|none|all|fill|stroke|painted|bounding-box|visible(fill|stroke|painted)?",
};
const PATTERNS = new Map(Object.entries(VALUES).map(([name, values]) => [name, new RegExp(`^(${values})$`)]));

export type Property = keyof typeof VALUES;
/** `detailsContent` is what rules say of a `details` element's `::details-content`. */
export type Style = Partial<Record<Property, string>> & { detailsContent?: Style };

export const PROPERTIES = Object.keys(VALUES) as Property[];
export const GLOBAL_KEYWORD = /^(inherit|initial|unset|revert|revert-layer)$/;

/** The tags that HTML's own style sheet does not lay out in a line. */
export const BLOCK_TAGS = new Set(
  `address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption figure footer
  form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li listing main menu nav ol optgroup option p plaintext pre search
  section summary table tbody td tfoot th thead tr ul xmp`.split(/\s+/),
);

const USUAL_DISPLAY: Record<string, string> = {
  li: "list-item",
  table: "table",
  tbody: "table-row-group",
  tr: "table-row",
  td: "table-cell",
  th: "table-cell",
  button: "inline-block",
  canvas: "inline-block",
};

export function isProperty(name: string): name is Property {
  return PATTERNS.has(name);
}

/** The value must be in lower case, with single spaces. */
export function isValidValue(property: Property, value: string): boolean {
  return GLOBAL_KEYWORD.test(value) || PATTERNS.get(property)!.test(value);
}

/** Of a flex or a grid box. */
export function isFlexItem(element: Element, styleOf: (element: Element) => Style): boolean {
  for (let inner = element, box = parentElement(inner); box; inner = box, box = parentElement(box)) {
    // All but the summary is in a box that the browser adds.
    if (box.name === "details" && inner !== firstChild(box, "summary")) return false;
    const { display } = styleOf(box);
    if (display !== "contents") return display !== undefined && /flex|grid/.test(display);
  }
  return false;
}

/** With HTML's own filled in. The root, what floats, and an item of a flex or grid box have become blocks. */
export function usedDisplay(element: Element, styleOf: (element: Element) => Style): string {
  const { display = "revert", float = "", position = "" } = styleOf(element);
  const tag = htmlTag(element);
  const usual = Object.hasOwn(USUAL_DISPLAY, tag) ? USUAL_DISPLAY[tag]! : BLOCK_TAGS.has(tag) ? "block" : "inline";
  const own = display === "revert" ? usual : /^(initial|unset)$/.test(display) ? "inline" : display;
  if (!parentElement(element)) return own === "none" ? own : (/flex|grid/.exec(own)?.[0] ?? "block");
  if (!isFlexItem(element, styleOf) && !/left|right|inline/.test(float) && !/absolute|fixed/.test(position)) return own;
  return /^(none|contents)$/.test(own) ? own : (/flex|grid/.exec(own)?.[0] ?? "block");
}
