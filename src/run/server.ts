import { setTimeout } from "node:timers/promises";
import { HtmlDriverError } from "../common/errors.js";
import { SERVER_NEWS_MS } from "../common/timings.js";
import { hasOwnPort, misspeltServerOption, type Config } from "../settings/settings.js";
import { HelperProcess, sharingFor, workerId } from "./helper-process.js";
import type { Job, Methods, Report } from "./supervisor.js";

/**
 * This process's hold on the command in the `server` setting. The command itself belongs to a supervisor process,
 * which stops it even if the run is killed. All of Cucumber's workers share that, unless each has a port of its own.
 */
export class Server extends HelperProcess<Methods> {
  /** Set if it was chosen for this worker. */
  port: number | undefined;

  static hold(config: Config, variables: Record<string, string>, isWholeRun: boolean): Server {
    const { command, url, timeout = config.timeout } = config.server!;
    const scope = hasOwnPort(config) ? "worker" : isWholeRun ? "run" : "shared";
    const worker = scope === "worker" ? workerId() : undefined;
    const job = { command, url, timeout, variables, worker, ...sharingFor([command, url, variables], scope) };
    return HelperProcess.share(job, () => new Server(job, misspeltServerOption(config.server!)));
  }

  private constructor(
    job: Job,
    private readonly hint: string,
  ) {
    super("supervisor", job, "process that looks after the server");
    if (hint) console.error(`\n${hint.trim()}`);
  }

  stop(): Promise<void> {
    return this.ask("stop");
  }

  /** After `stop`, on the same port. `ready` tells of a failure. */
  start(): Promise<void> {
    return this.ask("start");
  }

  /** After a request has failed: the command's end, if that is the cause. */
  async recentFailure(): Promise<HtmlDriverError | undefined> {
    if (!this.failure) await setTimeout(SERVER_NEWS_MS);
    return this.failure;
  }

  /** What the command has printed since a moment of `performance.now()`. */
  outputSince(start: number): Promise<string[]> {
    return this.ask("outputOfLast", performance.now() - start).catch(() => []);
  }

  protected onReport({ problem, command, output, port }: Report): void {
    const details = { Command: command, Output: output.length ? { lines: output } : "none" };
    this.port = port;
    this.failure = problem ? new HtmlDriverError("app", problem + this.hint, details) : undefined;
  }
}
