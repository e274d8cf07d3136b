import type { Element } from "domhandler";
import { closest, has } from "../common/dom.js";
import type { Style } from "./properties.js";

const FIRST_LETTER = /(?<![\p{L}\p{N}\p{M}_'’])\p{Ll}/gu;

/** A text of the element's own, in the letter case that it is drawn in. `before` is the text that leads up to it. */
export function transformText(
  text: string,
  before: string,
  element: Element,
  styleOf: (element: Element) => Style,
): string {
  const own = (each: Element): string | undefined =>
    styleOf(each)["text-transform"]?.replace(/^(inherit|unset|revert).*/, "");
  // A button does not inherit it.
  const transform = own(closest(element, (each) => Boolean(own(each)) || each.name === "button") ?? element);
  if (!transform || !/case|capital/.test(transform)) return text;
  const lang = closest(element, (each) => has(each, "lang"))?.attribs.lang;
  // The languages whose capitals differ from the usual.
  const locale = /^(tr|az|lt|el)\b/i.exec(lang ?? "")?.[1] ?? "en";
  if (transform === "uppercase") return text.toLocaleUpperCase(locale);
  if (transform === "lowercase") return text.toLocaleLowerCase(locale);
  const lead = /[\p{L}\p{N}]$/u.test(before) ? "X" : "";
  return (lead + text).replace(FIRST_LETTER, (letter) => letter.toLocaleUpperCase(locale)).slice(lead.length);
}
