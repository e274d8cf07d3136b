// A program, not a module: it runs the `server` command for as long as a test run holds it. See server.ts.
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import { setTimeout } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";

export interface Job {
  command: string;
  url: string;
  timeout: number;
  /** The process whose end is the end of the run. */
  runner: number;
  address: string;
  /** How many will connect. */
  holders: number;
}

/** Sent as a line of JSON: once the command answers or cannot, and again if it ends. */
export interface Report {
  problem?: string | undefined;
  output: string[];
}

const GRACE_MS = 3000;
const OUTPUT_LINES = 12;

const job = JSON.parse(process.argv[2]!) as Job;
const holders = new Set<net.Socket>();
let [departed, output, isStopping] = [0, "", false];
let child: ChildProcess | undefined;
let report: Report | undefined;

const listener = net.createServer({ allowHalfOpen: true }, (socket) => {
  holders.add(socket);
  if (report) socket.write(`${JSON.stringify(report)}\n`);
  const leave = (): void => {
    if (!holders.delete(socket)) return;
    // The last one is let go by our exit, and so knows that the command has stopped.
    if (++departed >= job.holders && !holders.size) void stop();
    else socket.destroy();
  };
  socket.on("end", leave).on("error", leave).resume();
});
listener.on("error", () => process.exit()).listen(job.address, () => void start());
setInterval(() => void (signal(job.runner, 0) || stop()), 200);
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => void stop());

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
      tell(`The server ended ${how}${report ? "" : ` before it answered at ${job.url}`}.`),
    );
  });
  const deadline = Date.now() + job.timeout;
  while (!report && Date.now() < deadline) {
    if (await answers(deadline - Date.now())) return tell();
    await setTimeout(25);
  }
  tell(`The server did not answer at ${job.url} within ${job.timeout} ms.`);
}

function tell(problem?: string): void {
  if (report?.problem) return;
  report = {
    problem,
    output: stripVTControlCharacters(output)
      .split(/[\r\n]+/)
      .filter(Boolean)
      .slice(-OUTPUT_LINES),
  };
  for (const socket of holders) socket.write(`${JSON.stringify(report)}\n`);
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
  listener.close();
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

/** Whether the process, or the group for a negative id, was there to get the signal. */
function signal(id: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(id, name);
  } catch {
    return false;
  }
}
