import querystring from "node:querystring";
import { basicAuthorization } from "./headers.js";
import type { Response } from "./request.js";

export function credentialsOf({ username, password }: URL): string | undefined {
  return username ? basicAuthorization(querystring.unescape(username), querystring.unescape(password)) : undefined;
}

/** A browser keeps a URL's user and password to itself until it is asked for them, and then remembers them. */
export class UrlCredentials {
  /** By origin. */
  readonly #remembered = new Map<string, string>();
  /** The address last visited, if it had credentials. A real browser's request for it does not show them. */
  #lastWithOwn: string | undefined;

  noteVisit(url: URL): void {
    const own = credentialsOf(url);
    this.#lastWithOwn = own && url.origin + url.pathname;
    if (own && this.#remembered.get(url.origin) !== own) this.#remembered.delete(url.origin);
  }

  forget(url: URL): void {
    this.#remembered.delete(url.origin);
  }

  /** The `Authorization` to send. A URL's own user and password beat any that were `set`. */
  authorizationFor(url: URL, set: string | undefined): string | undefined {
    const hasOwn = url.username !== "" || this.#lastWithOwn === url.origin + url.pathname;
    const givesWay = set === undefined || (hasOwn && /^basic /i.test(set));
    return givesWay ? this.#remembered.get(url.origin) : set;
  }

  /** The credentials with which to ask again, if the response asks for some that have not been tried. */
  answerTo({ status, headers, request: { url } }: Response): string | undefined {
    const own = status === 401 && /^basic\b/i.test(headers["www-authenticate"] ?? "") ? credentialsOf(url) : undefined;
    if (own === undefined) return undefined;
    const wereRefused = this.#remembered.get(url.origin) === own;
    if (wereRefused) this.#remembered.delete(url.origin);
    else this.#remembered.set(url.origin, own);
    return wereRefused ? undefined : own;
  }
}
