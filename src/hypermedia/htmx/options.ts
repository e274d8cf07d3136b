// The two ways in which htmx's attributes and headers hold options.
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";

export type Options = Record<string, unknown>;

const WORD = String.raw`"[^"]*"|'[^']*'`;
const PAIR = new RegExp(String.raw`(${WORD}|[^\s,:]+)(?:\s*:\s*(${WORD}|<.+?/>|[^\s,]+))?`, "g");

/** `where` names the attribute or header, for a failure. */
export function parseJson(text: string, where: string): Options {
  try {
    return { ...(JSON.parse(text) as Options) };
  } catch {
    throw new HtmlDriverError("bad-value", `htmx cannot read ${where}, as it is not valid JSON: ${quote(text)}.`);
  }
}

/** JSON, or htmx 4's short form: `swap:outerHTML target:"#a b" once`. */
export function parseOptions(text: string, where: string): Options {
  if (text.startsWith("{")) return parseJson(text, where);
  const pairs = [...text.matchAll(PAIR)].map(([, key, value = "true"]) => [unwrapped(key!), typed(unwrapped(value))]);
  return Object.fromEntries(pairs) as Options;
}

/** At the commas that are in no brackets or quotes. */
export function splitList(text: string): string[] {
  const items = text.match(/(\[[^\]]*\]|\([^)]*\)|\{[^}]*\}|<[^<]*\/>|"[^"]*"|'[^']*'|[^,])+/g) ?? [];
  return items.map((item) => item.trim()).filter(Boolean);
}

export function unwrapped(text: string): string {
  return text.replace(/^(?:"(.*)"|'(.*)'|<(.*)\/>)$/s, "$1$2$3").trim();
}

/** For an option that is a text, a number or a switch. */
export function textOf(value: unknown): string | undefined {
  return /^(string|number|boolean)$/.test(typeof value) ? String(value) : undefined;
}

function typed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Without those that have no value. */
export function asTexts(headers: Options): Record<string, string> {
  const given = Object.entries(headers).filter(([, value]) => value !== undefined && value !== null);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}
