import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { Driver } from "../driver/driver.js";
import type { Navigation } from "../driver/gesture.js";
import type { View } from "../driver/view.js";
import { resolveAddress } from "../find/addresses.js";
import { isLink } from "../find/clickables.js";
import {
  attachmentNamed,
  awaitEmails,
  noSuchAttachment,
  noSuchEmail,
  openedEmail,
  type EmailQuery,
} from "../find/emails.js";
import type { Response } from "../http/request.js";
import { attachmentAsPage, emailAsPage, type Content } from "../mail/as-page.js";

/** The newest, once there is one. */
export async function openEmail(driver: Driver, query: EmailQuery): Promise<void> {
  const email = (await awaitEmails(driver, query, 1)).at(-1);
  if (!email) throw await noSuchEmail(driver, query);
  await driver.show({ response: asResponse(emailAsPage(email, query.to)) });
  driver.mail.opened = { email, page: driver.page };
}

export async function openAttachment(driver: Driver, filename: string): Promise<void> {
  const attachment = attachmentNamed(driver, filename);
  if (!attachment) throw noSuchAttachment(driver, filename);
  await driver.show({ response: asResponse(attachmentAsPage(attachment)), download: attachment.filename });
}

/** Several links to one address are one. */
export function linkInEmail(view: View): Navigation {
  const { page } = openedEmail(view);
  const { origin } = resolveAddress(view, "/");
  const links = page.dom.elements.filter((element) => isLink(element) && page.isVisible(element));
  const all = links.map((link) => ({
    text: page.text(link),
    url: page.resolve(link.attribs.href!),
    href: link.attribs.href!,
  }));
  const own = all.filter(({ url }) => url && view.client.isOwn(url));
  if (new Set(own.map(({ url }) => url!.href)).size === 1) return { request: { method: "GET", url: own[0]!.url! } };
  const lines = (own.length ? own : all).map(({ text, href }) => (text === href ? href : `${quote(text)} to ${href}`));
  const details = { Links: lines.length ? { lines } : "none" };
  if (!own.length) throw new HtmlDriverError("missing", `The email has no link to the app, at ${origin}.`, details);
  throw new HtmlDriverError("ambiguous", 'The email has several links to the app. Name one: I follow "…".', details);
}

function asResponse({ url, contentType, body }: Content): Response {
  return { request: { method: "GET", url }, status: 200, headers: { "content-type": contentType }, body };
}
