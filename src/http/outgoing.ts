import http from "node:http";
import type { Duplex } from "node:stream";
import { Connection } from "./connection.js";
import { LARGEST_HEADERS } from "./headers.js";

/** How the settings say that a URL is reached. */
export interface Route {
  /** Besides a browser's own. */
  headers: Record<string, string>;
  /** Whether to ask for the whole URL, as a proxy needs. */
  isProxied: boolean;
  connect: () => Promise<Duplex>;
}

type Connected = (error: Error | null, connection: Duplex) => void;

/** msw and nock put classes of their own in its place. They are there for the app's requests, and not for a visitor's. */
export const NodesRequest = ((): typeof http.ClientRequest => {
  let prototype: object = http.ClientRequest.prototype;
  while (Object.getPrototypeOf(prototype) !== http.OutgoingMessage.prototype)
    prototype = Object.getPrototypeOf(prototype) as object;
  return prototype.constructor as typeof http.ClientRequest;
})();

/** Begins a request whose response is read as leniently as a browser reads it. Its socket must come from `connector`. */
export function beginRequest(options: http.ClientRequestArgs): http.ClientRequest {
  const request = new NodesRequest(
    Object.assign({ maxHeaderSize: LARGEST_HEADERS, insecureHTTPParser: true }, options),
  );
  return request.on("socket", (socket) =>
    (socket as Duplex as Connection).expectResponse({ mayUpgrade: request.listenerCount("upgrade") > 0 }),
  );
}

/** A `createConnection` for an agent or a request. */
export function connector(connect: () => Promise<Duplex>): (options: unknown, done: Connected) => undefined {
  return (_, done) => {
    connect().then((socket) => done(null, new Connection(socket)), done as (error: Error) => void);
  };
}
