// The DOM events that a person's actions raise.
import type { Element } from "domhandler";
import { contains, parentElement } from "../../common/dom.js";
import { isCheckable, isTypedInto } from "../../form/controls.js";
import type { Edit } from "../../form/state.js";
import type { PageEvent } from "../../hypermedia/library.js";

export function eventsAt(target: Element, ...types: string[]): PageEvent[] {
  return types.map((type) => ({ type, target }));
}

/** All that comes before the click itself. `last` is where the pointer was. */
export function eventsBeforeClick(target: Element, last: Element | undefined): PageEvent[] {
  const entered: Element[] = [];
  for (let each: Element | undefined = target; each && !(last && contains(each, last)); each = parentElement(each))
    entered.unshift(each);
  return [
    ...(entered.length ? eventsAt(target, "mouseover") : []),
    ...entered.flatMap((each) => eventsAt(each, "mouseenter")),
    ...eventsAt(target, "pointerdown", "mousedown", "focus", "focusin", "pointerup", "mouseup"),
  ];
}

/** A text is typed all at once. A radio button that another has put out hears nothing. */
export function eventsOfEdit({ control, change }: Edit): PageEvent[] {
  if (control.attribs.type?.toLowerCase() === "hidden") return [];
  if (control.attribs.type?.toLowerCase() === "radio" && !change.checked) return [];
  if (isCheckable(control)) return eventsAt(control, "focus", "focusin", "click", "input", "change");
  const own = isTypedInto(control) ? ["keydown", "keypress", "input", "keyup"] : ["input"];
  return eventsAt(control, "focus", "focusin", ...own, "change");
}

export function eventsOfLeaving(control: Element): PageEvent[] {
  return eventsAt(control, "blur", "focusout");
}
