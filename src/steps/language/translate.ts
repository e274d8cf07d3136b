// From a language's file to steps. CONTRIBUTING.md describes how its phrases are written.
import { cached } from "../../common/collections.js";
import type { Language } from "./language.js";
import type { Step } from "../step.js";

const NEGATED = /Negated$/;
const COLON = / ?:$/;
const SCOPE = "{within}";
const translations = new WeakMap<Language, Map<Step, Step[]>>();

/** The step in each wording that the language has for it. */
export function translate(step: Step, language: Language): Step[] {
  if (language === step.language) return [step];
  return cached(
    cached(translations, language, () => new Map<Step, Step[]>()),
    step,
    () => [language.steps[step.key.replace(NEGATED, "")] ?? []].flat().map((text) => worded(step, language, text)),
  );
}

function worded(step: Step, language: Language, text: string): Step {
  const types = step.phrase.match(/\{(string|int|word|)\}/g) ?? [];
  const chosen = text.replace(/\[(.*?)\|(.*?)\]/g, NEGATED.test(step.key) ? "$2" : "$1");
  const argumentOrder = [...chosen.matchAll(/\{(\d)\}/g)].map(([, number]) => Number(number) - 1);
  const typed = chosen.replace(/\{(\d)\}/g, (_, number) => types[Number(number) - 1]!).replace(COLON, "");
  const hasScope = step.phrase.includes(SCOPE);
  const orders = typed.includes("|") ? inEachOrder(typed, hasScope) : [hasScope ? typed + SCOPE : typed];
  const wordOrders = [...new Set(orders.map((order) => normalizePhrase(order) + (COLON.exec(chosen)?.[0] ?? "")))];
  const usual = wordOrders[["Given", "Then", "When"].indexOf(step.keyword)] ?? wordOrders[0]!;
  const sample = step.sample.map((each) =>
    typeof each === "object" && "isOrdinal" in each ? { ...each, text: language.ordinalExample } : each,
  );
  return { ...step, language, phrase: usual, wordOrders, argumentOrder, sample };
}

/** For a language whose verb moves: "ich gebe … ein", "gebe ich … ein" and "ich … eingebe". */
function inEachOrder(text: string, hasScope: boolean): string[] {
  const [subject = "", verb = "", words = "", end = ""] = text.split("|").map((part) => part.trim());
  const scope = hasScope ? SCOPE : "";
  const middle = `${scope} ${words.replace(/ nicht$/, `${scope} nicht`)}${scope}`;
  const tail = end.replace(/-$/, "");
  const verbLast = end.endsWith("-") ? tail + verb : `${tail} ${verb}`;
  return [
    `${subject} ${verb}${middle} ${tail}${scope}`,
    `${verb} ${subject}${middle} ${tail}`,
    `${subject}${middle} ${verbLast}`,
  ];
}

function normalizePhrase(phrase: string): string {
  return phrase
    .replace(/ +/g, " ")
    .replace(/(?: ?\{within\})+/g, SCOPE)
    .trim();
}
