import querystring from "node:querystring";
import { quote } from "../common/message.js";
import { cookiesAt } from "../http/cookies.js";
import { fromHeaderBytes } from "../http/headers.js";
import { resolveAddress } from "../find/addresses.js";
import type { Visitor } from "../driver/http/http-driver.js";
import { mismatch } from "./verdict.js";

/** The app's cookies: those for the current page first, then those for its other paths. */
export function cookiesOf(visitor: Visitor): { name: string; value: string }[] {
  const urls = [visitor.window.page?.url ?? resolveAddress(visitor, "/"), resolveAddress(visitor, "/")];
  const cookies = [false, true].flatMap((allPaths) =>
    urls.flatMap((url) => cookiesAt(visitor.client.cookieJar, url, allPaths)),
  );
  return [...new Set(cookies)].map(({ key, value }) => ({ name: fromHeaderBytes(key), value: fromHeaderBytes(value) }));
}

/** Its messages show no value, as a cookie may be a credential. */
export function checkCookie(visitor: Visitor, expected: boolean, name: string, value?: string): void {
  void visitor.outcome;
  const cookies = cookiesOf(visitor);
  const actual = cookies.find((cookie) => cookie.name === name)?.value;
  const forms = actual === undefined ? [] : [actual, querystring.unescape(actual.replace(/^"(.*)"$/, "$1"))];
  if (forms.some((form) => value === undefined || form === value) === expected) return;
  const but =
    actual === undefined ? "it is not set" : value === undefined ? "it is" : expected ? "it has another" : "it does";
  throw mismatch(`The cookie ${quote(name)}`, expected, value === undefined ? "be set" : "have the value given", but, {
    Cookies: cookies.map((cookie) => quote(cookie.name)),
  });
}
