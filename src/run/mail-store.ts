import { HelperProcess, sharingFor } from "./helper-process.js";
import { HtmlDriverError } from "../common/errors.js";
import type { Config } from "../settings/settings.js";
import type { Email, SmtpProgress } from "../mail/email.js";
import type { Job, Report } from "./smtp-server.js";

/** In characters. The oldest go first. */
const CAPACITY = 100_000_000;
const OVERHEAD = 10_000;

/** This process's hold on the SMTP server, and the mail that has come. Workers that share the server all hear of all of it. */
export class MailStore extends HelperProcess {
  progress: SmtpProgress | undefined;
  port = 0;
  #emails: Email[] = [];
  #size = 0;

  static hold(config: Config, isWholeRun: boolean): MailStore {
    const { port, host = "127.0.0.1" } = config.catchMail!;
    const scope = port === "auto" ? "worker" : isWholeRun ? "run" : "shared";
    const job = { host, port, ...sharingFor(["mail", host, port], scope) };
    return HelperProcess.share(job, () => new MailStore(job));
  }

  private constructor(job: Job) {
    super("smtp-server", job, "server that catches mail");
  }

  /** Oldest first. */
  since(time: number): Email[] {
    return this.#emails.filter(({ arrival }) => arrival >= time);
  }

  clear(): void {
    this.#emails = [];
    this.#size = 0;
  }

  protected onReport({ port, problem, progress, email }: Report): void {
    if (port) this.port = port;
    if (progress) this.progress = progress;
    if (problem) this.failure = new HtmlDriverError("setting", `${problem} See the setting "catchMail".`);
    if (!email) return;
    this.#emails.push(email);
    this.#size += sizeOf(email);
    while (this.#size > CAPACITY) this.#size -= sizeOf(this.#emails.shift()!);
  }
}

function sizeOf({ parts, attachments }: Email): number {
  const texts = [...parts.map(({ content }) => content), ...attachments.map(({ base64 }) => base64)];
  return texts.reduce((sum, text) => sum + text.length, OVERHEAD);
}
