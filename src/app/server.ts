import { setTimeout } from "node:timers/promises";
import { HtmlDriverError } from "../common/errors.js";
import type { Config } from "../settings.js";
import { HelperProcess, sharingFor } from "./helper-process.js";
import type { Job, Report } from "./supervisor.js";

/**
 * This process's hold on the command in the `server` setting. The command itself belongs to a supervisor process,
 * which all of Cucumber's workers share, and which stops it even if the run is killed.
 */
export class Server extends HelperProcess {
  static hold(config: Config, isWholeRun = false): Server {
    const { command, url, timeout = config.timeout } = config.server!;
    const job = { command, url, timeout, ...sharingFor([command, url], isWholeRun) };
    return HelperProcess.share(job, () => new Server(job));
  }

  private constructor(readonly job: Job) {
    super(new URL("supervisor.js", import.meta.url), job);
  }

  /** After a request has failed: the command's end, if that is the cause. The news may be a moment behind. */
  async recentFailure(): Promise<HtmlDriverError | undefined> {
    if (!this.failure) await setTimeout(300);
    return this.failure;
  }

  protected onReport({ problem, output }: Report): void {
    const details = { Command: this.job.command, Output: output.length ? { lines: output } : "none" };
    if (problem) this.failure = new HtmlDriverError("app", problem, details);
  }
}
