import type { Duplex } from "node:stream";
import { CookieJar } from "tough-cookie";
import { HtmlDriverError } from "../common/errors.js";
import type { Secrets } from "../common/secrets.js";
import { localPart } from "../common/url.js";
import type { Config } from "../settings.js";
import { decompress, readBody } from "./body.js";
import { CookieStore } from "./cookie-store.js";
import { cookieHeader, storeCookie } from "./cookies.js";
import { credentialsOf, UrlCredentials } from "./credentials.js";
import { explainFault } from "./faults.js";
import { browserHeaders, checkHeader, fromHeaderBytes, toHeaderBytes } from "./headers.js";
import type { Request, Response } from "./request.js";
import { isTrustworthy } from "./sites.js";
import { openSocket } from "./sockets.js";
import type { Transport } from "./transport.js";

const SECRET_HEADER = /authorization|cookie|token|secret|key$/i;

/** Loaded at the first request, as axios takes long to import. */
let transportModule: typeof import("./transport.js") | undefined;

export interface Route {
  /** Besides a browser's own. */
  headers: Record<string, string>;
  /** Whether to ask for the whole URL, as a proxy needs. */
  isProxied: boolean;
  connect: () => Promise<Duplex>;
}

/** One visitor's side of HTTP: cookies, lasting headers and connections. */
export class HttpClient {
  readonly cookieJar = new CookieJar(new CookieStore(), { looseMode: true });
  /** The app's address: from the settings, or else the origin first asked for. */
  baseUrl: URL | undefined;
  readonly #config: Config;
  readonly #secrets: Secrets;
  readonly #headers = new Map<string, [name: string, value: string]>();
  readonly #credentials = new UrlCredentials();
  #transport?: Transport;

  constructor(config: Config, secrets: Secrets) {
    this.#config = config;
    this.#secrets = secrets;
    const base =
      config.baseUrl ?? (config.server ? new URL(config.server.url).origin : config.app && "http://localhost");
    this.baseUrl = base ? new URL(base) : undefined;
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

  /** Sent to the app's own origin only. */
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
    const cookie = storeCookie(this.cookieJar, header, this.cookieUrl(url), serverDate);
    if (cookie) this.#secrets.addCookie(fromHeaderBytes(cookie.value));
  }

  noteVisit(url: URL): void {
    this.baseUrl ??= new URL(url.origin);
    this.#secrets.add(url.password);
    this.#credentials.noteVisit(url);
  }

  /** One hop. The signal's reason is what an abort fails with. */
  async send(request: Request, signal: AbortSignal): Promise<Response> {
    const { url } = request;
    if (!request.isForStyle) this.noteVisit(url);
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
    this.#transport?.close();
  }

  /** How the settings say that a URL is reached. */
  routeTo(url: URL, signal?: AbortSignal): Route {
    const config = this.#config;
    const isOwnOrigin = url.origin === this.baseUrl?.origin;
    const app = isOwnOrigin ? config.app : undefined;
    const isProxied = !app && config.proxy !== undefined && url.protocol === "http:";

    const set = new Map(isOwnOrigin ? this.#headers : []);
    const authorization = this.#credentials.authorizationFor(url, set.get("authorization")?.[1]);
    set.delete("authorization");
    const headers: Record<string, string> = Object.fromEntries(set.values());
    const proxyAuthorization = isProxied && credentialsOf(new URL(config.proxy!));
    if (authorization !== undefined) headers.Authorization = authorization;
    if (proxyAuthorization) headers["Proxy-Authorization"] ??= proxyAuthorization;
    const connect = async (): Promise<Duplex> =>
      app ? (await import("../app/in-process.js")).connectTo(app, url) : openSocket(url, config, signal);
    return { headers, isProxied, connect };
  }

  async #exchange(request: Request, signal: AbortSignal): Promise<Response> {
    const { url } = request;
    const config = this.#config;
    const route = this.routeTo(url, signal);
    if (request.isAnonymous) delete route.headers.Authorization;
    transportModule ??= await import("./transport.js");
    this.#transport ??= new transportModule.Transport();
    const incoming = await this.#transport.send({
      ...route,
      request,
      headers: { ...request.tokenHeader, ...this.withApparentSource(browserHeaders(request)), ...route.headers },
      signal,
      cookieHeader: () => (request.isAnonymous ? "" : this.cookieHeader(request)),
      storeCookie: (header, serverDate) => request.isAnonymous || this.storeCookie(header, url, serverDate),
    });
    const bytes = await readBody(incoming, config.maxResponseBytes);
    const body = decompress(bytes, incoming.headers["content-encoding"] ?? "", config.maxResponseBytes);
    return { request, status: incoming.statusCode!, headers: incoming.headers, body };
  }
}
