import type { IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import type { TLSSocket } from "node:tls";

/** The second argument is what Hono's Node server gives, and its `getConnInfo` reads. */
export type FetchHandler = (
  request: Request,
  env: { incoming: IncomingMessage; outgoing: ServerResponse },
) => Response | Promise<Response>;

type NodeListener = (incoming: IncomingMessage, outgoing: ServerResponse) => unknown;

/** Not by its class, which Hono's Node server replaces. */
export function isResponse(value: unknown): value is Response {
  return typeof (value as Partial<Response> | undefined)?.headers?.get === "function";
}

/** Lets a handler in the style of `fetch`, such as Hono's, answer Node's requests. */
export function bridgeFetch(handler: FetchHandler): NodeListener {
  return async (incoming, outgoing) => {
    const { method = "GET", socket, headers } = incoming;
    const url = `${(socket as TLSSocket).encrypted ? "https" : "http"}://${headers.host}${incoming.url}`;
    const body = method === "GET" || method === "HEAD" ? null : await buffer(incoming);
    const request = new Request(url, { method, headers: headers as Record<string, string>, body });
    const response = await handler(request, { incoming, outgoing });
    if (!isResponse(response)) throw new TypeError("The fetch handler returned no Response.");
    if (outgoing.headersSent) return;
    outgoing.writeHead(response.status, [...response.headers].flat());
    if (response.body) await pipeline(Readable.fromWeb(response.body as ReadableStream), outgoing);
    else outgoing.end();
  };
}

/**
 * `(request, response)` and `(request, context) => Response` look alike. It is called as the first, until it returns a
 * Response or trips over Node's request. That request is then put to it as the second.
 */
export function eitherStyle(handler: NodeListener | FetchHandler): NodeListener {
  const [asListener, asFetch] = [handler as NodeListener, bridgeFetch(handler as FetchHandler)];
  let known: NodeListener | undefined;
  return async (incoming, outgoing) => {
    if (known) return known(incoming, outgoing);
    outgoing.on("finish", () => (known ??= asListener));
    let listenerError: TypeError | undefined;
    try {
      if (!isResponse(await asListener(incoming, outgoing)) || outgoing.headersSent) return;
    } catch (error) {
      if (!(error instanceof TypeError) || outgoing.headersSent) throw error;
      listenerError = error;
    }
    try {
      await asFetch(incoming, outgoing);
      known = asFetch;
    } catch (error) {
      throw listenerError && error instanceof TypeError ? listenerError : error;
    }
  };
}
