import { encodings } from "../common/lazy-imports.js";
import { percentDecode } from "../common/url.js";
import { fromHeaderBytes, isToken } from "./headers.js";

const PARAMETER = /(?:^|;)\s*([^\s;=]+)\s*=\s*(?:"((?:\\[^]|[^"\\])*)"?|([^;]*))/g;
const ENCODED_WORD = /(?<=^|\s)=\?([^?\s]+)\?([bq])\?([^?\s]*)\?=(?:\s+(?==\?))?/gi;

export interface Disposition {
  isAttachment: boolean;
  filename: string | undefined;
}

/** Reads `Content-Disposition` by RFC 6266, and as forgivingly as a browser does. */
export function parseDisposition(header: string): Disposition {
  if (!header) return { isAttachment: false, filename: undefined };
  const type = header.split(";", 1)[0]!.trim().toLowerCase();
  const parameters = new Map<string, string>();
  for (const [, name = "", quoted, bare = ""] of header.matchAll(PARAMETER)) {
    const value = quoted?.replace(/\\([^])/g, "$1") ?? bare.trim();
    if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  const plain = decodePlain(parameters.get("filename") ?? "");
  const filename = decodeExtended(parameters.get("filename*") ?? "") || plain || undefined;
  return { isAttachment: isToken(type) && type !== "inline", filename };
}

/** Percent-encoded, in raw bytes, or in words as mail has them, by RFC 2047: `=?UTF-8?B?w6k=?=`. */
function decodePlain(value: string): string {
  const decoded = value.replace(ENCODED_WORD, (word, label: string, kind: string, text: string) => {
    const quoted = text.replaceAll("%", "%25").replaceAll("=", "%").replaceAll("_", " ");
    return decode(/b/i.test(kind) ? Buffer.from(text, "base64") : percentDecode(quoted), label) ?? word;
  });
  return decoded === value ? fromHeaderBytes(percentDecode(value).toString("latin1")) : decoded;
}

/** RFC 8187: `UTF-8'en'r%C3%A9sum%C3%A9.csv`. */
function decodeExtended(value: string): string | undefined {
  const [, label = "", text = ""] = /^([^']*)'[^']*'(.*)$/.exec(value) ?? [];
  return decode(percentDecode(text), label);
}

function decode(bytes: Buffer, label: string): string | undefined {
  const encoding = label && encodings().normalizeEncoding(label);
  return encoding ? encodings().legacyHookDecode(bytes, encoding) : undefined;
}
