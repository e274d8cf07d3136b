import { encodings } from "../common/late.js";
import { percentDecode } from "../common/url.js";
import { fromHeaderBytes, isToken } from "./headers.js";

const PARAMETER = /(?:^|;)\s*([^\s;=]+)\s*=\s*(?:"((?:\\[^]|[^"\\])*)"?|([^;]*))/g;

export interface Disposition {
  isAttachment: boolean;
  filename: string | undefined;
}

/** Reads `Content-Disposition` by RFC 6266, and as forgivingly as a browser does. */
export function parseDisposition(header: string): Disposition {
  const type = header.split(";", 1)[0]!.trim().toLowerCase();
  const parameters = new Map<string, string>();
  for (const [, name = "", quoted, bare = ""] of header.matchAll(PARAMETER)) {
    const value = quoted?.replace(/\\([^])/g, "$1") ?? bare.trim();
    if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  const plain = fromHeaderBytes(percentDecode(parameters.get("filename") ?? "").toString("latin1"));
  const filename = decodeExtended(parameters.get("filename*") ?? "") || plain || undefined;
  return { isAttachment: isToken(type) && type !== "inline", filename };
}

/** RFC 8187: `UTF-8'en'r%C3%A9sum%C3%A9.csv`. */
function decodeExtended(value: string): string | undefined {
  const [, label = "", text = ""] = /^([^']*)'[^']*'(.*)$/.exec(value) ?? [];
  const encoding = label && encodings().normalizeEncoding(label);
  return encoding ? encodings().legacyHookDecode(percentDecode(text), encoding) : undefined;
}
