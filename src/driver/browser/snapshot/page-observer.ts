import { HtmlDriverError } from "../../../common/errors.js";
import type { Details } from "../../../common/message.js";
import { isWebUrl, withoutFragment } from "../../../common/url.js";
import { redirectOf } from "../../../http/redirects.js";
import { isHtml, type Response } from "../../../http/request.js";
import type { BrowserOptions } from "../../../settings.js";
import type { Claim } from "../../driver.js";
import { LoadedPage } from "../../loaded-page.js";
import type { SessionState } from "../../session-state.js";
import type { Hop, Outcome } from "../../view.js";
import { resultOf, scriptedVisit, type NavigationResult } from "../network/navigation-result.js";
import type { Downloads } from "../network/downloads.js";
import type { Snapshot } from "../in-page/copy.js";
import { LivePage } from "./live-page.js";
import type { IdleWaiter } from "../waiting/idle-waiter.js";
import type { NavigationLog } from "../network/navigation-log.js";
import type { PendingRequests } from "../waiting/pending-requests.js";
import type { BrowserWindow } from "../launch/window.js";

const SCRIPT_ERRORS_KEPT = 5;

/** Watches the browser, and turns what it shows into a page, a response and a trail. */
export class PageObserver {
  page: LoadedPage | undefined;
  outcome: Outcome | undefined;
  /** The browser's own page, which a download stands in front of. */
  #shown: { page: LoadedPage; documentId: number } | undefined;
  #scriptErrors: string[] = [];

  constructor(
    private readonly window: BrowserWindow,
    private readonly state: SessionState,
    private readonly options: BrowserOptions,
    private readonly pending: PendingRequests,
    private readonly log: NavigationLog,
    private readonly downloads: Downloads,
    private readonly idleWaiter: IdleWaiter,
  ) {
    window.context.on("weberror", (error) => {
      const { name, message } = error.error();
      const line = name ? `${name}: ${message}` : message;
      this.#scriptErrors = [...new Set([...this.#scriptErrors, line])].slice(-SCRIPT_ERRORS_KEPT);
    });
  }

  get isShowingDownload(): boolean {
    return this.page !== this.#shown?.page;
  }

  get hasPageBehind(): boolean {
    return this.#shown !== undefined;
  }

  /** What may explain a failure. */
  get notes(): Details {
    const { unanswered } = this.pending;
    return {
      "Script errors": this.#scriptErrors.length ? { lines: this.#scriptErrors } : undefined,
      "Waiting for": unanswered.length ? { lines: unanswered } : undefined,
    };
  }

  /** Before a step that leads away from this page. */
  leave(): void {
    this.#scriptErrors = [];
    this.window.switchTo(undefined);
    this.leaveDownload();
  }

  beforeInput(): void {
    this.log.endTrail();
    this.pending.noteGesture();
  }

  afterInput(): void {
    this.idleWaiter.noteInput();
  }

  /** Stops a page that will not finish. */
  async interrupt(): Promise<void> {
    await this.window.tab.interrupt();
    this.log.takeNavigation();
    this.log.endTrail();
  }

  showDownload(outcome: Outcome): void {
    this.page = new LoadedPage(outcome.response, this.state.config);
    this.outcome = outcome;
  }

  leaveDownload(): void {
    if (!this.isShowingDownload) return;
    this.page = this.#shown?.page;
    this.outcome = this.page && { response: this.page.response };
  }

  /** Has the browser show a response that is at hand, without asking the app for it. */
  async present(response: Response, url: URL, trail: Hop[]): Promise<void> {
    const { proxy, tab } = this.window;
    proxy.answerWith({ ...response, request: { ...response.request, url } });
    this.log.noteHandover(url, trail);
    await load(tab.page.goto(url.href, UNTIL_COMMIT));
    // It has only moved to a fragment, or has used its cache.
    if (proxy.hasUnusedAnswer) await load(tab.page.reload(UNTIL_COMMIT));
  }

