// A process that all of a run's workers share, seen from a worker. ref-count.ts is its own side.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import net from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { isMainThread } from "node:worker_threads";
import { cached } from "../common/collections.js";
import { HtmlDriverError } from "../common/errors.js";
import { packageFile } from "../common/package-files.js";
import { HELPER_START_MS } from "../common/timings.js";
import type { Sharing } from "./ref-count.js";

/** In bytes, on macOS. Linux allows four more. */
const LONGEST_SOCKET_PATH = 103;

const helpers = new Map<string, HelperProcess>();

/** `isWholeRun` says that each of Cucumber's workers will hold the process too, so that it outlasts the quickest. */
export function sharingFor(identity: unknown, isWholeRun: boolean): Sharing {
  const workers = Number(process.env.CUCUMBER_TOTAL_WORKERS ?? 0);
  // Workers are processes in Cucumber 12 and threads in 13.
  const runner = workers && isMainThread && process.send ? process.ppid : process.pid;
  const name = `htmldriver-${createHash("sha256")
    .update(JSON.stringify([runner, identity]))
    .digest("hex")
    .slice(0, 16)}`;
  return { runner, address: socketPath(name), holders: (isWholeRun && workers) || 1 };
}

function socketPath(name: string): string {
  if (process.platform === "win32") return `\\\\?\\pipe\\${name}`;
  const usual = path.join(tmpdir(), name);
  return Buffer.byteLength(usual) <= LONGEST_SOCKET_PATH ? usual : path.join("/tmp", name);
}

/** The process reports in lines of JSON, the first of them once it has started or cannot. */
export abstract class HelperProcess {
  protected failure: HtmlDriverError | undefined;
  readonly #address: string;
  readonly #socket: Promise<net.Socket>;
  readonly #started: Promise<unknown>;
  #holders = 0;

  /** One for each address, however many hold it. */
  protected static share<T extends HelperProcess>({ address }: Sharing, make: () => T): T {
    const helper = cached(helpers, address, make);
    helper.#holders++;
    return helper as T;
  }

  protected constructor(program: string, job: Sharing) {
    this.#address = job.address;
    this.#socket = reach(program, job);
    this.#started = this.#socket.then((socket) => this.#listen(socket));
  }

  protected abstract onReport(report: unknown): void;

  /** Fails if it did not start, or has failed since. */
  async ready(): Promise<this> {
    await this.#started;
    if (this.failure) throw this.failure;
    return this;
  }

  /** The last holder waits until the process has stopped. */
  async release(): Promise<void> {
    if (--this.#holders > 0) return;
    helpers.delete(this.#address);
    const socket = await this.#socket.catch(() => undefined);
    if (socket && !socket.closed) await new Promise((resolve) => socket.ref().end().on("close", resolve));
  }

  protected async ask(question: string): Promise<void> {
    (await this.#socket).write(`${question}\n`);
  }

  /** For where it has gone without a word. */
  protected onLost(): void {}

  #listen(socket: net.Socket): Promise<unknown> {
    return new Promise((resolve) => {
      const onLine = (line: string): void => {
        this.onReport(JSON.parse(line));
        if (this.#holders) socket.unref();
        resolve(undefined);
      };
      const onEnd = (): void => {
        if (this.#holders) this.onLost();
        resolve(undefined);
      };
      createInterface({ input: socket }).on("line", onLine).on("error", onEnd).on("close", onEnd);
    });
  }
}

async function reach(program: string, job: Sharing): Promise<net.Socket> {
  const deadline = Date.now() + HELPER_START_MS;
  for (let attempt = 0; Date.now() < deadline; attempt++) {
    const socket = net.connect(job.address);
    if (await once(socket, "connect").catch(() => false)) return socket;
    // Several workers may each start one. Only the first can take the address, and the others exit.
    if (attempt === 0) {
      const options = { detached: true, stdio: "ignore", windowsHide: true } as const;
      spawn(process.execPath, [packageFile(`dist/run/${program}.js`), JSON.stringify(job)], options).unref();
    }
    await setTimeout(20);
  }
  throw new HtmlDriverError("app", `The server could not be started, as no socket could be made at ${job.address}.`);
}
