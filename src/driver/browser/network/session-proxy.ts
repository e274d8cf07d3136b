import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { finished } from "node:stream/promises";
import { isWebUrl } from "../../../common/url.js";
import { readBody } from "../../../http/body.js";
import { explainFault } from "../../../http/faults.js";
import { redirectOf } from "../../../http/redirects.js";
import { referrerPolicyFrom } from "../../../http/referrer.js";
import { isHtml, type Request, type Response } from "../../../http/request.js";
import { notOnTheWeb } from "../../navigation-errors.js";
import type { SessionState } from "../../session-state.js";
import { ProxyServer } from "./proxy-server.js";
import { addressOf, Records, type Exchange } from "./records.js";
import { pairsOf, Upstream, type Relayed } from "./upstream.js";

/** About one connection, and so not to be passed on to the next. */
const HOP_BY_HOP = /^(connection|keep-alive|transfer-encoding)$/i;
/** What would have the browser do again what was done when a page first came, or keep it for later visits. */
const SPENT =
  /^(content-(length|encoding|disposition)|set-cookie|location|www-authenticate|clear-site-data|etag|last-modified|expires|cache-control)$/;
/** Chromium takes this for a network error, and does not send the request again as it would after a reset. */
const UNREADABLE_ANSWER = "HTTP/1.1 502 Bad Gateway\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n";

/**
 * The proxy through which one session's browser reaches the network. Every hop of every tab, frame and worker passes
 * here, so settings apply to them as they do without a browser, and a page's own bytes can be checked.
 */
export class SessionProxy {
  /** Responses to navigations, and to what scripts and download links asked for. */
  readonly pages = new Records();
  readonly fetches = new Records();
  /** Whether the browser is shown a redirect as a page. */
  holdsRedirects = false;
  #state?: SessionState;
  #upstream?: Upstream;
  #atHand: Response | undefined;
  readonly #answers = new WeakSet<Response>();

  readonly #server = new ProxyServer({
    request: (address, incoming, outgoing) => this.#relay(address, incoming, outgoing),
    upgrade: async (address, incoming, socket, head) =>
      this.#upstream!.join(await relayedFrom(address, incoming, new AbortController().signal), socket, head),
  });

  /** Returns its URL. It relays nothing until it serves a session. */
  listen(): Promise<string> {
    return this.#server.listen();
  }

  serve(state: SessionState): void {
    this.#state = state;
    this.#upstream = new Upstream(state.client);
  }

  /** The next navigation to the response's address gets it, and the app is not asked. */
  answerWith(response: Response): void {
    this.#atHand = response;
    this.#answers.add(response);
  }

  wasAtHand(response: Response): boolean {
    return this.#answers.has(response);
  }

  get hasUnusedAnswer(): boolean {
    return this.#atHand !== undefined;
  }

  close(): void {
    this.#server.close();
    this.#upstream?.close();
  }

  async #relay(address: string, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const abandoned = new AbortController();
    outgoing.on("close", () => outgoing.writableFinished || abandoned.abort());
    const relayed = await relayedFrom(address, incoming, abandoned.signal);
    const { url } = relayed.request;
    // The browser asks for this at a time of its own, and an app's 404 page may use up a flash message.
    if (url.pathname === "/favicon.ico" && incoming.headers.accept?.startsWith("image/")) {
      outgoing.writeHead(204).end();
      return;
    }
    // Chromium sends this with navigations only.
    const isNavigation = incoming.headers["upgrade-insecure-requests"] !== undefined;
    if (isNavigation && this.#atHand && addressOf(this.#atHand.request.url) === addressOf(url)) {
      this.pages.set(url, { response: this.#atHand, done: Promise.resolve() });
      present(this.#atHand, outgoing);
      this.#atHand = undefined;
      return;
    }

    const records = isNavigation ? this.pages : this.fetches;
    const earlier = records.get(url)?.response;
    const exchange: Exchange = { done: Promise.resolve() };
    if (isNavigation || (incoming.headers["sec-fetch-dest"] ?? "empty") === "empty") records.set(url, exchange);
    exchange.done = this.#pass(relayed, outgoing, exchange, isNavigation).then(
      () => {
        if (exchange.response?.status === 304 && earlier) exchange.response = earlier;
      },
      (error: unknown) => {
        if (abandoned.signal.aborted) return;
        exchange.fault = explainFault(error, relayed.request, this.#state!.config);
        if (outgoing.headersSent) outgoing.destroy();
        // Leaves the page as it is.
        else if (isNavigation) outgoing.writeHead(204, { "cache-control": "no-store" }).end();
        else outgoing.socket?.end(UNREADABLE_ANSWER);
      },
    );
  }

  /** Streams the answer to the browser, and keeps it if it is a page. */
  async #pass(relayed: Relayed, outgoing: ServerResponse, exchange: Exchange, isNavigation: boolean): Promise<void> {
    const answer = await this.#upstream!.send(relayed);
    const { statusCode: status = 0, headers } = answer;
    const response: Response = (exchange.response = {
      request: relayed.request,
      status,
      headers,
      body: Buffer.alloc(0),
    });
    let passed = pairsOf(answer.rawHeaders).filter(([name]) => !HOP_BY_HOP.test(name));
    const redirect = isNavigation ? redirectOf(response) : undefined;
    if (redirect) {
      const isHeld = this.holdsRedirects && outgoing.req.headers["sec-fetch-dest"] !== "iframe";
      if (!isHeld && !isWebUrl(redirect.url)) throw notOnTheWeb(redirect.url, true);
      // A redirect from the browser's cache would pass unseen.
      passed = passed.filter(([name]) => !/^cache-control$/i.test(name) && !(isHeld && /^location$/i.test(name)));
      passed.push(["Cache-Control", "no-store"]);
    }
    // Node garbles raw bytes in a header if it is flushed as UTF-8, or is a Content-Disposition after a length.
    passed.sort(([a], [b]) => Number(/^content-length$/i.test(a)) - Number(/^content-length$/i.test(b)));
    outgoing.writeHead(status, passed.flat()).write("", "latin1");
    answer.pipe(outgoing, { end: false });
    if (isNavigation || isHtml(response)) response.body = await readBody(answer, this.#state!.config.maxResponseBytes);
    else await finished(answer);
    outgoing.end();
  }
}

async function relayedFrom(address: string, incoming: IncomingMessage, signal: AbortSignal): Promise<Relayed> {
  const { method = "GET", headers, rawHeaders } = incoming;
  const request: Request = { method, url: new URL(address) };
  const bytes = headers.upgrade ? undefined : await buffer(incoming);
  if (bytes?.length) request.body = { bytes, contentType: headers["content-type"] ?? "" };
  const referrer = URL.parse(headers.referer ?? "");
  if (referrer) request.initiator = { url: referrer, referrer, referrerPolicy: referrerPolicyFrom([]) };
  return { request, target: address.replace(/^\w+:\/\/[^/]*/, ""), rawHeaders, signal };
}

function present({ status, headers, body }: Response, outgoing: ServerResponse): void {
  const kept = Object.entries(headers).filter(([name]) => !SPENT.test(name) && !HOP_BY_HOP.test(name));
  // A 204 would leave the browser where it is.
  const shown = status === 204 || status === 205 ? 200 : status;
  outgoing.writeHead(shown, { ...Object.fromEntries(kept), "cache-control": "no-cache" }).end(body);
}
