import { count, quote } from "../common/message.js";
import { fold } from "../common/text.js";
import type { View } from "../visit/view.js";
import {
  listArrivedEmails,
  attachmentNamed,
  awaitEmails,
  describeQuery,
  noSuchAttachment,
  noSuchEmail,
  openedEmail,
  pauseOf,
  type EmailQuery,
} from "../find/emails.js";
import { comparableAddress } from "../mail/address.js";
import { assertCanShowNoEmail } from "./absence.js";
import { amongWholes, isAsExpected } from "./finding.js";
import { assertIsCount, assertNotEmpty, mismatch } from "./verdict.js";

/** At least one, or exactly `number`. That there are no more is judged only after a pause in which they could have come. */
export async function checkEmails(view: View, expected: boolean, query: EmailQuery, number?: number): Promise<void> {
  if (number !== undefined) assertIsCount(number, "emails");
  const pause = pauseOf(view);
  let emails = await awaitEmails(view, query, number ?? 1, number === undefined && !expected ? pause : undefined);
  if (emails.length === number) emails = await awaitEmails(view, query, number + 1, pause);
  const claimsNone = expected ? number === 0 : number === undefined;
  if (!emails.length && (claimsNone || !expected)) assertCanShowNoEmail(view);
  if (query.subject !== undefined && (claimsNone || emails.length)) {
    const subjects = (await awaitEmails(view, { to: query.to }, 0)).map(({ subject }) => subject);
    isAsExpected(view, !claimsNone, amongWholes(query.subject, subjects, emails.length > 0));
  }
  if ((number === undefined ? emails.length > 0 : emails.length === number) === expected) return;
  if (expected && !emails.length) throw await noSuchEmail(view, query);
  const claim = `be ${number === undefined ? "an email" : count(number, "email")} ${describeQuery(query)}`;
  const but = `there ${emails.length === 1 ? "is" : "are"} ${emails.length}`;
  throw mismatch("There", expected, claim, but, await listArrivedEmails(view));
}

/** Its address, its name, or both as `Name <address>`. */
export function checkSender(view: View, expected: boolean, sender: string): void {
  assertNotEmpty(sender, "sender");
  const { address, name } = openedEmail(view).email.from;
  const whole = name && address ? `${name} <${address}>` : name || address;
  const comparable = (form: string): string =>
    fold(form)
      .toLowerCase()
      .replace(/[^\s<>]+@[^\s<>]+/, comparableAddress);
  const isFound = [address, name, whole].some((form) => comparable(form) === comparable(sender));
  if (isAsExpected(view, expected, amongWholes(sender, [name], isFound))) return;
  throw mismatch("The email", expected, `be from ${quote(sender)}`, `it is from ${quote(whole)}`);
}

export function checkAttachment(view: View, expected: boolean, filename: string): void {
  assertNotEmpty(filename, "attachment");
  const names = openedEmail(view).email.attachments.map((attachment) => attachment.filename);
  if (isAsExpected(view, expected, amongWholes(filename, names, attachmentNamed(view, filename) !== undefined))) return;
  throw expected
    ? noSuchAttachment(view, filename)
    : mismatch("The email", false, `have the attachment ${quote(filename)}`, "it does");
}
