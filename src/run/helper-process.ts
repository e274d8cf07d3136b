// A process that outlives a run that is killed, seen from a worker. ref-count.ts is its own side.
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
import type { Answer, Question, Sharing } from "./ref-count.js";

/** In bytes, on macOS. Linux allows four more. */
const LONGEST_SOCKET_PATH = 103;

const helpers = new Map<string, HelperProcess>();

/** Cucumber's, from 0. */
export function workerId(): string {
  return process.env.CUCUMBER_WORKER_ID ?? "0";
}

export function workerCount(): number {
  return Number(process.env.CUCUMBER_TOTAL_WORKERS ?? 1);
}

/**
 * A process is this "worker"'s alone, or "shared" with any other that asks for the same. One that is for the whole "run"
 * waits until each of Cucumber's workers has held it, so that it outlasts the quickest.
 */
export function sharingFor(identity: unknown, scope: "worker" | "shared" | "run"): Sharing {
  // Workers are processes in Cucumber 12 and threads in 13.
  const runner = process.env.CUCUMBER_TOTAL_WORKERS && isMainThread && process.send ? process.ppid : process.pid;
  const name = `htmldriver-${createHash("sha256")
    .update(JSON.stringify([runner, identity, scope === "worker" && workerId()]))
    .digest("hex")
    .slice(0, 16)}`;
  return { runner, address: socketPath(name), holders: scope === "run" ? workerCount() : 1 };
}

function socketPath(name: string): string {
  if (process.platform === "win32") return `\\\\?\\pipe\\${name}`;
  const usual = path.join(tmpdir(), name);
  return Buffer.byteLength(usual) <= LONGEST_SOCKET_PATH ? usual : path.join("/tmp", name);
}

type Methods = Record<string, (...args: never[]) => unknown>;

/** The process reports in lines of JSON, the first of them once it has started or cannot. */
export abstract class HelperProcess<Offered extends Methods = Methods> {
  protected failure: HtmlDriverError | undefined;
  protected holders = 0;
  protected readonly socket: Promise<net.Socket>;
  readonly #started: Promise<unknown>;
  readonly #asked = new Map<number, (answer: Omit<Answer, "id">) => void>();
  #questions = 0;

  /** One for each address, however many hold it. */
  protected static share<T extends HelperProcess>({ address }: Sharing, make: () => T): T {
    const helper = cached(helpers, address, make);
    helper.holders++;
    return helper as T;
  }

  /** `name` is for messages. */
  protected constructor(
    program: string,
    protected readonly sharing: Sharing,
    private readonly name: string,
  ) {
    this.socket = reach(program, sharing);
    this.#started = this.socket.then((socket) => this.#listen(socket));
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
    if (--this.holders > 0) return;
    helpers.delete(this.sharing.address);
    const socket = await this.socket.catch(() => undefined);
    if (socket && !socket.closed) await new Promise((resolve) => socket.ref().end("\n").on("close", resolve));
  }

  protected async ask<Name extends keyof Offered & string>(
    method: Name,
    ...args: Parameters<Offered[Name]>
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    const socket = await this.socket;
    if (socket.closed) throw this.#lost();
    const id = ++this.#questions;
    socket.ref().write(`${JSON.stringify({ id, method, args } satisfies Question)}\n`);
    const { result, failure } = await new Promise<Omit<Answer, "id">>((resolve) => this.#asked.set(id, resolve));
    if (failure) throw new HtmlDriverError(...failure);
    return result as Awaited<ReturnType<Offered[Name]>>;
  }

  #lost(): HtmlDriverError {
    return new HtmlDriverError("app", `The ${this.name} has stopped.`);
  }

  #listen(socket: net.Socket): Promise<unknown> {
    return new Promise((resolve) => {
      const onLine = (line: string): void => {
        const message = JSON.parse(line) as Answer;
        if (this.#asked.has(message.id)) this.#asked.get(message.id)!(message);
        else this.onReport(message);
        this.#asked.delete(message.id);
        if (helpers.get(this.sharing.address) === this && !this.#asked.size) socket.unref();
        resolve(undefined);
      };
      const onEnd = (): void => {
        const { reason, summary } = (this.failure ??= this.#lost());
        for (const answer of this.#asked.values()) answer({ failure: [reason, summary, {}] });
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
      const file = packageFile(`dist/run/${program}.js`);
      const child = spawn(process.execPath, [file], {
        detached: true,
        stdio: ["pipe", "ignore", "ignore"],
        windowsHide: true,
      });
      child.stdin.on("error", () => {}).end(JSON.stringify(job));
      child.unref();
    }
    await setTimeout(20);
  }
  throw new HtmlDriverError("app", `The server could not be started, as no socket could be made at ${job.address}.`);
}
