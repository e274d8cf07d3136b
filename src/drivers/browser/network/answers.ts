// How the proxy answers the browser.
import type { ServerResponse } from "node:http";
import type { Writable } from "node:stream";
import type { Response } from "../../../http/request.js";

/** About one connection, and so not to be passed on to the next. */
const HOP_BY_HOP = /^(connection|keep-alive|transfer-encoding)$/i;
/** What would have the browser do again what was done when a page first came, or keep it for later visits. */
const SPENT =
  /^(content-(length|encoding|disposition)|set-cookie|location|www-authenticate|clear-site-data|etag|last-modified|expires|cache-control)$/;
/** Chromium takes this for a network error, and does not send the request again as it would after a reset. */
export const UNREADABLE_ANSWER = "HTTP/1.1 502 Bad Gateway\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n";

const REFUSED_BY_NODE = /[^\t -~\x80-\xff]/;

type Header = [name: string, value: string];

/** Sends the head at once, and returns where the body goes. */
export function beginAnswer(outgoing: ServerResponse, given: number, all: Header[]): Writable {
  // On a 407, Chromium would forget our own password.
  const status = given === 407 ? 403 : given;
  const headers = all.filter(([name]) => !HOP_BY_HOP.test(name));
  if (outgoing.socket && headers.some(([, value]) => REFUSED_BY_NODE.test(value))) {
    const lines = [`HTTP/1.1 ${status} `, ...headers.map((header) => header.join(": ")), "Connection: close", "\r\n"];
    outgoing.socket.write(lines.join("\r\n"), "latin1");
    return outgoing.socket;
  }
  // Node garbles raw bytes in a header if it is flushed as UTF-8, or is a Content-Disposition after a length.
  headers.sort(([a], [b]) => Number(/^content-length$/i.test(a)) - Number(/^content-length$/i.test(b)));
  outgoing.writeHead(status, headers.flat()).write("", "latin1");
  return outgoing;
}

/** Answers with a response that the session has had already. */
export function present({ status, headers, body }: Response, outgoing: ServerResponse): void {
  const kept = Object.entries(headers).flatMap(([name, value = ""]): Header[] =>
    SPENT.test(name) ? [] : [[name, String(value)]],
  );
  // A 204 would leave the browser where it is.
  const shown = status === 204 || status === 205 ? 200 : status;
  beginAnswer(outgoing, shown, [...kept, ["cache-control", "no-cache"]]).end(body);
}
