import type { Element } from "domhandler";
import { ancestor, descendants, has, integerAttribute, isDropDown } from "../common/dom.js";
import { count, quote } from "../common/message.js";
import { controlType, isButton, isDisabled, nameOf, TEXT_TYPES } from "./controls.js";
import { limitsOf, toNumber } from "./numbers.js";
import { optionValue } from "./options.js";
import { addressesIn, EMAIL_ADDRESS } from "./sanitize.js";
import type { FormState } from "./state.js";

/** HTML's constraint validation: what is wrong with a control, as the end of a sentence about it. */
export function validationProblem(state: FormState, control: Element): string | undefined {
  if (isBarred(control)) return undefined;
  if (isValueMissing(state, control)) return "is required";
  const custom = state.customProblem(control);
  if (custom) return `is refused by the page: ${quote(custom)}`;
  const type = controlType(control);
  const value = state.value(control);
  if (!value) return undefined;
  if (TEXT_TYPES.has(type) || type === "textarea") return textProblem(control, value, state.wasTyped(control));
  return numberProblem(control, toNumber(type, value));
}

/** Chromium bars every input with `readonly`, even one that the attribute does not lock. */
export function isBarred(control: Element): boolean {
  if (controlType(control) === "hidden" || isButton(control) || isDisabled(control)) return true;
  return (has(control, "readonly") && control.name !== "select") || ancestor(control, "datalist") !== undefined;
}

function isValueMissing(state: FormState, control: Element): boolean {
  const type = controlType(control);
  if (type === "radio") {
    const group = nameOf(control) ? state.radioGroup(control) : [];
    return group.some((radio) => has(radio, "required")) && !group.some((radio) => state.isChecked(radio));
  }
  if (!has(control, "required")) return false;
  if (type === "checkbox") return !state.isChecked(control);
  if (type === "file") return state.files(control).length === 0;
  if (type === "select") return state.selection(control).every((option) => isPlaceholder(control, option));
  return state.value(control) === "";
}

/** An empty option at the very top of a drop-down, with no group or rule before it. */
function isPlaceholder(select: Element, option: Element): boolean {
  const top = descendants(select).find(({ name }) => /^(option|optgroup|hr)$/.test(name));
  return isDropDown(select) && !has(select, "multiple") && option === top && !optionValue(option);
}

function textProblem(control: Element, value: string, wasTyped: boolean): string | undefined {
  const type = controlType(control);
  const values = type === "email" ? addressesIn(control, value) : [value];
  if (type === "email" && !values.every((address) => EMAIL_ADDRESS.test(address))) return "is not an email address";
  // Chromium lets a host name hold spaces.
  if (type === "url" && !URL.canParse(value.trim().replace(/(?<=\/\/[^/]*) /g, "-"))) return "is not a URL";
  const pattern = type === "textarea" ? undefined : compilePattern(control.attribs.pattern);
  if (pattern && !values.every((each) => pattern.test(each))) return `does not match ${control.attribs.pattern}`;
  const shortest = integerAttribute(control, "minlength") ?? 0;
  if (wasTyped && value.length < shortest) return `is shorter than ${count(shortest, "character")}`;
  const longest = integerAttribute(control, "maxlength") ?? Infinity;
  return wasTyped && value.length > longest ? `is longer than ${count(longest, "character")}` : undefined;
}

/** A browser ignores a pattern that does not compile on its own. */
function compilePattern(source: string | undefined): RegExp | undefined {
  try {
    return source === undefined ? undefined : new RegExp(`^(?:${new RegExp(source, "v").source})$`, "v");
  } catch {
    return undefined;
  }
}

function numberProblem(input: Element, number: number): string | undefined {
  const { min, max, step, base } = limitsOf(input);
  const spansMidnight = controlType(input) === "time" && min > max;
  if (number < min && (!spansMidnight || number > max)) return `is below its minimum, ${input.attribs.min}`;
  if (number > max && !spansMidnight) return `is above its maximum, ${input.attribs.max}`;
  const steps = (number - base) / step;
  return Math.abs(steps - Math.round(steps)) > 2 ** -24 ? "is not on one of its steps" : undefined;
}
