import { quote } from "../common/message.js";
import { parsePattern } from "../common/text.js";
import { localPart, readable } from "../common/url.js";
import { addressTest } from "../find/addresses.js";
import type { View } from "../driver/view.js";
import { assertNotEmpty, mismatch } from "./verdict.js";

export function checkAddress(view: View, expected: boolean, address: string): void {
  const { url } = view.page;
  if (addressTest(view, address)(url) === expected) return;
  throw mismatch(
    "The page",
    expected,
    `be ${quote(address)}`,
    expected ? `it is ${quote(relative(view, url))}` : "it is",
  );
}

/** As in Mink, a pattern is tried on the path. Slashes around it are part of it, unless it has the look of `/^\/a$/`. */
export function checkAddressPattern({ page: { url } }: View, expected: boolean, pattern: string | RegExp): void {
  assertNotEmpty(String(pattern), "pattern");
  const isBare = typeof pattern === "string" && !/^\/(\^|.*\\\/)/.test(pattern);
  const regexp = parsePattern(isBare ? pattern.replace(/^\//, "\\/") : pattern);
  const forms = [url.pathname + url.hash, localPart(url)].flatMap((form) => [form, readable(form)]);
  if (forms.some((form) => form.search(regexp) >= 0) === expected) return;
  throw mismatch("The URL", expected, `match ${quote(String(pattern))}`, `it is ${quote(localPart(url))}`);
}

/** Any hop counts, so that the check means the same whether or not redirects are followed. */
export function checkRedirect(view: View, expected: boolean, address: string): void {
  const { pending } = view.outcome;
  const targets = [...view.trail.slice(1), ...(pending ? [pending] : [])].map(({ url }) => url);
  if (targets.some(addressTest(view, address)) === expected) return;
  const actual = targets.map((url) => quote(relative(view, url))).join(", then ");
  throw mismatch(
    "The app",
    expected,
    `redirect to ${quote(address)}`,
    actual ? `it redirects to ${actual}` : "it does not redirect",
  );
}

function relative({ client }: View, url: URL): string {
  return url.origin === client.baseUrl?.origin ? localPart(url) : url.href;
}
