import { isUtf8 } from "node:buffer";
import querystring from "node:querystring";
import { quote } from "../../common/message.js";
import { HIDDEN } from "../../common/secrets.js";
import { collapseSpace, fold, foldCharacters, parsePattern } from "../../common/text.js";
import { localPart, readable } from "../../common/url.js";
import { cookiesAt } from "../../http/cookies.js";
import { fromHeaderBytes } from "../../http/headers.js";
import { headerOf } from "../../http/request.js";
import { addressTest, resolveAddress } from "../addresses.js";
import type { Visitor } from "../visitor.js";
import { assertNotEmpty, caseFolder, mismatch } from "./verdict.js";

/** The last response's body. It is read as UTF-8 where it is that, and names no encoding. */
export function responseText({ outcome, page }: Visitor): string {
  const { body } = outcome.response;
  const isPage = outcome.response === page.response;
  return isPage && (page.content.isEncodingDeclared || !isUtf8(body)) ? page.content.source : body.toString();
}

export function checkAddress(visitor: Visitor, expected: boolean, address: string): void {
  const { url } = visitor.page;
  if (addressTest(visitor, address)(url) === expected) return;
  throw mismatch(
    "The page",
    expected,
    `be ${quote(address)}`,
    expected ? `it is ${quote(relative(visitor, url))}` : "it is",
  );
}

/** As in Mink, a pattern is tried on the path. Slashes around it are part of it, unless it has the look of `/^\/a$/`. */
export function checkAddressPattern({ page: { url } }: Visitor, expected: boolean, pattern: string | RegExp): void {
  assertNotEmpty(String(pattern), "pattern");
  const isBare = typeof pattern === "string" && !/^\/(\^|.*\\\/)/.test(pattern);
  const regexp = parsePattern(isBare ? pattern.replace(/^\//, "\\/") : pattern);
  const forms = [url.pathname + url.hash, localPart(url)].flatMap((form) => [form, readable(form)]);
  if (forms.some((form) => form.search(regexp) >= 0) === expected) return;
  throw mismatch("The URL", expected, `match ${quote(String(pattern))}`, `it is ${quote(localPart(url))}`);
}

/** Any hop counts, so that the check means the same whether or not redirects are followed. */
export function checkRedirect(visitor: Visitor, expected: boolean, address: string): void {
  const { pending } = visitor.outcome;
  const targets = [...visitor.trail.slice(1), ...(pending ? [pending] : [])].map(({ url }) => url);
  if (targets.some(addressTest(visitor, address)) === expected) return;
  const actual = targets.map((url) => quote(relative(visitor, url))).join(", then ");
  throw mismatch(
    "The app",
    expected,
    `redirect to ${quote(address)}`,
    actual ? `it redirects to ${actual}` : "it does not redirect",
  );
}

export function checkStatus({ outcome }: Visitor, expected: boolean, status: number): void {
  const actual = outcome.response.status;
  if ((actual === status) !== expected)
    throw mismatch("The response status", expected, `be ${status}`, expected ? `it is ${actual}` : "it is");
}

export function checkResponseHeader(visitor: Visitor, expected: boolean, name: string, text: string): void {
  const { response } = visitor.outcome;
  const inCase = caseFolder(visitor.config);
  const isPresent = Object.hasOwn(response.headers, name.toLowerCase());
  const actual = fromHeaderBytes(headerOf(response, name.toLowerCase()));
  if ((isPresent && inCase(fold(actual)).includes(inCase(fold(text)))) === expected) return;
  const isSecret = /cookie|authorization/i.test(name);
  const claim = isSecret ? "contain the text given" : `contain ${quote(text)}`;
  const but = isPresent
    ? `it is ${quote(isSecret ? actual.replace(/(^|, )([^\s=;,]+=)?[^;]*/g, `$1$2${HIDDEN}`) : actual)}`
    : "there is no such header";
  throw mismatch(
    `The response header ${quote(name)}`,
    expected,
    claim,
    but,
    isPresent ? {} : { Headers: Object.keys(response.headers) },
  );
}

export function checkBody(visitor: Visitor, expected: boolean, text: string): void {
  const actual = responseText(visitor);
  assertNotEmpty(text, "text");
  const inCase = caseFolder(visitor.config);
  const comparable = (each: string): string => inCase(foldCharacters(each).replaceAll("\r\n", "\n"));
  if (comparable(actual).includes(comparable(text)) === expected) return;
  throw mismatch("The response", expected, `contain ${quote(text)}`, expected ? "it does not" : "it does", {
    Body: collapseSpace(actual),
  });
}

export function checkDownload({ outcome: { download } }: Visitor, expected: boolean, filename: string): void {
  if ((download !== undefined && fold(download) === fold(filename)) === expected) return;
  const but = download === undefined ? "nothing was downloaded" : `the download is named ${quote(download)}`;
  throw mismatch(`A file named ${quote(filename)}`, expected, "be downloaded", but);
}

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

function relative({ client }: Visitor, url: URL): string {
  return url.origin === client.baseUrl?.origin ? localPart(url) : url.href;
}
