import { defineStep, setWorldConstructor } from "@cucumber/cucumber";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { TRY_KEY, TRY_STEP } from "../common/try-step.js";
import { HtmlWorld } from "./world.js";
import { ADDED_GROUPS, allSteps, DEFAULT_GROUPS, GROUPS, stepsNamed } from "../steps/catalogue.js";
import { assertCucumberFits, hasDefaultWorld } from "./internals.js";
import { registerHooks } from "./hooks.js";
import { implement } from "./implement.js";
import { ENGLISH, languageCodes, loadLanguage, type Language } from "../steps/language/language.js";
import { defineParameterTypes, defineScopeTypes } from "./parameters.js";
import { patternsOf } from "../steps/patterns.js";
import type { Registry } from "../steps/registry.js";
import { Support } from "./support.js";
import type { Step } from "../steps/step.js";

/**
 * Registers the built-in steps on whatever World is in use. `omit` leaves out groups and phrases.
 * @example registerSteps({ omit: ["mink", "I visit {string}"] });
 */
export function registerSteps({ omit = [] }: { omit?: string[] } = {}): void {
  const omitted = omittedSteps(omit, [ENGLISH]);
  const registry = Support.current;
  if (registry.groups.size) {
    throw new HtmlDriverError(
      "usage",
      'The steps are registered twice. Either import "cucumber-htmldriver/register" or call registerSteps(), once.',
    );
  }
  try {
    defineParameterTypes();
  } catch (error) {
    if (!messageOf(error).includes("isn't running")) throw error;
    throw new HtmlDriverError("usage", "The steps were given to a copy of Cucumber that is not running.", {
      "If you run cucumber-js":
        'a linked package brings a second copy. Install from a tarball or a git URL, or with "npm install --install-links".',
      Otherwise: 'import "cucumber-htmldriver", which registers nothing.',
    });
  }
  assertCucumberFits();
  registerHooks(registry);
  add(registry, Object.keys(DEFAULT_GROUPS), omitted);
  if (TRY_KEY in globalThis)
    defineStep(TRY_STEP, { timeout: -1 }, async () => (await import("./prompt/prompt.js")).promptForTry());
}

/**
 * Adds groups of steps, or languages, to the steps that are registered. `omit` leaves out phrases.
 * @example addSteps(["content", "email", "fr"]);
 */
export function addSteps(groups: string[], { omit = [] }: { omit?: string[] } = {}): void {
  if (!Array.isArray(groups)) throw new HtmlDriverError("usage", "addSteps takes a list of groups.", knownGroups());
  const isEnglish = (group: string): boolean => Object.hasOwn(ADDED_GROUPS, group);
  const codes = new Set(groups.filter((group) => !isEnglish(group)));
  for (const code of codes) if (!languageCodes().includes(code)) throw noSuchGroup(code);
  const registry = Support.current;
  const languages = [...codes].map(loadLanguage).filter((language) => !registry.languages.includes(language));
  const omitted = omittedSteps(omit, [...registry.languages, ...languages]);
  if (!registry.groups.size) {
    throw new HtmlDriverError(
      "usage",
      'Before addSteps(), import "cucumber-htmldriver/register" or call registerSteps().',
    );
  }
  languages.forEach(defineScopeTypes);
  registry.languages.push(...languages);
  const names = groups.filter(isEnglish);
  // An English phrase that is omitted here may yet be added with its own group.
  add(
    registry,
    names,
    omitted.filter((step) => step.language !== ENGLISH || names.includes(step.group)),
  );
}

function knownGroups(): { Groups: string[] } {
  return { Groups: [...Object.keys(ADDED_GROUPS), ...languageCodes()] };
}

function noSuchGroup(group: string): HtmlDriverError {
  const hint = Object.hasOwn(DEFAULT_GROUPS, group)
    ? " It is registered already."
    : didYouMean(String(group), knownGroups().Groups);
  return new HtmlDriverError("usage", `There is no group ${quote(group)} to add.${hint}`, knownGroups());
}

function omittedSteps(omit: string[], languages: Language[]): Step[] {
  if (!Array.isArray(omit)) throw new HtmlDriverError("usage", '"omit" must be a list of groups and phrases.');
  return omit.flatMap((name) => stepsNamed(name, languages));
}

/** Defines what is not yet defined of every group so far, in every language so far. */
function add({ groups, languages, settled }: Registry, names: string[], omitted: Step[]): void {
  for (const name of names) groups.add(name);
  for (const step of omitted) settled.add(step);
  // Cucumber parses a stack trace for each step, and needs only its first frames.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 4;
  try {
    for (const step of allSteps(GROUPS, languages)) {
      if (!groups.has(step.group) || settled.has(step)) continue;
      settled.add(step);
      // No time limit, since a navigation keeps its own, and setDefaultTimeout would overrule the user's.
      for (const pattern of patternsOf(step)) defineStep(pattern, { timeout: -1 }, implement(step, pattern));
    }
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Leaves a World that an earlier support file has set, which Cucumber would replace without a word. @internal */
export function setHtmlWorld(): void {
  if (hasDefaultWorld()) setWorldConstructor(HtmlWorld);
}
