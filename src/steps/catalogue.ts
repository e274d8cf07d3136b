import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { tableLines } from "../report/naming.js";
import { ENGLISH, type Language } from "./language/language.js";
import { matches } from "./patterns.js";
import { authoring } from "./phrases/authoring.js";
import { browser } from "./phrases/browser.js";
import { checks } from "./phrases/checks.js";
import { content } from "./phrases/content.js";
import { data } from "./phrases/data.js";
import { email } from "./phrases/email.js";
import { gestures } from "./phrases/gestures.js";
import { pages } from "./phrases/pages.js";
import { debugging } from "./phrases/debugging.js";
import { forms } from "./phrases/forms.js";
import { mink } from "./phrases/mink.js";
import { navigation } from "./phrases/navigation.js";
import { sessions } from "./phrases/sessions.js";
import type { Definition, Sample, Step } from "./step.js";
import { translate } from "./language/translate.js";

type Groups = Record<string, Step[]>;

/** What `register` gives. It never grows, since a new phrase would make a team's own of the same words ambiguous. */
export const DEFAULT_GROUPS = asGroups({ navigation, sessions, forms, checks, mink, debugging });
/** What `addSteps` gives. */
export const ADDED_GROUPS = asGroups({ browser, content, pages, email, gestures, authoring, data });
export const GROUPS: Groups = { ...DEFAULT_GROUPS, ...ADDED_GROUPS };

function asGroups(groups: Record<string, Record<string, Definition> | Definition[]>): Groups {
  const asSteps = (group: string): Step[] =>
    Object.entries(groups[group]!).flatMap(([key, { negation, ...definition }]) =>
      [{ ...definition, key }, ...(negation ? [{ ...negation, key: `${key}Negated` }] : [])].map((each) => ({
        ...each,
        group,
        language: ENGLISH,
        wordOrders: [each.phrase],
      })),
    );
  return Object.fromEntries(Object.keys(groups).map((group) => [group, asSteps(group)]));
}

export function allSteps(groups = GROUPS, languages = [ENGLISH]): Step[] {
  const steps = Object.values(groups).flat();
  return languages.flatMap((language) => steps.flatMap((step) => translate(step, language)));
}

/** The steps that an entry of `omit` names: a group, a phrase, or a step as a feature would have it. */
export function stepsNamed(name: string, languages: Language[]): Step[] {
  const all = allSteps(GROUPS, languages);
  const text = name.replaceAll("{string}", '"…"').replaceAll("{int}", "1").replaceAll("{word}", "…");
  const steps = all.filter((step) => step.group === name || step.phrase === name || matches(step, text));
  if (steps.length) return steps;
  const known = [...Object.keys(GROUPS), ...all.map(plainPhrase)];
  const summary = `${quote(name)} cannot be omitted, as it is no step and no group.${didYouMean(name, known)}`;
  throw new HtmlDriverError("usage", summary, { Groups: Object.keys(GROUPS) });
}

/** A phrase in its commonest spelling, without its scope. */
export function plainPhrase({ phrase }: Step): string {
  return phrase.replace(/\{within\}|\(n\)|\/[\p{L}-]+/gu, "").replace(/[()]/g, "");
}

/** For a list that is easy to scan: without each `should not` that only negates a step beside it. */
export function withoutNegations(steps: Step[]): Step[] {
  const isNegationOf = ({ key, phrase }: Step, other: Step): boolean =>
    key === `${other.key}Negated` || phrase === other.phrase.replace("should", "should not");
  return steps.filter((step) => !steps.some((other) => other !== step && isNegationOf(step, other)));
}

/** The lines of Gherkin that show a step in use. */
export function exampleOf(step: Step): string[] {
  const samples = step.sample.map((sample, at) => step.sample[step.argumentOrder?.[at] ?? at] ?? sample);
  const textOf = (sample: Sample | undefined): string =>
    typeof sample === "object" && "text" in sample ? sample.text : String(sample);
  const line = plainPhrase(step).replace(/\{(\w*)\}/g, (_, type) =>
    type === "string" ? quote(textOf(samples.shift())) : textOf(samples.shift()),
  );
  const [block] = samples;
  let below: string[] = [];
  if (Array.isArray(block)) below = tableLines(block);
  else if (block !== undefined) below = ['"""', ...textOf(block).split("\n"), '"""'];
  return [`${step.language.keywords[step.keyword]![0]} ${line}`, ...below.map((each) => `  ${each}`)];
}
