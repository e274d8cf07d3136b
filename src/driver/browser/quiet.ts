import { setTimeout } from "node:timers/promises";
import { HtmlDriverError } from "../../common/errors.js";
import type { BrowserOptions } from "../../settings.js";
import type { Claim } from "../driver.js";
import { ask } from "./agent.js";
import type { Downloads } from "./downloads.js";
import type { Requests } from "./requests.js";
import type { Traffic } from "./traffic.js";
import type { BrowserWindow } from "./window.js";

/**
 * What each kind of claim waits for. A notice that a timer takes away must still be there to be seen, so only absence
 * waits for long timers. It alone also allows a pause for work that cannot be watched, such as a worker's.
 */
const PATIENCE = {
  presence: { horizon: 1000, stillness: 50, pause: 0 },
  absence: { horizon: 3000, stillness: 100, pause: 200 },
};
/** A DOM that is still changing this long after its cause is a clock or an animation. */
const RESTLESS_AFTER_MS = 500;
const POLL_MS = 5;

/** Waits until the page has finished what it is doing. */
export class Quiet {
  #lastCause = 0;
  #eventsSeen = -1;

  constructor(
    readonly window: BrowserWindow,
    readonly options: BrowserOptions,
    readonly requests: Requests,
    readonly traffic: Traffic,
    readonly downloads: Downloads,
  ) {}

  /** After something has been done to the page. */
  noteInput(): void {
    this.#lastCause = performance.now();
    this.#eventsSeen = -1;
  }

  /** Returns the quiet page's snapshot. A navigation may take until the signal aborts, and all else until `wait`. */
  async snapshot(claim: Claim, signal: AbortSignal): Promise<string> {
    let deadline = performance.now() + this.options.wait;
    for (; ; await setTimeout(POLL_MS)) {
      signal.throwIfAborted();
      this.#assertAlive();
      if (this.requests.isNavigating || (claim === "absence" && this.traffic.unanswered.length)) {
        this.#lastCause = performance.now();
        if (this.requests.isNavigating) deadline = this.#lastCause + this.options.wait;
        continue;
      }
      const isLate = performance.now() > deadline;
      if (isLate) this.#giveUp();
      else if (this.#isBusy()) continue;
      const snapshot = await this.#look(claim, isLate);
      if (!snapshot) continue;
      this.requests.assertNoFault();
      return snapshot;
    }
  }

  async #look(claim: Claim, isLate: boolean): Promise<string | undefined> {
    const { horizon, stillness, pause } = PATIENCE[claim];
    const { frame, tab } = this.window;
    const runsScripts = this.options.javaScript;
    const sinceCause = performance.now() - Math.max(this.#lastCause, this.traffic.lastEnd);
    if (runsScripts && !isLate && sinceCause < pause) return undefined;
    const patience = isLate ? undefined : { horizon, stillness: sinceCause < RESTLESS_AFTER_MS ? stillness : 0 };

    const events = this.#events();
    const sight = await ask(frame, "look", { runsScripts, patience, awaitsFrame: events !== this.#eventsSeen });
    await tab.catchUp();
    this.downloads.expect(sight?.downloads ?? 0);
    const isDisturbed = !isLate && (events !== this.#events() || this.#isBusy());
    if (!sight?.snapshot || isDisturbed || this.requests.isNavigating || frame !== this.window.frame) return undefined;
    this.#eventsSeen = events;
    return sight.snapshot;
  }

  #events(): number {
    return this.window.tab.events + this.requests.events + this.traffic.events;
  }

  #isBusy(): boolean {
    const { tab, comingTabs } = this.window;
    return tab.isLoading || comingTabs > 0 || this.traffic.isBusy || this.downloads.isComing;
  }

  #giveUp(): void {
    this.window.tab.giveUp();
    this.window.comingTabs = 0;
    this.traffic.giveUp();
  }

  #assertAlive(): void {
    const { window, requests } = this;
    if (window.tab.hasCrashed) throw pageCrashed();
    requests.assertNoFault();
    // A frame that takes the whole page elsewhere leaves one there.
    if (window.hasLostFrame && requests.hasNavigated) window.switchTo(undefined);
  }
}

export function pageCrashed(): HtmlDriverError {
  return new HtmlDriverError("browser", "The page has crashed the browser's tab.");
}
