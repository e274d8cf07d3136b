// What can be done in a real browser only.
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { Gesture } from "../driver/gesture.js";
import type { Area } from "../find/area.js";
import { EDITABLE, FIELD } from "../find/fields.js";
import { find } from "../find/pick.js";
import { findHoverable } from "../find/pointer-targets.js";
import { search } from "../find/search.js";
import { controlType, isCheckable } from "../form/controls.js";
import { prepareToChange } from "./fill/writable.js";
import { isPassword } from "../page/passwords.js";

export function hover(area: Area, name: string): Gesture {
  return { kind: "hover", element: findHoverable(area, name), subject: `${quote(name)}${area.where}` };
}

/** Into a field, else into an editor that a script has made. */
export function typeKeys(area: Area, text: string, name: string): Gesture {
  if (typeof text !== "string") throw new HtmlDriverError("usage", `A text is needed here, not ${typeof text}.`);
  const isEditor = !search(area, FIELD, name).length && search(area, EDITABLE, name).length > 0;
  const element = find(area, isEditor ? EDITABLE : FIELD, name);
  const subject = `The field ${quote(name)}${area.where}`;
  if (isCheckable(element) || /^(file|range|color)$/.test(controlType(element))) {
    throw new HtmlDriverError("bad-value", `${subject} cannot be typed into.`);
  }
  prepareToChange(area, name, [element]);
  if (isPassword(area.page, element)) area.view.secrets.add(text);
  return { kind: "type", element, subject, text };
}
