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

  interface Click extends ExpectedClick {
    target: Element | undefined;
    stage: "expected" | "blocked" | "pressed" | "reached" | "slipped";
    isOver?: boolean;
    /** As they were when the press began. */
    stateBefore?: string | undefined;
    box?: string;
    expanded?: string | null;
    hasActedOnPress?: boolean;
    /** Whether it was covered or hidden when the press had been handled, before a timer or an animation could do that. */
    hasGoneOnPress?: boolean;
    event?: Event;
    hasSubmitted?: boolean;
  }
  let click: Click | undefined;

  const boxOf = (element: Element): string => JSON.stringify(keys.members(element).getBoundingClientRect());
  const expandedOf = (element: Element): string | null => keys.members(element).getAttribute("aria-expanded");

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

  function isCoveredOrHidden(current: Click, pointer: Point): boolean {
    const own = keys.members(current.target!);
    if (!own.isConnected) return false;
    return !own.checkVisibility() || (boxOf(current.target!) === current.box && !isUnder(pointer, current));
  }

  /** For an element that got the press and no click. Menus and suggestions act on the press, and then go or are covered. */
  function hasDoneItsWork(current: Click): boolean {
    const { target, expanded, hasActedOnPress = false, hasGoneOnPress = false, needsWholeClick } = current;
    if (needsWholeClick) return false;
    if (!keys.members(target!).isConnected) return hasActedOnPress;
    return isStillTheOne(current) && (hasActedOnPress || hasGoneOnPress || expandedOf(target!) !== expanded);
  }

  /** Some act on the release, and are gone before the click. Others were only drawn anew, while something else changed. */
  function endClick(current: Click, pointer: Point, stateBefore: string): void {
    current.isOver = true;
    if (current.stage !== "pressed") return;
    const markup = keys.members(current.target!).outerHTML;
    const isRedrawn = keys.pathAt(pointer).some((element) => keys.members(element).outerHTML === markup);
    current.hasActedOnPress ||= !isRedrawn && stateBefore !== pageState();
    current.hasGoneOnPress ||= isCoveredOrHidden(current, pointer);
    current.stage = hasDoneItsWork(current) ? "reached" : "slipped";
  }

  /** Before the field that had the focus hears that it has lost it, which is no doing of the target's. */
  function endPress(): void {
    if (click?.stateBefore === undefined) return;
    click.hasActedOnPress = click.stateBefore !== pageState();
    click.stateBefore = undefined;
  }

  function beginPress(current: Click, event: PointerEvent): void {
    // The browser sends "mouseover" after it has chosen the target, and a script may then move or cover that.
    const isHit = isOnTarget(event, current) && isUnder(event, current);
    current.stage = isHit && isStillTheOne(current) ? "pressed" : "blocked";
    if (current.stage === "blocked") return;
    current.stateBefore = pageState();
    current.box = boxOf(current.target!);
    current.expanded = expandedOf(current.target!);
    features.afterTask(() => afterPress(current, event));
    activity.beforeAskedFrame(() => afterPress(current, event));
  }

  /** Called by whichever comes first: the next task, a frame that was asked for earlier, or the release. */
  function afterPress(current: Click, pointer: Point): void {
    endPress();
    current.hasGoneOnPress ??= isCoveredOrHidden(current, pointer);
  }

  function guard(event: Event): void {
    const current = click;
    if (!current || current.isOver || !event.isTrusted) return;
    if (current.stage === "expected" && event.type === "pointerdown") {
      beginPress(current, event as PointerEvent);
    } else if (current.stage === "pressed" && /^(pointerup|click|contextmenu)$/.test(event.type)) {
      afterPress(current, event as PointerEvent);
      if (!isOnTarget(event, current)) current.stage = hasDoneItsWork(current) ? "reached" : "slipped";
      else if (!isStillTheOne(current)) current.stage = "slipped";
      else if (event.type !== "pointerup") Object.assign(current, { stage: "reached", event });
    }
    if (event.type === "pointerup" && --current.presses === 0) {
      const stateBefore = pageState();
      features.afterTask(() => endClick(current, event as PointerEvent, stateBefore));
    }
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
