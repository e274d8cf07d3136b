import { Duplex } from "node:stream";

/** One end of a connection that exists only in memory, with as much of `net.Socket` as HTTP and frameworks use. */
export class MemorySocket extends Duplex {
  readonly remoteAddress = "127.0.0.1";
  readonly remotePort = 49_152;
  readonly remoteFamily = "IPv4";
  readonly localAddress = "127.0.0.1";
  encrypted = false;
  peer!: MemorySocket;
  #onRead: (() => void) | undefined;

  static pair(): [MemorySocket, MemorySocket] {
    const [a, b] = [new MemorySocket({ allowHalfOpen: false }), new MemorySocket()];
    [a.peer, b.peer] = [b, a];
    return [a, b];
  }

  override _read(): void {
    const onRead = this.#onRead;
    this.#onRead = undefined;
    onRead?.();
  }

  /** Waits a turn of the event loop, as a real socket does, so that an app that writes without end lets timers run. */
  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    setImmediate(() => {
      if (this.destroyed || this.peer.destroyed || !chunk.length || this.peer.push(chunk)) done();
      else this.peer.#onRead = done;
    });
  }

  override _final(done: () => void): void {
    this.peer.push(null);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.peer.push(null);
    done(error);
  }

  address(): { address: string; family: string; port: number } {
    return { address: this.localAddress, family: this.remoteFamily, port: 0 };
  }

  setTimeout(): this {
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }
}
