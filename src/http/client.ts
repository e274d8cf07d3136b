import type { Duplex } from "node:stream";
import { Cookie, CookieJar } from "tough-cookie";
import { HtmlDriverError } from "../common/errors.js";
import type { Secrets } from "../common/secrets.js";
import { quote } from "../common/message.js";
import { localPart } from "../common/url.js";
import { withPort, type Config } from "../settings/settings.js";
import { readBody } from "./body.js";
import { CookieStore } from "./cookie-store.js";
import { asksToClearCookies, cookieHeader, removeCookiesOfSite, storeCookie, whyDropped } from "./cookies.js";
import { credentialsOf, UrlCredentials } from "./credentials.js";
import { explainFault } from "./faults.js";
import { browserHeaders, checkHeader, fromHeaderBytes, toHeaderBytes } from "./headers.js";
import type { Route } from "./outgoing.js";
import type { Request, Response } from "./request.js";
import { isTrustworthy, matchesHost } from "./sites.js";
import { openSocket } from "./sockets.js";
import type { Transport } from "./transport.js";

export const SECRET_HEADER = /authorization|cookie|token|secret|key$/i;

const DROPPED_COOKIES_KEPT = 5;

/** Loaded at the first request, as axios takes long to import. */
let transportModule: typeof import("./transport.js") | undefined;

/** One visitor's side of HTTP: cookies, lasting headers and connections. */
export class HttpClient {
  readonly cookieJar = new CookieJar(new CookieStore(), { looseMode: true });
  /** The app's address: from the settings, or else the origin first asked for. */
  baseUrl: URL | undefined;
  /** By name: why a browser would not keep the cookie as it was last sent. */
  readonly droppedCookies = new Map<string, string>();
  readonly #config: Config;
  readonly #secrets: Secrets;
  readonly #headers = new Map<string, [name: string, value: string]>();
  readonly #credentials = new UrlCredentials();
  #transport: Transport | undefined;
  #isTransportBusy = false;

  constructor(config: Config, secrets: Secrets) {
    this.#config = config;
    this.#secrets = secrets;
    const origin = config.server ? new URL(withPort(config.server.url)).origin : config.app && "http://localhost";
    const base = config.baseUrl ?? origin;
    this.baseUrl = base ? new URL(withPort(base)) : undefined;
    const credentials = this.baseUrl && credentialsOf(this.baseUrl);
    if (this.baseUrl && credentials) {
      secrets.add(this.baseUrl.password);
      this.setHeader("Authorization", credentials);
      this.baseUrl.username = this.baseUrl.password = "";
    }
    for (const [name, value] of Object.entries(config.headers)) this.setHeader(name, value);
  }

