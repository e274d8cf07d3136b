import { setTimeout } from "node:timers/promises";
import { HtmlDriverError } from "../common/errors.js";
import { quote, type Details } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { comparing, fold } from "../common/text.js";
import { EMAIL_POLL_MS, EMAIL_WAIT_MS, NO_EMAIL_PAUSE_MS } from "../common/timings.js";
import { isWholeOrDotted } from "../common/words.js";
import type { View } from "../visit/view.js";
import { comparableAddress, isEmailAddress } from "../mail/address.js";
import { now, type Attachment, type Email, type SmtpProgress } from "../mail/email.js";

export interface EmailQuery {
  to: string;
  subject?: string | undefined;
}

const NO_TLS = "This mail server has no TLS, so turn that off in the app's test settings.";
const HINTS: Record<SmtpProgress | "none", string | undefined> = {
  none: "Nothing has connected to that port. The app must send its mail there by SMTP, also in its test settings. In Rails: config.action_mailer.delivery_method = :smtp",
  connected: `Something connected but never spoke SMTP, as a mailer does that is set to use SSL. ${NO_TLS}`,
  EHLO: `The app's mailer connected and then sent nothing, as one does that insists on STARTTLS. ${NO_TLS}`,
  STARTTLS: `The app's mailer insisted on STARTTLS. ${NO_TLS}`,
  MAIL: undefined,
};

/** In ms: long enough that an email which is on its way would have come. */
export function pauseOf({ config }: View): number {
  return config.catchMail?.wait ?? NO_EMAIL_PAUSE_MS;
}

/** Oldest first, once there are `least` of them or the time is up. Fails on one that cannot be read. */
export async function awaitEmails(
  view: View,
  query: EmailQuery,
  least: number,
  ms = view.config.catchMail?.wait ?? EMAIL_WAIT_MS,
): Promise<Email[]> {
  if (!isEmailAddress(query.to)) throw new HtmlDriverError("usage", `${quote(query.to)} is not an email address.`);
  const address = comparableAddress(query.to);
  const comparable = comparing(view.config);
  for (const deadline = now() + ms; ; await setTimeout(EMAIL_POLL_MS)) {
    const all = await view.mail.emails();
    const theirs = all.filter(({ recipients }) => recipients.includes(address));
    const problem = theirs.find((email) => email.problem)?.problem;
    if (problem) throw new HtmlDriverError("bad-value", `An email to ${quote(query.to)} ${problem}.`);
    const fitting = theirs.filter(
      ({ subject }) => query.subject === undefined || isWholeOrDotted(comparable(subject), comparable(query.subject)),
    );
    if (fitting.length >= least) return fitting;
    if (now() < deadline) continue;
    // It may have been for this address.
    const refused = all.find(({ recipients }) => !recipients.length);
    if (refused) throw new HtmlDriverError("bad-value", `An email ${refused.problem}.`);
    return fitting;
  }
}

export function describeQuery({ to, subject }: EmailQuery): string {
  return `to ${quote(to)}${subject === undefined ? "" : ` with the subject ${quote(subject)}`}`;
}

/** All that has come, for a failure. */
export async function listArrivedEmails(view: View): Promise<Details> {
  const lines = (await view.mail.emails()).map(
    ({ recipients, subject, problem }) =>
      `To ${recipients.join(", ") || "someone"}: ${problem ? `one that ${problem}` : quote(subject)}`,
  );
  const { port, progress = "none" } = await view.mail.server();
  return { Arrived: lines.length ? { lines } : `nothing, at port ${port}`, Hint: HINTS[progress] };
}

export async function noSuchEmail(view: View, query: EmailQuery): Promise<HtmlDriverError> {
  const emails = await view.mail.emails();
  const hint =
    didYouMean(
      comparableAddress(query.to),
      emails.flatMap(({ recipients }) => recipients),
    ) || didYouMean(query.subject ?? "", query.subject ? emails.map(({ subject }) => subject) : []);
  return new HtmlDriverError(
    "missing",
    `No email ${describeQuery(query)} has arrived.${hint}`,
    await listArrivedEmails(view),
  );
}

export function openedEmail({ mail }: View): NonNullable<View["mail"]["opened"]> {
  if (mail.opened) return mail.opened;
  throw new HtmlDriverError(
    "no-page",
    'No email has been opened yet. Begin with a step such as: I open the email to "…".',
  );
}

export function attachmentNamed(view: View, filename: string): Attachment | undefined {
  return openedEmail(view).email.attachments.find((attachment) => fold(attachment.filename) === fold(filename));
}

export function noSuchAttachment(view: View, filename: string): HtmlDriverError {
  const names = openedEmail(view).email.attachments.map((attachment) => attachment.filename);
  const summary = `The email has no attachment ${quote(filename)}.${didYouMean(filename, names)}`;
  return new HtmlDriverError("missing", summary, { Attachments: names.map(quote) });
}
