import { setTimeout } from "node:timers/promises";
import { HtmlDriverError } from "../common/errors.js";
import { HELPER_ANSWER_MS } from "../common/timings.js";
import { misspeltServerOption, type Config } from "../settings/settings.js";
import { HelperProcess, sharingFor } from "./helper-process.js";
import type { Job, Report } from "./supervisor.js";

/**
 * This process's hold on the command in the `server` setting. The command itself belongs to a supervisor process,
 * which all of Cucumber's workers share, and which stops it even if the run is killed.
 */
export class Server extends HelperProcess {
  #onPrinted: ((lines: string[]) => void) | undefined;

  static hold(config: Config, isWholeRun = false): Server {
    const { command, url, timeout = config.timeout } = config.server!;
    const job = { command, url, timeout, ...sharingFor([command, url], isWholeRun) };
    return HelperProcess.share(job, () => new Server(job, misspeltServerOption(config.server!)));
  }

  private constructor(
    readonly job: Job,
    private readonly hint: string,
  ) {
    super("supervisor", job);
    if (hint) console.error(`\n${hint.trim()}`);
  }

  /** After a request has failed: the command's end, if that is the cause. The news may be a moment behind. */
  async recentFailure(): Promise<HtmlDriverError | undefined> {
    if (!this.failure) await setTimeout(300);
    return this.failure;
  }

  /** What the command has printed since a moment of `performance.now()`. */
  async outputSince(start: number): Promise<string[]> {
    const printed = new Promise<string[]>((resolve) => (this.#onPrinted = resolve));
    const answered = new AbortController();
    const none = setTimeout(HELPER_ANSWER_MS, [], { signal: answered.signal });
    await this.ask(String(performance.now() - start));
    return Promise.race([printed, none]).finally(() => answered.abort());
  }

  protected onReport({ problem, output, isAnswer }: Report): void {
    if (isAnswer) return this.#onPrinted?.(output);
    const details = { Command: this.job.command, Output: output.length ? { lines: output } : "none" };
    if (problem) this.failure = new HtmlDriverError("app", problem + this.hint, details);
  }
}
