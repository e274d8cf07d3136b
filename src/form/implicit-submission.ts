import type { Element } from "domhandler";
import { isDropDown } from "../common/dom.js";
import { controlType, isDisabled, isSubmitButton, TEXT_TYPES } from "./controls.js";
import type { FormOwners } from "./owners.js";

/** What Enter in a field does, as in Chromium: submit the form, with or without a button, or nothing, and why. */
export function implicitSubmission(
  owners: FormOwners,
  form: Element,
  field: Element,
): { submitter?: Element } | { obstacle: string } {
  const type = controlType(field);
  const hasOwnUse = ["textarea", "file", "color"].includes(type) || (type === "select" && isDropDown(field));
  if (hasOwnUse) return { obstacle: "it has another use in this kind of field" };

  const controls = owners.controlsOf(form);
  // From a text field only the first button counts, even if it is disabled.
  const submitter = controls.find((control) => isSubmitButton(control) && (isTextField(field) || !isDisabled(control)));
  if (submitter) return isDisabled(submitter) ? { obstacle: "its first button is disabled" } : { submitter };
  const isOnlyTextField = isTextField(field) && controls.filter(isTextField).length === 1;
  return isOnlyTextField ? {} : { obstacle: "it has no button to press, and this is not its only text field" };
}

function isTextField(control: Element): boolean {
  return TEXT_TYPES.has(controlType(control)) || controlType(control) === "number";
}
