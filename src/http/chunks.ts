const CR = Buffer.from("\r");
const LF = 0x0a;
const LONGEST_LINE = 16_384;

/** Puts a CR before each bare LF between a body's chunks. Chromium takes those, and Node does not. */
export class ChunkNormalizer {
  /** Of the chunk under way. */
  #bytesLeft = 0;
  /** What has come of the line under way. */
  #line = "";
  #isPastLastChunk = false;

  normalize(bytes: Buffer): Buffer {
    const parts: Buffer[] = [];
    let copied = 0;
    let at = this.#bytesLeft;
    for (let end = bytes.indexOf(LF, at); end >= 0; end = bytes.indexOf(LF, at)) {
      const line = this.#line + bytes.toString("latin1", at, end);
      if (!line.endsWith("\r")) {
        parts.push(bytes.subarray(copied, end), CR);
        copied = end;
      }
      at = end + 1 + this.#sizeIn(line);
      this.#line = "";
    }
    this.#line = (this.#line + bytes.toString("latin1", at)).slice(-LONGEST_LINE);
    this.#bytesLeft = Math.max(0, at - bytes.length);
    return parts.length ? Buffer.concat([...parts, bytes.subarray(copied)]) : bytes;
  }

  #sizeIn(line: string): number {
    if (this.#isPastLastChunk || !line.trim()) return 0;
    const size = Math.max(0, parseInt(line, 16) || 0);
    this.#isPastLastChunk = size === 0;
    return size;
  }
}
