// A program, not a module: it runs the `server` command for as long as a test run holds it. See server.ts.
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import http from "node:http";
import https from "node:https";
import { setTimeout } from "node:timers/promises";
import { socketAddress } from "../common/socket-address.js";
import { signal } from "../common/processes.js";
import { PIPE_MS, SERVER_GRACE_MS, SERVER_POLL_MS } from "../common/timings.js";
import { freePort } from "./free-port.js";
import { Output } from "./output.js";
import { readJob, RefCount, type Sharing } from "./ref-count.js";

export interface Job extends Sharing {
  command: string;
  url: string;
  timeout: number;
  variables: Record<string, string>;
  /** Set where the server is one worker's own, and needs a port. */
  worker: string | undefined;
}

/** Sent as a line of JSON: once the command answers or cannot, and again if it ends. */
export interface Report {
  problem?: string | undefined;
  command: string;
  output: string[];
  port: number | undefined;
}

const job = await readJob<Job>();
const port = job.worker === undefined ? undefined : await freePort();
const placeholders: Record<string, unknown> = { port, worker: job.worker, mailPort: job.variables.MAIL_PORT };
// "${port}" is the shell's.
const [command = "", address = ""] = [job.command, job.url].map((text) =>
  text.replace(/(?<!\$)\{(port|worker|mailPort)\}/g, (whole, name: string) =>
    String((placeholders[name] as string) ?? whole),
  ),
);
let output = new Output();
let child: ChildProcess | undefined;
let isEnding = false;

const methods = {
  start,
  stop,
  async outputOfLast(ms: number): Promise<string[]> {
    const since = performance.now() - ms;
    await setTimeout(PIPE_MS);
    return output.causeSince(since);
  },
};
export type Methods = typeof methods;

const refCount = new RefCount<Report>(job, {
  start,
  stop() {
    isEnding = true;
    refCount.close();
    return stop();
  },
  methods,
});

async function start(): Promise<void> {
  refCount.status = undefined;
  output = new Output();
  if ((await probe(1000)) !== "nobody") {
    return tell(
      `Something already answers at ${address}, so the server was not started. Stop it, or use "baseUrl" to test it.`,
    );
  }
  if (isEnding) return;
  // In a process group of its own, so that whatever it starts is stopped with it.
  const started = (child = spawn(command, {
    shell: true,
    detached: process.platform !== "win32",
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, ...job.variables, ...(port && { PORT: String(port) }) },
  }));
  for (const stream of [started.stdout, started.stderr])
    stream.setEncoding("utf8").on("data", (text: string) => output.add(text));
  started.on("error", (error) => tell(`The server could not be started: ${error.message}.`));
  started.on("exit", (code, cause) => {
    const how = cause ? `by ${cause}` : `with exit code ${code}`;
    void setTimeout(PIPE_MS).then(() => {
      if (child === started)
        tell(`The server ended ${how}${refCount.status ? "" : ` before it answered at ${address}`}.`);
    });
  });
  const deadline = Date.now() + job.timeout;
  while (!refCount.status && Date.now() < deadline) {
    if ((await probe(deadline - Date.now())) === "answer") return tell();
    await setTimeout(SERVER_POLL_MS);
  }
  tell(`The server did not answer at ${address} within ${job.timeout} ms.`);
}

function tell(problem?: string): void {
  if (refCount.status?.problem) return;
  refCount.status = { problem, command, output: output.last(), port };
  refCount.tell(refCount.status);
}

/** Any status will do. So will any certificate, as the first visit checks that and explains it better. */
function probe(withinMs: number): Promise<"answer" | "silence" | "nobody"> {
  const url = new URL(address);
  const abort = AbortSignal.timeout(Math.max(1, Math.ceil(withinMs)));
  const options = { ...socketAddress(url), agent: false, rejectUnauthorized: false, signal: abort };
  return new Promise((resolve) => {
    let isConnected = false;
    (url.protocol === "https:" ? https : http)
      .get(url, options, (response) => {
        response.destroy();
        resolve("answer");
      })
      .on("socket", (socket) => socket.on("connect", () => (isConnected = true)))
      .on("error", ({ code = "" }: NodeJS.ErrnoException) => {
        if (code.startsWith("HPE_")) resolve("answer");
        // A port forwarder with nothing behind it accepts a connection too, but then closes it.
        else resolve(isConnected && abort.aborted ? "silence" : "nobody");
      });
  });
}

async function stop(): Promise<void> {
  const { pid, stdout } = child ?? {};
  child = undefined;
  if (!pid) return;
  if (process.platform === "win32") return void spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
  signal(-pid, "SIGTERM");
  // Its pipes close once every process that inherited them has ended.
  const deadline = Date.now() + SERVER_GRACE_MS;
  while (!stdout?.closed && signal(-pid, 0) && Date.now() < deadline) await setTimeout(SERVER_POLL_MS);
  if (signal(-pid, "SIGKILL")) await setTimeout(PIPE_MS);
}
