import { HtmlDriverError } from "../common/errors.js";
import type { Details } from "../common/message.js";
import { foldCase } from "../common/text.js";
import type { Config } from "../settings/settings.js";

/**
 * A failed check: `The page title should be "Home", but it is "Oops".` Without `but`, it ends in "it is not", "it does"
 * or the like.
 */
export function mismatch(
  subject: string,
  expected: boolean,
  claim: string,
  but?: string | false,
  details?: Details,
): HtmlDriverError {
  but ||= `it ${claim.startsWith("be ") ? "is" : "does"}${expected ? " not" : ""}`;
  return new HtmlDriverError("mismatch", `${subject} should ${expected ? "" : "not "}${claim}, but ${but}.`, details);
}

/** Evens out letter case, if the settings ask that letter case be ignored. */
export function caseFolder({ ignoreCase }: Config): (text: string) => string {
  return ignoreCase ? foldCase : (text) => text;
}

/** An empty text is found anywhere, so a check for it could never fail. */
export function assertNotEmpty(text: string, what: string): void {
  if (typeof text !== "string" || !text.trim()) throw new HtmlDriverError("usage", `The ${what} to look for is empty.`);
}

export function assertIsCount(number: number, plural: string): void {
  if (!Number.isInteger(number) || number < 0)
    throw new HtmlDriverError("usage", `${number} is not a number of ${plural}.`);
}

/** The part of a long text around a match. */
export function around(text: string, start: number, length: number): string {
  const [from, to] = [Math.max(0, start - 40), start + length + 40];
  return `${from ? "…" : ""}${text.slice(from, to)}${to < text.length ? "…" : ""}`;
}
