import type { Element } from "domhandler";
import { closest, firstChild, has, htmlTag, isTag, keyword, parentElement } from "../common/dom.js";

/** The input types that take free text. */
export const TEXT_TYPES = new Set(["text", "search", "tel", "url", "email", "password"]);
export const TEMPORAL_TYPES = new Set(["date", "month", "week", "time", "datetime-local"]);
const BUTTON_TYPES = new Set(["submit", "image", "reset", "button"]);
const OTHER_TYPES = ["hidden", "number", "range", "color", "checkbox", "radio", "file"];
const INPUT_TYPES = new Set([...TEXT_TYPES, ...TEMPORAL_TYPES, ...BUTTON_TYPES, ...OTHER_TYPES]);

/** An input's or button's type, "select" or "textarea"; empty for what is no control. */
export function controlType(element: Element): string {
  const tag = htmlTag(element);
  if (tag === "select" || tag === "textarea") return tag;
  if (tag !== "input" && tag !== "button") return "";
  const type = keyword(element, "type");
  if (tag === "input") return INPUT_TYPES.has(type) ? type : "text";
  if (type === "submit" || type === "reset" || type === "button") return type;
  const parent = parentElement(element);
  const opensSelect = parent?.name === "select" && parent.children.find(isTag) === element;
  const hasOtherJob = opensSelect || has(element, "command") || has(element, "commandfor");
  return hasOtherJob ? "button" : "submit";
}

export function isButton(element: Element): boolean {
  return BUTTON_TYPES.has(controlType(element));
}

/** A control that holds a value, as against a button. */
export function isFormField(element: Element): boolean {
  return controlType(element) !== "" && !isButton(element);
}

export function isSubmitButton(element: Element): boolean {
  const type = controlType(element);
  return type === "submit" || type === "image";
}

export function isCheckable(element: Element): boolean {
  const type = controlType(element);
  return type === "checkbox" || type === "radio";
}

export function isDisabled(control: Element): boolean {
  return has(control, "disabled") || closest(control, isDisabledByParent) !== undefined;
}

function isDisabledByParent(child: Element): boolean {
  const parent = parentElement(child);
  if (!parent || htmlTag(parent) !== "fieldset" || !has(parent, "disabled")) return false;
  return child.name !== "legend" || child !== firstChild(parent, "legend");
}

/** The attribute stops typing only: a read-only checkbox or select can still be changed. */
export function isReadOnly(control: Element): boolean {
  return isTypedInto(control) && has(control, "readonly");
}

export function isTypedInto(control: Element): boolean {
  const type = controlType(control);
  return TEXT_TYPES.has(type) || TEMPORAL_TYPES.has(type) || type === "number" || type === "textarea";
}

export function nameOf(control: Element): string {
  return control.attribs.name ?? "";
}
