import type { Element } from "domhandler";
import { keyword } from "../common/dom.js";
import { SECRET_NAME } from "../common/secrets.js";
import { ariaName, labelsOf } from "./names.js";
import type { Page } from "./page.js";
import { nameText } from "./text.js";

/** "Confirm your new password:", but not "Where to send the password reset". */
const PASSWORD_LABEL = /^\W*(\S+ ){0,3}pass(word|phrase)( confirmation| again)?\W*(\(.*\)\W*)?$/i;
const NO_TEXT = /^(checkbox|radio|file|submit|image|reset|button)$/;

/** By its type, its name or its label, since "show password" makes a plain text field of one. */
export function isPassword(page: Page, control: Element): boolean {
  const type = keyword(control, "type");
  if (!/^(input|textarea)$/.test(control.name) || NO_TEXT.test(type)) return false;
  if (type === "password" || SECRET_NAME.test(control.attribs.name ?? "")) return true;
  if (/\b(current|new)-password\b/.test(keyword(control, "autocomplete"))) return true;
  const labels = labelsOf(page, control).map((label) => nameText(label, page.visibility));
  return [...labels, ariaName(page, control), control.attribs.placeholder].some((text) =>
    PASSWORD_LABEL.test(text ?? ""),
  );
}

/** Whether a value of this control is to be kept out of reports. A flag such as `has_password=1` is not. */
export function holdsSecret(page: Page, control: Element, value: string): boolean {
  if (keyword(control, "type") === "hidden" && /^(\d|true|false|yes|no|on|off)$/i.test(value)) return false;
  return value !== "" && isPassword(page, control);
}
