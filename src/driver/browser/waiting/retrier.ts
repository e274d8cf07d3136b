import { setTimeout } from "node:timers/promises";
import { closest } from "../../../common/dom.js";
import { HtmlDriverError, messageOf } from "../../../common/errors.js";
import type { Claim } from "../../driver.js";
import type { SessionState } from "../../session-state.js";
import type { BrowserOptions } from "../../../settings.js";
import type { BrowserWindow } from "../launch/window.js";
import type { PendingRequests } from "./pending-requests.js";
import { isGone } from "../page-bridge.js";
import { CookieBridge } from "../network/cookies.js";
import type { Input } from "../input/input.js";
import { LivePage } from "../snapshot/live-page.js";
import type { PageObserver } from "../snapshot/page-observer.js";
import { pageCrashed } from "./idle-waiter.js";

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
const RETRY_MS = 50;
const MOST_HOVERS = 5;
/** A snapshot this young is as good as a new one, which would be as old by the time it was read. */
const FRESH_MS = 20;
/** Failures that may leave the page loading, or running, for ever. */
const UNFINISHED = new Set(["timeout", "redirect", "network", "too-large", "certificate", "app"]);

/** Runs work on the browser: within `timeout`, on a quiet page, and again for as long as it may yet succeed. */
export class Retrier {
  /** Set once a test has Playwright's page, through which it can change anything at any time. */
  isShared = false;
  readonly #cookies: CookieBridge;
  #lookedAt = -Infinity;

  constructor(
    private readonly window: BrowserWindow,
    private readonly observer: PageObserver,
    private readonly pending: PendingRequests,
    private readonly options: BrowserOptions,
    private readonly input: Input,
    private readonly state: SessionState,
  ) {
    this.#cookies = new CookieBridge(window.context, state.client.cookieJar, state.secrets);
  }

  /** Brings the page and the cookies up to date. */
  look(claim: Claim = "presence"): Promise<void> {
    return this.guarded((signal) => this.#look(claim, signal));
  }

  /** Does something to the page, and waits for all that follows from it. */
  async act(action: () => Promise<void>): Promise<void> {
    await this.guarded((signal) => this.#begin(action).then(() => this.#look("presence", signal)));
  }

  /**
   * `read` runs on a fresh page until it does not fail. It may return something to do to that page, which is done as by
   * `act`, and is tried again too if it could not begin.
   */
  async retry(claim: Claim, read: () => (() => Promise<void>) | void): Promise<void> {
    if (claim === "absence" || !this.#isFresh()) await this.look(claim);
    const { options, pending, window } = this;
    const start = performance.now();
    let deadline = start + (options.javaScript ? options.wait : 0);
    const hovered = new Set<number>();
    for (;;) {
      let action: (() => Promise<void>) | void = undefined;
      try {
        if (window.hasLostFrame) throw frameLost();
        action = read();
        if (!action) return;
        await this.guarded(() => this.#begin(action!));
        break;
      } catch (error) {
        if (!(error instanceof HtmlDriverError) || !PASSING.has(error.reason)) throw error;
        if (await this.#hoverToReveal(hovered)) continue;
        // A slow answer gets as long as a slow page would.
        const mayYetCome = pending.unanswered.length > 0 && performance.now() < start + this.state.config.timeout;
        if (mayYetCome) deadline = Math.max(deadline, performance.now() + RETRY_MS * 2);
        if (performance.now() >= deadline) {
          // The snapshot holds a change that the real page never got.
          if (action) await this.look();
          throw error;
        }
      }
      await this.guarded((signal) => setTimeout(RETRY_MS).then(() => this.#look(claim, signal)));
    }
    await this.look();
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

  /** Hovers over what is around a hidden element, as a person opens a menu. False once there is nothing new to try. */
  async #hoverToReveal(hovered: Set<number>): Promise<boolean> {
    const { page } = this.observer;
    if (!(page instanceof LivePage)) return false;
    const around = closest(page.sought, (element) => page.isVisible(element));
    if (!around || hovered.has(page.keyOf(around)) || hovered.size === MOST_HOVERS) return false;
    hovered.add(page.keyOf(around));
    await this.act(() => this.input.hoverIfPossible(page.keyOf(around)));
    return true;
  }

  async #begin(action: () => Promise<void>): Promise<void> {
    this.observer.beforeInput();
    await action();
    this.observer.afterInput();
  }

  async #look(claim: Claim, signal: AbortSignal): Promise<void> {
    await this.observer.look(claim, signal);
    await this.#cookies.toJar();
    this.#lookedAt = performance.now();
  }

  #isFresh(): boolean {
    return !this.isShared && performance.now() - this.#lookedAt < FRESH_MS;
  }
}

function frameLost(): HtmlDriverError {
  return new HtmlDriverError("missing", "The frame is no longer on the page. Use: I switch to the main page.");
}

function explainCollapse(error: unknown): unknown {
  if (/(Target|Page) crashed/i.test(messageOf(error))) return pageCrashed();
  return isGone(error) ? new HtmlDriverError("browser", "The browser has closed or crashed.") : error;
}
