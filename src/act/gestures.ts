// What is done with the pointer and the keys, besides a click. Only scrolling needs no real browser.
import type { Element } from "domhandler";
import { closest, descendants, isTag, keyword } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { Gesture } from "../visit/gesture.js";
import type { Area } from "../find/area.js";
import { EDITABLE, FIELD } from "../find/fields.js";
import { assertUsable, find } from "../find/pick.js";
import { findHoverable } from "../find/pointer-targets.js";
import { search } from "../find/search.js";
import { controlType, isCheckable } from "../form/controls.js";
import { prepareToChange } from "./fill/writable.js";
import { isPassword } from "../page/passwords.js";

const HANDLE_NAME = /handle|grip|\bdrag\b|reorder/i;

/** For a link, a button, a field or a text. */
export function pointAt(area: Area, kind: Gesture["kind"], name: string): Gesture {
  const element = findHoverable(area, name);
  if (kind.endsWith("click")) assertUsable(area, "element", name, element);
  return { kind, element, subject: `${quote(name)}${area.where}` };
}

export function drag(area: Area, name: string, target: string): Gesture {
  const gesture = pointAt(area, "drag", name);
  return { ...gesture, element: handleFor(area, gesture.element), destination: pointAt(area, "drag", target) };
}

/** Some lists let an item be dragged only by a small part of it. */
function handleFor({ page }: Area, element: Element): Element {
  const isHandle = (each: Element): boolean =>
    page.isVisible(each) &&
    ["class", "aria-label", "title", "data-sortable-handle"].some((name) => HANDLE_NAME.test(each.attribs[name] ?? ""));
  const item = closest(
    element,
    (each) =>
      /^(li|tr|body)$/.test(each.name) ||
      /^(listitem|row)$/.test(keyword(each, "role")) ||
      descendants(each).some(isHandle),
  )!;
  const handles = descendants(item).filter(isHandle);
  return handles.length === 1 && item.name !== "body" && !closest(element, isHandle) ? handles[0]! : element;
}

export function scrollToEnd({ root, page, where }: Area): Gesture {
  return { kind: "scroll-to-end", element: isTag(root) ? root : page.dom.elements[0]!, subject: `The page${where}` };
}

/** Into a field, else into an editor that a script has made. */
export function typeKeys(area: Area, text: string, name: string): Gesture {
  if (typeof text !== "string") throw new HtmlDriverError("usage", `A text is needed here, not ${typeof text}.`);
  const isEditor = !search(area, FIELD, name).length && search(area, EDITABLE, name).length > 0;
  const field = find(area, isEditor ? EDITABLE : FIELD, name);
  const widget = area.page.widgets?.of(field);
  const element = widget?.control ?? field;
  const subject = `The field ${quote(name)}${area.where}`;
  if (isCheckable(field) || /^(file|range|color)$/.test(controlType(field))) {
    throw new HtmlDriverError("bad-value", `${subject} cannot be typed into.`);
  }
  prepareToChange(area, name, [field]);
  if (isPassword(area.page, element)) area.view.secrets.add(text);
  return { kind: "type", element, subject, text };
}
