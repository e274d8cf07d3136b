import type { IncomingMessage } from "node:http";
import type { Readable } from "node:stream";
import zlib from "node:zlib";
import { HtmlDriverError } from "../common/errors.js";
import { REDIRECT_BODY_MS } from "../common/timings.js";
import { isRedirect } from "./request.js";

type Decompress = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

// Done here, not by axios, which lets a compressed body that was cut off pass for whole.
const DECOMPRESSORS = new Map<string, Decompress>([
  ["gzip", gunzip],
  ["x-gzip", gunzip],
  // Servers send "deflate" both with and without its zlib wrapper.
  ["deflate", (bytes, options) => ((bytes[0]! & 0x0f) === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, options)],
  ["br", zlib.brotliDecompressSync],
]);
export const ENCODINGS = "gzip, deflate, br";

/** The whole body, decompressed. A browser never shows a redirect's, so one that is broken or stalls counts as empty. */
export async function readBody(incoming: IncomingMessage, limit: number): Promise<Buffer> {
  const { statusCode = 0, headers } = incoming;
  const body = readBytes(incoming, limit).then((bytes) => decompress(bytes, headers["content-encoding"] ?? "", limit));
  if (!isRedirect({ status: statusCode, headers })) return body;
  const timer = incoming.complete ? undefined : setTimeout(() => incoming.destroy(cutOff()), REDIRECT_BODY_MS);
  return body.catch(() => Buffer.alloc(0)).finally(() => clearTimeout(timer));
}

function readBytes(stream: Readable, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // A fault may have come with the head.
    if (stream.destroyed) return reject(cutOff());
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > limit) stream.destroy(tooLarge(limit));
      else chunks.push(chunk);
    });
    stream.on("end", () =>
      size > limit ? reject(tooLarge(limit)) : resolve(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks, size)),
    );
    stream.on("error", (error) =>
      reject(size > limit ? tooLarge(limit) : error instanceof HtmlDriverError ? error : cutOff()),
    );
  });
}

function decompress(body: Buffer, contentEncoding: string, limit: number): Buffer {
  if (!body.length || !contentEncoding) return body;
  const names = contentEncoding.toLowerCase().split(",");
  return names.reduceRight((bytes, written) => {
    const name = written.trim();
    if (name === "zstd")
      throw new HtmlDriverError("network", "The response is compressed with zstd, which was not asked for.");
    try {
      return DECOMPRESSORS.get(name)?.(bytes, { maxOutputLength: limit }) ?? bytes;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(limit);
      throw new HtmlDriverError("network", `The response was cut off or damaged: it is not complete ${name} data.`);
    }
  }, body);
}

/** As Chromium does, it stops where the first compressed stream ends. Node would take what follows for another. */
function gunzip(bytes: Buffer, options: { maxOutputLength: number }): Buffer {
  if (bytes.readUIntBE(0, 3) !== 0x1f8b08) throw new Error("No gzip header");
  const flags = bytes[3]!;
  const [hasChecksum, hasExtra, hasName, hasComment] = [flags & 2, flags & 4, flags & 8, flags & 16];
  let start = 10;
  if (hasExtra) start += 2 + bytes.readUInt16LE(start);
  if (hasName) start = bytes.indexOf(0, start) + 1;
  if (hasComment) start = bytes.indexOf(0, start) + 1;
  if (hasChecksum) start += 2;
  return zlib.inflateRawSync(bytes.subarray(start), options);
}

function cutOff(): HtmlDriverError {
  return new HtmlDriverError("network", "The response was cut off before its end.");
}

export function tooLarge(limit: number): HtmlDriverError {
  return new HtmlDriverError(
    "too-large",
    `The response is larger than ${limit} bytes, the setting "maxResponseBytes".`,
  );
}
