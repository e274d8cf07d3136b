import type { HtmlDriverError } from "../../../common/errors.js";
import { LruCache } from "../../../common/lru-cache.js";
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
  readonly #exchanges = new LruCache<string, Exchange>(MOST_RECORDS);

  get(url: URL | string): Exchange | undefined {
    return this.#exchanges.get(addressOf(url));
  }

  /** Given once, so that it cannot be taken for the next attempt's. */
  takeFault(url: URL | string): HtmlDriverError | undefined {
    const fault = this.get(url)?.fault;
    if (fault) this.#exchanges.delete(addressOf(url));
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
