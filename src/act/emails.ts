import type { Driver } from "../drivers/driver.js";
import {
  attachmentNamed,
  awaitEmails,
  noSuchAttachment,
  noSuchEmail,
  pauseOf,
  type EmailQuery,
} from "../find/emails.js";
import { attachmentAsPage, emailAsPage } from "../visit/email-pages.js";

/** The newest, once there is one. If that has been opened before, a newer one is waited for briefly. */
export async function openEmail(driver: Driver, query: EmailQuery): Promise<void> {
  const { alreadyOpened } = driver.mail;
  let emails = await awaitEmails(driver, query, 1);
  if (alreadyOpened.has(emails.at(-1)!)) emails = await awaitEmails(driver, query, emails.length + 1, pauseOf(driver));
  const email = emails.at(-1);
  if (!email) throw await noSuchEmail(driver, query);
  await driver.show({ response: emailAsPage(email, query.to) });
  alreadyOpened.add(email);
  driver.mail.opened = { email, page: driver.page };
}

export async function openAttachment(driver: Driver, filename: string): Promise<void> {
  const attachment = attachmentNamed(driver, filename);
  if (!attachment) throw noSuchAttachment(driver, filename);
  await driver.show({ response: attachmentAsPage(attachment), download: attachment.filename });
}
