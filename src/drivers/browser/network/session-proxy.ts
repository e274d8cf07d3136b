import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { finished } from "node:stream/promises";
import { isWebUrl } from "../../../common/url.js";
import { readBody } from "../../../http/body.js";
import { explainFault } from "../../../http/faults.js";
import { asksToClearCookies } from "../../../http/cookies.js";
import { redirectOf } from "../../../http/redirects.js";
import { referrerPolicyFrom } from "../../../http/referrer.js";
import { isHtml, type Request, type Response } from "../../../http/request.js";
import { notOnTheWeb } from "../../../visit/navigation-errors.js";
import type { SessionState } from "../../session-state.js";
import { beginAnswer, present, UNREADABLE_ANSWER } from "./answers.js";
import { SIGN_IN_URL } from "./proxy-sign-in.js";
import { withoutCookies } from "./cookies.js";
import { ProxyServer } from "./proxy-server.js";
import { addressOf, Records, type Exchange } from "./records.js";
import { pairsOf, Upstream, type Relayed } from "./upstream.js";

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
  #clearCookies?: (url: URL) => Promise<void>;
  #upstream?: Upstream;
  #isForFrame?: (url: URL) => Promise<boolean>;
  #storedAnswer: Response | undefined;
  readonly #answers = new WeakSet<Response>();

  readonly server = new ProxyServer({
    request: (address, incoming, outgoing) => this.#relay(address, incoming, outgoing),
    upgrade: async (address, incoming, socket, head) =>
      this.#upstream!.join(await relayedFrom(address, incoming, new AbortController().signal), socket, head),
  });

  /** When a server last sent anything. */
  get lastReceived(): number {
    return this.#upstream?.lastReceived ?? -Infinity;
  }

  /** It relays nothing until it serves a session. */
  serve(
    state: SessionState,
    isForFrame: (url: URL) => Promise<boolean>,
    clearCookies: (url: URL) => Promise<void>,
  ): void {
    this.#clearCookies = clearCookies;
    this.#isForFrame = isForFrame;
    this.#state = state;
    this.#upstream = new Upstream(state.client);
  }

  /** The next navigation to the response's address gets it, and the app is not asked. */
  answerWith(response: Response): void {
    this.#storedAnswer = response;
    this.#answers.add(response);
  }

  wasStored(response: Response): boolean {
    return this.#answers.has(response);
  }

  get hasUnusedAnswer(): boolean {
    return this.#storedAnswer !== undefined;
  }

  close(): void {
    this.server.close();
    this.#upstream?.close();
  }

  async #relay(address: string, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const abandoned = new AbortController();
    outgoing.on("close", () => outgoing.writableFinished || abandoned.abort());
    const relayed = await relayedFrom(address, incoming, abandoned.signal);
    const { url } = relayed.request;
    // The browser asks for this at a time of its own, and an app's 404 page may use up a flash message.
    const isIcon = url.pathname === "/favicon.ico" && incoming.headers.accept?.startsWith("image/");
    if (isIcon || url.href === SIGN_IN_URL) {
      outgoing.writeHead(204).end();
      return;
    }
    // Chromium sends this with navigations only.
    const isNavigation = incoming.headers["upgrade-insecure-requests"] !== undefined;
    if (isNavigation && this.#storedAnswer && addressOf(this.#storedAnswer.request.url) === addressOf(url)) {
      this.pages.set(url, { response: this.#storedAnswer, done: Promise.resolve() });
      present(this.#storedAnswer, outgoing);
      this.#storedAnswer = undefined;
      return;
    }

    const records = isNavigation ? this.pages : this.fetches;
    const earlier = records.get(url)?.response;
    const exchange: Exchange = { done: Promise.resolve() };
    // A plain-HTTP host other than localhost gets no Sec-Fetch-* headers.
    const { accept = "", "sec-fetch-dest": destination = "empty" } = incoming.headers;
    if (isNavigation || (destination === "empty" && !/^(image\/.*,|text\/css,)/.test(accept)))
      records.set(url, exchange);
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
    let passed = pairsOf(answer.rawHeaders);
    if (asksToClearCookies(headers["clear-site-data"], relayed.request.url)) {
      await this.#clearCookies!(relayed.request.url);
      passed = passed.filter(([name]) => !/^(set-cookie|clear-site-data)$/i.test(name));
      passed.push(["Clear-Site-Data", withoutCookies(String(headers["clear-site-data"]))]);
    }
    const redirect = isNavigation ? redirectOf(response) : undefined;
    if (redirect) {
      const isHeld = this.holdsRedirects && !(await this.#isForFrame!(relayed.request.url));
      if (!isHeld && !isWebUrl(redirect.url)) throw notOnTheWeb(redirect.url, true);
      // A redirect from the browser's cache would pass unseen.
      passed = passed.filter(([name]) => !/^cache-control$/i.test(name) && !(isHeld && /^location$/i.test(name)));
      passed.push(["Cache-Control", "no-store"]);
    }
    const body = beginAnswer(outgoing, status, passed);
    answer.pipe(body, { end: false });
    if (isNavigation || isHtml(response)) response.body = await readBody(answer, this.#state!.config.maxResponseBytes);
    else await finished(answer);
    body.end();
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
