import { HtmlDriverError } from "../common/errors.js";
import { isToken } from "./headers.js";

type Header = [name: string, value: string];

const STATUS_LINE = /^[^]{0,4}?HTTP(?:\/(\d\.\d))?\S* *(\d{3})?[^\r\n]*/i;
/** Chromium refuses a response in which one of these has two values, as either might be forged. */
const SINGLE = /^(content-length|content-disposition|location)$/i;
const STRICT_HEAD = /^HTTP\/1\.1 (\d{3}) [^\r\n]*(?:\r\n[\w-]+: [^\r\n]*)*\r$/;
const DELICATE = /\n(content-(?:length|type|disposition)|transfer-encoding|location): ([^\r]*)/gi;

export interface Head {
  status: number;
  text: string;
  isChunked: boolean;
}

export function startsLikeHttp(text: string): boolean {
  return text.length < 8 || STATUS_LINE.test(text.slice(0, 8));
}

/** Reads a response's head as Chromium does, and writes it again as Node's stricter parser wants it. */
export function normalizeHead(head: string): Head {
  if (head.includes("\0"))
    throw new HtmlDriverError("network", "The response has a NUL character in a header, which a browser refuses.");
  return asItIs(head) ?? rewritten(head);
}

/** For the usual head, which is by the standard, and says each delicate thing once and plainly. */
function asItIs(head: string): Head | undefined {
  const status = STRICT_HEAD.exec(head)?.[1];
  if (!status) return undefined;
  const seen = new Map<string, string>();
  for (const [, name, value] of head.matchAll(DELICATE)) {
    if (seen.has(name!.toLowerCase()) || value!.includes(",")) return undefined;
    seen.set(name!.toLowerCase(), value!);
  }
  const [length, coding] = [seen.get("content-length"), seen.get("transfer-encoding")];
  const isChunked = coding === "chunked" && length === undefined;
  const isPlain = isChunked || (coding === undefined && /^\d+$/.test(length ?? "0"));
  return isPlain ? { status: Number(status), text: `${head}\n\r\n`, isChunked } : undefined;
}

function rewritten(head: string): Head {
  const [statusLine = "", written = "1.0", status = "200"] = STATUS_LINE.exec(head) ?? [];
  const version = written >= "1.1" ? "1.1" : "1.0";
  const headers = headersOf(head.slice(statusLine.length));
  const isChunked = version === "1.1" && itemsOf(headers, "transfer-encoding").some((item) => /^chunked$/i.test(item));
  const lines = withOneType(withOneOfEach(withOneFraming(headers, isChunked))).map((header) => header.join(": "));
  return { status: Number(status), text: [`HTTP/${version} ${status} `, ...lines, "\r\n"].join("\r\n"), isChunked };
}

/** A line may end in CR or LF alone, and may go on in an indented one. One that is no header is passed over. */
function headersOf(text: string): Header[] {
  const headers: Header[] = [];
  for (const line of text.split(/[\r\n](?![\r\n \t])/)) {
    const colon = line.indexOf(":");
    const name = line.slice(0, colon).trimEnd();
    if (colon > 0 && isToken(name)) headers.push([name, line.slice(colon + 1).replace(/[\r\n]+[ \t]*/g, " ")]);
  }
  return headers.map(([name, value]) => [name, trim(value)]);
}

/** Chunks beat a length. Without either, the body lasts until the connection closes. */
function withOneFraming(headers: Header[], isChunked: boolean): Header[] {
  const others = headers.filter(([name]) => !/^(content-length|transfer-encoding)$/i.test(name));
  if (isChunked) return [...others, ["Transfer-Encoding", "chunked"]];
  const lengths = itemsOf(headers, "content-length").filter((item) => /^\d+$/.test(item));
  return [...others, ...lengths.map((length): Header => ["Content-Length", length])];
}

function withOneOfEach(headers: Header[]): Header[] {
  const seen = new Map<string, string>();
  return headers.filter(([name, value]) => {
    if (!SINGLE.test(name)) return true;
    const earlier = seen.get(name.toLowerCase());
    if (earlier !== undefined && earlier !== value) {
      throw new HtmlDriverError("network", `The response has two different ${name} headers, which a browser refuses.`);
    }
    seen.set(name.toLowerCase(), value);
    return earlier === undefined;
  });
}

/** By Fetch's "extract a MIME type": the last counts, and keeps the charset of an earlier one of its kind. */
function withOneType(headers: Header[]): Header[] {
  const types = itemsOf(headers, "content-type");
  const valid = types.filter((type) => /^[^\s/;]+\/[^\s;]/.test(type) && !type.startsWith("*/*"));
  if (types.length < 2 || !valid.length) return headers;
  const essence = (type: string): string => trim(type.split(";")[0]!).toLowerCase();
  const charset = (type: string): string => /;\s*charset=[^;]+/i.exec(type)?.[0] ?? "";
  const type = valid.reduce((earlier, later) =>
    essence(earlier) === essence(later) && !charset(later) ? later + charset(earlier) : later,
  );
  return [["Content-Type", type], ...headers.filter(([name]) => name.toLowerCase() !== "content-type")];
}

/** Of every header of the name, split at the commas outside quotes. */
function itemsOf(headers: Header[], sought: string): string[] {
  return headers
    .filter(([name]) => name.toLowerCase() === sought)
    .flatMap(([, value]) => value.match(/(?:"[^"]*"|[^,])+/g) ?? [])
    .map(trim);
}

/** Not `String.trim`, to which the last byte of "à" is a space. */
function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (text[start] === " " || text[start] === "\t") start++;
  while (end > start && (text[end - 1] === " " || text[end - 1] === "\t")) end--;
  return text.slice(start, end);
}
