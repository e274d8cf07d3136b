import { isUtf8 } from "node:buffer";
import { MIMEType } from "node:util";
import { encodings, sniffing } from "../common/lazy-imports.js";

export interface Content {
  kind: "html" | "text" | "binary";
  mediaType: string;
  /** The encoding's standard name, in which the page's forms and links are sent too. */
  encoding: string;
  isEncodingDeclared: boolean;
  source: string;
}

const HTML_START = /^\s*<(!doctype html|html|head|script|iframe|h1|div|font|table|a|style|title|b|body|br|p|!--)[\s>]/i;
/** With this and no byte order mark, there is nothing to work out. */
const USUAL_TYPE = /^text\/html; ?charset=utf-8$/i;
const TEXT_TYPE = /^text\/|[/+](json|xml|javascript|yaml)$/;
const PRESCAN_BYTES = 1024;

export function decodeContent(body: Buffer, contentType = ""): Content {
  if (USUAL_TYPE.test(contentType) && body[0]! < 0x80) {
    return {
      kind: "html",
      mediaType: "text/html",
      encoding: "UTF-8",
      isEncodingDeclared: true,
      source: body.toString(),
    };
  }
  const declared = parseMediaType(contentType);
  const mediaType = declared?.essence ?? sniffMediaType(body);
  const isHtml = mediaType === "text/html" || mediaType === "application/xhtml+xml";
  const { ResultType, Sniffer } = sniffing();
  const sniffer = new Sniffer({
    transportLayerEncodingLabel: declared?.params.get("charset") ?? undefined,
    // A browser never guesses UTF-8 for an HTML page, but other text is there to be read.
    defaultEncoding: mediaType !== "text/html" && isUtf8(body) ? "UTF-8" : "windows-1252",
    maxBytes: isHtml && !declared?.params.has("charset") ? prescanLength(body) : PRESCAN_BYTES,
  });
  sniffer.write(isHtml ? body : body.subarray(0, 3));
  return {
    kind: isHtml ? "html" : TEXT_TYPE.test(mediaType) ? "text" : "binary",
    mediaType,
    encoding: sniffer.encoding,
    isEncodingDeclared: sniffer.resultType !== ResultType.DEFAULT,
    source: encodings().legacyHookDecode(body, sniffer.encoding),
  };
}

function parseMediaType(contentType: string): MIMEType | undefined {
  try {
    return new MIMEType(contentType);
  } catch {
    return undefined;
  }
}

function sniffMediaType(body: Buffer): string {
  const start = body.subarray(0, PRESCAN_BYTES);
  if (HTML_START.test(start.toString("latin1"))) return "text/html";
  return start.includes(0) ? "application/octet-stream" : "text/plain";
}

/** Chromium looks for a `meta` charset past the standard's 1,024 bytes, for as long as the head lasts. */
function prescanLength(body: Buffer): number {
  const endOfHead = body.toString("latin1").search(/<(\/head|body|div|p|form|table|h1)[\s>]/i);
  return endOfHead < 0 ? body.length : Math.max(PRESCAN_BYTES, endOfHead);
}
