import type { Request, Response } from "playwright-core";
import { HIDDEN, SECRET_NAME } from "../../../common/secrets.js";
import { tooManyRedirects } from "../../navigation-errors.js";
import type { SessionState } from "../../session-state.js";
import type { Hop } from "../../view.js";
import { addressOf } from "./records.js";
import { frameOf, type PendingRequests } from "../waiting/pending-requests.js";
import type { BrowserWindow } from "../launch/window.js";

const FETCHES_KEPT = 50;
const MULTIPART_FIELD = /; name="(.*?)"(?:; filename="(.*?)"\r\n|\r\n\r\n([^]*?)\r\n--)/g;

/** Sorts the browser's requests into navigations, which make the trail, and those of scripts. Both go into the log. */
export class NavigationLog {
  trail: Hop[] = [];
  /** Goes up with each navigation. */
  events = 0;
  readonly #hops = new WeakMap<Request, Hop>();
  #startsNewTrail = true;
  #handedOver: string | undefined;
  #navigation: { request: Request; isDone: boolean } | undefined;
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
    if (!this.#navigation || this.#navigation.isDone) return false;
    const frame = frameOf(this.#navigation.request);
    return !frame || !(frame.isDetached() || frame.page().isClosed());
  }

  get hasNavigated(): boolean {
    return this.#navigation !== undefined;
  }

  /** Fails once the navigation has gone wrong, which the browser may take long to admit. */
  assertNoFault(): void {
    const { config } = this.state;
    const fault = this.#navigation && this.window.proxy.pages.takeFault(this.#navigation.request.url());
    if (fault) {
      // The browser was told 204 if no answer came.
      const hop = this.#hops.get(this.#navigation!.request);
      if (hop?.status === 204) hop.status = undefined;
      this.#hops.delete(this.#navigation!.request);
      throw fault;
    }
    if (this.#startsNewTrail || this.trail.length <= config.maxRedirects + 1) return;
    throw tooManyRedirects({ config, trail: this.trail.slice(0, -1) }, this.trail.at(-1)!.url);
  }

  /** The next navigation is no hop of the last. */
  endTrail(): void {
    this.#startsNewTrail = true;
  }

  /** The next navigation to the URL only shows what this trail brought. */
  noteHandover(url: URL, trail: Hop[]): void {
    this.trail = [...trail];
    this.#startsNewTrail = false;
    this.#handedOver = addressOf(url);
  }

  /** The last hop of the navigation that has happened since this was last asked, if one has. */
  takeNavigation(): Request | undefined {
    const request = this.#navigation?.request;
    this.#navigation = undefined;
    return request;
  }

  takeFetches(): Request[] {
    return this.#fetches.splice(0);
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
    const isNavigation = request.isNavigationRequest() && (!frame || this.window.shows(frame));
    if (isNavigation) {
      this.events++;
      this.#navigation = { request, isDone: false };
    } else this.pending.noteRequest(request);
    if (isNavigation && this.#handedOver === addressOf(request.url())) {
      this.#handedOver = undefined;
      return;
    }
    if (!/^(document|fetch|xhr)$/.test(request.resourceType())) return;

    const hop = hopOf(request);
    this.#hops.set(request, hop);
    this.state.addToLog(hop);
    if (!isNavigation) return;
    this.trail = this.#startsNewTrail ? [hop] : [...this.trail, hop];
    this.#startsNewTrail = false;
  }

  #noteAnswer(response: Response): void {
    const request = response.request();
    const hop = this.#hops.get(request);
    if (hop) hop.status = response.status();
    if (request === this.#navigation?.request) this.pending.noteNewPage();
    else if (hop && !request.isNavigationRequest() && this.#fetches.push(request) > FETCHES_KEPT) this.#fetches.shift();
  }

  #end(request: Request): void {
    if (request === this.#navigation?.request) this.#navigation.isDone = true;
  }
}

function hopOf(request: Request): Hop {
  const fields = fieldsIn(request.postData() ?? "", request.headers()["content-type"] ?? "");
  return {
    method: request.method(),
    url: new URL(request.url()),
    fields: fields.map(([name, value]) => [name, SECRET_NAME.test(name) ? HIDDEN : value]),
  };
}

function fieldsIn(body: string, contentType: string): [string, string][] {
  if (contentType.startsWith("application/x-www-form-urlencoded")) return [...new URLSearchParams(body)];
  if (!contentType.startsWith("multipart/form-data")) return [];
  return [...body.matchAll(MULTIPART_FIELD)].map(([, name = "", filename, value = ""]) => [name, filename ?? value]);
}
