import { LRUCache } from "lru-cache";
import { parseDate } from "tough-cookie";
import { cached } from "../../../common/collections.js";
import { withoutFragment } from "../../../common/url.js";
import type { HttpClient } from "../../../http/client.js";
import { headerOf, type Request, type Response } from "../../../http/request.js";

/** In bytes, with some for each entry's headers. */
const LIMITS = {
  maxSize: 64 * 1024 * 1024,
  sizeCalculation: ({ response }: Stored): number => response.body.length + 2000,
};
/** Without a stated life, a response stays fresh for this share of its age, as in browsers. */
const HEURISTIC_SHARE = 0.1;

interface Stored {
  response: Response;
  freshUntil: number;
  /** The cookies and set headers that it was asked for with. */
  credentials: string;
}

/** For all of a worker's sessions, by credentials as well as by address. Each in-process app has its own. */
const sharedByApp = new Map<unknown, LRUCache<string, Stored>>();

/**
 * A session's HTTP cache. What another session got serves it too, if it would have asked in just the same way. As a
 * scenario may have changed that sheet since, the server is asked first, unless it has called the sheet `immutable`.
 */
export class SheetCache {
  readonly #own = new LRUCache<string, Stored>(LIMITS);
  readonly #shared: LRUCache<string, Stored>;

  constructor(
    readonly client: HttpClient,
    app: unknown,
  ) {
    this.#shared =
      typeof app === "object" || typeof app === "function"
        ? new LRUCache(LIMITS)
        : cached(sharedByApp, app, () => new LRUCache(LIMITS));
  }

  /** One hop: from the cache if it is fresh there, else from the server, which may say that it has not changed. */
  async send(request: Request, signal: AbortSignal): Promise<Response> {
    const address = withoutFragment(request.url);
    const credentials = request.isAnonymous
      ? ""
      : JSON.stringify([this.client.cookieHeader(request), this.client.routeTo(request.url).headers]);
    const own = this.#own.get(address);
    const fits = own && (own.credentials === credentials || !variesByCredentials(own.response, this.client));
    const stored = fits ? own : this.#shared.get(`${address} ${credentials}`);
    const mayReuse = stored && (stored === own || /\bimmutable\b/i.test(headerOf(stored.response, "cache-control")));
    if (mayReuse && Date.now() < stored.freshUntil) {
      if (stored !== own) this.#own.set(address, stored);
      return { ...stored.response, request };
    }

    let response = await this.client.send({ ...request, conditions: stored && conditionsFor(stored.response) }, signal);
    const setsCookies = response.headers["set-cookie"] !== undefined;
    if (stored && response.status === 304) {
      const headers = {
        ...stored.response.headers,
        age: undefined,
        date: undefined,
        ...response.headers,
        "content-type": stored.response.headers["content-type"],
      };
      response = { ...stored.response, headers };
    }
    const control = headerOf(response, "cache-control");
    if (/\bno-store\b/i.test(control) || headerOf(response, "vary").includes("*")) this.#own.delete(address);
    else {
      const entry = { response, freshUntil: Date.now() + lifeOf(response), credentials };
      this.#own.set(address, entry);
      if (!setsCookies && !/\bprivate\b/i.test(control)) this.#shared.set(`${address} ${credentials}`, entry);
    }
    return { ...response, request };
  }
}

function variesByCredentials(response: Response, client: HttpClient): boolean {
  const names = headerOf(response, "vary")
    .toLowerCase()
    .split(/\s*,\s*/);
  return names.some((name) => name === "cookie" || name === "authorization" || client.headerNames.includes(name));
}

function conditionsFor(response: Response): Record<string, string> | undefined {
  const [tag, date] = [headerOf(response, "etag"), headerOf(response, "last-modified")];
  if (response.status !== 200 || !(tag || date)) return undefined;
  return { ...(tag && { "If-None-Match": tag }), ...(date && { "If-Modified-Since": date }) };
}

/** In ms from now, by RFC 9111. */
function lifeOf(response: Response): number {
  const control = headerOf(response, "cache-control");
  if (/\bno-cache\b/i.test(control + headerOf(response, "pragma"))) return 0;
  // Not `Date.parse`, which would take "0" or "2099" for a year.
  const timeOf = (name: string): number => parseDate(headerOf(response, name))?.getTime() ?? NaN;
  const now = timeOf("date") || Date.now();
  // `Date` counts whole seconds.
  const age = Math.max((parseInt(headerOf(response, "age")) || 0) * 1000, Date.now() - now - 1000);
  const seconds = /(?:^|[\s,])max-age="?(\d+)/i.exec(control)?.[1];
  if (seconds) return Number(seconds) * 1000 - age;
  if (response.headers.expires !== undefined) return (timeOf("expires") - now || 0) - age;
  const mayGuess = response.status === 200 && !/must-revalidate/i.test(control);
  return mayGuess ? ((now - timeOf("last-modified")) * HEURISTIC_SHARE || 0) - age : 0;
}
