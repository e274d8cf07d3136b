import type { Element } from "domhandler";
import { ancestor, closest, descendants, has, htmlTag, keyword, type Dom } from "../common/dom.js";
import { readable } from "../common/url.js";
import { controlType, isCheckable, isDisabled, isFormField, isSubmitButton, isTypedInto } from "../form/controls.js";
import { isOptionDisabled } from "../form/options.js";
import { isBarred, validationProblem } from "../form/validation.js";
import type { FormState } from "../form/state.js";
import type { Visibility } from "./visibility.js";

/** What selectors can ask of a page. */
export interface StyledPage {
  readonly dom: Dom;
  readonly url: URL;
  readonly isQuirks: boolean;
  readonly forms: FormState;
  readonly visibility: Visibility;
  readonly modal: Element | undefined;
  isChecked(element: Element): boolean;
}

type StateTest = (page: StyledPage, element: Element) => boolean;

const isValidated = (element: Element): boolean => isFormField(element) && !isBarred(element);
const canBeDisabled = (element: Element): boolean =>
  /^(input|button|select|textarea|fieldset|option|optgroup)$/.test(htmlTag(element));
const isOff = (element: Element): boolean =>
  element.name.startsWith("opt") ? isOptionDisabled(element) : isDisabled(element);
const isRequired = (element: Element): boolean =>
  isFormField(element) && has(element, "required") && !/^(hidden|range|color)$/.test(controlType(element));
const hasRange = (element: Element): boolean =>
  isValidated(element) &&
  /^(number|range|date|month|week|time|datetime-local)$/.test(controlType(element)) &&
  (has(element, "min") || has(element, "max") || controlType(element) === "range");

function isInvalid(page: StyledPage, element: Element): boolean {
  const { forms } = page;
  const members =
    element.name === "form"
      ? forms.controlsOf(element)
      : element.name === "fieldset"
        ? descendants(element)
        : [element];
  return members.some((member) => isFormField(member) && validationProblem(forms, member) !== undefined);
}

function isOutOfRange({ forms }: StyledPage, element: Element): boolean {
  return hasRange(element) && /its (minimum|maximum)/.test(validationProblem(forms, element) ?? "");
}

function isWritable(element: Element): boolean {
  if (controlType(element) && element.name !== "button")
    return isTypedInto(element) && !has(element, "readonly") && !isDisabled(element);
  const deciding = closest(element, (each) => has(each, "contenteditable"));
  return deciding !== undefined && keyword(deciding, "contenteditable") !== "false";
}

function targetOf({ url, dom }: StyledPage): Element | undefined {
  const names = url.hash ? [url.hash.slice(1), readable(url.hash.slice(1))] : [];
  return names
    .map((name) => dom.ids.get(name) ?? dom.byTag.get("a")?.find(({ attribs }) => attribs.name === name))
    .find(Boolean);
}

/** The pseudo-classes that follow the visitor, but for the pointer and the focus. */
export const STATE_TESTS: Record<string, StateTest> = {
  checked: (page, element) => page.isChecked(element),
  default: ({ forms }, element) =>
    isSubmitButton(element)
      ? forms.ownerOf(element) !== undefined && forms.defaultButton(forms.ownerOf(element)!) === element
      : has(element, element.name === "option" ? "selected" : "checked") &&
        (isCheckable(element) || !!ancestor(element, "select")),
  indeterminate: ({ forms }, element) =>
    controlType(element) === "radio"
      ? !forms.radioGroup(element).some((radio) => forms.isChecked(radio))
      : element.name === "progress" && !has(element, "value"),
  disabled: (_, element) => canBeDisabled(element) && isOff(element),
  enabled: (_, element) => canBeDisabled(element) && !isOff(element),
  required: (_, element) => isRequired(element),
  optional: (_, element) => controlType(element) !== "" && !isRequired(element),
  "read-write": (_, element) => isWritable(element),
  "read-only": (_, element) => htmlTag(element) !== "" && !isWritable(element),
  "placeholder-shown": ({ forms }, element) =>
    has(element, "placeholder") && isTypedInto(element) && forms.value(element) === "",
  invalid: isInvalid,
  valid: (page, element) =>
    (isValidated(element) ||
      /^(form|fieldset)$/.test(element.name) ||
      (controlType(element) === "submit" && !isDisabled(element))) &&
    !isInvalid(page, element),
  "user-invalid": (page, element) => page.forms.wasChanged(element) && isInvalid(page, element),
  "user-valid": (page, element) => page.forms.wasChanged(element) && isValidated(element) && !isInvalid(page, element),
  "out-of-range": isOutOfRange,
  "in-range": (page, element) => hasRange(element) && !isOutOfRange(page, element),
  target: (page, element) => element === targetOf(page),
  open: (page, element) => /^(details|dialog)$/.test(element.name) && page.visibility.isOpen(element),
  "popover-open": (page, element) => has(element, "popover") && page.visibility.isOpen(element),
  modal: (page, element) => element === page.modal && page.visibility.isOpen(element),
};
