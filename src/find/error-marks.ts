// How Django, Rails, Laravel, Symfony, Phoenix, and the common CSS frameworks mark an error and an invalid field.
import type { Element } from "domhandler";
import { ancestor, childElements, closest, descendants, isLink, keyword, subtree, tokens } from "../common/dom.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { controlType, isButton, isFormField } from "../form/controls.js";
import { labelsOf } from "../page/names.js";
import { nameText } from "../page/text.js";

const NAMED_ERROR = /error|invalid/i;
const RED_TEXT = /^((uk-|has-)?text-(danger|red|rose|destructive)|is-danger|(uk-)?(alert|label)-danger)\b/;
const RED_STYLE = /(^|[;\s])color\s*:\s*(red|darkred|crimson|#[c-f]00|#([c-f])\3(0000))\b/i;
const RED_BORDER = /^(border|ring|outline)-(danger|red|rose|destructive)\b/;
/** At the end of the class, since a class may also hold the field's own name, as in "field-error_code". */
const INVALID_STATE =
  /(?<!no-|not-|ng-|without-|hide-)(errors?|errored|invalid)$|(^|-)(is|has|form|input|control|intent)-danger$|^is-invalid-/i;
/** Errors of the whole form, and hints, whatever else their classes say. */
const NO_FIELD_ERROR = /nonfield|non-field|error-?(summary|note|explanation)|error_explanation|hint|helptext|no-error/i;
const HINT = /hint|help-?text|form-text|_help$/i;
const OTHER_ALERT = /success|info|notice|warning|green|(^|-)valid/i;

/** Without such as Tailwind's "invalid:border-red", which is a style for later. */
export function classesOf(element: Element): string[] {
  return tokens(element.attribs.class).filter((name) => !name.includes(":"));
}

export function isHint(element: Element): boolean {
  return [...classesOf(element), element.attribs.id ?? ""].some((name) => HINT.test(name));
}

/** For a field, its label, or a wrapper that holds no other field. */
export function isMarkedInvalid(element: Element): boolean {
  if (!/^(false)?$/.test(keyword(element, "aria-invalid"))) return true;
  return classesOf(element).some((name) => INVALID_STATE.test(name));
}

/** A colour that all the fields have is the site's own. */
export function hasRedBorder(control: Element, others: Element[]): boolean {
  const red = classesOf(control).find((name) => RED_BORDER.test(name));
  return red !== undefined && others.some((other) => !classesOf(other).includes(red));
}

/** The outermost elements in it that are marked as error messages. */
export function messagesIn(page: LoadedPage, element: Element): Element[] {
  const { class: classes = "", id = "" } = element.attribs;
  // An id often holds the field's own name, such as "password-hint-error", so classes speak first.
  if (NO_FIELD_ERROR.test(classes) || (NO_FIELD_ERROR.test(id) && !NAMED_ERROR.test(classes))) return [];
  if (isClickable(element)) return [];
  const names = classesOf(element);
  const isMarked =
    [...names, id].some((name) => NAMED_ERROR.test(name)) ||
    (keyword(element, "role") === "alert" && !names.some((name) => OTHER_ALERT.test(name))) ||
    isRedMessage(page, element) ||
    isListAfterLabel(element);
  const isPartOfField = (each: Element): boolean =>
    isFormField(each) || (/^(label|legend)$/.test(each.name) && !isErrorLabel(page, each));
  if (isMarked && !subtree(element).some(isPartOfField)) return [element];
  return childElements(element).flatMap((child) => messagesIn(page, child));
}

/** A further label that holds the message, as jQuery Validation adds it. */
export function isErrorLabel(page: LoadedPage, label: Element): boolean {
  if (label.name !== "label" || !classesOf(label).some((name) => NAMED_ERROR.test(name))) return false;
  const control = page.dom.ids.get(label.attribs.for ?? "");
  return /error$/i.test(label.attribs.id ?? "") || !control || labelsOf(page, control).length > 1;
}

function isClickable(element: Element): boolean {
  return isLink(element) || isButton(element);
}

function isRedMessage(page: LoadedPage, element: Element): boolean {
  const isRed = classesOf(element).some((name) => RED_TEXT.test(name)) || RED_STYLE.test(element.attribs.style ?? "");
  // Red around a link or a button warns of what that does.
  const text = isRed ? nameText(element, page.visibility, { skip: isClickable }) : "";
  if (!/[\p{L}\p{N}]/u.test(text)) return false;
  const label = ancestor(element, "label");
  if (!label) return true;
  // In a label, red also marks a required field. A message comes after the field, and is not the label's only text.
  const parts = descendants(label);
  const isAfterField = parts.slice(0, parts.indexOf(element)).some((each) => controlType(each) !== "");
  return isAfterField && !/^[*(]/.test(text) && text !== page.text(label);
}

/** Symfony's plain theme has no other mark. */
function isListAfterLabel(element: Element): boolean {
  if (element.name !== "ul" || Object.keys(element.attribs).length || !closest(element, ({ name }) => name === "form"))
    return false;
  const siblings = childElements(element.parent!);
  return siblings[0]!.name === "label" && siblings[1] === element && siblings.length > 2;
}
