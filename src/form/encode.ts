import { randomUUID } from "node:crypto";
import type { Body } from "../common/body.js";
import { encodings } from "../common/lazy-imports.js";
import { percentDecode } from "../common/url.js";
import type { Entry } from "./entry-list.js";

/** What Chromium sends for `text/plain` where only the button's `formmethod` makes the form a POST. */
export const URLENCODED_AS_PLAIN_TEXT = "URLENCODED AS text/plain";
const URLENCODED_SET = " !\"#$%&'()+,/:;<=>?@[\\]^`{|}~";

/** The entries in one of the three form encodings. An unknown `enctype` means the first. */
export function encodeBody(entries: Entry[], enctype: string, encoding: string): Body {
  if (enctype === "multipart/form-data") return multipart(entries, encoding);
  if (enctype !== "text/plain") {
    const contentType = enctype === URLENCODED_AS_PLAIN_TEXT ? "text/plain" : "application/x-www-form-urlencoded";
    return { contentType, bytes: Buffer.from(urlencode(entries, encoding)) };
  }
  // Each by itself, as Chromium does it, so that ISO-2022-JP is back in ASCII after each name and value.
  const parts = asText(entries).flatMap(([name, value]) => [name, "=", value, "\r\n"]);
  return { contentType: "text/plain", bytes: Buffer.concat(parts.map((part) => toBytes(withCrlf(part), encoding))) };
}

export function urlencode(entries: Entry[], encoding: string): string {
  const escape = (text: string): string =>
    /^[\w*.-]*$/.test(text)
      ? text
      : encodings().percentEncodeAfterEncoding(encoding, withCrlf(text), URLENCODED_SET, true);
  return asText(entries)
    .map(([name, value]) => `${escape(name)}=${escape(value)}`)
    .join("&");
}

/** The entries with each file's name in its place. */
export function asText(entries: Entry[]): [string, string][] {
  return entries.map(([name, value]) => [name, typeof value === "string" ? value : value.filename]);
}

function multipart(entries: Entry[], encoding: string): Body {
  const boundary = `----WebKitFormBoundary${randomUUID().replaceAll("-", "").slice(-16)}`;
  // Bytes are escaped, not characters, as the standard asks.
  const quoted = (text: string): string =>
    `"${toBytes(text, encoding)
      .toString("latin1")
      .replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = entries.flatMap(([name, value]) => {
    const isText = typeof value === "string";
    const file = isText ? "" : `; filename=${quoted(value.filename)}\r\nContent-Type: ${value.contentType}`;
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(withCrlf(name))}${file}\r\n\r\n`;
    return [
      Buffer.from(head, "latin1"),
      isText ? toBytes(withCrlf(value), encoding) : value.content,
      Buffer.from("\r\n"),
    ];
  });
  const bytes = Buffer.concat([...parts, Buffer.from(`--${boundary}--\r\n`)]);
  return { contentType: `multipart/form-data; boundary=${boundary}`, bytes };
}

function withCrlf(text: string): string {
  return text.replace(/\r\n?|\n/g, "\r\n");
}

/** A character that the encoding lacks becomes `&#123;`. The library does that only while percent-encoding. */
function toBytes(text: string, encoding: string): Buffer {
  return encoding === "UTF-8"
    ? Buffer.from(text)
    : percentDecode(encodings().percentEncodeAfterEncoding(encoding, text, "%"));
}
