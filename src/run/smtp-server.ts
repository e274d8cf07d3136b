// A program, not a module: the SMTP server that catches a run's mail and tells each worker of it. See mail-store.ts.
import type { Readable } from "node:stream";
import { SMTPServer, type SMTPServerEnvelope, type SMTPServerOptions } from "smtp-server";
import { freePort } from "./free-port.js";
import { readJob, RefCount, type Sharing } from "./ref-count.js";
import { messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { SMTP_IDLE_MS } from "../common/timings.js";
import { addressesIn, comparableAddress } from "../mail/address.js";
import { now, type Email, type SmtpProgress } from "../mail/email.js";
import { readMessage } from "../mail/read-message.js";

export interface Job extends Sharing {
  host: string;
  port: number | "auto";
}

/** The first has the port, or else the problem. */
export interface Report {
  port?: number;
  problem?: string;
  progress?: SmtpProgress;
  email?: Email;
}

const LARGEST_MB = 25;
const IPV6_LOOPBACK = "::1";

const job = await readJob<Job>();
const port = job.port === "auto" ? await freePort() : job.port;
const refCount: RefCount<Report> = new RefCount<Report>(job, { start, stop: () => Promise.resolve(refCount.close()) });

/** By connection: the sender or the recipient that awaits an answer. */
const envelopeCommands = new Map<string, string>();

const options: SMTPServerOptions & { lenientAddressParsing: true } = {
  authOptional: true,
  allowInsecureAuth: true,
  authMethods: ["PLAIN", "LOGIN", "CRAM-MD5", "XOAUTH2"],
  // A client that is offered TLS would refuse our certificate.
  disabledCommands: ["STARTTLS"],
  disableReverseLookup: true,
  lenientAddressParsing: true,
  socketTimeout: SMTP_IDLE_MS,
  // The library tells only its log of an address that it refuses, and of the commands.
  logger: { ...silentLogger(), debug: watchLog },
  onConnect(_, done) {
    // Not later, when it may be a check that the port is open.
    if (!refCount.status?.progress) noteProgress("connected");
    done();
  },
  onAuth: ({ username }, _, done) => done(null, { user: username || "anyone" }),
  onData(stream, { envelope }, done) {
    receive(stream, envelope).then((email) => {
      refCount.tell({ email });
      done(
        email.problem ? Object.assign(new Error("The message is too large or malformed"), { responseCode: 554 }) : null,
      );
    }, done);
  },
};

async function start(): Promise<void> {
  const host = job.host === "localhost" ? "127.0.0.1" : job.host;
  // An app that sends to "localhost" may try either loopback address.
  const hosts = /^(127\.0\.0\.1|0\.0\.0\.0)$/.test(host) ? [host, IPV6_LOOPBACK] : [host];
  const problem = (await Promise.all(hosts.map(listen))).find(Boolean);
  refCount.tell((refCount.status = problem ? { problem } : { ...refCount.status, port }));
}

/** Resolves with the problem, if there is one. */
async function listen(host: string): Promise<string | undefined> {
  const error = await new Promise<NodeJS.ErrnoException | void>((resolve) => {
    // It stays on for the errors of single connections, which must not end the process.
    new SMTPServer(options).on("error", resolve).listen(port, host, resolve);
  });
  const isTaken = error?.code === "EADDRINUSE";
  // Many containers have no IPv6.
  if (!error || (host === IPV6_LOOPBACK && host !== job.host && !isTaken)) return undefined;
  const cause = isTaken ? "another program is using it" : messageOf(error);
  return `Mail cannot be caught at port ${port} of ${host}: ${cause}.`;
}

function silentLogger(): object {
  return Object.fromEntries(["trace", "info", "warn", "error", "fatal"].map((level) => [level, (): void => {}]));
}

function noteProgress(progress: SmtpProgress): void {
  refCount.tell((refCount.status = { ...refCount.status, progress }));
}

function watchLog({ tnx, cid }: { tnx: string; cid: string }, _: string, line: string): void {
  const verb = tnx === "command" && /^(EHLO|STARTTLS|MAIL)\b/i.exec(line)?.[0];
  if (verb) noteProgress(verb.toUpperCase() as SmtpProgress);
  if (tnx === "command" && /^(MAIL|RCPT) /i.test(line)) envelopeCommands.set(cid, line);
  const command = tnx === "send" ? envelopeCommands.get(cid) : undefined;
  if (command === undefined) return;
  envelopeCommands.delete(cid);
  if (!line.startsWith("501")) return;
  const address = command.replace(/^[^:]*:\s*/, "");
  const isSender = /^MAIL/i.test(command);
  const recipients = isSender ? [] : [...addressesIn(address), address.replace(/^<|>$/g, "")].slice(0, 10);
  const problem = `was refused, as its ${isSender ? "sender" : "recipient"} ${quote(address)} is not a valid address`;
  refCount.tell({ email: { ...emptyEmail(recipients), problem } });
}

function emptyEmail(recipients: string[], sender = ""): Email {
  return {
    arrival: now(),
    recipients: [...new Set(recipients.map(comparableAddress))],
    from: { address: sender, name: "" },
    subject: "",
    headers: {},
    parts: [],
    attachments: [],
  };
}

async function receive(stream: Readable, { rcptTo, mailFrom }: SMTPServerEnvelope): Promise<Email> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= LARGEST_MB * 2 ** 20) chunks.push(chunk);
  const email = emptyEmail(
    rcptTo.map(({ address }) => address),
    mailFrom ? mailFrom.address : "",
  );
  if (size > LARGEST_MB * 2 ** 20) return { ...email, problem: `is larger than ${LARGEST_MB} MB` };
  try {
    return { ...email, ...(await readMessage(Buffer.concat(chunks))) };
  } catch (error) {
    return { ...email, problem: `is malformed: ${messageOf(error)}` };
  }
}
