import type { Element } from "domhandler";
import { closest, htmlTag, keyword, textContent } from "../common/dom.js";
import { controlType } from "./controls.js";

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const HOLDS_NO_PROSE = new Set(["script", "style", "textarea"]);

/** The value of a control's `dirname` entry. */
export function directionOf(control: Element, value: string): string {
  // A phone number reads from left to right, whatever is around it.
  if (controlType(control) === "tel" && control.attribs.dir === undefined) return "ltr";
  const source = closest(control, setsDirection);
  if (!source) return "ltr";
  // Chromium sends the attribute as it is spelled.
  if (/^(ltr|rtl)$/.test(keyword(source, "dir"))) return source.attribs.dir!;
  const skip = (element: Element): boolean => HOLDS_NO_PROSE.has(element.name) || setsDirection(element);
  const firstLetter = /\p{L}/u.exec(source === control ? value : textContent(source, skip))?.[0] ?? "";
  return RIGHT_TO_LEFT.test(firstLetter) ? "rtl" : "ltr";
}

function setsDirection(element: Element): boolean {
  return /^(ltr|rtl|auto)$/.test(keyword(element, "dir")) || htmlTag(element) === "bdi";
}
