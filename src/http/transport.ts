import type http from "node:http";
import type { Duplex } from "node:stream";
import { setImmediate } from "node:timers/promises";
import type { Axios, AxiosInstance, AxiosResponse, InternalAxiosRequestConfig } from "axios";
import { wrapper } from "axios-cookiejar-support";
import { Cookie, CookieJar } from "tough-cookie";
import { axios } from "../common/lazy-imports.js";
import { SAFE_IDLE_MS } from "../common/timings.js";
import { bareHost, withoutFragment } from "../common/url.js";
import type { Connection } from "./connection.js";
import { isReset } from "./faults.js";
import { beginRequest, connector, type Route } from "./outgoing.js";
import { isSafe, type Request } from "./request.js";

// A bare instance has none of the default headers and transforms.
const client: Axios = wrapper(new (axios().Axios)({}) as AxiosInstance);

/** All that one exchange needs besides its request. */
interface Exchange extends Route {
  request: Request;
  signal: AbortSignal;
  cookieHeader: string;
  storeCookie(header: string, serverDate: string | undefined): void;
}

/** What a closed session has left for the next that reaches the network in the same way. */
let spare: { way: string; transport: Transport; since: number; timer: NodeJS.Timeout } | undefined;

/**
 * The jar that axios-cookiejar-support is given. By itself that takes the query for part of the path, merges cookies of
 * one name and ignores SameSite, so this one holds just what a single exchange sends and gets.
 */
class ExchangeJar extends CookieJar {
  toSend = "";
  received: string[] = [];

  override getCookiesSync(): Cookie[] {
    return this.toSend ? [new Cookie({ value: this.toSend })] : [];
  }

  override setCookieSync(header: string): undefined {
    this.received.push(header);
  }
}

/** Sends one request at a time through axios and axios-cookiejar-support, and keeps its connections alive. */
export class Transport {
  readonly #jar = new ExchangeJar();
  #exchange!: Exchange;
  /** The library makes new ones for each request that names a jar, so the first pair is kept. */
  #agents: http.Agent[] = [];
  #wasReused = false;
  /** A server may sign in the connection itself, as with NTLM, and so take the next session for this one. */
  #hasCarriedCredentials = false;

  /** Those of one `way` pass their connections on, where one session follows another at once. */
  static open(way: string | undefined): Transport {
    if (!spare || spare.way !== way || performance.now() - spare.since > SAFE_IDLE_MS) return new Transport(way);
    const { transport, timer } = spare;
    clearTimeout(timer);
    spare = undefined;
    return transport;
  }

  private constructor(readonly way: string | undefined) {}

  /** Resolves once the response's head is in. */
  async send(exchange: Exchange): Promise<http.IncomingMessage> {
    const { request } = exchange;
    this.#exchange = exchange;
    this.#hasCarriedCredentials ||= exchange.headers.Authorization !== undefined;
    this.#jar.toSend = exchange.cookieHeader;
    this.#jar.received = [];
    this.#wasReused = false;
    if (!isSafe(request)) await this.#dropDoubtfulConnections();
    try {
      const config = { url: request.url.origin, method: request.method, adapter: this.#adapter };
      const { data } = await client.request<http.IncomingMessage>(
        this.#agents.length ? config : { ...config, jar: this.#jar },
      );
      for (const header of this.#jar.received) exchange.storeCookie(header, data.headers.date);
      return data;
    } catch (error) {
      // The server closed an idle connection just as we used it. Only a safe request may be sent again.
      if (isSafe(request) && isReset(error) && this.#wasReused) return this.send(exchange);
      throw error;
    }
  }

  close({ isIdle }: { isIdle: boolean }): void {
    if (!isIdle || this.#hasCarriedCredentials || this.way === undefined) return this.#destroy();
    if (spare) spare.transport.#destroy();
    const timer = setTimeout(() => this.#destroy(), SAFE_IDLE_MS).unref();
    spare = { way: this.way, transport: this, since: performance.now(), timer };
  }

  #destroy(): void {
    if (spare?.transport === this) spare = undefined;
    for (const agent of this.#agents) agent.destroy();
  }

  /** In place of axios's own, which adds headers, drops the "?" of an empty query, and sends a URL's password unasked. */
  readonly #adapter = (config: InternalAxiosRequestConfig): Promise<AxiosResponse> => {
    if (!this.#agents.length) {
      const settings = { keepAlive: true, createConnection: connector(() => this.#exchange.connect()) };
      this.#agents = [config.httpAgent, config.httpsAgent].map((agent: http.Agent) => Object.assign(agent, settings));
    }
    const { request, headers, isProxied, signal } = this.#exchange;
    const { url, method, body } = request;
    const target = withoutFragment(url);
    const outgoing = beginRequest({
      agent: this.#agents[url.protocol === "https:" ? 1 : 0],
      protocol: url.protocol,
      hostname: bareHost(url),
      port: url.port,
      method,
      path: (isProxied ? url.origin : "") + target.slice(target.indexOf("/", url.protocol.length + 2)),
      headers: Object.assign(body ? { "Content-Length": body.bytes.length } : {}, headers),
    });
    this.#wasReused = outgoing.reusedSocket;
    return new Promise((resolve, reject) => {
      // Also while there is no connection yet, which Node would wait for.
      const abort = (): void => {
        outgoing.destroy();
        reject(signal.reason as Error);
      };
      outgoing
        .on("response", (data) => resolve({ data, status: data.statusCode!, statusText: "", headers: {}, config }))
        .on("error", reject)
        .on("close", () => signal.removeEventListener("abort", abort));
      if (signal.aborted) return abort();
      signal.addEventListener("abort", abort);
      outgoing.end(body?.bytes);
    });
  };

  /** A POST cannot be sent again, so it never goes on a connection that the server may be closing. */
  async #dropDoubtfulConnections(): Promise<void> {
    // The second turn of the event loop comes after a poll, which brings in any close that is waiting.
    await setImmediate();
    await setImmediate();
    for (const agent of this.#agents) {
      for (const connection of Object.values(agent.freeSockets).flat() as Duplex[] as Connection[]) {
        const idle = performance.now() - connection.lastUsed;
        if (idle > SAFE_IDLE_MS || !connection.readable || !connection.writable) connection.destroy();
      }
    }
  }
}
