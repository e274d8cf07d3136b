import type { Element } from "domhandler";
import { controlType, isButton, isCheckable, isDisabled, nameOf, TEXT_TYPES } from "./controls.js";
import { directionOf } from "./direction.js";
import { isOptionDisabled, optionValue } from "./options.js";
import type { ChosenFile, FormState } from "./state.js";

export type Entry = [name: string, value: string | ChosenFile];

const NO_FILE: ChosenFile = { filename: "", contentType: "application/octet-stream", content: new Uint8Array() };

/** HTML's "constructing the entry list". */
export function entryList(state: FormState, form: Element, submitter?: Element, encoding = "UTF-8"): Entry[] {
  return state
    .controlsOf(form)
    .filter((control) => (control === submitter || !isButton(control)) && !isDisabled(control))
    .flatMap((control) => entriesOf(state, control, encoding));
}

function entriesOf(state: FormState, control: Element, encoding: string): Entry[] {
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
  if (type === "hidden" && name.toLowerCase() === "_charset_") return [[name, encoding]];

  const isSubmitInput = type === "submit" && control.name === "input";
  const value = isSubmitInput ? (control.attribs.value ?? "Submit") : state.value(control);
  const { dirname } = control.attribs;
  const takesDirname = TEXT_TYPES.has(type) || type === "textarea" || type === "hidden" || isSubmitInput;
  if (dirname === undefined || !takesDirname) return [[name, value]];
  const entries: Entry[] = [
    [name, value],
    [dirname, directionOf(control, value)],
  ];
  // Chromium puts a submit input's direction first.
  return isSubmitInput ? entries.reverse() : entries;
}
