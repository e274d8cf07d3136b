import { HtmlDriverError } from "../../common/errors.js";
import type { Details } from "../../common/message.js";
import { isWebUrl, withoutFragment } from "../../common/url.js";
import { redirectOf } from "../../http/redirects.js";
import { isHtml, type Response } from "../../http/request.js";
import type { BrowserOptions } from "../../settings.js";
import type { Claim } from "../driver.js";
import { LoadedPage } from "../loaded-page.js";
import type { Profile } from "../profile.js";
import type { Hop, Outcome } from "../view.js";
import { arrivalOf, scriptedVisit, type Arrival } from "./arrivals.js";
import { Downloads } from "./downloads.js";
import type { Snapshot } from "./in-page/copy.js";
import { LivePage } from "./live-page.js";
import { Quiet } from "./quiet.js";
import { Requests } from "./requests.js";
import { Traffic } from "./traffic.js";
import type { BrowserWindow } from "./window.js";

const SCRIPT_ERRORS_KEPT = 5;

/** Watches the browser, and turns what it shows into a page, a response and a trail. */
export class Lookout {
  page: LoadedPage | undefined;
  outcome: Outcome | undefined;
  readonly traffic: Traffic;
  readonly requests: Requests;
  readonly downloads: Downloads;
  readonly quiet: Quiet;
  /** The browser's own page, which a download stands in front of. */
  #shown: { page: LoadedPage; documentId: number } | undefined;
  #scriptErrors: string[] = [];

  constructor(
    readonly window: BrowserWindow,
    readonly profile: Profile,
    readonly options: BrowserOptions,
  ) {
    this.traffic = new Traffic(window);
    this.requests = new Requests(window, profile, this.traffic);
    this.downloads = new Downloads(window, profile.config.maxResponseBytes);
    this.quiet = new Quiet(window, options, this.requests, this.traffic, this.downloads);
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
    const { unanswered } = this.traffic;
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

  showDownload(outcome: Outcome): void {
    this.page = new LoadedPage(outcome.response, this.profile.config);
    this.outcome = outcome;
  }

  leaveDownload(): void {
    if (!this.isShowingDownload) return;
    this.page = this.#shown?.page;
    this.outcome = this.page && { response: this.page.response };
  }

  /** Has the browser show a response that is at hand, without asking the app for it. */
  async present(response: Response, url: URL, trail: Hop[]): Promise<void> {
    const { gateway, tab } = this.window;
    gateway.answerWith({ ...response, request: { ...response.request, url } });
    this.requests.noteHandover(url, trail);
    await load(tab.page.goto(url.href, UNTIL_COMMIT));
    // It has only moved to a fragment, or has used its cache.
    if (gateway.hasUnusedAnswer) await load(tab.page.reload(UNTIL_COMMIT));
  }

  /** Waits for the page to be quiet, and takes it in. */
  async look(claim: Claim, signal: AbortSignal): Promise<void> {
    let snapshot = await this.quiet.snapshot(claim, signal);
    const navigation = this.requests.takeNavigation();
    const arrival = navigation && (await arrivalOf(navigation, this.window.gateway, this.profile, this.requests));
    if (arrival?.kind === "download") {
      this.downloads.expect(1);
      snapshot = await this.quiet.snapshot(claim, signal);
    }
    const { response } = arrival ?? {};
    // A 401 has a page too, which Chromium keeps to itself.
    if (arrival?.kind === "refused" && response?.status === 401 && response.body.length && isHtml(response)) {
      await this.present(response, response.request.url, this.requests.trail);
      return this.look(claim, signal);
    }
    this.#takeIn(JSON.parse(snapshot) as Snapshot, arrival);
    this.requests.endTrail();
    const download = await this.downloads.take();
    if (download) this.showDownload(download);
  }

  #takeIn(snapshot: Snapshot, arrival: Arrival | undefined): void {
    const earlier = this.#shown;
    const isSameDocument = earlier?.documentId === snapshot.documentId;
    const response = isSameDocument
      ? this.#responseSince(earlier.page, snapshot)
      : this.#responseFor(snapshot, arrival);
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
    if (arrival?.kind !== "nothing" || !arrival.response) return;
    this.outcome = { response: arrival.response };
    this.page ??= new LoadedPage(arrival.response, this.profile.config);
  }

  #responseSince(earlier: LoadedPage, { url }: Snapshot): Response {
    const hasMoved = withoutFragment(new URL(url)) !== withoutFragment(earlier.url);
    return scriptedVisit(this.window.gateway, this.requests, new URL(url), hasMoved) ?? earlier.response;
  }

  /** Nothing for the blank page that a window begins with. */
  #responseFor({ loadedFrom }: Snapshot, arrival: Arrival | undefined): Response | undefined {
    this.requests.takeFetches();
    if (arrival?.kind === "refused") return arrival.response;
    const url = new URL(loadedFrom);
    if (url.protocol === "chrome-error:") {
      if (this.#shown) return this.#shown.page.response;
      throw new HtmlDriverError("network", "The browser could not load the page.");
    }
    const { pages, fetches } = this.window.gateway;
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
    const { config } = this.profile;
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
