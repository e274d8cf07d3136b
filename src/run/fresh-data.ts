import fs from "node:fs";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { Secrets } from "../common/secrets.js";
import { DATA_LOCK_MS, DATA_POLL_MS, HELPER_START_MS } from "../common/timings.js";
import type { RowReport } from "../data/rows.js";
import { passwordsIn, type Config } from "../settings/settings.js";
import type { Job, Methods, Report } from "./data-keeper.js";
import { HelperProcess, sharingFor } from "./helper-process.js";

/** This worker's hold on its copies of the data. They belong to a process that removes them even if the run is killed. */
export class FreshData extends HelperProcess<Methods> {
  /** Those that point at the copies. */
  variables: Record<string, string> = {};
  /** The state that every scenario begins from. */
  #first: number | undefined;
  #resetForSessions: Promise<void> | undefined;
  readonly #secrets = new Secrets();
  readonly #isForApp: boolean;

  static hold(config: Config): FreshData {
    const originals = config.freshData!;
    const job = {
      originals,
      lockMs: Math.min(config.timeout, DATA_LOCK_MS),
      ...sharingFor(["data", originals], "worker"),
    };
    return HelperProcess.share(job, () => new FreshData(job, config));
  }

  private constructor(job: Job, config: Config) {
    super("data-keeper", job, "process that keeps the fresh data");
    for (const password of passwordsIn(config)) this.#secrets.add(password);
    this.#isForApp = config.app !== undefined;
    if (this.#isForApp) this.socket.then((socket) => process.once("exit", () => this.#removeAtExit(socket)), messageOf);
  }

  /** Saves the data the first time, and puts it back after that. */
  async reset(): Promise<void> {
    await this.ready();
    if (this.#first !== undefined) return this.ask("restore", this.#first);
    await this.assertOriginalsUnchanged();
    this.#first = await this.ask("save");
  }

  /** Outside Cucumber, sessions that are open at the same time are as one scenario. */
  resetForSessions(): Promise<void> {
    return (this.#resetForSessions ??= this.reset());
  }

  /** Once this has failed, so does every later scenario, before it can do more harm. */
  async assertOriginalsUnchanged(): Promise<void> {
    const variable = this.failure ? undefined : await this.ask("findIgnored");
    if (!variable) return;
    const summary = `The original for ${quote(variable)} in "freshData" has changed, and its copy has not. So the run is stopped.`;
    throw (this.failure = new HtmlDriverError("setting", summary, {
      "Likely cause": `The app does not read the variable ${variable}, and has written to your own data. Make it read that.`,
      Otherwise: "Another program has written to the original. Stop that while the tests run.",
    }));
  }

  insert(table: string, rows: string[][]): Promise<void> {
    return this.ask("insert", table, rows);
  }

  look(table: string, rows: string[][], wantsWider: boolean): Promise<RowReport[]> {
    return this.ask("look", table, rows, wantsWider);
  }

  count(table: string): Promise<number> {
    return this.ask("count", table);
  }

  /** An `app` stays loaded and connected until the process ends, so its copies last as long. */
  override async release(): Promise<void> {
    if (this.holders === 1) this.#resetForSessions = undefined;
    if (this.#isForApp && !this.failure) return void this.holders--;
    if (this.holders === 1 && !this.#isForApp)
      await this.ask("remove").catch((error: unknown) => console.error(`\n${this.#secrets.hide(messageOf(error))}`));
    await super.release();
  }

  protected onReport({ variables = {}, failure }: Report): void {
    this.variables = variables;
    if (failure) this.failure = new HtmlDriverError(...failure, this.#secrets.hide);
  }

  /** Nothing can be awaited at an exit. The keeper frees its address once the copies have gone. */
  #removeAtExit(socket: { destroy(): void }): void {
    socket.destroy();
    const [deadline, never] = [Date.now() + HELPER_START_MS, new Int32Array(new SharedArrayBuffer(4))];
    while (fs.existsSync(this.sharing.address) && Date.now() < deadline) Atomics.wait(never, 0, 0, DATA_POLL_MS);
  }
}
