import { closest } from "../../../common/dom.js";
import { HtmlDriverError } from "../../../common/errors.js";
import { LivePage } from "../snapshot/live-page.js";
import type { PageObserver } from "../snapshot/page-observer.js";
import type { Remedy, Retrier } from "../waiting/retrier.js";
import { keyOf, MissedInput, type Action, type Progress } from "./action.js";
import type { Keyboard } from "./keyboard.js";
import type { Pointer } from "./pointer.js";

/** For one try. A page that is still changing after these gets the rest of `wait`. */
const MOST_ROUNDS = 12;
const MOST_HOVERS = 5;

/** Finds the element on the current page by the step's own words. Nothing if there is nothing to do. */
export type Plan = (progress: Progress) => Action | undefined;

/**
 * The one sequence that every action follows, since a page may change between finding an element and using it:
 * bring it within reach, find it again if the page changed, act, and go round again if the input did not reach it.
 */
export class ActionRunner {
  constructor(
    private readonly observer: PageObserver,
    private readonly retrier: Retrier,
    private readonly pointer: Pointer,
    private readonly keyboard: Keyboard,
  ) {}

  /** Resolves on the idle page that follows the action. */
  async perform(plan: Plan): Promise<void> {
    let progress: Progress | undefined;
    const attempt = (): Promise<void> => this.#attempt(plan, (progress ??= this.#begin()));
    try {
      await this.retrier.retry("presence", attempt, this.#remedies());
    } finally {
      this.pointer.forgetPosition();
    }
  }

  /** As a person does before reading what the page says of a field. */
  async leaveField(): Promise<boolean> {
    if (!this.keyboard.hasTyped) return false;
    await this.retrier.act(() => this.keyboard.leaveField());
    return true;
  }

  #begin(): Progress {
    const { page } = this.observer;
    return { focused: page instanceof LivePage && page.focused ? page.keyOf(page.focused) : undefined, misses: [] };
  }

  async #attempt(plan: Plan, progress: Progress): Promise<void> {
    let action = plan(progress);
    for (let round = 1; action; round++) {
      const current: Action = action;
      try {
        if (!(await this.retrier.prepare(() => current.prepare()))) {
          await this.retrier.act(() => current.run());
          return current.confirm?.();
        }
        if (round >= MOST_ROUNDS)
          throw new HtmlDriverError("disabled", `${current.target.subject} keeps moving, so it cannot be used.`);
      } catch (error) {
        if (!(error instanceof MissedInput) || round >= MOST_ROUNDS) throw error;
        progress.misses.push(keyOf(current.target));
        this.pointer.forgetPosition();
        await this.retrier.look();
      }
      if (this.observer.page !== current.target.page) action = plan(progress);
    }
  }

  /** What a person does about an element that cannot be used yet. */
  #remedies(): Remedy {
    const hovered = new Set<number>();
    return async ({ reason }) => (reason === "disabled" && (await this.leaveField())) || this.#hoverToReveal(hovered);
  }

  /** Hovers over what is around a hidden element, as a person opens a menu. */
  async #hoverToReveal(hovered: Set<number>): Promise<boolean> {
    const { page } = this.observer;
    if (!(page instanceof LivePage)) return false;
    const element = closest(page.sought, (each) => page.isVisible(each));
    if (!element || hovered.has(page.keyOf(element)) || hovered.size === MOST_HOVERS) return false;
    hovered.add(page.keyOf(element));
    await this.retrier.act(() => this.pointer.hoverIfPossible({ page, element, subject: "It" }));
    return true;
  }
}
