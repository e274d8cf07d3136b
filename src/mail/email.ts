export interface Attachment {
  filename: string;
  contentType: string;
  base64: string;
}

export interface Email {
  /** By `now`. */
  arrival: number;
  /** From the envelope, in lower case. */
  recipients: string[];
  from: { address: string; name: string };
  subject: string;
  html?: string | undefined;
  text?: string | undefined;
  attachments: Attachment[];
  /** Why it cannot be read, as the end of a sentence about it. */
  problem?: string | undefined;
}

/** In ms, on a clock that is the same in every process, and that no test's fake timers move. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}
