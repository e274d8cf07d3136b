import type { Element } from "domhandler";
import { cached } from "../../../common/collections.js";
import { HtmlDriverError } from "../../../common/errors.js";
import type { Details } from "../../../common/message.js";
import { isWebUrl, withoutFragment } from "../../../common/url.js";
import { redirectOf } from "../../../http/redirects.js";
import { isHtml, type Response } from "../../../http/request.js";
import type { BrowserOptions } from "../../../settings/settings.js";
import type { Claim } from "../../driver.js";
import { LoadedPage } from "../../../visit/loaded-page.js";
import type { SessionState } from "../../session-state.js";
import type { Hop, Outcome } from "../../../visit/view.js";
import { resultOf, scriptedVisit, type NavigationResult } from "../network/navigation-result.js";
import type { Downloads } from "../network/downloads.js";
import type { Snapshot } from "../in-page/snapshot.js";
import { UNTIL_COMMIT } from "../launch/tab.js";
import { isFrameShown } from "../page-bridge.js";
import type { ScriptErrors } from "./script-errors.js";
import { LivePage } from "./live-page.js";
import type { Effect, IdleWaiter } from "../waiting/idle-waiter.js";
import type { NavigationLog } from "../network/navigation-log.js";
import type { PendingRequests } from "../waiting/pending-requests.js";
import type { BrowserWindow } from "../launch/window.js";

/** Watches the browser, and turns what it shows into a page, a response and a trail. */
export class PageObserver {
  page: LoadedPage | undefined;
  outcome: Outcome | undefined;
  /** The browser's own page, which a download stands in front of. */
  #shown: { page: LoadedPage; documentId: number } | undefined;
  readonly #earlierPages = new WeakMap<Snapshot, LoadedPage>();
  #beforeFocus: LivePage | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private readonly state: SessionState,
    private readonly options: BrowserOptions,
    private readonly pending: PendingRequests,
    private readonly log: NavigationLog,
    private readonly downloads: Downloads,
    private readonly idleWaiter: IdleWaiter,
    private readonly scriptErrors: ScriptErrors,
  ) {}

  get isShowingDownload(): boolean {
    return this.page !== this.#shown?.page;
  }

  get hasPageBehind(): boolean {
    return this.#shown !== undefined;
  }

  get clickResult(): IdleWaiter["clickResult"] {
    return this.idleWaiter.clickResult;
  }

  /** What may explain a failure. */
  get notes(): Details {
    const { unanswered } = this.pending;
    return {
      ...this.scriptErrors.notes,
      "Waiting for": unanswered.length ? { lines: unanswered } : undefined,
    };
  }

  /** Before a step that leads away from this page. */
  leave(): void {
    this.scriptErrors.clear();
    this.window.switchTo(undefined);
    this.leaveDownload();
  }

  beforeInput(): void {
    this.log.endTrail();
    this.pending.noteGesture();
  }

  afterInput(effect: Effect): void {
    this.idleWaiter.noteInput(effect);
  }

  /** Stops a page that will not finish. */
  async interrupt(): Promise<void> {
    await this.window.tab.interrupt();
    this.log.takeNavigations();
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

  /** Has the browser show a response that the session has already, without asking the app for it. */
  async present(response: Response, url: URL, trail: Hop[]): Promise<void> {
    const { proxy, tab } = this.window;
    proxy.answerWith({ ...response, request: { ...response.request, url } });
    this.log.noteHandover(url, trail);
    await tab.navigate((page) => page.goto(url.href, UNTIL_COMMIT));
    // It has only moved to a fragment, or has used its cache.
    if (proxy.hasUnusedAnswer) await tab.navigate((page) => page.reload(UNTIL_COMMIT));
  }

  /** Waits for the page to be idle, and takes it in. With `unlessUnchanged`, a DOM that is as it was is not read again. */
  async look(claim: Claim, signal: AbortSignal, { unlessUnchanged = false } = {}): Promise<void> {
    const known = unlessUnchanged && this.page instanceof LivePage ? this.page.version : undefined;
    let snapshot = await this.idleWaiter.snapshot(claim, signal, known);
    if (!snapshot && !this.log.hasNavigated) return;
    const results = await this.#navigationResults();
    const files = results.filter(({ kind }) => kind === "download").length;
    this.downloads.expect(files);
    if (files || !snapshot) snapshot = (await this.idleWaiter.snapshot(claim, signal))!;
    const result = results.at(-1);
    const { response } = result ?? {};
    // A 401 has a page too, which Chromium keeps to itself.
    if (result?.kind === "refused" && response?.status === 401 && response.body.length && isHtml(response)) {
      await this.present(response, response.request.url, this.log.trail);
      return this.look(claim, signal);
    }
    this.#takeIn((await isFrameShown(this.window.frame)) ? snapshot : asHidden(snapshot), result);
    this.log.endTrail();
    const downloads = await this.downloads.take();
    if (downloads.length) this.showDownload({ ...downloads.at(-1)!, downloads });
  }

  /** Runs a check on the page as it was earlier. */
  asOf<T>(earlier: LoadedPage | Snapshot, read: () => T): T {
    const { page } = this;
    this.page =
      earlier instanceof LoadedPage
        ? earlier
        : cached(this.#earlierPages, earlier, () => this.#pageOf(page!.response, earlier));
    try {
      return read();
    } finally {
      this.page = page;
    }
  }

  /** Whether the element has come into view since the focus went where it is, as a field's suggestions do. */
  cameWithFocus(element: Element, page: LivePage): boolean {
    const earlier = this.#beforeFocus;
    const same = earlier?.sameAs(element, page);
    return !same || !earlier!.isVisible(same) || earlier!.isObstructed(same);
  }

  async #navigationResults(): Promise<NavigationResult[]> {
    const results: NavigationResult[] = [];
    for (const request of this.log.takeNavigations())
      results.push(await resultOf(request, this.window.proxy, this.state, this.log));
    return results;
  }

  #noteFocus(page: LivePage, earlier: LoadedPage | undefined): void {
    if (!(earlier instanceof LivePage) || !page.continues(earlier)) this.#beforeFocus = page;
    else if (!page.focused || earlier.sameAs(page.focused, page) !== earlier.focused || !earlier.focused)
      this.#beforeFocus = earlier;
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
      if (page instanceof LivePage) this.#noteFocus(page, earlier?.page);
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
    this.log.forgetFetches();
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
    if (this.options.javaScript) page.capabilities.scripts = "real";
    return page;
  }
}

/** A frame's own document cannot tell that the frame is hidden. */
function asHidden(snapshot: Snapshot): Snapshot {
  const { number, root, shapes } = snapshot.tree;
  if (!root) return snapshot;
  const hidden = { ...shapes[root[1]]!, style: { display: "none" } };
  return {
    ...snapshot,
    tree: { number, root: root.with(1, shapes.length) as typeof root, shapes: [...shapes, hidden] },
  };
}
