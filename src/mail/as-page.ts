import type { Attachment, Email } from "./email.js";

/** What a driver needs to show something that no server sent. */
export interface Content {
  url: URL;
  contentType: string;
  body: Buffer;
}

const WEB_ADDRESS = /\bhttps?:\/\/[^\s<>"]+/gi;

/** Its HTML part, else its text with addresses as links. */
export function emailAsPage({ html, text = "" }: Email, recipient: string): Content {
  const markup = html ?? `<!doctype html><pre>${withLinks(text)}</pre>`;
  const url = new URL(`email:${encodeURIComponent(recipient).replace("%40", "@")}`);
  return { url, contentType: "text/html; charset=utf-8", body: Buffer.from(markup) };
}

export function attachmentAsPage({ filename, contentType, base64 }: Attachment): Content {
  return {
    url: new URL(`attachment:${encodeURIComponent(filename)}`),
    contentType,
    body: Buffer.from(base64, "base64"),
  };
}

function withLinks(text: string): string {
  let markup = "";
  let done = 0;
  for (const { 0: found, index } of text.matchAll(WEB_ADDRESS)) {
    const address = withoutPunctuation(found);
    markup += `${escape(text.slice(done, index))}<a href="${escape(address)}">${escape(address)}</a>`;
    done = index + address.length;
  }
  return markup + escape(text.slice(done));
}

/** What ends the sentence, or closes a bracket that the address did not open, is no part of it. */
function withoutPunctuation(found: string): string {
  const closers = (found.includes("(") ? "" : ")") + (found.includes("[") ? "" : "]");
  let end = found.length;
  while (`.,;:!?'’”${closers}`.includes(found[end - 1]!)) end--;
  return found.slice(0, end);
}

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}
