import net from "node:net";
import { Cookie, domainMatch, pathMatch, Store, type Nullable } from "tough-cookie";
import { prefer } from "../common/collections.js";

type Callback = (error: null, result: never) => void;

/** To a browser, `Domain` on an IP address or a name without dots makes a cookie for that host alone. */
export function reachesSubdomains({ hostOnly, domain }: Cookie): boolean {
  return !hostOnly && domain !== null && domain.includes(".") && !net.isIP(domain);
}

/** Keeps a host's cookie and a domain's apart, as Chromium does. tough-cookie's own store takes them for one. */
export class CookieStore extends Store {
  override synchronous = true;
  #cookies: Cookie[] = [];

  override findCookie(
    domain: Nullable<string>,
    path: Nullable<string>,
    key: Nullable<string>,
    callback?: Callback,
  ): Promise<Cookie | undefined> {
    return answer(this.#named(domain, path, key)[0], callback);
  }

  override findCookies(
    host: Nullable<string>,
    path: Nullable<string>,
    _?: boolean,
    callback?: Callback,
  ): Promise<Cookie[]> {
    const fits = (cookie: Cookie): boolean =>
      domainMatch(host, cookie.domain, false) === true && (!path || pathMatch(path, cookie.path ?? "/"));
    return answer(this.#cookies.filter(fits), callback);
  }

  override getAllCookies(callback?: Callback): Promise<Cookie[]> {
    return answer([...this.#cookies], callback);
  }

  /** In Chromium a cookie with a new value is a new cookie, and so is sent after the older ones. */
  override putCookie(cookie: Cookie, callback?: Callback): Promise<void> {
    const { domain, path, key, value } = cookie;
    const old = this.#named(domain, path, key).find((each) => reachesSubdomains(each) === reachesSubdomains(cookie));
    const { creation, creationIndex } = old?.value === value ? old : new Cookie();
    Object.assign(cookie, { creation, creationIndex });
    this.#cookies = [...this.#cookies.filter((each) => each !== old), ...(hasExpired(cookie) ? [] : [cookie])];
    return answer(undefined, callback);
  }

  override updateCookie(_: Cookie, cookie: Cookie, callback?: Callback): Promise<void> {
    return this.putCookie(cookie, callback);
  }

  /** The jar calls this for one that has expired, whose namesake must stay. */
  override removeCookie(
    domain: Nullable<string>,
    path: Nullable<string>,
    key: Nullable<string>,
    callback?: Callback,
  ): Promise<void> {
    const removed = prefer(this.#named(domain, path, key), hasExpired);
    return this.#remove((cookie) => removed.includes(cookie), callback);
  }

  override removeCookies(domain: string, path: Nullable<string>, callback?: Callback): Promise<void> {
    return this.#remove((cookie) => cookie.domain === domain && (!path || cookie.path === path), callback);
  }

  override removeAllCookies(callback?: Callback): Promise<void> {
    return this.#remove(() => true, callback);
  }

  #named(domain: Nullable<string>, path: Nullable<string>, key: Nullable<string>): Cookie[] {
    return this.#cookies.filter((cookie) => cookie.domain === domain && cookie.path === path && cookie.key === key);
  }

  #remove(test: (cookie: Cookie) => boolean, callback: Callback | undefined): Promise<void> {
    this.#cookies = this.#cookies.filter((cookie) => !test(cookie));
    return answer(undefined, callback);
  }
}

function hasExpired(cookie: Cookie): boolean {
  return (cookie.expiryTime() ?? Infinity) <= Date.now();
}

/** The jar's synchronous methods need the callback, and its users may await. */
function answer<T>(result: T, callback: Callback | undefined): Promise<T> {
  callback?.(null, result as never);
  return Promise.resolve(result);
}
