import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { parsePattern } from "../common/pattern.js";
import { localPart, readable } from "../common/url.js";
import { addressTest, hasOrigin, resolveAddress } from "../find/addresses.js";
import type { View } from "../visit/view.js";
import { amongWholes, isAsExpected, type Finding } from "./finding.js";
import { assertNotEmpty, mismatch } from "./verdict.js";

export function checkAddress(view: View, expected: boolean, address: string): void {
  const { url } = view.page;
  if (isAsExpected(view, expected, amongAddresses(view, address, [url]))) return;
  const but = expected && `it is ${quote(relative(view, url))}`;
  throw mismatch("The page", expected, `be ${quote(address)}`, but);
}

/** As in Mink, a pattern is tried on the path. Slashes around it are part of it, unless it has the look of `/^\/a$/`. */
export function checkAddressPattern(view: View, expected: boolean, pattern: string | RegExp): void {
  const { url } = view.page;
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
  const inAnyCase = new RegExp(regexp.source, `${regexp.flags.replace("i", "")}i`);
  const near = (): string[] => (forms.some((form) => form.search(inAnyCase) >= 0) ? [readable(url.pathname)] : []);
  if (isAsExpected(view, expected, { sought: String(pattern), isFound: isMatch, near })) return;
  throw mismatch("The URL", expected, `match ${quote(String(pattern))}`, `it is ${quote(localPart(url))}`);
}

/** Any hop counts, so that the check means the same whether or not redirects are followed. */
export function checkRedirect(view: View, expected: boolean, address: string): void {
  const { pending } = view.outcome;
  const targets = [...view.trail.slice(1), ...(pending ? [pending] : [])].map(({ url }) => url);
  if (isAsExpected(view, expected, amongAddresses(view, address, targets))) return;
  const actual = targets.map((url) => quote(relative(view, url))).join(", then ");
  const but = actual ? `it redirects to ${actual}` : "it does not redirect";
  throw mismatch("The app", expected, `redirect to ${quote(address)}`, but);
}

/** Near is an address that differs by its letter case, or by a slash at the end of its path. */
export function amongAddresses(view: View, address: string, urls: URL[], test = pageTest(view, address)): Finding {
  const { pathname } = resolveAddress(view, address);
  const loosely = (path: string): string => readable(path).toLowerCase().replace(/\/$/, "");
  const isNear = (url: URL): boolean =>
    loosely(url.pathname) === loosely(pathname) && test(Object.assign(new URL(url), { pathname }));
  const near = (): string[] => urls.filter(isNear).map((url) => readable(url.pathname));
  return { sought: address, isFound: urls.some(test), near };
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
export function checkParameter(view: View, expected: boolean, name: string, value?: string): void {
  const { url } = view.page;
  assertNotEmpty(name, "parameter");
  const values = url.searchParams.getAll(name);
  const isFound = values.some((each) => value === undefined || each.normalize() === value.normalize());
  const finding =
    value === undefined
      ? amongWholes(name, [...url.searchParams.keys()], isFound)
      : amongWholes(value, values, isFound);
  if (isAsExpected(view, expected, finding)) return;
  const claim = `have the parameter ${quote(name)}${value === undefined ? "" : ` with the value ${quote(value)}`}`;
  const but = values.length ? `its value is ${values.map(quote).join(" and ")}` : "it has no such parameter";
  throw mismatch("The URL", expected, claim, but, { Parameters: [...new Set(url.searchParams.keys())].map(quote) });
}
