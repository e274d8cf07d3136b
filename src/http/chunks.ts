const LF = 0x0a;
const LONGEST_LINE = 16_384;

/** Rewrites the lines between a body's chunks with CRLF. Chromium takes a bare LF there too, and Node does not. */
export class ChunkTidier {
  /** Of the chunk under way. */
  #bytesLeft = 0;
  #line = "";
  #isPastLastChunk = false;

  tidy(bytes: Buffer): Buffer {
    const parts: Buffer[] = [];
    for (let at = 0; at < bytes.length;) {
      const end = this.#bytesLeft
        ? Math.min(at + this.#bytesLeft, bytes.length)
        : bytes.indexOf(LF, at) + 1 || bytes.length;
      if (this.#bytesLeft) {
        parts.push(bytes.subarray(at, end));
        this.#bytesLeft -= end - at;
      } else {
        this.#line += bytes.toString("latin1", at, end);
        if (this.#line.endsWith("\n") || this.#line.length > LONGEST_LINE) parts.push(this.#endLine());
      }
      at = end;
    }
    return Buffer.concat(parts);
  }

  #endLine(): Buffer {
    const line = this.#line.trimEnd();
    this.#line = "";
    if (line && !this.#isPastLastChunk) {
      this.#bytesLeft = Math.max(0, parseInt(line, 16) || 0);
      this.#isPastLastChunk = this.#bytesLeft === 0;
    }
    return Buffer.from(`${line}\r\n`, "latin1");
  }
}
