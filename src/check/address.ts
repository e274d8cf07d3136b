import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { parsePattern } from "../common/pattern.js";
import { localPart, readable } from "../common/url.js";
import { addressTest, hasOrigin } from "../find/addresses.js";
import type { View } from "../visit/view.js";
import { assertNotEmpty, mismatch } from "./verdict.js";

export function checkAddress(view: View, expected: boolean, address: string): void {
  const { url } = view.page;
  if (pageTest(view, address)(url) === expected) return;
  const but = expected && `it is ${quote(relative(view, url))}`;
  throw mismatch("The page", expected, `be ${quote(address)}`, but);
}

/** As in Mink, a pattern is tried on the path. Slashes around it are part of it, unless it has the look of `/^\/a$/`. */
export function checkAddressPattern({ page: { url } }: View, expected: boolean, pattern: string | RegExp): void {
  assertNotEmpty(String(pattern), "pattern");
  const isBare = typeof pattern === "string" && !/^\/(\^|.*\\\/)/.test(pattern);
  const { regexp, doubt } = parsePattern(isBare ? pattern.replace(/^\//, "\\/") : pattern);
  const whole = /^\^?https?\b|:\\?\/\\?\//.test(regexp.source) ? [url.href] : [];
  const forms = [url.pathname + url.hash, localPart(url), ...whole].flatMap((form) => [form, readable(form)]);
  const isMatch = forms.some((form) => form.search(regexp) >= 0);
  if (!isMatch && doubt) throw doubt;
  if (!isMatch && isBare && /^\/.+\/g?ig?$/.test(pattern)) {
    const advice = "Slashes here are part of the path. To ignore letter case, begin with (?i).";
    throw new HtmlDriverError("usage", `${quote(pattern)} seems to end in the flag i. ${advice}`);
  }
  if (isMatch === expected) return;
  throw mismatch("The URL", expected, `match ${quote(String(pattern))}`, `it is ${quote(localPart(url))}`);
}

/** Any hop counts, so that the check means the same whether or not redirects are followed. */
export function checkRedirect(view: View, expected: boolean, address: string): void {
  const { pending } = view.outcome;
  const targets = [...view.trail.slice(1), ...(pending ? [pending] : [])].map(({ url }) => url);
  if (targets.some(pageTest(view, address)) === expected) return;
  const actual = targets.map((url) => quote(relative(view, url))).join(", then ");
  const but = actual ? `it redirects to ${actual}` : "it does not redirect";
  throw mismatch("The app", expected, `redirect to ${quote(address)}`, but);
}

/** Under `strictSteps`, a path is the app's own path, and not any site's. */
function pageTest(view: View, address: string): (url: URL) => boolean {
  const test = addressTest(view, address);
  // With an origin of its own, the address has been compared with that already.
  if (!view.config.strictSteps || hasOrigin(view.config, address)) return test;
  return (url) => test(url) && view.client.isOwn(url);
}

function relative({ client }: View, url: URL): string {
  return url.origin === client.baseUrl?.origin ? localPart(url) : url.href;
}

/** With a value, any of the parameter's values may be it. */
export function checkParameter({ page: { url } }: View, expected: boolean, name: string, value?: string): void {
  assertNotEmpty(name, "parameter");
  const values = url.searchParams.getAll(name);
  if (values.some((each) => value === undefined || each.normalize() === value.normalize()) === expected) return;
  const claim = `have the parameter ${quote(name)}${value === undefined ? "" : ` with the value ${quote(value)}`}`;
  const but = values.length ? `its value is ${values.map(quote).join(" and ")}` : "it has no such parameter";
  throw mismatch("The URL", expected, claim, but, { Parameters: [...new Set(url.searchParams.keys())].map(quote) });
}
