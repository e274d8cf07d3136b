import { setMaxListeners } from "node:events";
import http from "node:http";
import type { Duplex } from "node:stream";
import { ENCODINGS } from "../../../http/body.js";
import type { HttpClient } from "../../../http/client.js";
import { isReset } from "../../../http/faults.js";
import { beginRequest, connector } from "../../../http/outgoing.js";
import { isSafe, type Request } from "../../../http/request.js";

/** A request as the browser made it. */
export interface Relayed {
  request: Request;
  /** The path and query as they were written. */
  target: string;
  rawHeaders: string[];
  signal: AbortSignal;
}

/** Passes the browser's requests on as the session's own would go: to `app`, through `proxy`, with `ca` and set headers. */
export class Upstream {
  /** When a server last sent anything. */
  lastReceived = -Infinity;
  readonly #closing = new AbortController();
  readonly #sockets = new Set<Duplex>();
  /** By origin. */
  readonly #agents = new Map<string, http.Agent>();

  constructor(private readonly client: HttpClient) {
    setMaxListeners(0, this.#closing.signal);
  }

  /** Resolves once the response's head is in. */
  send(relayed: Relayed): Promise<http.IncomingMessage> {
    return new Promise((resolve, reject) => {
      const outgoing = this.#open(relayed, isSafe(relayed.request) ? "shared" : "own");
      let isAnswered = false;
      outgoing.on("response", (response) => {
        isAnswered = true;
        this.#keepCookies(relayed.request.url, response);
        this.#noteData();
        resolve(response.pause().on("data", () => this.#noteData()));
      });
      outgoing.on("error", (error) => {
        // The server closed an idle connection just as we used it.
        if (outgoing.reusedSocket && isReset(error) && !isAnswered) resolve(this.send(relayed));
        else reject(error);
      });
      outgoing.end(relayed.request.body?.bytes);
    });
  }

  /** Joins a WebSocket to its server. */
  join(relayed: Relayed, socket: Duplex, head: Buffer): void {
    this.#open(relayed, "websocket")
      .on("upgrade", ({ rawHeaders }, server, serverHead) => {
        const lines = pairsOf(rawHeaders).map(([name, value]) => `${name}: ${value}\r\n`);
        socket.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join("")}\r\n`, "latin1");
        socket.write(serverHead);
        server.write(head);
        server.on("error", () => server.destroy()).on("close", () => socket.destroy());
        socket.on("close", () => server.destroy());
        socket
          .pipe(server)
          .on("data", () => this.#noteData())
          .pipe(socket);
      })
      .on("response", () => socket.destroy())
      .on("error", () => socket.destroy())
      .end();
  }

  close(): void {
    this.#closing.abort();
    for (const agent of this.#agents.values()) agent.destroy();
    for (const socket of this.#sockets) socket.destroy();
  }

  #noteData(): void {
    this.lastReceived = performance.now();
  }

  #track(socket: Duplex): Duplex {
    if (this.#closing.signal.aborted) return socket.destroy();
    this.#sockets.add(socket);
    return socket.on("close", () => this.#sockets.delete(socket));
  }

  /** Under a set `Host` the browser would file cookies under the wrong name, so the session's jar keeps them. */
  #hasOtherHost(url: URL): boolean {
    return this.client.apparentUrl(url).host !== url.host;
  }

  #keepCookies(url: URL, response: http.IncomingMessage): void {
    const isKeptHere = this.#hasOtherHost(url);
    for (const header of response.headers["set-cookie"] ?? []) {
      if (isKeptHere) this.client.storeCookie(header, url, response.headers.date);
      else this.client.noteCookie(header, url);
    }
    if (!isKeptHere) return;
    this.client.clearSiteData(response.headers, url);
    response.rawHeaders = pairsOf(response.rawHeaders)
      .filter(([name]) => !/^set-cookie$/i.test(name))
      .flat();
  }

  /** What cannot be sent again gets a connection of its own, which no idle timeout can be closing. */
  #open(
    { request, target, rawHeaders, signal }: Relayed,
    connection: "shared" | "own" | "websocket",
  ): http.ClientRequest {
    const { url, method } = request;
    const mayReuse = connection === "shared";
    const route = this.client.routeTo(url, this.#closing.signal, connection === "websocket");
    const createConnection = connector(async () => this.#track(await route.connect()));
    if (mayReuse && !this.#agents.has(url.origin)) {
      this.#agents.set(url.origin, Object.assign(new http.Agent({ keepAlive: true }), { createConnection }));
    }
    const headers: Record<string, string> = {};
    for (const [name, value] of pairsOf(rawHeaders))
      if (!/^proxy-authorization$/i.test(name)) headers[/^proxy-connection$/i.test(name) ? "Connection" : name] = value;
    // The body of a page is read here too, and Node 20 cannot unpack zstd.
    if (headers["Accept-Encoding"]?.includes("zstd")) headers["Accept-Encoding"] = ENCODINGS;
    if (this.#hasOtherHost(url)) {
      delete headers.Cookie;
      const cookies = this.client.cookieHeader(request);
      if (cookies) headers.Cookie = cookies;
    }
    const outgoing = beginRequest({
      method,
      path: (route.isProxied ? url.origin : "") + target,
      headers: { ...this.client.withApparentSource(headers), ...route.headers },
      signal,
      ...(mayReuse ? { agent: this.#agents.get(url.origin) } : { createConnection }),
    });
    // No agent looks after this one, and a server may keep an idle connection for ever.
    if (connection === "own")
      outgoing.on("response", (response) => response.on("close", () => outgoing.socket?.destroy()));
    return outgoing;
  }
}

export function pairsOf(rawHeaders: string[]): [name: string, value: string][] {
  return rawHeaders.flatMap((name, at): [string, string][] => (at % 2 ? [] : [[name, rawHeaders[at + 1]!]]));
}
