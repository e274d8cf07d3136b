// The DOM events that a person's actions raise.
import { isDeepStrictEqual } from "node:util";
import type { Element } from "domhandler";
import { contains, parentElement } from "../../common/dom.js";
import { controlType, isCheckable, isSubmitButton, isTypedInto } from "../../form/controls.js";
import { implicitSubmission } from "../../form/implicit-submission.js";
import type { Edit, FormState } from "../../form/state.js";
import type { PageEvent, Task } from "../../hypermedia/library.js";
import type { Gesture } from "../../visit/gesture.js";
import type { Interpreter } from "./interpreter.js";

function eventsAt(target: Element, ...types: string[]): PageEvent[] {
  return types.map((type) => ({ type, target }));
}

/** Enter in a field clicks the form's first button, and a click on that submits the form. `pointer` is where it last was. */
export function raiseGesture(
  interpreter: Interpreter,
  { kind, element }: Gesture,
  pointer: Element | undefined,
): { tasks: Task[]; isPrevented: boolean } {
  const { forms } = interpreter.page;
  const isEnter = kind === "enter";
  const form =
    element.name === "form" ? element : forms.controls.includes(element) ? forms.ownerOf(element) : undefined;
  const effect = isEnter && form ? implicitSubmission(forms, form, element) : undefined;
  const byEnter = effect && !("obstacle" in effect) ? effect : undefined;
  const clicked = isEnter ? byEnter?.submitter : element === form && kind === "submit" ? undefined : element;

  const before = isEnter ? eventsAt(element, "keydown", "keypress", "search") : [];
  if (clicked && !isEnter) before.push(...eventsBeforeClick(clicked, pointer));
  const click = clicked ? eventsAt(clicked, "click") : [];
  const tasks = interpreter.dispatch([...before, ...click]);
  const submits = form && !click[0]?.isPrevented && (clicked ? isSubmitButton(clicked) : kind === "submit" || byEnter);
  const submit: PageEvent[] = submits ? [{ type: "submit", target: form, submitter: clicked }] : [];
  tasks.push(...interpreter.dispatch([...submit, ...(isEnter ? eventsAt(element, "keyup") : [])]));
  return { tasks, isPrevented: [...click, ...submit].some(({ isPrevented }) => isPrevented) };
}

/** All that comes before the click itself. `last` is where the pointer was. */
function eventsBeforeClick(target: Element, last: Element | undefined): PageEvent[] {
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
export function eventsOfEdit({ control, change, was }: Edit): PageEvent[] {
  if (controlType(control) === "hidden") return [];
  if (controlType(control) === "radio" && !change.checked) return [];
  if (isCheckable(control)) return eventsAt(control, "focus", "focusin", "click", "input", "change");
  const own = isTypedInto(control) ? ["keydown", "keypress", "input", "keyup"] : ["input"];
  const isSame = change.value !== undefined && change.value === was.value;
  return eventsAt(control, "focus", "focusin", ...own, ...(isSame ? [] : ["change"]));
}

export function eventsOfLeaving(control: Element): PageEvent[] {
  return eventsAt(control, "blur", "focusout");
}

/** A box or a list that stays as it was raises no event. */
export function isRealChange(forms: FormState, { control, change }: Edit): boolean {
  if (isCheckable(control)) return change.checked !== forms.isChecked(control);
  return !change.selected || !isDeepStrictEqual(change.selected, forms.selectedPositions(control));
}
