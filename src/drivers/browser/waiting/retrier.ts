import { setTimeout } from "node:timers/promises";
import { HtmlDriverError, messageOf } from "../../../common/errors.js";
import { FRESH_SNAPSHOT_MS, RETRY_MS } from "../../../common/timings.js";
import type { BrowserOptions } from "../../../settings/settings.js";
import type { Claim } from "../../driver.js";
import type { SessionState } from "../../session-state.js";
import type { BrowserWindow } from "../launch/window.js";
import { CookieBridge } from "../network/cookies.js";
import { isGone } from "../playwright-internals.js";
import type { PageObserver } from "../snapshot/page-observer.js";
import type { ScriptErrors } from "../snapshot/script-errors.js";
import type { Timeline } from "../snapshot/timeline.js";
import { pageCrashed } from "./idle-waiter.js";
import type { PendingRequests } from "./pending-requests.js";

/** Failures that a script could yet put right. */
const PASSING = new Set([
  "missing",
  "hidden",
  "disabled",
  "read-only",
  "ambiguous",
  "letter-case",
  "mismatch",
  "invalid",
]);
/** Failures that may leave the page loading, or running, for ever. */
const UNFINISHED = new Set(["timeout", "redirect", "network", "too-large", "certificate", "app"]);

/** Tries something that may put a failure right. False once there is nothing new to try. */
export type Remedy = (failure: HtmlDriverError) => Promise<boolean>;

/** Runs work on the browser: within `timeout`, on an idle page, and again for as long as it may yet succeed. */
export class Retrier {
  /** Set once a test has Playwright's page, through which it can change anything at any time. */
  isShared = false;
  readonly #cookies: CookieBridge;
  #lookedAt = -Infinity;

  constructor(
    private readonly window: BrowserWindow,
    private readonly state: SessionState,
    private readonly options: BrowserOptions,
    private readonly observer: PageObserver,
    private readonly pending: PendingRequests,
    private readonly timeline: Timeline,
    private readonly scriptErrors: ScriptErrors,
  ) {
    this.#cookies = new CookieBridge(window.context, state.client.cookieJar, state.secrets);
  }

  /** Brings the page and the cookies up to date. */
  async look(claim: Claim = "presence"): Promise<void> {
    await this.guarded((signal) => this.#look(claim, signal));
    this.scriptErrors.assertNone();
  }

  /** Does something to the page, and waits for all that follows from it. The action may return an `Effect`. */
  async act(action: () => Promise<unknown>): Promise<void> {
    await this.guarded(async (signal) => {
      this.observer.beforeInput();
      this.observer.afterInput((await action()) === "unheard" ? "unheard" : undefined);
      this.timeline.clear();
      await this.#look("presence", signal);
    });
    this.scriptErrors.assertNone();
  }

  /** As `act`, for what comes before an action and seldom changes the page. Returns whether `step` did anything. */
  async prepare(step: () => Promise<boolean>): Promise<boolean> {
    let hasActed = false;
    await this.guarded(async (signal) => {
      this.observer.beforeInput();
      hasActed = await step();
      if (!hasActed) return;
      this.observer.afterInput();
      await this.observer.look("presence", signal, { unlessUnchanged: true });
    });
    return hasActed;
  }

  /** Runs `attempt` on a fresh page until it does not fail, or `wait` is over. */
  async retry<T>(claim: Claim, attempt: () => T | Promise<T>, remedy?: Remedy): Promise<T> {
    if (claim === "absence" || !this.#isFresh()) await this.look(claim);
    const { options, pending, window } = this;
    const start = performance.now();
    let deadline = start + (options.javaScript ? options.wait : 0);
    for (;;) {
      try {
        if (window.hasLostFrame) throw frameLost();
        return await attempt();
      } catch (error) {
        if (!(error instanceof HtmlDriverError) || !PASSING.has(error.reason)) throw error;
        if (await remedy?.(error)) continue;
        // A slow answer gets as long as a slow page would.
        const mayYetCome = pending.unanswered.length > 0 && performance.now() < start + this.state.config.timeout;
        if (mayYetCome) deadline = Math.max(deadline, performance.now() + RETRY_MS * 2);
        if (performance.now() >= deadline) throw error;
      }
      await setTimeout(RETRY_MS);
      await this.look(claim);
    }
  }

  /** Gives up on the work at `timeout`, as Playwright's calls would wait for ever on a script that never ends. */
  async guarded(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.#lookedAt = -Infinity;
    try {
      await this.state.withDeadline(
        (signal) =>
          new Promise((resolve, reject) => {
            signal.addEventListener("abort", () => reject(signal.reason as Error));
            this.#cookies
              .toBrowser()
              .then(() => work(signal))
              .then(resolve, reject);
          }),
      );
    } catch (error) {
      if (!(error instanceof HtmlDriverError)) throw explainCollapse(error);
      if (!UNFINISHED.has(error.reason)) throw error;
      // As things stand now, since stopping the page ends its requests, which its scripts take for errors.
      const failure = new HtmlDriverError(error.reason, error.summary, { ...error.details, ...this.observer.notes });
      await this.observer.interrupt();
      throw failure;
    }
  }

  async #look(claim: Claim, signal: AbortSignal): Promise<void> {
    await this.observer.look(claim, signal);
    await this.#cookies.toJar();
    this.#lookedAt = performance.now();
  }

  #isFresh(): boolean {
    return !this.isShared && performance.now() - this.#lookedAt < FRESH_SNAPSHOT_MS;
  }
}

function frameLost(): HtmlDriverError {
  return new HtmlDriverError("missing", "The frame is no longer on the page. Use: I switch to the main page.");
}

function explainCollapse(error: unknown): unknown {
  if (/(Target|Page) crashed/i.test(messageOf(error))) return pageCrashed();
  return isGone(error) ? new HtmlDriverError("browser", "The browser has closed or crashed.") : error;
}
