import type { Element } from "domhandler";
import { closest, descendants, has, keyword, parentElement } from "../../common/dom.js";
import { controlType, isFormField, nameOf, TEXT_TYPES } from "../../form/controls.js";
import type { FormState } from "../../form/state.js";
import type { Page } from "../page.js";

/** A page with what only a real browser can tell of it. */
export interface WidgetPage extends Page {
  readonly forms: FormState;
  readonly focused: Element | undefined;
  /** For a control that is laid out, but too small, too faint or too far away to be clicked. */
  isTiny(control: Element): boolean;
  isObstructed(element: Element): boolean;
  /** The text in a frame whose whole document is an editor. */
  editorTextOf(frame: Element): string | undefined;
}

export type WidgetKind = "choice" | "toggle" | "editor" | "date" | "upload";

/** The parts of a widget on the page. */
export interface Parts {
  kind: WidgetKind;
  /** What takes the pointer or the keys. */
  control: Element;
  /** What holds the control, and shows its value. */
  box: Element;
  /** The hidden control that the form sends. */
  native?: Element | undefined;
}

export function isTextBox(element: Element): boolean {
  return TEXT_TYPES.has(controlType(element)) || element.name === "textarea";
}

/** Whether keys can be typed into it. */
export function takesText(element: Element): boolean {
  if (isEditable(element)) return true;
  return isTextBox(element) && !has(element, "readonly") && keyword(element, "inputmode") !== "none";
}

export function isEditable(element: Element): boolean {
  return (element.attribs.contenteditable ?? "false") !== "false";
}

export function isRadio(element: Element): boolean {
  return keyword(element, "role").endsWith("radio");
}

/** A control that the page keeps from a person. */
export function isConcealed(page: WidgetPage, control: Element): boolean {
  return !page.isVisible(control) || page.isTiny(control) || keyword(control, "aria-hidden") === "true";
}

/** A control that a person fills in for the form, and so is no part of another field's widget. */
export function isOwnField(page: WidgetPage, element: Element): boolean {
  return isFormField(element) && nameOf(element) !== "" && !isConcealed(page, element);
}

export function opensList(element: Element): boolean {
  const popup = keyword(element, "aria-haspopup");
  return popup === "listbox" || (keyword(element, "role") === "combobox" && popup !== "dialog");
}

/** What kind of widget the element's own markup makes it, if any. */
export function kindOf(page: WidgetPage, element: Element): WidgetKind | undefined {
  if (isFormField(element)) return isTextBox(element) ? kindOfTextBox(page, element) : undefined;
  const role = keyword(element, "role");
  if (/^((menuitem)?(checkbox|radio)|switch)$/.test(role)) return "toggle";
  if (opensList(element)) return textBoxIn(page, element) ? undefined : "choice";
  const suggests =
    /list|both/.test(keyword(element, "aria-autocomplete")) && keyword(element, "aria-multiline") === "false";
  if (role === "listbox" || (suggests && isEditable(element))) return "choice";
  if (role === "textbox" || (element.name === "iframe" && page.editorTextOf(element) !== undefined)) return "editor";
  return isEditable(element) && !page.isTiny(element) && !closest(parentElement(element), isEditable)
    ? "editor"
    : undefined;
}

function kindOfTextBox(page: WidgetPage, input: Element): WidgetKind | undefined {
  if (keyword(input, "aria-hidden") === "true") return undefined;
  const outer = closest(parentElement(input), opensList);
  if (opensList(input) || (outer && textBoxIn(page, outer) === input)) return "choice";
  // A code editor draws its text itself, and keeps a tiny box only for the keys.
  if (input.name === "textarea") return page.isTiny(input) && !nameOf(input) ? "editor" : undefined;
  if (/list|both/.test(keyword(input, "aria-autocomplete"))) return "choice";
  return has(input, "readonly") ? "date" : undefined;
}

/** Not one in the list that it opens, which comes and goes. */
function textBoxIn(page: WidgetPage, combobox: Element): Element | undefined {
  const isBesideList = (input: Element): boolean =>
    parentElement(input) !== combobox &&
    descendants(parentElement(input)!).some((each) => keyword(each, "role") === "listbox" && page.isVisible(each)) &&
    closest(input, (each) => each === combobox || page.visibility.styleOf(each).position === "absolute") !== combobox;
  return descendants(combobox).find(
    (each) => isTextBox(each) && page.isVisible(each) && keyword(each, "aria-hidden") !== "true" && !isBesideList(each),
  );
}
