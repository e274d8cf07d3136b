import { HtmlDriverError, invalidJson } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean, nearestFirst } from "../common/suggest.js";
import { foldCharacters } from "../common/text.js";
import type { View } from "../visit/view.js";
import { responseText } from "./response.js";
import { amongWholes, isAsExpected } from "./finding.js";
import { mismatch } from "./verdict.js";

const BIG = "\0integer ";
/** `["a.b"]`, `[0]`, or what stands between those and dots. */
const PATH_STEP = /\[(["'])((?:\\.|(?!\1)[^\\])*)\1\]|\[(\d+)\]|(?:(?!\[["']|\[\d+\])[^.])+/g;

/** `wanted` is JSON text, or a value. */
export function checkJson(view: View, expected: boolean, wanted: unknown): void {
  const text = responseText(view);
  let sought: unknown;
  try {
    sought = parseExactly(typeof wanted === "string" ? wanted : JSON.stringify(wanted));
  } catch (error) {
    throw invalidJson("to compare with", error);
  }
  const actual = responseJson(text);
  const lines = differences(sought, actual, "$");
  const given = show(sought);
  const isNear = (): boolean =>
    !differences(parseExactly(given.toLowerCase()), parseExactly(show(actual).toLowerCase()), "").length;
  if (
    isAsExpected(view, expected, {
      sought: given,
      isFound: !lines.length,
      near: () => (isNear() ? [show(actual)] : []),
    })
  )
    return;
  throw mismatch(
    "The response",
    expected,
    "be the JSON given",
    expected && "it differs",
    expected ? { Differences: { lines } } : {},
  );
}

/** `path` is such as `items[0].name` or `errors["a.b"]`. `wanted` is JSON, or a text without its quotes. */
export function checkJsonAt(view: View, expected: boolean, path: string, wanted: string): void {
  let actual = responseJson(responseText(view));
  const keys = keysOf(path);
  for (let at = 0; at < keys.length; at++) {
    const known = isContainer(actual) ? Object.keys(actual) : [];
    // `user[name]` may be one key, as Rails writes it, or two.
    if (!known.includes(keys[at]!)) keys.splice(at, 1, ...keys[at]!.split(/\[([^[\]]+)\]/).filter(Boolean));
    const key = keys[at] ?? "";
    if (!known.includes(key)) {
      const summary = `The JSON has nothing at ${quote(keys.slice(0, at + 1).join("."))}.${didYouMean(key, known)}`;
      throw new HtmlDriverError("missing", summary, { Keys: nearestFirst(key, known) });
    }
    actual = (actual as Record<string, unknown>)[key];
  }
  const isText = typeof actual === "string" && !actual.startsWith(BIG);
  const isSameText = isText && foldCharacters(actual as string) === foldCharacters(wanted);
  const finding = amongWholes(wanted, isText ? [actual as string] : [], isSameText || equalsJson(actual, wanted));
  if (isAsExpected(view, expected, finding)) return;
  const but = expected && `it is ${show(actual)}`;
  throw mismatch(`The JSON at ${quote(path)}`, expected, `be ${quote(wanted)}`, but);
}

function keysOf(path: string): string[] {
  const steps = path.replace(/^\$(?=[.[]|$)/, "").matchAll(PATH_STEP);
  return [...steps].map(([plain, , quoted, index]) => quoted?.replace(/\\(.)/g, "$1") ?? index ?? plain);
}

function equalsJson(actual: unknown, json: string): boolean {
  try {
    return !differences(parseExactly(json), actual, "").length;
  } catch {
    return false;
  }
}

function responseJson(text: string): unknown {
  try {
    return parseExactly(text);
  } catch {
    throw new HtmlDriverError("mismatch", "The response is not JSON.", { Body: text });
  }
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
