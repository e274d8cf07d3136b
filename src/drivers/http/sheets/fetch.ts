import { HtmlDriverError } from "../../../common/errors.js";
import { withTimeout } from "../../../common/timeout.js";
import { FOREIGN_SHEET_MS } from "../../../common/timings.js";
import { isWebUrl, percentDecode } from "../../../common/url.js";
import { followRedirects } from "../../../http/redirects.js";
import type { Initiator, Request, Response } from "../../../http/request.js";
import type { SessionState } from "../../session-state.js";
import { SheetCache } from "./cache.js";

const LARGEST_SHEET = 10 * 1024 * 1024;
const MOST_REDIRECTS = 20;
/** As in browsers. */
const MOST_AT_ONCE = 6;

/** Other origins that gave no answer, and why. They are not asked again in this run. */
const unreachable = new Map<string, HtmlDriverError>();

/** Gets sheets for one session, apart from its history, its trail and its log. */
export class SheetFetcher {
  readonly #cache: SheetCache;
  /** The app's own that took too long. This session does not wait for them twice. */
  readonly #tooSlow = new Map<string, HtmlDriverError>();
  readonly #waiting: (() => void)[] = [];
  #underWay = 0;

  constructor(readonly state: SessionState) {
    this.#cache = new SheetCache(state.client, state.config.app);
  }

  /** Follows redirects. Fails with the cause, also once `deadline`, a time, is past. */
  async fetch(url: URL, initiator: Initiator, deadline: number, signal: AbortSignal): Promise<Response> {
    if (url.protocol === "data:") return fromDataUrl(url);
    const send = async (request: Request): Promise<Response> => {
      if (!isWebUrl(request.url)) throw new HtmlDriverError("usage", "Its address is not on the web.");
      const hop = { ...request, isAnonymous: !this.isOwn(request.url, initiator.url) };
      const response = await this.#inTurn(() => this.#hop(hop, deadline, signal));
      if (response.body.length > LARGEST_SHEET) throw new HtmlDriverError("too-large", "It is larger than 10 MB.");
      return response;
    };
    const tooMany = (): Error => new HtmlDriverError("redirect", `It redirects more than ${MOST_REDIRECTS} times.`);
    return followRedirects(
      { method: "GET", url, initiator, isForStyle: true },
      { send, most: MOST_REDIRECTS, tooMany },
    );
  }

  isOwn(url: URL, page: URL): boolean {
    return url.origin === page.origin || this.state.client.isOwn(url);
  }

  async #inTurn(send: () => Promise<Response>): Promise<Response> {
    if (this.#underWay++ >= MOST_AT_ONCE) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await send();
    } finally {
      this.#underWay--;
      this.#waiting.shift()?.();
    }
  }

  async #hop(request: Request, deadline: number, signal: AbortSignal): Promise<Response> {
    const { url, isAnonymous } = request;
    const earlier = (isAnonymous ? unreachable.get(url.origin) : undefined) ?? this.#tooSlow.get(url.href);
    if (earlier) throw earlier;
    const wait = Math.min(deadline - Date.now(), isAnonymous ? FOREIGN_SHEET_MS : Infinity);
    const tooSlow = (): HtmlDriverError => new HtmlDriverError("timeout", "It did not come in time.");
    if (wait <= 0) throw tooSlow();
    try {
      return await withTimeout({ ms: wait, tooSlow, outer: signal }, (limited) => this.#cache.send(request, limited));
    } catch (error) {
      if (!(error instanceof HtmlDriverError) || signal.aborted) throw error;
      if (isAnonymous && /^(timeout|network|certificate)$/.test(error.reason)) unreachable.set(url.origin, error);
      else if (error.reason === "timeout") this.#tooSlow.set(url.href, error);
      throw error;
    }
  }
}

function fromDataUrl(url: URL): Response {
  const [, type = "", base64, data = ""] = /^data:([^,]*?)(;\s*base64)?,([^#]*)/is.exec(url.href) ?? [];
  const bytes = percentDecode(data);
  const body = base64 ? Buffer.from(bytes.toString("latin1"), "base64") : bytes;
  return { request: { method: "GET", url }, status: 200, headers: { "content-type": type || "text/plain" }, body };
}
