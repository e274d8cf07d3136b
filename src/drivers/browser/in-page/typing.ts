import type { Activity } from "./activity.js";
import type { Features } from "./features.js";
import type { Keys } from "./keys.js";

/**
 * - "full": the last of several boxes has passed the focus on to something that takes no text.
 * - "lost": the field has lost the focus since the last key.
 * - "blocked": it lost the focus before that key, which was kept from the page.
 */
export type TypingState = "ready" | "full" | "lost" | "blocked";

export interface Typed {
  /** What the first field held before, after each key, and at the end. */
  before: string;
  during: string[];
  after: string;
  /** Whether a script could tell. */
  isHeard: boolean;
}

export interface Typing {
  /** Puts the caret in a field that has the focus. From now on, keys are let through only to it. */
  startTyping(key: number, caret: "all" | "end" | "kept"): { needsKeys: boolean } | undefined;
  /** Lets the page finish with a key, as it can between a person's. */
  afterKey(): Promise<TypingState>;
  /** With `announces`, tells the page of the change now, which a browser does only once the field is left. */
  finishTyping(announces: boolean): Typed | undefined;
  /** `afterKey` for the last key, and then `finishTyping`, unless the key was blocked. */
  afterLastKey(announces: boolean): Promise<Typed | "blocked" | undefined>;
  /** Takes the focus from the field last typed in, as a click on the element would. Nothing if it had gone already. */
  leaveField(key?: number): { isHeard: boolean } | undefined;
  /** Gives it back, unless something else has taken it since. */
  returnToField(): void;
}

