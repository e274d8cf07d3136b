import type { Socket } from "node:net";
import { Duplex } from "node:stream";
import { HtmlDriverError } from "../common/errors.js";
import { ChunkNormalizer } from "./chunks.js";
import { LARGEST_HEADERS } from "./headers.js";
import { startsLikeHttp, normalizeHead, type Head } from "./response-head.js";

const END_OF_HEAD = /\n\r?\n/;

/** Stands between a socket and Node's HTTP client, and normalizes each response on its way. */
export class Connection extends Duplex {
  /** When it last carried anything. */
  lastUsed = performance.now();
  readonly #socket: Socket;
  /** What has come of a head, while one is awaited. */
  #head: string | undefined;
  #chunks: ChunkNormalizer | undefined;
  #mayUpgrade = false;

  constructor(socket: Duplex) {
    super({ allowHalfOpen: false, decodeStrings: false });
    this.#socket = socket as Socket;
    socket
      .on("data", (chunk: Buffer) => this.#receive(chunk))
      .on("end", () => this.push(null))
      .on("error", (error) => this.destroy(error))
      .on("close", () => socket.readableEnded || this.destroy());
  }

  expectResponse({ mayUpgrade }: { mayUpgrade: boolean }): void {
    this.#mayUpgrade = mayUpgrade;
    this.#head = "";
    this.#chunks = undefined;
  }

  #receive(chunk: Buffer): void {
    this.lastUsed = performance.now();
    if (this.#head === undefined) return this.#pass(this.#chunks?.normalize(chunk) ?? chunk);
    const text = this.#head + chunk.toString("latin1");
    const end = END_OF_HEAD.exec(text);
    if (!startsLikeHttp(text) || (end?.index ?? text.length) > LARGEST_HEADERS) {
      // For Node to refuse.
      this.#head = undefined;
      this.#pass(Buffer.from(text, "latin1"));
    } else if (end) {
      const rest = chunk.subarray(end.index + end[0].length - this.#head.length);
      this.#passHead(text.slice(0, end.index), rest);
    } else this.#head = text;
  }

  #passHead(written: string, rest: Buffer): void {
    let head: Head;
    try {
      head = normalizeHead(written);
      // Node would drop the connection without a word, and the request would never end.
      if (head.status === 101 && !this.#mayUpgrade)
        throw new HtmlDriverError("network", "The server answered 101 (Switching Protocols), which was not asked for.");
    } catch (error) {
      this.destroy(error as Error);
      return;
    }
    const isInterim = head.status < 200 && head.status !== 101;
    this.#head = isInterim ? "" : undefined;
    if (isInterim) return this.#receive(rest);
    this.#chunks = head.isChunked ? new ChunkNormalizer() : undefined;
    this.#pass(Buffer.concat([Buffer.from(head.text, "latin1"), this.#chunks?.normalize(rest) ?? rest]));
  }

  #pass(bytes: Buffer): void {
    if (!this.push(bytes)) this.#socket.pause();
  }

  override _read(): void {
    this.#socket.resume();
  }

  /** Together, so that a request's head and body leave in one packet. */
  override _writev(parts: { chunk: Buffer | string; encoding: BufferEncoding }[], done: () => void): void {
    const buffers = parts.map(({ chunk, encoding }) => (Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk, encoding)));
    this.#socket.write(Buffer.concat(buffers), () => done());
  }

  override _final(done: () => void): void {
    this.#socket.end();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#socket.destroy();
    done(error);
  }

  // What Node's agent calls on a socket.

  setTimeout(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }

  ref(): this {
    this.#socket.ref();
    return this;
  }

  unref(): this {
    this.#socket.unref();
    return this;
  }
}
