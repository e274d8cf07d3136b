import { HtmlDriverError } from "../common/errors.js";
import { now, type Email } from "../mail/email.js";
import type { MailStore } from "../run/mail-store.js";
import { Run } from "../run/run.js";
import { misspeltSetting, type Config } from "../settings/settings.js";
import type { Mailbox } from "../visit/view.js";

/** The mail that one session can see: what has come since its scenario began, or else since it was made. */
export class ScenarioMail implements Mailbox {
  opened: Mailbox["opened"];
  readonly alreadyOpened = new WeakSet<Email>();
  readonly #made = now();

  constructor(
    private readonly config: Config,
    readonly server: () => Promise<MailStore>,
  ) {}

  async emails(): Promise<Email[]> {
    if (this.config.catchMail) return (await this.server()).since(Run.current?.scenario?.start ?? this.#made);
    const advice =
      misspeltSetting(this.config, "catchMail") || ' Set "catchMail": { "port": 2525 }, and have the app send there.';
    throw new HtmlDriverError("setting", `No mail is being caught.${advice}`);
  }
}
