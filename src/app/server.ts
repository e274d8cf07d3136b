import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import net from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { cached } from "../common/collections.js";
import { HtmlDriverError } from "../common/errors.js";
import type { Config } from "../settings.js";
import type { Job, Report } from "./supervisor.js";

const SUPERVISOR = fileURLToPath(new URL("supervisor.js", import.meta.url));
const SUPERVISOR_START_MS = 15_000;

const servers = new Map<string, Server>();

/**
 * This process's hold on the command in the `server` setting. The command itself belongs to a supervisor process,
 * which all of Cucumber's workers share, and which stops it even if the run is killed.
 */
export class Server {
  readonly #key: string;
  readonly #job: Job;
  readonly #socket: Promise<net.Socket>;
  readonly #started: Promise<unknown>;
  #holders = 0;
  #failure?: HtmlDriverError;

  /** `isWholeRun` says that each of Cucumber's workers will hold it too, so that it outlasts the quickest. */
  static hold(config: Config, isWholeRun = false): Server {
    const { command, url, timeout = config.timeout } = config.server!;
    const workers = Number(process.env.CUCUMBER_TOTAL_WORKERS ?? 0);
    // Workers are processes in Cucumber 12 and threads in 13.
    const runner = workers && isMainThread && process.send ? process.ppid : process.pid;
    const key = createHash("sha256")
      .update(JSON.stringify([runner, command, url]))
      .digest("hex")
      .slice(0, 16);
    const name = `htmldriver-${key}`;
    const address = process.platform === "win32" ? `\\\\?\\pipe\\${name}` : path.join(tmpdir(), name);
    const job = { command, url, timeout, runner, address, holders: (isWholeRun && workers) || 1 };
    const server = cached(servers, key, () => new Server(key, job));
    server.#holders++;
    return server;
  }

  private constructor(key: string, job: Job) {
    this.#key = key;
    this.#job = job;
    this.#socket = reachSupervisor(job);
    this.#started = this.#socket.then((socket) => this.#listen(socket));
  }

  /** Fails if the command did not start, or has ended since. */
  async ready(): Promise<void> {
    await this.#started;
    if (this.#failure) throw this.#failure;
  }

  /** After a request has failed: the command's end, if that is the cause. The news may be a moment behind. */
  async recentFailure(): Promise<HtmlDriverError | undefined> {
    if (!this.#failure) await setTimeout(300);
    return this.#failure;
  }

  /** The last holder waits until the command has stopped. */
  async release(): Promise<void> {
    if (--this.#holders > 0) return;
    servers.delete(this.#key);
    const socket = await this.#socket.catch(() => undefined);
    if (socket && !socket.closed) await new Promise((resolve) => socket.ref().end().on("close", resolve));
  }

  #listen(socket: net.Socket): Promise<unknown> {
    return new Promise((resolve) => {
      const onLine = (line: string): void => {
        const { problem, output } = JSON.parse(line) as Report;
        const details = { Command: this.#job.command, Output: output.length ? { lines: output } : "none" };
        if (problem) this.#failure = new HtmlDriverError("app", problem, details);
        if (this.#holders) socket.unref();
        resolve(undefined);
      };
      createInterface({ input: socket })
        .on("line", onLine)
        .on("error", resolve)
        .on("close", () => resolve(undefined));
    });
  }
}

async function reachSupervisor(job: Job): Promise<net.Socket> {
  const deadline = Date.now() + SUPERVISOR_START_MS;
  for (let attempt = 0; Date.now() < deadline; attempt++) {
    const socket = net.connect(job.address);
    if (await once(socket, "connect").catch(() => false)) return socket;
    // Several workers may each start one. Only the first can take the address, and the others exit.
    if (attempt === 0) {
      spawn(process.execPath, [SUPERVISOR, JSON.stringify(job)], {
        detached: true,
        stdio: "ignore",
        windowsHide: true,
      }).unref();
    }
    await setTimeout(20);
  }
  throw new HtmlDriverError("app", `The server could not be started, as no socket could be made at ${job.address}.`);
}
