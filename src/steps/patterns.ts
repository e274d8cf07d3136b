// A step's phrase as Cucumber is given it, and matched as Cucumber would match it.
import type { CucumberExpression, ParameterTypeRegistry } from "@cucumber/cucumber-expressions";
import { cached } from "../common/collections.js";
import { cucumberExpressions } from "../common/lazy-imports.js";
import { escapeRegExp } from "../common/text.js";
import { ENGLISH, type Language } from "./language/language.js";
import type { Step } from "./step.js";

export const QUOTED = String.raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`;
const SPACE_BEFORE_COLON = "( )(\u00a0)(\u202f)(\u2009)";

export interface Match {
  /** In the order of the phrase, without their quotes. */
  values: string[];
  /** The scope as it is written, or "". */
  suffix: string;
}

const registries = new WeakMap<Language, ParameterTypeRegistry>();
const expressions = new Map<string, CucumberExpression>();

/**
 * The patterns to register. Cucumber's HTML report repeats the words before a parameter that is empty, so a scope that
 * follows words is spelt out: once without it, and once for each place where it may stand.
 */
export function patternsOf(step: Step): string[] {
  const ending = endingFor(step.language);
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

/** `{within}` and `{scoped}`, or for French `{within-fr}` and `{scoped-fr}`. */
export function scopeTypesOf(language: Language): { name: string; regexp: RegExp }[] {
  const { row, within } = scopePatterns(language);
  return [
    { name: `within${endingFor(language)}`, regexp: new RegExp(`${row}?${within}?`) },
    { name: `scoped${endingFor(language)}`, regexp: new RegExp(`${row}|${row}?${within}`) },
  ];
}

function endingFor(language: Language): string {
  return language === ENGLISH ? "" : `-${language.code}`;
}

/** What Cucumber would give the step for this text, if it would run it. */
export function matchStep(step: Step, text: string): Match | undefined {
  // Compiling every pattern would take a tenth of a second, and most lack a word of the text.
  const fitting = patternsOf(step).filter((pattern) => fixedWordsIn(pattern).every((word) => text.includes(word)));
  const found = fitting.map((pattern) => expressionFor(pattern, step.language).match(text)).find(Boolean);
  if (!found) return undefined;
  const [scopes, values] = [true, false].map((isScope) =>
    found
      .filter(({ parameterType }) => /^(within|scoped)/.test(parameterType.name ?? "") === isScope)
      .map((argument) => argument.getValue<string>(null) ?? ""),
  );
  return { values: values!, suffix: scopes!.join("") };
}

/** Those that are in no brackets, and have no alternative. */
function fixedWordsIn(pattern: string): string[] {
  const words = pattern.replace(/\(.*?\)|\{.*?\}/g, "*").split(" ");
  return words.flatMap((word) => (word.includes("/") ? [] : word.split("*")));
}

function expressionFor(pattern: string, language: Language): CucumberExpression {
  const { CucumberExpression, ParameterType, ParameterTypeRegistry } = cucumberExpressions();
  const registry = cached(registries, language, () => {
    const types = new ParameterTypeRegistry();
    // A number may be a placeholder, as in the text of `steps()`.
    for (const { name, regexp } of [...scopeTypesOf(language), { name: "count", regexp: /-?\d+|<\d+>/ }])
      types.defineParameterType(new ParameterType(name, regexp, String, (text) => text, false));
    return types;
  });
  return cached(expressions, pattern, () => new CucumberExpression(pattern.replaceAll("{int}", "{count}"), registry));
}

export function matches(step: Step, text: string): boolean {
  return matchStep(step, text) !== undefined;
}

export function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(["'])/g, "$1");
}