  get headerNames(): string[] {
    return [...this.#headers.keys()];
  }

  /** Whether it is at the app's origin, or differs from that only by a host in `ownHosts`. */
  isOwn(url: URL): boolean {
    const base = this.baseUrl;
    if (url.protocol !== base?.protocol || url.port !== base.port) return false;
    return url.hostname === base.hostname || this.#config.ownHosts.some((pattern) => matchesHost(pattern, url));
  }

  /** Sent to the app alone. */
  setHeader(name: string, value: string): void {
    if (SECRET_HEADER.test(name)) this.#secrets.addHeader(value);
    checkHeader(name, value);
    this.#headers.set(name.toLowerCase(), [name, toHeaderBytes(value)]);
  }

  /** Where a browser would be, for the app to get the `Host` header that is set. */
  apparentUrl(url: URL): URL {
    const host = url.origin === this.baseUrl?.origin ? this.#headers.get("host")?.[1] : undefined;
    return (host && URL.parse(`${url.protocol}//${host}${localPart(url)}`)) || url;
  }

  /** The URL that cookies go by. `Secure` ones depend on the real connection, as they do behind a proxy. */
  cookieUrl(url: URL): URL {
    const apparent = this.apparentUrl(url);
    if (apparent !== url && isTrustworthy(url) && !isTrustworthy(apparent)) apparent.protocol = "https:";
    return apparent;
  }

  cookieHeader(request: Request): string {
    const { url, initiator } = request;
    const from = initiator && { ...initiator, url: this.cookieUrl(initiator.url) };
    return cookieHeader(this.cookieJar, { ...request, url: this.cookieUrl(url), initiator: from });
  }

  /** Makes `Origin` and `Referer` agree with a set `Host`. */
  withApparentSource(headers: Record<string, string>): Record<string, string> {
    if (!this.#headers.has("host")) return headers;
    const [origin, referrer] = [headers.Origin, headers.Referer].map((value) => URL.parse(value ?? ""));
    return {
      ...headers,
      ...(origin && { Origin: this.apparentUrl(origin).origin }),
      ...(referrer && { Referer: this.apparentUrl(referrer).href }),
    };
  }

  storeCookie(header: string, url: URL, serverDate?: string): void {
    const cookie = this.noteCookie(header, url);
    if (cookie) storeCookie(this.cookieJar, cookie, this.cookieUrl(url), serverDate);
  }

  /** Takes note of a `Set-Cookie` header for messages, and returns its cookie if a browser would keep it. */
  noteCookie(header: string, url: URL): Cookie | undefined {
    const cookie = Cookie.parse(header, { loose: true });
    if (!cookie) return undefined;
    const name = fromHeaderBytes(cookie.key);
    this.#secrets.addCookie({ name, value: fromHeaderBytes(cookie.value), httpOnly: cookie.httpOnly });
    const cause = whyDropped(cookie, this.cookieUrl(url));
    this.droppedCookies.delete(name);
    if (cause) this.droppedCookies.set(name, `${quote(name)} ${cause}`);
    if (this.droppedCookies.size > DROPPED_COOKIES_KEPT)
      this.droppedCookies.delete(this.droppedCookies.keys().next().value!);
    return cause ? undefined : cookie;
  }

  /** Does what a `Clear-Site-Data` header asks, after the response's own cookies have been stored. */
  clearSiteData(headers: Response["headers"], url: URL): void {
    if (!asksToClearCookies(headers["clear-site-data"], url)) return;
    removeCookiesOfSite(this.cookieJar, this.cookieUrl(url));
    this.#credentials.forget(url);
  }

  noteVisit(url: URL): void {
    this.baseUrl ??= new URL(url.origin);
    this.#secrets.add(url.password);
    this.#credentials.noteVisit(url);
  }

  /** One hop. The signal's reason is what an abort fails with. */
  async send(request: Request, signal: AbortSignal): Promise<Response> {
    const { url } = request;
    if (!request.isForStyle && !request.ownHeaders) this.noteVisit(url);
    let response: Response;
    try {
      response = await this.#exchange(request, signal);
    } catch (error) {
      throw signal.reason instanceof HtmlDriverError ? signal.reason : explainFault(error, request, this.#config);
    }
    const credentials = this.#credentials.answerTo(response);
    if (!credentials) return response;
    this.#secrets.addHeader(credentials);
    return this.send(request, signal);
  }

  close(): void {
    this.#transport?.close({ isIdle: !this.#isTransportBusy });
    this.#transport = undefined;
  }

  routeTo(url: URL, signal?: AbortSignal, isWebSocket = false): Route {
    const config = this.#config;
    const isOwn = this.isOwn(url);
    const app = isOwn ? config.app : undefined;
    const isProxied = !app && config.proxy !== undefined && url.protocol === "http:" && !isWebSocket;

    const set = new Map(isOwn ? this.#headers : []);
    // A further host of the app is there to be told from the first.
    if (url.origin !== this.baseUrl?.origin) set.delete("host");
    const authorization = this.#credentials.authorizationFor(url, set.get("authorization")?.[1]);
    set.delete("authorization");
    const headers: Record<string, string> = Object.fromEntries(set.values());
    const proxyAuthorization = isProxied && credentialsOf(new URL(config.proxy!));
    if (authorization !== undefined) headers.Authorization = authorization;
    if (proxyAuthorization) headers["Proxy-Authorization"] ??= proxyAuthorization;
    const connect = async (): Promise<Duplex> =>
      app ? (await import("../app/in-process.js")).connectTo(app, url) : openSocket(url, config, isProxied, signal);
    return { headers, isProxied, connect };
  }

  async #exchange(request: Request, signal: AbortSignal): Promise<Response> {
    const { url } = request;
    const config = this.#config;
    const route = this.routeTo(url, signal);
    if (request.isAnonymous) delete route.headers.Authorization;
    transportModule ??= await import("./transport.js");
    const { Transport } = transportModule;
    const way = config.app ? undefined : JSON.stringify([config.proxy, config.ca]);
    // A server that writes a head and a body apart, as Django's does, is held up for 40 ms on a connection that has
    // been used before. So a sheet that must be sent whole is quicker on a new one.
    const needsOwnConnection =
      this.#isTransportBusy || request.ownHeaders || (request.isForStyle && !request.conditions);
    const transport = needsOwnConnection ? Transport.open(undefined) : (this.#transport ??= Transport.open(way));
    this.#isTransportBusy ||= !needsOwnConnection;
    const usual = this.withApparentSource(browserHeaders(request));
    try {
      const incoming = await transport.send({
        request,
        connect: route.connect,
        isProxied: route.isProxied,
        headers: Object.assign(usual, request.tokenHeader, route.headers, request.ownHeaders),
        signal,
        cookieHeader: request.isAnonymous ? "" : this.cookieHeader(request),
        storeCookie: (header, serverDate) => request.isAnonymous || this.storeCookie(header, url, serverDate),
      });
      if (!request.isAnonymous) this.clearSiteData(incoming.headers, url);
      const body = await readBody(incoming, config.maxResponseBytes);
      signal.throwIfAborted();
      return { request, status: incoming.statusCode!, headers: incoming.headers, body };
    } finally {
      if (needsOwnConnection) transport.close({ isIdle: false });
      else this.#isTransportBusy = false;
    }
  }
}
