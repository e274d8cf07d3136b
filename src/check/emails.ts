import { count, quote } from "../common/message.js";
import { fold } from "../common/text.js";
import type { View } from "../driver/view.js";
import {
  arrivals,
  attachmentNamed,
  awaitEmails,
  describeQuery,
  noSuchAttachment,
  noSuchEmail,
  openedEmail,
  type EmailQuery,
} from "../find/emails.js";
import { assertIsCount, assertNotEmpty, mismatch } from "./verdict.js";

const PAUSE_MS = 1000;

/** At least one, or exactly `number`. That there are no more is judged only after a pause in which they could have come. */
export async function checkEmails(view: View, expected: boolean, query: EmailQuery, number?: number): Promise<void> {
  if (number !== undefined) assertIsCount(number, "emails");
  const pause = view.config.catchMail?.wait ?? PAUSE_MS;
  let emails = await awaitEmails(view, query, number ?? 1, number === undefined && !expected ? pause : undefined);
  if (emails.length === number) emails = await awaitEmails(view, query, number + 1, pause);
  if ((number === undefined ? emails.length > 0 : emails.length === number) === expected) return;
  if (expected && !emails.length) throw await noSuchEmail(view, query);
  const claim = `be ${number === undefined ? "an email" : count(number, "email")} ${describeQuery(query)}`;
  throw mismatch(
    "There",
    expected,
    claim,
    `there ${emails.length === 1 ? "is" : "are"} ${emails.length}`,
    await arrivals(view),
  );
}

/** Its address, its name, or both as `Name <address>`. */
export function checkSender(view: View, expected: boolean, sender: string): void {
  assertNotEmpty(sender, "sender");
  const { address, name } = openedEmail(view).email.from;
  const whole = name ? `${name} <${address}>` : address;
  if ([address, name, whole].some((form) => fold(form).toLowerCase() === fold(sender).toLowerCase()) === expected)
    return;
  throw mismatch("The email", expected, `be from ${quote(sender)}`, `it is from ${quote(whole)}`);
}

export function checkAttachment(view: View, expected: boolean, filename: string): void {
  assertNotEmpty(filename, "attachment");
  if ((attachmentNamed(view, filename) !== undefined) === expected) return;
  throw expected
    ? noSuchAttachment(view, filename)
    : mismatch("The email", false, `have the attachment ${quote(filename)}`, "it does");
}
