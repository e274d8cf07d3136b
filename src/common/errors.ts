import { renderMessage, type Details } from "./message.js";

/** Why something failed. docs/reference/api.md describes each. */
type Reason =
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

/** Every failure that this package reports. */
export class HtmlDriverError extends Error {
  readonly reason: Reason;
  // Private, as they are not yet rid of secrets and so must stay out of logged errors.
  readonly #summary: string;
  readonly #details: Details;

  /** @internal */
  constructor(reason: Reason, summary: string, details: Details = {}, hide?: (text: string) => string) {
    super(renderMessage(summary, details, hide));
    this.reason = reason;
    this.#summary = summary;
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
