import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { ENCODINGS } from "./body.js";
import { amountSent, referrerFor } from "./referrer.js";
import { isSafe, type Request } from "./request.js";
import { further, isTrustworthy, siteBetween } from "./sites.js";

/** Chromium's limit. Node's own is 16 KB. */
export const LARGEST_HEADERS = 256 * 1024;
// Some frameworks turn away clients that do not look like a current browser.
export const USER_AGENT =
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36 cucumber-htmldriver";
const ACCEPT =
  "text/html,application/xhtml+xml,application/xml;q=0.9,image/jxl,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7";
/** `Accept`, `Sec-Fetch-Mode` and `Sec-Fetch-Dest`. */
const KINDS = {
  navigation: [ACCEPT, "navigate", "document"],
  style: ["text/css,*/*;q=0.1", "no-cors", "style"],
  script: ["*/*", "cors", "empty"],
} as const;

/** The headers that Chromium sends with a navigation, for a style sheet or for a script, but for cookies. */
export function browserHeaders(request: Request): Record<string, string> {
  const { url, body, initiator, isForStyle, scriptHeaders } = request;
  const [accept, mode, destination] = KINDS[isForStyle ? "style" : scriptHeaders ? "script" : "navigation"];
  const isNavigation = mode === "navigate";
  const headers: Record<string, string> = isNavigation
    ? { "Upgrade-Insecure-Requests": "1" }
    : { ...request.conditions };
  headers["User-Agent"] = USER_AGENT;
  headers.Accept = accept;
  headers["Accept-Encoding"] = isTrustworthy(url) ? ENCODINGS : "gzip, deflate";
  headers["Accept-Language"] = "en-US,en;q=0.9";
  if (request.revalidates) headers["Cache-Control"] = "max-age=0";
  if (body) headers["Content-Type"] = body.contentType;
  if (initiator && !isSafe(request)) {
    const policy = initiator.pagePolicy ?? initiator.referrerPolicy;
    const isWithheld = initiator.isTainted || amountSent(policy, initiator.url, url) === "none";
    headers.Origin = isWithheld ? "null" : initiator.url.origin;
  }
  if (isTrustworthy(url)) {
    headers["Sec-Fetch-Site"] = initiator ? further(siteBetween(initiator.url, url), initiator.furthest) : "none";
    headers["Sec-Fetch-Mode"] = mode;
    if (!request.isAutomatic && isNavigation) headers["Sec-Fetch-User"] = "?1";
    headers["Sec-Fetch-Dest"] = destination;
  }
  const referrer = initiator && referrerFor(initiator, url);
  if (referrer) headers.Referer = referrer.href;
  for (const [name, value] of Object.entries(scriptHeaders ?? {}))
    if (!name.startsWith("Sec-") || name in headers) headers[name] = value;
  return headers;
}

export function isToken(text: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(text);
}

/** Checks a header as the test sets it, not later when it is sent. */
export function checkHeader(name: string, value: string): void {
  if (!isToken(name)) throw new HtmlDriverError("usage", `${quote(name)} is not a valid name for a header.`);
  if (/(?!\t)\p{Cc}/u.test(value)) {
    throw new HtmlDriverError(
      "usage",
      `The header ${quote(name)} cannot hold a line break or other control character.`,
    );
  }
}

/** Node writes and reads headers one character a byte. */
export function toHeaderBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

export function fromHeaderBytes(value: string): string {
  const text = Buffer.from(value, "latin1").toString();
  return text.includes("\ufffd") ? value : text;
}

export function basicAuthorization(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}
