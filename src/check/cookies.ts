import querystring from "node:querystring";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { isSecretCookie } from "../common/secrets.js";
import type { View } from "../visit/view.js";
import { cookiesOf } from "../find/cookies.js";
import { amongWholes, isAsExpected } from "./finding.js";
import { mismatch } from "./verdict.js";

/** Its messages show no value of a cookie that may be a credential. */
export function checkCookie(view: View, expected: boolean, name: string, value?: string): void {
  view.assertVisited();
  const cookie = cookiesOf(view).find((each) => each.name === name);
  const actual = cookie?.value;
  const lookalike = cookiesOf(view).find((each) => each.name.toLowerCase() === name.trim().toLowerCase())?.name;
  if (!expected && actual === undefined && lookalike !== undefined) {
    throw new HtmlDriverError("letter-case", `No cookie ${quote(name)}, but there is one named ${quote(lookalike)}.`);
  }
  const forms = actual === undefined ? [] : [actual, querystring.unescape(actual.replace(/^"(.*)"$/, "$1"))];
  const isSecret = isSecretCookie({ name, value: value ?? "" }) || (cookie !== undefined && isSecretCookie(cookie));
  const isFound = forms.some((form) => value === undefined || form === value);
  if (isAsExpected(view, expected, { ...amongWholes(value ?? "", forms.slice(-1), isFound), isSecret })) return;
  const claim = value === undefined ? "be set" : `have the value ${isSecret ? "given" : quote(value)}`;
  let but = "it does";
  if (actual === undefined) but = "it is not set";
  else if (value === undefined) but = "it is";
  else if (expected) but = `it has ${isSecret ? "another" : quote(forms.at(-1)!)}`;
  throw mismatch(`The cookie ${quote(name)}`, expected, claim, but, {
    Cookies: cookiesOf(view).map((each) => quote(each.name)),
  });
}
