import querystring from "node:querystring";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { View } from "../driver/view.js";
import { cookiesOf, cookieValue } from "../find/cookies.js";
import { mismatch } from "./verdict.js";

/** Its messages show no value, as a cookie may be a credential. */
export function checkCookie(view: View, expected: boolean, name: string, value?: string): void {
  view.assertVisited();
  const actual = cookieValue(view, name);
  const lookalike = cookiesOf(view).find((cookie) => cookie.name.toLowerCase() === name.trim().toLowerCase())?.name;
  if (!expected && actual === undefined && lookalike !== undefined) {
    throw new HtmlDriverError("letter-case", `No cookie ${quote(name)}, but there is one named ${quote(lookalike)}.`);
  }
  const forms = actual === undefined ? [] : [actual, querystring.unescape(actual.replace(/^"(.*)"$/, "$1"))];
  if (forms.some((form) => value === undefined || form === value) === expected) return;
  const but =
    actual === undefined ? "it is not set" : value === undefined ? "it is" : expected ? "it has another" : "it does";
  throw mismatch(`The cookie ${quote(name)}`, expected, value === undefined ? "be set" : "have the value given", but, {
    Cookies: cookiesOf(view).map((cookie) => quote(cookie.name)),
  });
}
