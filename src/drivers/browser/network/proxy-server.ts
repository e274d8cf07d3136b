import { randomUUID } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import tls from "node:tls";
import { basicAuthorization, LARGEST_HEADERS } from "../../../http/headers.js";
import { proxyCertificate } from "./certificate.js";

const TLS_HANDSHAKE = 0x16;
const CHALLENGE =
  "HTTP/1.1 407 Proxy Authentication Required\r\nProxy-Authenticate: Basic\r\nConnection: close\r\n\r\n";

/** `address` is the whole URL, exactly as the browser wrote it. */
interface ProxyHandlers {
  request(address: string, incoming: http.IncomingMessage, outgoing: http.ServerResponse): Promise<void>;
  upgrade(address: string, incoming: http.IncomingMessage, socket: Duplex, head: Buffer): Promise<void>;
}

/**
 * An HTTP proxy on loopback that opens its tunnels too, so that its handlers see HTTPS requests as they do plain ones.
 * Any user of the machine can reach its port, so it serves only those who have its password.
 */
export class ProxyServer {
  readonly credentials = { username: "browser", password: randomUUID() };
  readonly authorization = basicAuthorization(this.credentials.username, this.credentials.password);
  /** While above 0, a tunnel may leave the password to the requests inside it. */
  guests = 0;
  readonly #server = http.createServer({ maxHeaderSize: LARGEST_HEADERS, keepAliveTimeout: 0, requestTimeout: 0 });
  readonly #sockets = new Set<Duplex>();
  readonly #tunnelOrigins = new WeakMap<object, string>();
  readonly #trustedTunnels = new WeakSet<object>();

  constructor(handlers: ProxyHandlers) {
    const addressOf = ({ socket, url }: http.IncomingMessage): string => (this.#tunnelOrigins.get(socket) ?? "") + url;
    this.#server
      .on("connection", (socket) => {
        this.#sockets.add(socket);
        socket.on("close", () => this.#sockets.delete(socket)).on("error", () => socket.destroy());
      })
      .on("connect", (incoming, socket) => {
        const isTrusted = this.#isTrusted(incoming);
        if (isTrusted || this.guests > 0) this.#openTunnel(incoming.url!, socket, isTrusted);
        else socket.end(CHALLENGE);
      })
      .on("request", (incoming, outgoing) => {
        if (!this.#isTrusted(incoming)) incoming.socket.end(CHALLENGE);
        else handlers.request(addressOf(incoming), incoming, outgoing).catch(() => outgoing.destroy());
      })
      .on("upgrade", (incoming, socket, head) => {
        if (!this.#isTrusted(incoming)) socket.end(CHALLENGE);
        else handlers.upgrade(addressOf(incoming), incoming, socket, head).catch(() => socket.destroy());
      });
  }

  /** Returns its URL. */
  async listen(): Promise<string> {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.#server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  #isTrusted({ socket, headers }: http.IncomingMessage): boolean {
    return this.#trustedTunnels.has(socket) || headers["proxy-authorization"] === this.authorization;
  }

  /** A tunnel carries TLS, or a plain WebSocket. */
  #openTunnel(host: string, socket: Duplex, isTrusted: boolean): void {
    socket.write("HTTP/1.1 200 Connection established\r\n\r\n");
    socket.once("readable", () => {
      const start = socket.read() as Buffer | null;
      if (!start) return;
      socket.unshift(start);
      const isSecure = start[0] === TLS_HANDSHAKE;
      const inner = isSecure ? new tls.TLSSocket(socket, { isServer: true, ...proxyCertificate() }) : socket;
      this.#tunnelOrigins.set(inner, `${isSecure ? "https" : "http"}://${host}`);
      if (isTrusted) this.#trustedTunnels.add(inner);
      this.#server.emit("connection", inner);
    });
  }
}
