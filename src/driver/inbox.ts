import { HtmlDriverError } from "../common/errors.js";
import { now, type Email } from "../mail/email.js";
import type { Mailbox } from "../mail/mailbox.js";
import { misspeltSetting, type Config } from "../settings.js";
import { cucumberRun } from "./cucumber-run.js";
import type { LoadedPage } from "./loaded-page.js";

/** The mail that one session can see: what has come since its scenario began, or else since it was made. */
export class Inbox {
  opened: { email: Email; page: LoadedPage } | undefined;
  readonly #made = now();
  #mailbox: Promise<Mailbox> | undefined;

  constructor(readonly config: Config) {}

  /** Starts catching mail if need be. */
  async emails(): Promise<Email[]> {
    if (!this.config.catchMail) {
      const advice =
        misspeltSetting(this.config, "catchMail") || ' Set "catchMail": { "port": 2525 }, and have the app send there.';
      throw new HtmlDriverError("setting", `No mail is being caught.${advice}`);
    }
    const mailbox = await (this.#mailbox ??= holdMailbox(this.config));
    await mailbox.ready();
    return mailbox.since(cucumberRun.scenarioStart ?? this.#made);
  }

  async close(): Promise<void> {
    const mailbox = this.#mailbox;
    this.#mailbox = undefined;
    await (await mailbox)?.release();
  }
}

/** Loaded late, as most suites catch none. */
export async function holdMailbox(config: Config, isWholeRun = false): Promise<Mailbox> {
  return (await import("../mail/mailbox.js")).Mailbox.hold(config, isWholeRun);
}
