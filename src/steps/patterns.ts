// A step's phrase as Cucumber is given it, and matched as Cucumber would match it.
import { cached } from "../common/collections.js";
import { escapeRegExp } from "../common/text.js";
import { ENGLISH, type Language } from "./language/language.js";
import type { Step } from "./step.js";

export const QUOTED = String.raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`;
/** A number may be a placeholder, as in the text of `steps()`. */
const PARAMETERS: Record<string, string> = { string: QUOTED, int: "-?\\d+|<\\d+>", "": ".*", word: "\\S+" };
const SPACE_BEFORE_COLON = "( )(\u00a0)(\u202f)(\u2009)";

export interface Match {
  /** In the order of the phrase, without their quotes. */
  values: string[];
  /** The scope as it is written, or "". */
  suffix: string;
}

const regexps = new WeakMap<Step, RegExp[]>();

/**
 * The patterns to register. Cucumber's HTML report repeats the words before a parameter that is empty, so a scope that
 * follows words is spelt out: once without it, and once for each place where it may stand.
 */
export function patternsOf(step: Step): string[] {
  const ending = step.language === ENGLISH ? "" : `-${step.language.code}`;
  const patterns = lenientOrders(step).flatMap((phrase) => {
    const parts = phrase.split("{within}");
    if (parts.length === 2 && parts[0]!.endsWith("}")) return parts.join(`{within${ending}}`);
    return parts.map((_, at) => parts.toSpliced(at, 0, at ? `{scoped${ending}}` : "").join(""));
  });
  return [...new Set(patterns)];
}

/** With the words that a step may begin with, either apostrophe, and any space before a colon. */
function lenientOrders({ wordOrders, language }: Step): string[] {
  if (language === ENGLISH) return wordOrders;
  const start = language.optionalStart.map((word) => `(${word} )`).join("");
  // To Cucumber, an optional start would belong to the first of several first words only.
  const apart = (phrase: string): string[] => {
    const first = start ? /^[\p{L}/]*/u.exec(phrase)![0] : "";
    return first.split("/").map((word) => word + phrase.slice(first.length));
  };
  return wordOrders
    .flatMap(apart)
    .map((phrase) => start + phrase.replaceAll("'", "(')(’)").replace(/ ?:$/, `${SPACE_BEFORE_COLON}:`));
}

/** Patterns for the two parts of a scope. */
export function scopePatterns({ row, within }: Language): { row: string; within: string } {
  const anyOf = (wordings: string[]): string =>
    `(?: (?:${wordings.map((wording) => wording.split("{}").map(escapeRegExp).join(QUOTED)).join("|")}))`;
  return { row: anyOf(row), within: anyOf(within) };
}

/** What Cucumber would give the step for this text, if it would run it. */
export function matchStep(step: Step, text: string): Match | undefined {
  const all = cached(regexps, step, () => lenientOrders(step).map((phrase) => toRegExp(phrase, step.language)));
  const match = all.map((regexp) => regexp.exec(text)).find(Boolean);
  if (!match) return undefined;
  const groups = Object.entries(match.groups ?? {});
  const isScope = ([name]: [string, string]): boolean => name.startsWith("within");
  return {
    values: groups.flatMap((group) =>
      isScope(group) ? [] : group[0].startsWith("string") ? unquote(group[1]) : group[1],
    ),
    suffix: groups.flatMap((group) => (isScope(group) ? group[1] : [])).join(""),
  };
}

export function matches(step: Step, text: string): boolean {
  return matchStep(step, text) !== undefined;
}

export function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(["'])/g, "$1");
}

function toRegExp(phrase: string, language: Language): RegExp {
  const { row, within } = scopePatterns(language);
  const source = phrase.replace(
    /\{(\w*)\}|\((.*?)\)|([\p{L}-]+(?:\/[\p{L}-]+)+)|[^\p{L}]/gu,
    (token, type: string | undefined, optional: string | undefined, words: string | undefined, at: number) => {
      if (type !== undefined) return `(?<${type || "any"}${at}>${PARAMETERS[type] ?? `${row}?${within}?`})`;
      if (optional) return `(?:${escapeRegExp(optional)})?`;
      return words ? `(?:${words.replaceAll("/", "|")})` : escapeRegExp(token);
    },
  );
  return new RegExp(`^${source}$`);
}
