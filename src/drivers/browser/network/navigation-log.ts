import { setTimeout } from "node:timers/promises";
import type { Page, Request, Response } from "playwright-core";
import { LRUCache } from "lru-cache";
import { REQUEST_NEWS_MS } from "../../../common/timings.js";
import { tooManyRedirects } from "../../../visit/navigation-errors.js";
import type { SessionState } from "../../session-state.js";
import type { Hop } from "../../../visit/view.js";
import type { BrowserWindow } from "../launch/window.js";
import { frameOf, type PendingRequests } from "../waiting/pending-requests.js";
import { hopOf } from "./hops.js";
import { addressOf } from "./records.js";

const FETCHES_KEPT = 50;

/** In one tab. */
interface Navigation {
  /** Its latest hop. */
  request: Request;
  isDone: boolean;
  trail: Hop[];
  /** Set once a step has acted again, so that the tab's next navigation is no hop of this one. */
  hasEnded?: boolean;
}

/** Sorts the browser's requests into navigations, which make the trail, and those of scripts. Both go into the log. */
export class NavigationLog {
  /** The hops that led to the page in front. */
  trail: Hop[] = [];
  /** Goes up with each navigation. */
  events = 0;
  readonly #hops = new WeakMap<Request, Hop>();
  readonly #trails = new WeakMap<Page, Hop[]>();
  /** By address, whether the latest navigation there was a frame's. */
  readonly #isForFrame = new LRUCache<string, boolean>({ max: FETCHES_KEPT });
  /** Since they were last taken, the latest last. */
  #navigations: Navigation[] = [];
  /** Where the last of these hops leads. A navigation there is that hop, and no new one. */
  #expected: { address: string; trail: Hop[]; isStored: boolean } | undefined;
  #fetches: Request[] = [];

