import type { Readable } from "node:stream";
import zlib from "node:zlib";
import { HtmlDriverError } from "../common/errors.js";

type Decompress = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

// Done here, not by axios, which lets a compressed body that was cut off pass for whole.
const DECOMPRESSORS = new Map<string, Decompress>([
  ["gzip", zlib.gunzipSync],
  ["x-gzip", zlib.gunzipSync],
  // Servers send "deflate" both with and without its zlib wrapper.
  ["deflate", (bytes, options) => ((bytes[0]! & 0x0f) === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, options)],
  ["br", zlib.brotliDecompressSync],
]);
export const ENCODINGS = "gzip, deflate, br";

export function readBody(stream: Readable, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > limit) stream.destroy(tooLarge(limit));
      else chunks.push(chunk);
    });
    stream.on("end", () => (size > limit ? reject(tooLarge(limit)) : resolve(Buffer.concat(chunks, size))));
    stream.on("error", (error) =>
      reject(size > limit ? tooLarge(limit) : error instanceof HtmlDriverError ? error : cutOff()),
    );
  });
}

export function decompress(body: Buffer, contentEncoding: string, limit: number): Buffer {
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

function cutOff(): HtmlDriverError {
  return new HtmlDriverError("network", "The response was cut off before its end.");
}

export function tooLarge(limit: number): HtmlDriverError {
  return new HtmlDriverError(
    "too-large",
    `The response is larger than ${limit} bytes, the setting "maxResponseBytes".`,
  );
}