export function makeTyping(keys: Keys, activity: Activity, features: Features): Typing {
  /** For each field that has been typed in since it got the focus: the value that the page last heard of. */
  const known = new WeakMap<EventTarget, string>();
  const announced = new WeakSet<EventTarget>();
  let run:
    | (Pick<Typed, "before" | "during"> & {
        first: HTMLElement;
        field: HTMLElement;
        state: TypingState;
        isToReplace: boolean;
      })
    | undefined;
  let lastField: HTMLElement | undefined;
  let isInKeyEvent = false;
  let passedTo: Element | undefined;

  const targetOf = (event: Event): HTMLElement => event.composedPath()[0] as HTMLElement;
  const valueOf = (field: HTMLElement): string =>
    field.isContentEditable ? field.innerText : (field as HTMLInputElement).value;

  function takesText(element: HTMLElement | undefined): element is HTMLElement {
    return element !== undefined && element.matches(":read-write");
  }

  /** Whether the next key would go where a person's would. Boxes for a code pass the focus on, and pages redraw. */
  function follow(): TypingState {
    if (!run || run.state !== "ready") return run?.state ?? "lost";
    const [field, next] = [run.field as HTMLInputElement, keys.focused()];
    if (next === field) return "ready";
    const isFull = field.maxLength > 0 && valueOf(field).length >= field.maxLength;
    const isRedrawn = !field.isConnected && takesText(next) && valueOf(next) === valueOf(field);
    const isPassedOn = field.isConnected && (isFull || (next !== undefined && next === passedTo));
    if (takesText(next) && (isRedrawn || isPassedOn)) {
      if (isRedrawn) moveCaretToEnd(next);
      if (isRedrawn && run.first === field) run.first = next;
      run.field = next;
    } else run.state = isPassedOn ? "full" : "lost";
    return run.state;
  }

  function moveCaretToEnd(field: HTMLElement): void {
    selectAll(field);
    getSelection()?.modify("move", "forward", "documentboundary");
  }

  function selectAll(field: HTMLElement): void {
    if (field.isContentEditable) getSelection()?.selectAllChildren(field);
    else (field as Partial<HTMLInputElement>).select?.();
  }

  function guard(event: Event): void {
    if (!event.isTrusted) return;
    const field = targetOf(event);
    if (event.type === "input") announced.delete(field);
    if (run && /^(keydown|beforeinput)$/.test(event.type) && follow() !== "ready") {
      if (run.state === "lost") run.state = "blocked";
      event.preventDefault();
      event.stopImmediatePropagation();
      return;
    }
    // Again, as the page may have moved the caret, or drawn the field anew, since.
    if (run?.isToReplace && event.type !== "keyup") {
      selectAll(run.field);
      run.isToReplace = false;
    }
    if (event.type === "beforeinput" && !known.has(field)) known.set(field, valueOf(field));
    if (!run || isInKeyEvent) return;
    isInKeyEvent = true;
    features.afterTask(() => (isInKeyEvent = false));
  }

  function noteFocus(event: Event): void {
    if (event.type === "focusout") known.delete(targetOf(event));
    else if (isInKeyEvent) passedTo = keys.focused();
  }

  /** The page must not hear of one change twice. */
  function dropRepeatedChange(event: Event): void {
    if (!event.isTrusted) return;
    known.delete(targetOf(event));
    if (announced.delete(targetOf(event))) event.stopImmediatePropagation();
  }

  function listen(): void {
    for (const type of ["keydown", "beforeinput", "input", "keyup"]) features.listen(window, type, guard);
    for (const type of ["focusin", "focusout"]) features.listen(window, type, noteFocus);
    features.listen(window, "change", dropRepeatedChange);
  }
  // Ahead of the page's own listeners.
  listen();

  function announce(field: HTMLElement): void {
    const earlier = known.get(field);
    if (field.isContentEditable || earlier === undefined) return;
    // These events do not leave a shadow tree.
    const root = field.getRootNode();
    if (root instanceof ShadowRoot) {
      features.listen(root, "change", dropRepeatedChange);
      features.listen(root, "focusout", noteFocus);
    }
    announced.add(field);
    known.delete(field);
    if (valueOf(field) !== earlier) field.dispatchEvent(new Event("change", { bubbles: true }));
  }

  async function afterKey(): Promise<TypingState> {
    await activity.finishKey();
    const state = follow();
    run?.during.push(valueOf(run.first));
    return state;
  }

  function finishTyping(announces: boolean): Typed | undefined {
    if (!run) return undefined;
    const { first, field, before, during } = run;
    run = undefined;
    lastField = keys.focused();
    if (announces && lastField === field) announce(field);
    return { before, during, after: valueOf(first), isHeard: features.hearsKeys(field) || features.hearsChange(field) };
  }

  return {
    startTyping(key, caret) {
      // `document.open()` removes them.
      listen();
      const field = keys.elementFor(key);
      if (!field || keys.focused() !== field) return undefined;
      if (caret === "all") selectAll(field);
      if (caret === "end") moveCaretToEnd(field);
      passedTo = undefined;
      run = {
        first: field,
        field,
        state: "ready",
        isToReplace: caret === "all",
        before: valueOf(field),
        during: [],
      };
      activity.noteGesture();
      // A number field refuses some keys, and an editor makes markup of them.
      return { needsKeys: features.hearsKeys(field) || field.matches("[type=number]") || field.isContentEditable };
    },
    afterKey,
    finishTyping,

    async afterLastKey(announces) {
      const isBlocked = (await afterKey()) === "blocked";
      const typed = finishTyping(announces && !isBlocked);
      return isBlocked ? "blocked" : typed;
    },
    leaveField(key) {
      const target = key === undefined ? undefined : keys.elementFor(key);
      const field = keys.focused();
      if (!field || field !== lastField || (target && keys.pathOf(field).includes(target))) return undefined;
      activity.noteGesture();
      const isHeard = features.hearsFocusMove(field, target);
      // A box that closes when the focus leaves it must see where the focus goes. A widget may open on getting it.
      if (target?.matches(":is(a[href], button, input, select):not([role], [aria-haspopup], [aria-expanded])"))
        target.focus({ preventScroll: true });
      if (keys.focused() === field) field.blur();
      return { isHeard };
    },
    returnToField() {
      if (!keys.focused()) lastField?.focus();
    },
  };
}
