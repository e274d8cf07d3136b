import type { Page, Request, Response, WebSocket } from "playwright-core";
import { POLLING_AFTER_MS, SOCKET_MS, STREAM_MS } from "../../../common/timings.js";
import type { BrowserWindow } from "../launch/window.js";

/** What can change a page when it comes. Images, fonts and beacons cannot. */
const AWAITED_TYPES = new Set(["fetch", "xhr", "eventsource", "script", "stylesheet", "document"]);

interface Pending {
  label: string;
  /** Made after a gesture, by the page that got the gesture. */
  isCaused: boolean;
  until: number;
  isOverdue?: true;
}

/** The requests of a page's scripts that are worth waiting for. */
export class PendingRequests {
  /** Goes up with each such request. */
  events = 0;
  lastEnd = 0;
  /** When a script or a style sheet last came. The page takes it in some time after that, and does not say when. */
  lastLoadEnd = -Infinity;
  readonly #pending = new Map<Request | WebSocket, Pending>();
  /** Since the last gesture, by `likenessOf`. */
  readonly #repeats = new Map<string, { since: number; count: number }>();
  readonly #polls = new Set<string>();
  /** Labels of requests that the page made unasked, and that outlasted the wait. */
  readonly #longPolls = new Set<string>();
  #hasHadGesture = false;

  constructor({ context, pages }: BrowserWindow) {
    const watchSockets = (page: Page): unknown => page.on("websocket", (socket) => this.#watch(socket));
    pages.forEach(watchSockets);
    context
      .on("page", watchSockets)
      .on("response", (response) => this.#noteStream(response))
      .on("requestfinished", (request) => this.#end(request))
      .on("requestfailed", (request) => this.#end(request));
  }

  get isBusy(): boolean {
    return this.#awaited().some(({ isOverdue }) => !isOverdue);
  }

  /** What a gesture asked for and has not got, however long ago. */
  get unanswered(): string[] {
    return this.#awaited().flatMap(({ isCaused, label }) => (isCaused ? label : []));
  }

  noteRequest(request: Request): void {
    const { origin, pathname } = new URL(request.url());
    const label = `${request.method()} ${origin}${pathname}`;
    if (!AWAITED_TYPES.has(request.resourceType()) || this.#longPolls.has(label) || this.#isPoll(request)) return;
    this.events++;
    this.#pending.set(request, { label, isCaused: this.#hasHadGesture, until: Infinity });
  }

  noteGesture(): void {
    this.#hasHadGesture = true;
    this.#repeats.clear();
  }

  noteNewPage(): void {
    this.#hasHadGesture = false;
    for (const collection of [this.#pending, this.#repeats, this.#polls, this.#longPolls]) collection.clear();
  }

  giveUp(): void {
    for (const pending of this.#pending.values()) {
      pending.isOverdue = true;
      if (!pending.isCaused) this.#longPolls.add(pending.label);
    }
  }

  /** The first after a gesture is waited for even so, since the gesture may be its cause. */
  #isPoll(request: Request): boolean {
    const likeness = likenessOf(request);
    const repeats = this.#repeats.get(likeness);
    if (!repeats) {
      this.#repeats.set(likeness, { since: performance.now(), count: 1 });
      return false;
    }
    if (++repeats.count > 3 && performance.now() - repeats.since >= POLLING_AFTER_MS) this.#polls.add(likeness);
    return this.#polls.has(likeness);
  }

  #awaited(): Pending[] {
    for (const [source, { until }] of this.#pending) {
      if (until < performance.now() || ("frame" in source && frameOf(source)?.isDetached()))
        this.#pending.delete(source);
    }
    return [...this.#pending.values()];
  }

  #end(source: Request | WebSocket): void {
    if (!this.#pending.delete(source)) return;
    this.lastEnd = performance.now();
    if ("resourceType" in source && !/^(fetch|xhr)$/.test(source.resourceType())) this.lastLoadEnd = this.lastEnd;
  }

  #noteStream(response: Response): void {
    const pending = this.#pending.get(response.request());
    const isStream = response.headers()["content-type"]?.startsWith("text/event-stream");
    if (pending && isStream) pending.until = performance.now() + STREAM_MS;
  }

  #watch(socket: WebSocket): void {
    const awaitMessage = (): void => {
      this.events++;
      this.#pending.set(socket, { label: socket.url(), isCaused: false, until: performance.now() + SOCKET_MS });
    };
    awaitMessage();
    socket.on("framesent", awaitMessage);
    socket.on("framereceived", () => this.#end(socket)).on("close", () => this.#end(socket));
  }
}

/** Nothing for the first request of a new tab, which has no frame yet. */
export function frameOf(request: Request): ReturnType<Request["frame"]> | undefined {
  try {
    return request.frame();
  } catch {
    return undefined;
  }
}

/** Polls differ only in a time or a random number, if at all. */
function likenessOf(request: Request): string {
  return `${request.method()} ${request.url()} ${request.postData()?.slice(0, 1000)}`.replace(/\d{8,}/g, "");
}
