import { quote } from "../common/message.js";
import { nearest } from "../common/suggest.js";
import { ADDED_GROUPS, GROUPS, plainPhrase } from "./catalogue.js";

const ARGUMENT = /"(?:[^"\\]|\\.)*"|(?<!\w)'(?:[^'\\]|\\.)*'|(?<!\S)\d+(?!\S)/g;
const PARAMETER = /\{(string|int)\}/g;
/** Words that make no difference to what a step means. */
const FILLERS = new Set("i the a an on in into to of at from with be is am have".split(" "));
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

/** A line that offers the built-in phrase nearest to an undefined step, with the step's own arguments. Or nothing. */
export function suggestStep(text: string, addedGroups: ReadonlySet<string>): string | undefined {
  const given = [...text.matchAll(ARGUMENT)].map(([argument]) => argument);
  const words = wordsOf(text.replace(ARGUMENT, " "));
  const candidates = Object.entries(GROUPS).flatMap(([group, steps]) =>
    steps
      .map((step) => ({ group, phrase: plainPhrase(step) }))
      .filter(({ phrase }) => takes(phrase, given, text.endsWith(":"))),
  );
  const scored = candidates.map((each) => ({
    ...each,
    score: likeness(words, wordsOf(each.phrase.replace(PARAMETER, " "))),
  }));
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
  if (step === text) return undefined;
  const how =
    Object.hasOwn(ADDED_GROUPS, best.group) && !addedGroups.has(best.group)
      ? `\nIt needs addSteps([${quote(best.group)}]).`
      : "";
  return `The step is undefined. The nearest built-in one is: ${step}${how}`;
}

function isNumber(argument: string): boolean {
  return /^\d/.test(argument);
}

function takes(phrase: string, given: string[], hasBlock: boolean): boolean {
  const types = [...phrase.matchAll(PARAMETER)].map(([, type]) => type === "int");
  return (
    !/\{(word)?\}/.test(phrase) &&
    phrase.endsWith(":") === hasBlock &&
    types.sort().join() === given.map(isNumber).sort().join()
  );
}

function wordsOf(text: string): string[] {
  const words =
    text
      .toLowerCase()
      .replace(/n['’]t\b/g, " not")
      .match(/\p{L}+/gu) ?? [];
  return words.filter((word) => !FILLERS.has(word)).map((word) => SYNONYMS.get(word) ?? word);
}

/** The share of their words that two steps have in common. A step and its negation have none. */
function likeness(given: string[], known: string[]): number {
  if (given.includes("not") !== known.includes("not")) return 0;
  const shared = known.filter((word) => nearest(word, given) !== undefined).length;
  const unmatched = (words: string[], others: string[]): string[] =>
    words.filter((word) => nearest(word, others) === undefined);
  const differing = [...unmatched(given, known), ...unmatched(known, given)];
  const weight = differing.reduce((sum, word) => sum + (NOUNS.has(word) ? 0.2 : 1), 0);
  return shared / (shared + weight);
}
