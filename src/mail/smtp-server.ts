// A program, not a module: the SMTP server that catches a run's mail and tells each worker of it. See mail-store.ts.
import type { Readable } from "node:stream";
import PostalMime from "postal-mime";
import { SMTPServer, type SMTPServerEnvelope } from "smtp-server";
import { RefCount, type Sharing } from "../app/ref-count.js";
import { messageOf } from "../common/errors.js";
import { now, type Email } from "./email.js";

export interface Job extends Sharing {
  host: string;
  port: number;
}

/** The first has neither, if all is well. */
export interface Report {
  problem?: string;
  email?: Email;
}

const LARGEST_MB = 25;

const job = JSON.parse(process.argv[2]!) as Job;
const refCount = new RefCount<Report>(job, start, stop);

const server = new SMTPServer({
  authOptional: true,
  allowInsecureAuth: true,
  authMethods: ["PLAIN", "LOGIN", "CRAM-MD5", "XOAUTH2"],
  // A client that is offered TLS would refuse our certificate.
  disabledCommands: ["STARTTLS"],
  disableReverseLookup: true,
  onAuth: ({ username }, _, done) => done(null, { user: username || "anyone" }),
  onData(stream, { envelope }, done) {
    receive(stream, envelope).then((email) => {
      refCount.tell({ email });
      done(
        email.problem ? Object.assign(new Error("The message is too large or malformed"), { responseCode: 554 }) : null,
      );
    }, done);
  },
});

async function start(): Promise<void> {
  const error = await new Promise<NodeJS.ErrnoException | void>((resolve) => {
    // It stays on for the errors of single connections, which must not end the process.
    server.on("error", resolve).listen(job.port, job.host, resolve);
  });
  const cause = error && (error.code === "EADDRINUSE" ? "another program is using it" : messageOf(error));
  refCount.status = cause ? { problem: `Mail cannot be caught at port ${job.port} of ${job.host}: ${cause}.` } : {};
  refCount.tell(refCount.status);
}

function stop(): never {
  refCount.close();
  process.exit();
}

async function receive(stream: Readable, { rcptTo, mailFrom }: SMTPServerEnvelope): Promise<Email> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= LARGEST_MB * 2 ** 20) chunks.push(chunk);
  const email: Email = {
    arrival: now(),
    recipients: rcptTo.map(({ address }) => address.toLowerCase()),
    from: { address: mailFrom ? mailFrom.address : "", name: "" },
    subject: "",
    attachments: [],
  };
  if (size > LARGEST_MB * 2 ** 20) return { ...email, problem: `is larger than ${LARGEST_MB} MB` };
  try {
    return await withContent(email, Buffer.concat(chunks));
  } catch (error) {
    return { ...email, problem: `is malformed: ${messageOf(error)}` };
  }
}

async function withContent(email: Email, bytes: Buffer): Promise<Email> {
  if (!/^[!-9;-~]+[ \t]*:/.test(bytes.toString("latin1", 0, 1000))) throw new Error("it does not begin with a header");
  const { from, subject = "", html, text, attachments, headers } = await PostalMime.parse(bytes);
  const isMultipart = headers.some(({ key, value }) => key === "content-type" && /^multipart\//i.test(value));
  if (isMultipart && html === undefined && text === undefined && !attachments.length)
    throw new Error("its boundary marks no parts");
  return {
    ...email,
    from: from?.address ? { address: from.address, name: from.name } : email.from,
    subject,
    html,
    text,
    attachments: attachments.map(({ filename, mimeType, content }) => ({
      filename: filename ?? "",
      contentType: mimeType,
      base64: Buffer.from(content as ArrayBuffer).toString("base64"),
    })),
  };
}
