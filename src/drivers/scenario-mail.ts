import { HtmlDriverError } from "../common/errors.js";
import { now, type Email } from "../mail/email.js";
import type { MailStore } from "../run/mail-store.js";
import { misspeltSetting, type Config } from "../settings/settings.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { CurrentRun } from "../run/run.js";

/** The mail that one session can see: what has come since its scenario began, or else since it was made. */
export class ScenarioMail {
  opened: { email: Email; page: LoadedPage } | undefined;
  readonly alreadyOpened = new WeakSet<Email>();
  readonly #made = now();
  #mailStore: Promise<MailStore> | undefined;

  constructor(
    private readonly config: Config,
    private readonly currentRun: CurrentRun,
  ) {}

  /** Starts catching mail if need be. */
  async emails(): Promise<Email[]> {
    if (!this.config.catchMail) {
      const advice =
        misspeltSetting(this.config, "catchMail") || ' Set "catchMail": { "port": 2525 }, and have the app send there.';
      throw new HtmlDriverError("setting", `No mail is being caught.${advice}`);
    }
    const mailStore = await (this.#mailStore ??= holdMailStore(this.config));
    await mailStore.ready();
    return mailStore.since(this.currentRun()?.scenarioStart ?? this.#made);
  }

  /** Whether anything has connected to the server in this run. */
  async wasReached(): Promise<boolean> {
    return (await this.#mailStore)?.wasReached ?? false;
  }

  async close(): Promise<void> {
    const mailStore = this.#mailStore;
    this.#mailStore = undefined;
    await (await mailStore)?.release();
  }
}

/** Loaded late, as most suites catch none. */
export async function holdMailStore(config: Config, isWholeRun = false): Promise<MailStore> {
  return (await import("../run/mail-store.js")).MailStore.hold(config, isWholeRun);
}
