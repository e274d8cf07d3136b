// A program, not a module: it runs the `server` command for as long as a test run holds it. See server.ts.
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import http from "node:http";
import https from "node:https";
import { setTimeout } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { Holders, signal, type Sharing } from "./holders.js";

export interface Job extends Sharing {
  command: string;
  url: string;
  timeout: number;
}

/** Sent as a line of JSON: once the command answers or cannot, and again if it ends. */
export interface Report {
  problem?: string | undefined;
  output: string[];
}

const GRACE_MS = 3000;
const OUTPUT_LINES = 12;

const job = JSON.parse(process.argv[2]!) as Job;
let output = "";
let isStopping = false;
let child: ChildProcess | undefined;
const holders = new Holders<Report>(job, start, stop);

async function start(): Promise<void> {
  if (await answers(1000)) {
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
    stream?.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-20_000)));
  }
  child.on("error", (error) => tell(`The server could not be started: ${error.message}.`));
  child.on("exit", (code, cause) => {
    const how = cause ? `by ${cause}` : `with exit code ${code}`;
    // Its last output may still be in the pipe.
    void setTimeout(50).then(() =>
      tell(`The server ended ${how}${holders.status ? "" : ` before it answered at ${job.url}`}.`),
    );
  });
  const deadline = Date.now() + job.timeout;
  while (!holders.status && Date.now() < deadline) {
    if (await answers(deadline - Date.now())) return tell();
    await setTimeout(25);
  }
  tell(`The server did not answer at ${job.url} within ${job.timeout} ms.`);
}

function tell(problem?: string): void {
  if (holders.status?.problem) return;
  holders.status = {
    problem,
    output: stripVTControlCharacters(output)
      .split(/[\r\n]+/)
      .filter(Boolean)
      .slice(-OUTPUT_LINES),
  };
  holders.tell(holders.status);
}

/** Any status will do. So will any certificate, as the first visit checks that and explains it better. */
function answers(withinMs: number): Promise<boolean> {
  const options = {
    agent: false,
    rejectUnauthorized: false,
    signal: AbortSignal.timeout(Math.max(1, Math.ceil(withinMs))),
  };
  return new Promise((resolve) => {
    (/^https/i.test(job.url) ? https : http)
      .get(job.url, options, (response) => resolve(Boolean(response.destroy())))
      .on("error", () => resolve(false));
  });
}

async function stop(): Promise<void> {
  if (isStopping) return;
  isStopping = true;
  holders.close();
  if (child?.pid && process.platform === "win32") spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  else if (child?.pid) {
    signal(-child.pid, "SIGTERM");
    // Its pipes close once every process that inherited them has ended.
    const isRunning = (): boolean => !child?.stdout?.closed && signal(-child!.pid!, 0);
    for (const deadline = Date.now() + GRACE_MS; isRunning() && Date.now() < deadline;) await setTimeout(10);
    if (signal(-child.pid, "SIGKILL")) await setTimeout(50);
  }
  process.exit();
}
