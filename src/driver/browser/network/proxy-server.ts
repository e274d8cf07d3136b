import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import tls from "node:tls";
import { LARGEST_HEADERS } from "../../../http/headers.js";
import { proxyCertificate } from "./certificate.js";

const TLS_HANDSHAKE = 0x16;

/** `address` is the whole URL, exactly as the browser wrote it. */
export interface ProxyHandlers {
  request(address: string, incoming: http.IncomingMessage, outgoing: http.ServerResponse): Promise<void>;
  upgrade(address: string, incoming: http.IncomingMessage, socket: Duplex, head: Buffer): Promise<void>;
}

/** An HTTP proxy on loopback that opens its tunnels too, so that its handlers see HTTPS requests as they do plain ones. */
export class ProxyServer {
  readonly #server = http.createServer({ maxHeaderSize: LARGEST_HEADERS, keepAliveTimeout: 0, requestTimeout: 0 });
  readonly #sockets = new Set<Duplex>();
  readonly #tunnelOrigins = new WeakMap<object, string>();

  constructor(handlers: ProxyHandlers) {
    const addressOf = ({ socket, url }: http.IncomingMessage): string => (this.#tunnelOrigins.get(socket) ?? "") + url;
    this.#server
      .on("connection", (socket) => {
        this.#sockets.add(socket);
        socket.on("close", () => this.#sockets.delete(socket)).on("error", () => socket.destroy());
      })
      .on("connect", ({ url }, socket) => this.#openTunnel(url!, socket))
      .on("request", (incoming, outgoing) => {
        handlers.request(addressOf(incoming), incoming, outgoing).catch(() => outgoing.destroy());
      })
      .on("upgrade", (incoming, socket, head) => {
        handlers.upgrade(addressOf(incoming), incoming, socket, head).catch(() => socket.destroy());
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

  /** A tunnel carries TLS, or a plain WebSocket. */
  #openTunnel(host: string, socket: Duplex): void {
    socket.write("HTTP/1.1 200 Connection established\r\n\r\n");
    socket.once("readable", () => {
      const start = socket.read() as Buffer | null;
      if (!start) return;
      socket.unshift(start);
      const isSecure = start[0] === TLS_HANDSHAKE;
      const inner = isSecure ? new tls.TLSSocket(socket, { isServer: true, ...proxyCertificate() }) : socket;
      this.#tunnelOrigins.set(inner, `${isSecure ? "https" : "http"}://${host}`);
      this.#server.emit("connection", inner);
    });
  }
}
