import { setTimeout } from "node:timers/promises";
import type { CDPSession, Page } from "playwright-core";
import { NAVIGATION_START_MS, TAB_ANSWER_MS } from "../../../common/timings.js";
import { directEvaluators } from "../page-bridge.js";
import { isGone } from "../playwright-internals.js";

export const UNTIL_COMMIT = { waitUntil: "commit", timeout: 0 } as const;

/** One tab, with what Playwright does not tell of it: that it is about to load something, or still is. */
export class BrowserTab {
  /** Goes up with each sign of a navigation. */
  events = 0;
  hasCrashed = false;
  /** Nothing if the tab closed first. */
  readonly protocol: Promise<CDPSession | undefined>;
  readonly #loadingFrames = new Set<string>();
  /** By frame, when a navigation was asked for. */
  readonly #requested = new Map<string, number>();
  readonly #crashListeners = new Set<() => void>();
  #onStay: (() => void) | undefined;

  constructor(
    readonly page: Page,
    onWindowOpen: (url: string) => void,
  ) {
    page.on("crash", () => {
      this.hasCrashed = true;
      for (const listener of this.#crashListeners) listener();
    });
    this.protocol = this.#listen(onWindowOpen).catch(() => undefined);
  }

  get isLoading(): boolean {
    const isStarting = [...this.#requested.values()].some((time) => performance.now() - time < NAVIGATION_START_MS);
    return isStarting || this.#loadingFrames.size > 0;
  }

  /** Stops waiting for what is loading, such as an image that never comes. */
  giveUp(): void {
    this.#loadingFrames.clear();
  }

  /** Resolves once all that the page has announced so far has been heard. */
  async catchUp(): Promise<void> {
    try {
      await (await this.protocol)?.send("Page.enable");
    } catch (error) {
      if (!isGone(error)) throw error;
    }
  }

  /**
   * Resolves once the navigation has ended, well or not: the next look at the page gives a better verdict than
   * Playwright's. It would wait for ever where the visitor answers `beforeunload` by staying.
   */
  navigate(start: (page: Page) => Promise<unknown>): Promise<unknown> {
    return new Promise((resolve) => {
      this.#onStay = () => resolve(undefined);
      start(this.page).then(resolve, resolve);
    });
  }

  /** The id of the entry so many steps from the current one, if there is one. */
  async historyEntryAt(offset: number): Promise<number | undefined> {
    const history = await (await this.protocol)?.send("Page.getNavigationHistory");
    const entry = history?.entries[history.currentIndex + offset];
    return entry?.url === "about:blank" ? undefined : entry?.id;
  }

  /** Frees a tab that a script or a server holds up, so that it can still be pictured and used. */
  async interrupt(): Promise<void> {
    const protocol = await this.protocol;
    if (!protocol) return;
    const answersInTime = (command: Promise<unknown>): Promise<boolean> =>
      Promise.race([command.then(() => true).catch(() => true), setTimeout(TAB_ANSWER_MS, false, { ref: false })]);
    await answersInTime(protocol.send("Page.stopLoading"));
    // Only if a script is running, or it would end the next one.
    if (!(await answersInTime(protocol.send("Page.enable"))))
      await answersInTime(protocol.send("Runtime.terminateExecution"));
    this.#requested.clear();
    this.giveUp();
  }

  /** Chromium never answers in a tab that has crashed. */
  #evaluate(protocol: CDPSession, expression: string): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const onCrash = (): void => reject(new Error("Page crashed"));
      if (this.hasCrashed) return onCrash();
      this.#crashListeners.add(onCrash);
      // Playwright formats the stack of each call, which takes as long as the call itself unless the stack is short.
      queueMicrotask(() => {
        protocol
          .send("Runtime.evaluate", { expression, returnByValue: true, awaitPromise: true, userGesture: true })
          .then(({ result, exceptionDetails: thrown }) =>
            thrown ? reject(new Error(thrown.exception?.description ?? thrown.text)) : resolve(result.value),
          )
          .catch(reject)
          .finally(() => this.#crashListeners.delete(onCrash));
      });
    });
  }

  #stay(): void {
    this.#requested.clear();
    this.giveUp();
    this.#onStay?.();
  }

  async #listen(onWindowOpen: (url: string) => void): Promise<CDPSession> {
    const protocol = await this.page.context().newCDPSession(this.page);
    const noteRequest = (frameId: string, url: string): void => {
      this.events++;
      if (!url.startsWith("javascript:")) this.#requested.set(frameId, performance.now());
    };
    const noteEnd = ({ frameId }: { frameId: string }): boolean => this.#loadingFrames.delete(frameId);
    let isAskingToLeave = false;
    protocol
      .on("Page.frameRequestedNavigation", ({ frameId, url, disposition }) => {
        if (disposition === "currentTab") noteRequest(frameId, url);
      })
      .on("Page.frameScheduledNavigation", ({ frameId, url, delay, reason }) => {
        if (delay === 0 && /refresh/i.test(reason)) noteRequest(frameId, url);
      })
      .on("Page.frameStartedLoading", ({ frameId }) => {
        this.events++;
        this.#requested.delete(frameId);
        this.#loadingFrames.add(frameId);
      })
      .on("Page.frameNavigated", ({ frame }) => this.#requested.delete(frame.id))
      .on("Page.navigatedWithinDocument", ({ frameId }) => this.#requested.delete(frameId))
      .on("Page.frameStoppedLoading", noteEnd)
      .on("Page.frameDetached", noteEnd)
      .on("Page.javascriptDialogOpening", ({ type }) => (isAskingToLeave = type === "beforeunload"))
      .on("Page.javascriptDialogClosed", ({ result }) => {
        if (isAskingToLeave && !result) this.#stay();
      })
      .on("Page.windowOpen", ({ url }) => onWindowOpen(url));
    await protocol.send("Page.enable");
    directEvaluators.set(this.page.mainFrame(), (expression) => this.#evaluate(protocol, expression));
    return protocol;
  }
}
