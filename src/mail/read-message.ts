import PostalMime, { decodeWords, type Email as Message } from "postal-mime";
import type { Attachment, BodyPart, Email } from "./email.js";

type Content = Pick<Email, "parts" | "attachments">;

interface StructuredHeader {
  parsed: { value: string; params: Record<string, string | undefined> };
}

/** postal-mime's own tree, which is why its version is pinned. Its result lacks charsets and the names of inline parts. */
interface MimeNode {
  contentType: StructuredHeader & { multipart: string | false };
  contentDisposition: StructuredHeader;
  childNodes: MimeNode[];
  content?: ArrayBuffer;
  getTextContent(): string;
}

const DEEPEST_FORWARDING = 10;
const FORWARDED_HEADERS = /^(from|subject|date|to|cc|bcc)$/;

/** Throws, with the cause, if the message is malformed. `from` is absent if it has no such header. */
export async function readMessage(bytes: Buffer): Promise<Partial<Email>> {
  if (!/^[!-9;-~]+[ \t]*:/.test(bytes.toString("latin1", 0, 1000))) throw new Error("it does not begin with a header");
  const { message, root } = await parse(bytes);
  if (root.contentType.multipart && !root.childNodes.length) throw new Error("its boundary marks no parts");
  const headers = new Map<string, string>();
  for (const { key, value } of message.headers)
    headers.set(key, [headers.get(key), decodeWords(value)].filter(Boolean).join(", "));
  const sender = message.from?.group?.[0] ?? message.from;
  return {
    ...(sender && { from: { address: sender.address ?? "", name: sender.name || message.from!.name } }),
    subject: message.subject ?? "",
    headers: Object.fromEntries(headers),
    ...(await contentOf(root, 0)),
  };
}

async function parse(bytes: Buffer): Promise<{ message: Message; root: MimeNode }> {
  const parser = new PostalMime({ forceRfc822Attachments: true });
  return { message: await parser.parse(bytes), root: (parser as unknown as { root: MimeNode }).root };
}

async function contentOf(node: MimeNode, depth: number): Promise<Content> {
  const { multipart, parsed } = node.contentType;
  if (multipart) {
    // A bounce holds the first message only for reference.
    const inner = multipart === "report" ? DEEPEST_FORWARDING : depth;
    const contents = await Promise.all(node.childNodes.map((child) => contentOf(child, inner)));
    const bodies = contents.map(({ parts }) => parts).filter((parts) => parts.length);
    const richest = bodies.findLast((parts) => parts.some(({ isHtml }) => isHtml)) ?? bodies.at(-1) ?? [];
    return {
      parts: multipart === "alternative" ? richest : bodies.flat(),
      attachments: contents.flatMap(({ attachments }) => attachments),
    };
  }
  const file = asAttachment(node);
  const isInline = node.contentDisposition.parsed.value !== "attachment";
  if (parsed.value === "message/rfc822") return forwarded(file, isInline && depth < DEEPEST_FORWARDING, depth);
  const type = mediaTypeOf(node);
  if (!isInline || (type !== "text/plain" && type !== "text/html")) return { parts: [], attachments: [file] };
  const part = { isHtml: type === "text/html", content: node.getTextContent() };
  return { parts: [part], attachments: file.filename ? [file] : [] };
}

/** Without a name of its own, it is named by its subject, as in mail programs. */
async function forwarded(file: Attachment, isShown: boolean, depth: number): Promise<Content> {
  const { message, root } = await parse(Buffer.from(file.base64, "base64"));
  const named = { ...file, filename: file.filename || `${message.subject || "message"}.eml` };
  if (!isShown) return { parts: [], attachments: [named] };
  const lines = message.headers
    .filter(({ key }) => FORWARDED_HEADERS.test(key))
    .map(({ originalKey, value }) => `${originalKey}: ${decodeWords(value)}`);
  const head: BodyPart = { isHtml: false, content: lines.join("\n") };
  const { parts, attachments } = await contentOf(root, depth + 1);
  return { parts: [head, ...parts], attachments: [named, ...attachments] };
}

/** By RFC 2045, a type that is not valid means plain text. */
function mediaTypeOf({ contentType }: MimeNode): string {
  return /^[^/]+\/[^/]+$/.test(contentType.parsed.value) ? contentType.parsed.value : "text/plain";
}

function asAttachment(node: MimeNode): Attachment {
  const { name, charset = "" } = node.contentType.parsed.params;
  // Mail libraries write "us-ascii" when they are told nothing, whatever the bytes are.
  const isTold = /^[\w.:-]+$/.test(charset) && !/ascii$/i.test(charset);
  return {
    filename: decodeWords(node.contentDisposition.parsed.params.filename || name || ""),
    contentType: mediaTypeOf(node) + (isTold ? `; charset=${charset}` : ""),
    base64: Buffer.from(node.content ?? new ArrayBuffer(0)).toString("base64"),
  };
}
