import { HtmlDriverError, messageOf } from "../common/errors.js";
import type { View } from "../driver/view.js";
import { responseText } from "./response.js";
import { mismatch } from "./verdict.js";

const BIG = "\0integer ";

/** `wanted` is JSON text, or a value. */
export function checkJson(view: View, expected: boolean, wanted: unknown): void {
  const text = responseText(view);
  let sought: unknown;
  let actual: unknown;
  try {
    sought = parseExactly(typeof wanted === "string" ? wanted : JSON.stringify(wanted));
  } catch (error) {
    // Without the parser's excerpt, which may cut through a secret.
    throw new HtmlDriverError(
      "usage",
      `The JSON to compare with is not valid: ${messageOf(error).replace(/, (\.\.\.)?".*/s, "")}.`,
    );
  }
  try {
    actual = parseExactly(text);
  } catch {
    throw new HtmlDriverError("mismatch", "The response is not JSON.", { Body: text });
  }
  const lines = differences(sought, actual, "$");
  if ((lines.length === 0) === expected) return;
  throw mismatch(
    "The response",
    expected,
    "be the JSON given",
    expected ? "it differs" : "it is",
    expected ? { Differences: { lines } } : {},
  );
}

/** Keeps long integers whole, since two different ids can round to one number. */
function parseExactly(json: string): unknown {
  JSON.parse(json);
  const keep = (token: string): string => (/^-?\d{16,}$/.test(token) ? JSON.stringify(BIG + token) : token);
  return JSON.parse(json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[-+.\deE]+/g, keep));
}

function differences(sought: unknown, actual: unknown, path: string): string[] {
  if (sought === actual) return [];
  if (!isContainer(sought) || !isContainer(actual) || Array.isArray(sought) !== Array.isArray(actual)) {
    return [`${path} should be ${show(sought)}, but is ${show(actual)}`];
  }
  const own = (container: Record<string, unknown>, key: string): unknown =>
    Object.hasOwn(container, key) ? container[key] : undefined;
  return [...new Set([...Object.keys(sought), ...Object.keys(actual)])].flatMap((key) =>
    differences(own(sought, key), own(actual, key), Array.isArray(sought) ? `${path}[${key}]` : `${path}.${key}`),
  );
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function show(value: unknown): string {
  return JSON.stringify(value)?.replace(/"\\u0000integer (-?\d+)"/g, "$1") ?? "absent";
}
