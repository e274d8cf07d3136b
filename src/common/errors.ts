import { renderMessage, type Details } from "./message.js";

/** Why something failed, for programs to tell failures apart. The API reference describes each reason. */
export type Reason =
  | "missing"
  | "hidden"
  | "disabled"
  | "read-only"
  | "ambiguous"
  | "letter-case"
  | "needs-javascript"
  | "bad-value"
  | "invalid"
  | "mismatch"
  | "no-page"
  | "network"
  | "certificate"
  | "timeout"
  | "redirect"
  | "too-large"
  | "app"
  | "browser"
  | "setting"
  | "usage";

/** Every failure that this package reports. Its message is for people, and may change between releases. */
export class HtmlDriverError extends Error {
  /** Why it failed, such as "missing" or "timeout". A reason keeps its meaning in later releases. */
  readonly reason: Reason;
  // Private, as they are not yet rid of secrets and so must stay out of logged errors.
  readonly #summary: string;
  readonly #details: Details;

  /** Makes a failure for a step of your own. Its reason is "mismatch", unless you give another. */
  constructor(message?: string, options?: ErrorOptions & { reason?: Reason });
  /** @internal */
  constructor(reason: Reason, summary: string, details?: Details, hide?: (text: string) => string);
  constructor(first = "", second: string | object = {}, details: Details = {}, hide?: (text: string) => string) {
    const isOurs = typeof second === "string";
    super(isOurs ? renderMessage(second, details, hide) : first, isOurs ? undefined : second);
    this.reason = isOurs ? (first as Reason) : ((second as { reason?: Reason }).reason ?? "mismatch");
    this.#summary = isOurs ? second : this.message;
    this.#details = details;
  }

  /** @internal */
  get summary(): string {
    return this.#summary;
  }

  /** @internal */
  get details(): Details {
    return this.#details;
  }
}
HtmlDriverError.prototype.name = "HtmlDriverError";

/** The result of an action, or the failure that stopped it. Other errors are bugs, and pass through. */
export function outcomeOf<T>(action: () => T): T | HtmlDriverError {
  try {
    return action();
  } catch (error) {
    if (error instanceof HtmlDriverError) return error;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function invalidJson(purpose: string, error: unknown): HtmlDriverError {
  // Without the parser's excerpt, which may cut through a secret.
  return new HtmlDriverError(
    "usage",
    `The JSON ${purpose} is not valid: ${messageOf(error).replace(/, (\.\.\.)?".*/s, "")}.`,
  );
}
