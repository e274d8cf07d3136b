import http from "node:http";
import { createRequire } from "node:module";
import type { Duplex, Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import type { Axios, AxiosInstance, AxiosStatic } from "axios";
import { wrapper } from "axios-cookiejar-support";
import type { CookieJar } from "tough-cookie";
import { withoutFragment } from "../common/url.js";
import type { Route } from "./client.js";
import { isReset } from "./faults.js";
import { LARGEST_HEADERS } from "./headers.js";
import { isSafe, type Request } from "./request.js";

/** No server times out a connection that has been idle for less than this. */
const SAFE_IDLE_MS = 100;

// axios's bundled build loads in half the time of its ES modules.
const axios = createRequire(import.meta.url)("axios") as AxiosStatic;
// A bare instance has none of the default headers and transforms.
const client: Axios = wrapper(new axios.Axios({}) as AxiosInstance);

/** All that one exchange needs besides its request. */
interface Exchange extends Route {
  request: Request;
  signal: AbortSignal;
  cookieHeader(): string;
  storeCookie(header: string, serverDate: string | undefined): void;
}

type Agents = Record<"http" | "https", http.Agent>;

/**
 * Sends one request at a time through axios and axios-cookiejar-support, and keeps its connections alive.
 *
 * That library makes new agents for each request and refuses others, so the first pair that it makes is kept. It also
 * takes the query for part of the path, merges cookies of one name and ignores SameSite, so it gets a view of the jar
 * that answers for the exchange under way.
 */
export class Transport {
  #exchange!: Exchange;
  #agents?: Agents;
  #outgoing?: http.ClientRequest;
  #lastUsed = new WeakMap<object, number>();

  readonly #jarView = {
    store: { synchronous: true },
    getCookiesSync: () => {
      const header = this.#exchange.cookieHeader();
      return header ? [{ key: "", cookieString: () => header }] : [];
    },
    setCookieSync: (header: string) => {
      const incoming = (this.#outgoing as { res?: http.IncomingMessage }).res;
      this.#exchange.storeCookie(header, incoming?.headers.date);
    },
  } as unknown as CookieJar;

  /** Resolves once the response's head is in. */
  async send(exchange: Exchange): Promise<http.IncomingMessage> {
    this.#exchange = exchange;
    this.#outgoing = undefined;
    const { request, signal } = exchange;
    if (!isSafe(request)) await this.#dropDoubtfulConnections();
    try {
      const response = await client.request<Readable>({
        ...(this.#agents ? {} : { jar: this.#jarView }),
        method: request.method,
        // Without its user and password, which axios would send unasked.
        url: request.url.origin,
        data: request.body?.bytes,
        signal,
        adapter: "http",
        transport: { request: this.#open },
        proxy: false,
        responseType: "stream",
        decompress: false,
        validateStatus: null,
      });
      return response.data as http.IncomingMessage;
    } catch (error) {
      // The server closed an idle connection just as we used it. Only a safe request may be sent again.
      if (isSafe(request) && isReset(error) && this.#wasReused()) return this.send(exchange);
      throw error;
    }
  }

  close(): void {
    for (const agent of Object.values(this.#agents ?? {})) agent.destroy();
  }

  #wasReused(): boolean {
    return this.#outgoing?.reusedSocket ?? false;
  }

  readonly #open = (
    options: http.RequestOptions,
    onResponse: (response: http.IncomingMessage) => void,
  ): http.ClientRequest => {
    const { request, headers, isProxied } = this.#exchange;
    const { url } = request;
    this.#agents ??= this.#adopt((options as { agents: Agents }).agents);
    options.agent = url.protocol === "https:" ? this.#agents.https : this.#agents.http;
    // axios would drop the "?" of an empty query.
    const target = withoutFragment(url);
    options.path = (isProxied ? url.origin : "") + target.slice(target.indexOf("/", url.protocol.length + 2));
    // Set here, as axios would copy and check them several times over, and add a content type of its own.
    options.headers = request.body ? { "Content-Length": request.body.bytes.length, ...headers } : headers;
    options.maxHeaderSize = LARGEST_HEADERS;
    return (this.#outgoing = http.request(options, onResponse));
  };

  #adopt(agents: Agents): Agents {
    for (const agent of Object.values(agents)) {
      const createConnection = (_: unknown, done: (error: unknown, socket?: Duplex) => void): void =>
        void this.#exchange.connect().then((socket) => done(null, socket), done);
      Object.assign(agent, { keepAlive: true, createConnection });
      agent.on("free", (socket: Duplex) => this.#lastUsed.set(socket, performance.now()));
    }
    return agents;
  }

  /** A POST cannot be sent again, so it never goes on a connection that the server may be closing. */
  async #dropDoubtfulConnections(): Promise<void> {
    // The second turn of the event loop comes after a poll, which brings in any close that is waiting.
    await setImmediate();
    await setImmediate();
    for (const agent of Object.values(this.#agents ?? {})) {
      for (const socket of Object.values(agent.freeSockets).flatMap((sockets) => sockets ?? [])) {
        const idle = performance.now() - (this.#lastUsed.get(socket) ?? 0);
        if (idle > SAFE_IDLE_MS || !socket.readable || !socket.writable) socket.destroy();
      }
    }
  }
}
