import type { Activity } from "./activity.js";
import type { Aiming } from "./aim.js";
import type { Features } from "./features.js";
import type { Keys, Point } from "./keys.js";

interface ExpectedClick {
  key: number;
  /** The row that the element was found in, or else the element itself, with its text at the time. */
  identity: { key: number; text: string };
  /** Set where that text keeps changing while the element stays the one that is meant, as with a clock. */
  textMayChange: boolean;
  /** Set for a link, a checkbox or a submit button, on which a press without a click does nothing. */
  needsWholeClick: boolean;
  /** 2 for a double click. */
  presses: number;
}

/**
 * - "missed": the element had moved or changed, and nothing got the press.
 * - "slipped": it got the press, and was gone from under the pointer before the click.
 * - "unsubmitted": it got the click, which no script took over, and yet its form was not submitted.
 */
export type ClickResult = "reached" | "missed" | "slipped" | "unsubmitted";

export interface ClickGuard {
  /** Lets the next click through only if it is on this element. */
  expectClick(expected: ExpectedClick): void;
  /** Nothing in a document that expected none. */
  takeClickResult(): ClickResult | undefined;
}

export function makeClickGuard(
  keys: Keys,
  features: Features,
  activity: Activity,
  aiming: Aiming,
  textOf: (node: Node) => string,
): ClickGuard {
  const EVENTS = ["pointerdown", "mousedown", "pointerup", "mouseup", "click", "auxclick", "contextmenu", "dblclick"];
  const setTimeout = window.setTimeout.bind(window);

  interface Click extends ExpectedClick {
    target: Element | undefined;
    stage: "expected" | "blocked" | "pressed" | "reached" | "slipped";
    isOver?: boolean;
    /** As they were when the press began. */
    stateBefore?: string | undefined;
    box?: string;
    hasActedOnPress?: boolean;
    event?: Event;
    hasSubmitted?: boolean;
  }
  let click: Click | undefined;

  const boxOf = (element: Element): string => JSON.stringify(keys.members(element).getBoundingClientRect());

  /** The page's text and its fields' values, which drawing it anew leaves as they are. */
  function pageState(): string {
    const values = [...document.querySelectorAll<HTMLInputElement>("input, select, textarea")].map(
      ({ value }) => value,
    );
    return document.documentElement.textContent + values.join();
  }

  function isOnTarget(event: Event, { target }: Click): boolean {
    const path = event.composedPath().filter((node) => node instanceof Element);
    return target !== undefined && aiming.isClickOn(target, path);
  }

  function isUnder(pointer: Point, { target }: Click): boolean {
    return aiming.isClickOn(target!, keys.pathAt(pointer));
  }

  /** A list may have given the element to another item. A press may rightly change it too, or add a menu to its row. */
  function isStillTheOne({ key, identity, textMayChange, hasActedOnPress }: Click): boolean {
    const element = keys.elementFor(identity.key);
    if (!element || textMayChange) return element !== undefined;
    const text = textOf(element);
    return (
      text === identity.text || (hasActedOnPress === true && (identity.key === key || text.includes(identity.text)))
    );
  }

  /** For an element that got the press and no click. Menus and suggestions act on the press, and then go or are covered. */
  function hasDoneItsWork(current: Click, pointer: Point): boolean {
    const { target, box, hasActedOnPress = false, needsWholeClick } = current;
    const own = keys.members(target!);
    if (needsWholeClick) return false;
    const isCovered = boxOf(target!) === box && !isUnder(pointer, current);
    if (own.isConnected) return isStillTheOne(current) && (hasActedOnPress || isCovered || !own.checkVisibility());
    return hasActedOnPress;
  }

  /** Some act on the release, and are gone before the click. Others were only drawn anew, while something else changed. */
  function endClick(current: Click, pointer: Point, stateBefore: string): void {
    current.isOver = true;
    if (current.stage !== "pressed") return;
    const markup = keys.members(current.target!).outerHTML;
    const isRedrawn = keys.pathAt(pointer).some((element) => keys.members(element).outerHTML === markup);
    current.hasActedOnPress ||= !isRedrawn && stateBefore !== pageState();
    current.stage = hasDoneItsWork(current, pointer) ? "reached" : "slipped";
  }

  /** Before the field that had the focus hears that it has lost it, which is no doing of the target's. */
  function endPress(): void {
    if (click?.stateBefore === undefined) return;
    click.hasActedOnPress = click.stateBefore !== pageState();
    click.stateBefore = undefined;
  }

  function guard(event: Event): void {
    const current = click;
    if (!current || current.isOver || !event.isTrusted) return;
    if (current.stage === "expected" && event.type === "pointerdown") {
      // The browser sends "mouseover" after it has chosen the target, and a script may then move or cover that.
      const isHit = isOnTarget(event, current) && isUnder(event as PointerEvent, current);
      current.stage = isHit && isStillTheOne(current) ? "pressed" : "blocked";
      current.stateBefore = pageState();
      current.box = current.target && boxOf(current.target);
    } else if (current.stage === "pressed" && /^(pointerup|click|contextmenu)$/.test(event.type)) {
      endPress();
      if (!isOnTarget(event, current))
        current.stage = hasDoneItsWork(current, event as PointerEvent) ? "reached" : "slipped";
      else if (!isStillTheOne(current)) current.stage = "slipped";
      else if (event.type !== "pointerup") Object.assign(current, { stage: "reached", event });
    }
    if (event.type === "pointerup" && --current.presses === 0) setTimeout(endClick, 0, current, event, pageState());
    if (current.stage === "blocked" || (current.stage === "slipped" && event.type === "click")) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  }

  function noteSubmit(): void {
    if (click) click.hasSubmitted = true;
  }

  function listen(): void {
    for (const type of EVENTS) features.listen(window, type, guard);
    features.listen(window, "blur", endPress);
    features.listen(window, "mousedown", endPress, false);
  }
  // Ahead of the page's own listeners.
  listen();

  return {
    expectClick(expected) {
      // `document.open()` removes them.
      listen();
      activity.noteGesture();
      const target = keys.elementFor(expected.key);
      target?.getRootNode().addEventListener("submit", noteSubmit, true);
      click = { ...expected, target, stage: "expected" };
    },
    takeClickResult() {
      if (!click) return undefined;
      const { stage, event, hasSubmitted, target } = click;
      click = undefined;
      if (stage === "expected" || stage === "blocked") return "missed";
      if (stage !== "reached") return "slipped";
      const submits = /^(submit|image)$/.test((target as HTMLButtonElement).type);
      return submits && event && !event.defaultPrevented && !hasSubmitted ? "unsubmitted" : "reached";
    },
  };
}
