// A program, not a module: it runs the `server` command for as long as a test run holds it. See server.ts.
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import http from "node:http";
import https from "node:https";
import { setTimeout } from "node:timers/promises";
import { socketAddress } from "../common/socket-address.js";
import { PIPE_MS, SERVER_GRACE_MS } from "../common/timings.js";
import { RefCount, signal, type Sharing } from "./ref-count.js";
import { Output } from "./output.js";

export interface Job extends Sharing {
  command: string;
  url: string;
  timeout: number;
}

/** Sent as a line of JSON: once the command answers or cannot, and again if it ends. */
export interface Report {
  problem?: string | undefined;
  output: string[];
  /** Set where a holder has asked what was printed in the last so many ms. */
  isAnswer?: boolean;
}

const job = JSON.parse(process.argv[2]!) as Job;
const output = new Output();
let isStopping = false;
let child: ChildProcess | undefined;
const refCount = new RefCount<Report>(job, start, stop);
refCount.answer = async (ms) => {
  const since = performance.now() - Number(ms);
  await setTimeout(PIPE_MS);
  return { output: output.since(since), isAnswer: true };
};

async function start(): Promise<void> {
  if ((await probe(1000)) !== "nobody") {
    return tell(
      `Something already answers at ${job.url}, so the server was not started. Stop it, or use "baseUrl" to test it.`,
    );
  }
  if (isStopping) return;
  // In a process group of its own, so that whatever it starts is stopped with it.
  child = spawn(job.command, {
    shell: true,
    detached: process.platform !== "win32",
    stdio: ["ignore", "pipe", "pipe"],
  });
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text: string) => output.add(text));
  }
  child.on("error", (error) => tell(`The server could not be started: ${error.message}.`));
  child.on("exit", (code, cause) => {
    const how = cause ? `by ${cause}` : `with exit code ${code}`;
    void setTimeout(PIPE_MS).then(() =>
      tell(`The server ended ${how}${refCount.status ? "" : ` before it answered at ${job.url}`}.`),
    );
  });
  const deadline = Date.now() + job.timeout;
  while (!refCount.status && Date.now() < deadline) {
    if ((await probe(deadline - Date.now())) === "answer") return tell();
    await setTimeout(25);
  }
  tell(`The server did not answer at ${job.url} within ${job.timeout} ms.`);
}

function tell(problem?: string): void {
  if (refCount.status?.problem) return;
  refCount.status = { problem, output: output.last() };
  refCount.tell(refCount.status);
}

/** Any status will do. So will any certificate, as the first visit checks that and explains it better. */
function probe(withinMs: number): Promise<"answer" | "silence" | "nobody"> {
  const url = new URL(job.url);
  const signal = AbortSignal.timeout(Math.max(1, Math.ceil(withinMs)));
  const options = { ...socketAddress(url), agent: false, rejectUnauthorized: false, signal };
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
        else resolve(isConnected && signal.aborted ? "silence" : "nobody");
      });
  });
}

async function stop(): Promise<void> {
  if (isStopping) return;
  isStopping = true;
  refCount.close();
  if (child?.pid && process.platform === "win32") spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  else if (child?.pid) {
    signal(-child.pid, "SIGTERM");
    // Its pipes close once every process that inherited them has ended.
    const isRunning = (): boolean => !child?.stdout?.closed && signal(-child!.pid!, 0);
    for (const deadline = Date.now() + SERVER_GRACE_MS; isRunning() && Date.now() < deadline;) await setTimeout(10);
    if (signal(-child.pid, "SIGKILL")) await setTimeout(50);
  }
  process.exit();
}