  constructor(
    private readonly window: BrowserWindow,
    private readonly state: SessionState,
    private readonly pending: PendingRequests,
  ) {
    window.context
      .on("request", (request) => this.#begin(request))
      .on("response", (response) => this.#noteAnswer(response))
      .on("requestfinished", (request) => this.#end(request))
      .on("requestfailed", (request) => this.#end(request));
  }

  get isNavigating(): boolean {
    return this.#navigations.some(({ request, isDone }) => {
      const frame = frameOf(request);
      return !isDone && (!frame || !(frame.isDetached() || frame.page().isClosed()));
    });
  }

  get hasNavigated(): boolean {
    return this.#navigations.length > 0;
  }

  /** The requests of the page's scripts that have been answered, oldest first. */
  get fetches(): readonly Request[] {
    return this.#fetches;
  }

  /** For a navigation that the proxy is passing on. */
  async isForFrame(url: URL): Promise<boolean> {
    const address = addressOf(url);
    const deadline = performance.now() + REQUEST_NEWS_MS;
    while (this.#isForFrame.get(address) === undefined && performance.now() < deadline) await setTimeout(2);
    return this.#isForFrame.get(address) ?? false;
  }

  /** Fails once a navigation has gone wrong, which the browser may take long to admit. */
  assertNoFault(): void {
    const { config } = this.state;
    for (const { request, trail, hasEnded } of this.#navigations) {
      const fault = this.window.proxy.pages.takeFault(request.url());
      if (fault) {
        // The browser was told 204 if no answer came.
        const hop = this.#hops.get(request);
        if (hop?.status === 204) hop.status = undefined;
        this.#hops.delete(request);
        throw fault;
      }
      if (!hasEnded && trail.length > config.maxRedirects + 1)
        throw tooManyRedirects({ config, trail: trail.slice(0, -1) }, trail.at(-1)!.url);
    }
  }

  /** The next navigation is no hop of the last. */
  endTrail(): void {
    for (const navigation of this.#navigations) navigation.hasEnded = true;
    this.#expected = undefined;
  }

  /** The next navigation to the URL only shows what this trail brought. */
  noteHandover(url: URL, trail: Hop[]): void {
    this.trail = [...trail];
    this.#expected = { address: addressOf(url), trail: this.trail, isStored: true };
  }

  /** Tabs arrive in any order. The one that was opened last belongs in front. */
  orderNewTabs(): void {
    for (const url of this.window.openedUrls.splice(0)) {
      const opened = this.#navigations.findLast(({ trail }) => trail[0] && addressOf(trail[0].url) === addressOf(url));
      const page = opened && pageOf(opened.request);
      if (page) this.window.bringToFront(page);
    }
  }

  /** The last hop in each tab that has navigated since this was last asked. That of the tab in front comes last. */
  takeNavigations(): Request[] {
    const isInFront = ({ request }: Navigation): number => Number(pageOf(request) === this.window.pages.at(-1));
    const taken = this.#navigations.splice(0).sort((a, b) => isInFront(a) - isInFront(b));
    for (const { request, trail } of taken) if (pageOf(request)) this.#trails.set(pageOf(request)!, trail);
    if (taken.length > 1) this.trail = taken.at(-1)!.trail;
    return taken.map(({ request }) => request);
  }

  /** For a tab that is coming to the front again. */
  showTrailOf(page: Page): void {
    this.trail = this.#trails.get(page) ?? [];
  }

  forgetFetches(): void {
    this.#fetches = [];
  }

  /** A script's request, with the redirects that led to it, counts as the last navigation. */
  adopt(last: Request): void {
    this.trail = [];
    for (let request: Request | null = last; request; request = request.redirectedFrom()) {
      this.trail.unshift(this.#hops.get(request) ?? hopOf(request));
    }
  }

  #begin(request: Request): void {
    const frame = frameOf(request);
    const address = addressOf(request.url());
    if (request.isNavigationRequest()) this.#isForFrame.set(address, Boolean(frame?.parentFrame()));
    const isShown = request.isNavigationRequest() && (!frame || this.window.shows(frame));
    if (!isShown) this.pending.noteRequest(request);
    if (!/^(document|fetch|xhr)$/.test(request.resourceType())) return;

    const expected = isShown && this.#expected?.address === address ? this.#expected : undefined;
    const hop = hopOf(request);
    if (expected) this.#expected = undefined;
    if (!expected?.isStored) this.#log(request, hop);
    if (!isShown) return;
    this.events++;
    const earlier = this.#navigations.find(
      (each) => each.request === request.redirectedFrom() || (frame && pageOf(each.request) === frame.page()),
    );
    this.trail = expected?.trail ?? [...(earlier && !earlier.hasEnded ? earlier.trail : []), hop];
    const others = this.#navigations.filter((each) => each !== earlier);
    this.#navigations = [...others, { request, isDone: false, trail: this.trail }];
  }

  #log(request: Request, hop: Hop): void {
    this.#hops.set(request, hop);
    this.state.addToLog(hop);
  }

  #noteAnswer(response: Response): void {
    const request = response.request();
    const { pages, fetches } = this.window.proxy;
    const hop = this.#hops.get(request);
    if (hop) hop.status = response.status();
    if (this.#navigations.some((each) => each.request === request)) {
      pages.keep(request.url());
      this.pending.noteNewPage();
    } else if (hop && !request.isNavigationRequest()) {
      fetches.keep(request.url());
      if (this.#fetches.push(request) > FETCHES_KEPT) this.#fetches.shift();
      this.#noteActionRedirect(response, hop);
    }
  }

  /** Next.js answers a server action's `redirect()` with the new page's content, and names its address in a header. */
  #noteActionRedirect(response: Response, hop: Hop): void {
    const target = response.headers()["x-action-redirect"]?.replace(/;(push|replace)$/, "");
    const url = target ? URL.parse(target, response.url()) : null;
    if (!url) return;
    this.trail = [hop, { method: "GET", url, status: 200 }];
    this.#expected = { address: addressOf(url), trail: this.trail, isStored: false };
  }

  #end(request: Request): void {
    if (request.isNavigationRequest()) this.#isForFrame.delete(addressOf(request.url()));
    const navigation = this.#navigations.find((each) => each.request === request);
    if (!navigation) return;
    navigation.isDone = true;
    if (request.failure()) this.window.proxy.pages.keep(request.url());
  }
}

function pageOf(request: Request): Page | undefined {
  return frameOf(request)?.page();
}
