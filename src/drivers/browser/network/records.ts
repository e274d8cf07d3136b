import { LRUCache } from "lru-cache";
import type { HtmlDriverError } from "../../../common/errors.js";
import type { Response } from "../../../http/request.js";

/** Above the 50 pages of a history. */
const MOST_RECORDS = 100;

/** What came of a request. The response is there once its head is, and has its body once `done`. */
export interface Exchange {
  response?: Response;
  fault?: HtmlDriverError;
  done: Promise<void>;
}

/** The latest exchange for each address, which also serves when the browser shows a page from its cache. */
export class Records {
  readonly #exchanges = new LRUCache<string, Exchange>({ max: MOST_RECORDS });
  /** The proxy cannot always tell a page from a frame, or a script's request from an image's. The browser can. */
  readonly #kept = new LRUCache<string, Exchange>({ max: MOST_RECORDS });

  get(url: URL | string): Exchange | undefined {
    return this.#kept.get(addressOf(url)) ?? this.latest(url);
  }

  latest(url: URL | string): Exchange | undefined {
    return this.#exchanges.get(addressOf(url));
  }

  /** Keeps the latest exchange from being pushed out, or replaced, by what no step looks at. */
  keep(url: URL | string): void {
    const exchange = this.latest(url);
    if (exchange) this.#kept.set(addressOf(url), exchange);
  }

  /** Given once, so that it cannot be taken for the next attempt's. */
  takeFault(url: URL | string): HtmlDriverError | undefined {
    const fault = this.latest(url)?.fault;
    if (fault) for (const records of [this.#exchanges, this.#kept]) records.delete(addressOf(url));
    return fault;
  }

  set(url: URL, exchange: Exchange): void {
    this.#exchanges.set(addressOf(url), exchange);
  }
}

/** A URL without the parts that a server never sees. */
export function addressOf(url: URL | string): string {
  const { origin, pathname, search } = new URL(url);
  return origin + pathname + search;
}
