export interface Attachment {
  filename: string;
  contentType: string;
  base64: string;
}

export interface BodyPart {
  isHtml: boolean;
  content: string;
}

export interface Email {
  /** By `now`. */
  arrival: number;
  /** From the envelope, as `comparableAddress` gives them. Empty if it was refused before it named any. */
  recipients: string[];
  from: { address: string; name: string };
  subject: string;
  /** By their names in lower case. */
  headers: Record<string, string>;
  /** What a mail program shows, in order. */
  parts: BodyPart[];
  attachments: Attachment[];
  /** Why it cannot be read, as the end of a sentence about it. */
  problem?: string | undefined;
}

/** In ms, on a clock that is the same in every process, and that no test's fake timers move. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

/** How far the latest mailer got: it has only connected, or this was its last command. */
export type SmtpProgress = "connected" | "EHLO" | "STARTTLS" | "MAIL";
