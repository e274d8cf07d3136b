import { encodings } from "./lazy-imports.js";

/** The encoding in which a page writes URLs and forms: never UTF-16. */
export function outputEncoding(encoding: string): string {
  return /^(utf-16|replacement)/i.test(encoding) ? "UTF-8" : encoding;
}

/** Parses a URL as Chromium does for a page in the given encoding. */
export function parseUrl(input: string, base?: URL, encoding = "UTF-8"): URL | undefined {
  const url = URL.parse(encoding === "UTF-8" ? input : withEncodedQuery(input, encoding), base?.href);
  if (!url) return undefined;
  if (/[\^|]/.test(url.pathname)) url.pathname = url.pathname.replace(/[\^|]/g, encodeURIComponent);
  return url;
}

function withEncodedQuery(input: string, encoding: string): string {
  return input
    .replace(/[\t\n\r]|(?<![\0- ])[\0- ]+$/g, "")
    .replace(
      /^([^?#]*\?)([^#]*)/,
      (_, start: string, query: string) =>
        start + encodings().percentEncodeAfterEncoding(outputEncoding(encoding), query, ""),
    );
}

export function withoutFragment(url: URL): string {
  return url.href.split("#", 1)[0]!;
}

/** The path with its query and fragment. */
export function localPart(url: URL): string {
  return url.pathname + url.search + url.hash;
}

/** Without the brackets around an IPv6 address. */
export function bareHost({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, "");
}

export function isWebUrl(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/** The bytes that a text with percent escapes stands for. The text must be ASCII or Latin-1. */
export function percentDecode(text: string): Buffer {
  const bytes = text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, "latin1");
}

/** A URL or a part of one as a person would write it. Escapes that change its meaning, such as %2F, stay. */
export function readable(text: string): string {
  try {
    return decodeURI(text).normalize("NFC");
  } catch {
    return text;
  }
}
