import type { Keys } from "./keys.js";
import type { Reach } from "./reach.js";
import type { ControlState, ElementState, Snapshot } from "./snapshot.js";

/** An element that has a state, with what is to be measured of it. Only these few are, as measuring is slow. */
export interface Stateful {
  element: Element;
  mayClose?: boolean;
  mayBeTiny?: boolean;
  floats?: boolean;
  isDialog?: boolean;
}

export type ReadStates = (all: Stateful[]) => Pick<Snapshot, "states" | "foreground">;

export function makeStateReader(keys: Keys, reach: Reach): ReadStates {
  function controlState(control: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement): ControlState {
    const state: ControlState = { form: control.form ? keys.keyOf(control.form) : undefined, value: control.value };
    if (control.validity.customError) state.customProblem = control.validationMessage;
    if (control instanceof HTMLSelectElement) state.selected = [...control.selectedOptions].map(({ index }) => index);
    if (!(control instanceof HTMLInputElement)) return state;
    if (control.type === "checkbox" || control.type === "radio") state.checked = control.checked;
    if (control.files)
      state.files = [...control.files].map(({ name, type }) => ({ filename: name, contentType: type }));
    return state;
  }

  function stateOf({ element, mayClose, mayBeTiny }: Stateful): ElementState {
    const own = keys.members(element);
    const state: ElementState = { key: keys.keyOf(element) };
    if (mayClose && reach.isClosed(element)) state.isClosed = true;
    if (mayBeTiny && reach.isTiny(element)) state.isTiny = true;
    if (!(own instanceof HTMLElement)) return state;
    if (own.popover && own.matches(":popover-open")) state.isOpenPopover = true;
    if (own.localName === "dialog" && own.matches(":modal")) state.isModal = true;
    if (/^(input|select|textarea|button)$/.test(own.localName)) state.control = controlState(own as HTMLInputElement);
    const body = own instanceof HTMLIFrameElement ? own.contentDocument?.body : undefined;
    if (body?.isContentEditable) state.editorText = body.innerText;
    return state;
  }

  return (all) => {
    const modal = reach.modalAmong(all.filter(({ isDialog }) => isDialog).map(({ element }) => element));
    const above = modal ? all.filter(({ element, floats }) => floats && reach.isAbove(element, modal)) : [];
    const boxes = modal ? [modal, ...above.map(({ element }) => element)] : [];
    return { states: all.map(stateOf), foreground: boxes.map((box) => keys.keyOf(box)) };
  };
}
