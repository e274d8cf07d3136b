import type { Element } from "domhandler";
import { controlType, isButton, isCheckable, isDisabled, nameOf, TEXT_TYPES } from "./controls.js";
import { directionOf } from "./direction.js";
import { isOptionDisabled, optionValue } from "./options.js";
import type { ChosenFile, FormState } from "./state.js";

export type Entry = [name: string, value: string | ChosenFile];

const NO_FILE: ChosenFile = { filename: "", contentType: "application/octet-stream", content: new Uint8Array() };

/** HTML's "constructing the entry list". */
export function entryList(state: FormState, form: Element, submitter?: Element, encoding = "UTF-8"): Entry[] {
  return state.controlsOf(form).flatMap((control) => {
    if (isDisabled(control)) return [];
    const own = control === submitter || !isButton(control) ? entriesOf(state, control, encoding) : [];
    const direction = directionEntry(state, control);
    if (!direction) return own;
    // Chromium sends a submit input's direction first, and even if it was not pressed.
    return isButton(control) ? [direction, ...own] : [...own, direction];
  });
}

export function entriesOf(state: FormState, control: Element, encoding = "UTF-8"): Entry[] {
  const name = nameOf(control);
  const type = controlType(control);
  if (type === "image") return ["x", "y"].map((axis) => [name ? `${name}.${axis}` : axis, "0"]);
  if (!name) return [];
  if (type === "select") {
    const options = state.selection(control).filter((option) => !isOptionDisabled(option));
    return options.map((option) => [name, optionValue(option)]);
  }
  if (type === "file") {
    const files = state.files(control);
    return (files.length ? files : [NO_FILE]).map((file) => [name, file]);
  }
  if (isCheckable(control)) return state.isChecked(control) ? [[name, state.value(control)]] : [];
  if (isCharsetField(control)) return [[name, encoding]];
  return [[name, isSubmitInput(control) ? (control.attribs.value ?? "Submit") : state.value(control)]];
}

function directionEntry(state: FormState, control: Element): Entry | undefined {
  const { dirname } = control.attribs;
  if (dirname === undefined || !nameOf(control) || isCharsetField(control)) return undefined;
  const type = controlType(control);
  const holdsText = TEXT_TYPES.has(type) || type === "textarea" || type === "hidden" || isSubmitInput(control);
  return holdsText ? [dirname, directionOf(control, state.value(control))] : undefined;
}

function isCharsetField(control: Element): boolean {
  return controlType(control) === "hidden" && nameOf(control).toLowerCase() === "_charset_";
}

function isSubmitInput(control: Element): boolean {
  return control.name === "input" && controlType(control) === "submit";
}
