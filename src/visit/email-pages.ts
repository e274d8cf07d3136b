import type { Response } from "../http/request.js";
import type { Attachment, Email } from "../mail/email.js";
import { withLinks } from "../mail/text-links.js";

/** Its HTML, and its plain text with addresses as links. */
export function emailAsPage({ parts, headers }: Email, recipient: string): Response {
  const markup = parts.map(({ isHtml, content }) => (isHtml ? content : `<pre>${withLinks(content)}</pre>`)).join("\n");
  const body = Buffer.from(parts[0]?.isHtml ? markup : `<!doctype html>${markup}`);
  const address = `email:${encodeURIComponent(recipient).replace("%40", "@")}`;
  return { ...asResponse(address, "text/html; charset=utf-8", body), emailHeaders: headers };
}

export function attachmentAsPage({ filename, contentType, base64 }: Attachment): Response {
  return asResponse(`attachment:${encodeURIComponent(filename)}`, contentType, Buffer.from(base64, "base64"));
}

function asResponse(address: string, contentType: string, body: Buffer): Response {
  const request = { method: "GET", url: new URL(address) };
  return { request, status: 200, headers: { "content-type": contentType }, body };
}
