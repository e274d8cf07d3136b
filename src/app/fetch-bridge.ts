import type { IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import type { TLSSocket } from "node:tls";

export type FetchHandler = (request: Request) => Response | Promise<Response>;

/** Lets a handler in the style of `fetch`, such as Hono's, answer Node's requests. */
export function bridgeFetch(
  handler: FetchHandler,
): (incoming: IncomingMessage, outgoing: ServerResponse) => Promise<void> {
  return async (incoming, outgoing) => {
    const { method = "GET", socket, headers } = incoming;
    const url = `${(socket as TLSSocket).encrypted ? "https" : "http"}://${headers.host}${incoming.url}`;
    const body = method === "GET" || method === "HEAD" ? null : await buffer(incoming);
    const response = await handler(new Request(url, { method, headers: headers as Record<string, string>, body }));
    if (!response?.headers) throw new TypeError("The fetch handler returned no Response.");
    outgoing.writeHead(response.status, [...response.headers].flat());
    if (response.body) await pipeline(Readable.fromWeb(response.body as ReadableStream), outgoing);
    else outgoing.end();
  };
}
