import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { escapeRegExp } from "../common/text.js";
import { browser } from "./phrases/browser.js";
import { checks } from "./phrases/checks.js";
import { content } from "./phrases/content.js";
import { email } from "./phrases/email.js";
import { gestures } from "./phrases/gestures.js";
import { pages } from "./phrases/pages.js";
import { debugging } from "./phrases/debugging.js";
import { forms } from "./phrases/forms.js";
import { mink } from "./phrases/mink.js";
import { navigation } from "./phrases/navigation.js";
import { sessions } from "./phrases/sessions.js";
import type { Sample, Step } from "./step.js";

type Groups = Record<string, Step[]>;

/** What `register` gives. It never grows, since a new phrase would make a team's own of the same words ambiguous. */
export const DEFAULT_GROUPS: Groups = { navigation, sessions, forms, checks, mink, debugging };
/** What `addSteps` gives. */
export const ADDED_GROUPS: Groups = { browser, content, pages, email, gestures };
export const GROUPS: Groups = { ...DEFAULT_GROUPS, ...ADDED_GROUPS };

const QUOTED = String.raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`;
const PARAMETERS: Record<string, string> = {
  "{string}": QUOTED,
  "{int}": "-?\\d+",
  "{}": ".*",
  "{word}": "\\S+",
  "{within}": `(?: in the ${QUOTED} row)?(?: within ${QUOTED})?`,
};

export function allSteps(groups = GROUPS): Step[] {
  return Object.values(groups).flat();
}

/** Whether Cucumber would run the step for this text. */
export function matches({ phrase }: Step, text: string): boolean {
  const source = phrase.replace(
    /\{\w*\}|\((.*?)\)|(\w+)\/(\w+)|\W/g,
    (token, optional?: string, one?: string, other?: string) =>
      optional ? `(?:${optional})?` : one ? `(?:${one}|${other})` : (PARAMETERS[token] ?? escapeRegExp(token)),
  );
  return new RegExp(`^${source}$`).test(text);
}

/** The steps that an entry of `omit` names: a group, a phrase, or a step as a feature would have it. */
export function stepsNamed(name: string): Step[] {
  if (Object.hasOwn(GROUPS, name)) return GROUPS[name]!;
  const text = name.replaceAll("{string}", '"…"').replaceAll("{int}", "1").replaceAll("{word}", "…");
  const steps = allSteps().filter((step) => step.phrase === name || matches(step, text));
  if (steps.length) return steps;
  const known = [...Object.keys(GROUPS), ...allSteps().map(plainPhrase)];
  const summary = `${quote(name)} cannot be omitted, as it is no step and no group.${didYouMean(name, known)}`;
  throw new HtmlDriverError("usage", summary, { Groups: Object.keys(GROUPS) });
}

/** A phrase in its commonest spelling, without its scope. */
export function plainPhrase({ phrase }: Step): string {
  return phrase.replace(/\{within\}|\(n\)|\/\w+/g, "").replace(/[()]/g, "");
}

/** For a list that is easy to scan: without each `should not` that only negates a step beside it. */
export function withoutNegations(steps: Step[]): Step[] {
  const phrases = new Set(steps.map(({ phrase }) => phrase));
  return steps.filter(
    ({ phrase }) => !phrase.includes("should not") || !phrases.has(phrase.replace("should not", "should")),
  );
}

/** The lines of Gherkin that show a step in use. */
export function exampleOf(step: Step): string[] {
  const samples = [...step.sample];
  const textOf = (sample: Sample | undefined): string =>
    typeof sample === "object" && "text" in sample ? sample.text : String(sample);
  const line = plainPhrase(step).replace(/\{(\w*)\}/g, (_, type) =>
    type === "string" ? quote(textOf(samples.shift())) : textOf(samples.shift()),
  );
  const [block] = samples;
  let below: string[] = [];
  if (Array.isArray(block)) {
    const width = (column: number): number => Math.max(...block.map((row) => row[column]!.length));
    below = block.map((row) => `| ${row.map((cell, column) => cell.padEnd(width(column))).join(" | ")} |`);
  } else if (block !== undefined) below = ['"""', ...textOf(block).split("\n"), '"""'];
  return [`${step.keyword} ${line}`, ...below.map((each) => `  ${each}`)];
}
