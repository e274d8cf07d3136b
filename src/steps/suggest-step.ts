import { nearest } from "../common/suggest.js";
import { plainPhrase } from "./catalogue.js";
import type { Language } from "./language/language.js";
import { callToAdd, groupsLacking } from "./missing-groups.js";
import type { Registry } from "./registry.js";
import type { Step } from "./step.js";

const ARGUMENT = /"(?:[^"\\]|\\.)*"|(?<!\w)'(?:[^'\\]|\\.)*'|(?<!\S)(?:\d+|<\d+>)(?!\S)/g;
const PARAMETER = /\{(string|int)\}/g;
/** What a step acts on or looks at, which one of two phrases often leaves unsaid. */
const NOUNS = new Set("button link field checkbox box text page option message input response".split(" "));
const SYNONYMS = new Map(
  Object.entries({
    enter: "fill",
    tick: "check",
    untick: "uncheck",
    open: "visit",
    navigate: "visit",
    upload: "attach",
    refresh: "reload",
  }),
);
const LEAST_LIKENESS = 0.7;

/** A line that offers the built-in phrase nearest to an undefined step, and says how to add it. Or nothing. */
export function suggestStep(text: string, steps: Step[], registry: Registry): string | undefined {
  const best = nearestStep(text, steps);
  if (!best) return undefined;
  const lacking = groupsLacking(best.step, registry);
  const how = lacking.length ? `\nIt needs ${callToAdd(lacking)}.` : "";
  return `The step is undefined. The nearest built-in one is: ${best.text}${how}`;
}

/** With its text, which has the given step's own arguments. */
export function nearestStep(text: string, steps: Step[]): { step: Step; text: string } | undefined {
  const given = [...text.matchAll(ARGUMENT)].map(([argument]) => argument);
  const scored = steps
    .map((step) => ({ step, phrase: plainPhrase(step) }))
    .filter(({ phrase }) => takes(phrase, given, text.endsWith(":")))
    .map((each) => ({ ...each, score: likeness(text.replace(ARGUMENT, " "), each.step) }));
  const [best] = scored.filter(({ score }) => score >= LEAST_LIKENESS).sort((a, b) => b.score - a.score);
  if (!best) return undefined;
  const left = [...given];
  const step = best.phrase.replace(
    PARAMETER,
    (_, type) =>
      left.splice(
        left.findIndex((each) => isNumber(each) === (type === "int")),
        1,
      )[0]!,
  );
  return step === text ? undefined : { step: best.step, text: step };
}

function isNumber(argument: string): boolean {
  return /^[\d<]/.test(argument);
}

function takes(phrase: string, given: string[], hasBlock: boolean): boolean {
  const types = [...phrase.matchAll(PARAMETER)].map(([, type]) => type === "int");
  return (
    !/\{(word)?\}/.test(phrase) &&
    phrase.endsWith(":") === hasBlock &&
    types.sort().join() === given.map(isNumber).sort().join()
  );
}

function wordsOf(text: string, { fillers }: Language): string[] {
  const words =
    text
      .toLowerCase()
      .replace(/n['’]t\b/g, " not")
      .match(/\p{L}+/gu) ?? [];
  return words.filter((word) => !fillers.includes(word)).map((word) => SYNONYMS.get(word) ?? word);
}

/** The share of their words that two steps have in common. A step and its negation have none. */
function likeness(text: string, step: Step): number {
  const { language, wordOrders } = step;
  const given = wordsOf(text, language);
  const known = wordsOf(plainPhrase({ ...step, phrase: wordOrders[0]! }).replace(PARAMETER, " "), language);
  const isNegated = (words: string[]): boolean => words.some((word) => language.negations.includes(word));
  if (isNegated(given) !== isNegated(known)) return 0;
  const shared = known.filter((word) => nearest(word, given) !== undefined).length;
  const unmatched = (words: string[], others: string[]): string[] =>
    words.filter((word) => nearest(word, others) === undefined);
  const differing = [...unmatched(given, known), ...unmatched(known, given)];
  const weight = differing.reduce((sum, word) => sum + (NOUNS.has(word) ? 0.2 : 1), 0);
  return shared / (shared + weight);
}
