import { setTimeout } from "node:timers/promises";
import { HtmlDriverError } from "../../../common/errors.js";
import { BUSY_COPY_MS, IDLE_POLL_MS, RESTLESS_AFTER_MS, WAIT_LIMITS } from "../../../common/timings.js";
import type { BrowserOptions } from "../../../settings/settings.js";
import type { Claim } from "../../driver.js";
import type { Snapshot } from "../in-page/snapshot.js";
import type { ClickResult } from "../in-page/click-guard.js";
import type { LookResult, Version } from "../in-page/look.js";
import type { Timeline } from "../snapshot/timeline.js";
import { callInPage } from "../page-bridge.js";
import type { Downloads } from "../network/downloads.js";
import type { NavigationLog } from "../network/navigation-log.js";
import type { PendingRequests } from "./pending-requests.js";
import type { BrowserWindow } from "../launch/window.js";

/** An input is "unheard" if no script listens for it. */
export type Effect = "unheard" | void;

/** Waits until the page has finished what it is doing. */
export class IdleWaiter {
  /** What came of the last input, if it was a click that the page was told to expect. */
  clickResult: ClickResult | undefined;
  #lastCause = 0;
  #eventsSeen = -1;
  /** The navigations and loads that the page has been drawn since. Nothing after an input. */
  #drawnAfter: string | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private readonly options: BrowserOptions,
    private readonly log: NavigationLog,
    private readonly pending: PendingRequests,
    private readonly downloads: Downloads,
    private readonly timeline: Timeline,
  ) {}

  /** After something has been done to the page. */
  noteInput(effect: Effect): void {
    this.clickResult = undefined;
    this.#lastCause = performance.now();
    this.#eventsSeen = -1;
    if (effect !== "unheard") this.#drawnAfter = undefined;
  }

  /**
   * Returns the idle page's snapshot, or nothing if the page is still as `known`. A navigation may take until the signal
   * aborts, and all else until `wait`.
   */
  async snapshot(claim: Claim, signal: AbortSignal, known?: Version): Promise<Snapshot | undefined> {
    let lastBusyCopy = performance.now();
    let deadline = performance.now() + this.options.wait;
    for (; ; await setTimeout(IDLE_POLL_MS)) {
      signal.throwIfAborted();
      this.#assertAlive();
      if (!this.log.isNavigating && performance.now() - lastBusyCopy > BUSY_COPY_MS) {
        await this.#copyWhileBusy();
        lastBusyCopy = performance.now();
      }
      if (this.log.isNavigating || (claim === "absence" && this.pending.unanswered.length)) {
        this.#lastCause = performance.now();
        if (this.log.isNavigating) deadline = this.#lastCause + this.options.wait;
        continue;
      }
      const isLate = performance.now() > deadline;
      if (isLate) this.#giveUp();
      else if (this.#isBusy()) continue;
      this.log.orderNewTabs();
      const result = await this.#look(claim, isLate, known);
      if (!result) continue;
      this.log.assertNoFault();
      return result.snapshot ? this.timeline.add(result.snapshot, true) : undefined;
    }
  }

  async #copyWhileBusy(): Promise<void> {
    if (!this.options.javaScript) return;
    const snapshot = await callInPage(this.window.frame, "copyWhileBusy", this.timeline.version, this.pending.isBusy);
    if (snapshot) this.timeline.add(snapshot, false);
    else this.timeline.noteNoChange();
  }

  async #look(claim: Claim, isLate: boolean, known: Version | undefined): Promise<LookResult | undefined> {
    const { horizon, stillness, pause } = WAIT_LIMITS[claim];
    const { frame, tab } = this.window;
    const runsScripts = this.options.javaScript;
    const sinceCause = performance.now() - Math.max(this.#lastCause, this.pending.lastEnd);
    if (runsScripts && !isLate && performance.now() - this.pending.lastLoadEnd < pause) return undefined;
    const isEarly = runsScripts && sinceCause < pause;
    const limits = isLate ? undefined : { horizon, stillness: sinceCause < RESTLESS_AFTER_MS ? stillness : 0, isEarly };

    const events = this.#events();
    const loads = this.#loads();
    const awaitsFrame = events !== this.#eventsSeen && (known || loads === this.#drawnAfter ? "if-needed" : true);
    const result = await callInPage(frame, "look", {
      runsScripts,
      limits,
      known,
      latest: this.timeline.version,
      awaitsFrame,
    });
    if (result && awaitsFrame) this.#drawnAfter = loads;
    // The main frame answers on the connection that brings its events, and so after them.
    if (frame.parentFrame()) await tab.catchUp();
    this.downloads.expect(result?.downloads ?? 0);
    this.clickResult ??= result?.click;
    // A script's request that began and ended meanwhile has had all its effects, unless they wait for a frame or a pause.
    const isOver = result?.isDrawn === true && !pause && loads === this.#loads();
    const isDisturbed = !isLate && ((events !== this.#events() && !isOver) || this.#isBusy());
    if (!result?.isIdle || frame !== this.window.frame) return undefined;
    if (isDisturbed || this.log.isNavigating) {
      // So that its tree need not be copied again.
      if (result.snapshot) this.timeline.add(result.snapshot, false);
      return undefined;
    }
    this.#eventsSeen = this.#events();
    return result;
  }

  /** Changes with each navigation, and each script or sheet that comes. */
  #loads(): string {
    return [this.window.tab.events, this.log.events, this.pending.lastLoadEnd].join();
  }

  #events(): number {
    return this.window.tab.events + this.log.events + this.pending.events;
  }

  #isBusy(): boolean {
    const { tab, comingTabs } = this.window;
    return tab.isLoading || comingTabs > 0 || this.pending.isBusy || this.downloads.isComing;
  }

  #giveUp(): void {
    this.window.tab.giveUp();
    this.window.comingTabs = 0;
    this.pending.giveUp();
  }

  #assertAlive(): void {
    const { window, log } = this;
    if (window.tab.hasCrashed) throw pageCrashed();
    log.assertNoFault();
    // A frame that takes the whole page elsewhere leaves one there.
    if (window.hasLostFrame && log.hasNavigated) window.switchTo(undefined);
  }
}

export function pageCrashed(): HtmlDriverError {
  return new HtmlDriverError("browser", "The page has crashed the browser's tab.");
}