  /** Waits for the page to be quiet, and takes it in. */
  async look(claim: Claim, signal: AbortSignal): Promise<void> {
    let snapshot = await this.idleWaiter.snapshot(claim, signal);
    const navigation = this.log.takeNavigation();
    const result = navigation && (await resultOf(navigation, this.window.proxy, this.state, this.log));
    if (result?.kind === "download") {
      this.downloads.expect(1);
      snapshot = await this.idleWaiter.snapshot(claim, signal);
    }
    const { response } = result ?? {};
    // A 401 has a page too, which Chromium keeps to itself.
    if (result?.kind === "refused" && response?.status === 401 && response.body.length && isHtml(response)) {
      await this.present(response, response.request.url, this.log.trail);
      return this.look(claim, signal);
    }
    this.#takeIn(JSON.parse(snapshot) as Snapshot, result);
    this.log.endTrail();
    const download = await this.downloads.take();
    if (download) this.showDownload(download);
  }

  #takeIn(snapshot: Snapshot, result: NavigationResult | undefined): void {
    const earlier = this.#shown;
    const isSameDocument = earlier?.documentId === snapshot.documentId;
    const response = isSameDocument ? this.#responseSince(earlier.page, snapshot) : this.#responseFor(snapshot, result);
    const wasInFront = this.page !== undefined && !this.isShowingDownload;
    if (response) {
      const page = this.#pageOf(response, snapshot);
      if (isSameDocument && earlier.page.lastForm)
        page.lastForm = page.counterpartOf(earlier.page.lastForm, earlier.page);
      this.#shown = { page, documentId: snapshot.documentId };
      const isNew = response !== earlier?.page.response;
      if (isNew || wasInFront) this.page = page;
      if (isNew) this.outcome = { response, pending: redirectOf(response) ?? page.refreshRequest };
    }
    if (result?.kind !== "nothing" || !result.response) return;
    this.outcome = { response: result.response };
    this.page ??= new LoadedPage(result.response, this.state.config);
  }

  #responseSince(earlier: LoadedPage, { url }: Snapshot): Response {
    const hasMoved = withoutFragment(new URL(url)) !== withoutFragment(earlier.url);
    return scriptedVisit(this.window.proxy, this.log, new URL(url), hasMoved) ?? earlier.response;
  }

  /** Nothing for the blank page that a window begins with. */
  #responseFor({ loadedFrom }: Snapshot, result: NavigationResult | undefined): Response | undefined {
    this.log.takeFetches();
    if (result?.kind === "refused") return result.response;
    const url = new URL(loadedFrom);
    if (url.protocol === "chrome-error:") {
      if (this.#shown) return this.#shown.page.response;
      throw new HtmlDriverError("network", "The browser could not load the page.");
    }
    const { pages, fetches } = this.window.proxy;
    const recorded = isWebUrl(url) ? (pages.get(url) ?? fetches.get(url))?.response : undefined;
    if (recorded) return recorded;
    if (!this.#shown && url.protocol === "about:") return undefined;
    // A script made this document, or answered for it.
    return {
      request: { method: "GET", url },
      status: 200,
      headers: { "content-type": "text/html" },
      body: Buffer.alloc(0),
    };
  }

  /** What is no HTML is read from its bytes, not from the viewer that Chromium puts around it. */
  #pageOf(response: Response, snapshot: Snapshot): LoadedPage {
    const { config } = this.state;
    const plain = new LoadedPage(response, config);
    if (snapshot.loadedFrom.startsWith("chrome-error:") || (!isHtml(response) && plain.content.kind !== "html")) {
      return plain;
    }
    const page = new LivePage(response, config, snapshot);
    page.runsScripts = this.options.javaScript;
    return page;
  }
}

export const UNTIL_COMMIT = { waitUntil: "commit", timeout: 0 } as const;

/** Playwright's own verdict on a navigation is dropped, as the next look gives a better one. */
export async function load(navigation: Promise<unknown>): Promise<void> {
  await navigation.catch(() => {});
}
