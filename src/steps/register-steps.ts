import { defineStep, setWorldConstructor, World } from "@cucumber/cucumber";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { HtmlWorld } from "../world.js";
import { ADDED_GROUPS, allSteps, DEFAULT_GROUPS, stepsNamed } from "./catalogue.js";
import { builder } from "./cucumber-state.js";
import { registerHooks } from "./hooks.js";
import { implement, patternsOf } from "./implement.js";
import { defineParameterTypes } from "./parameters.js";
import type { Step } from "./step.js";

/** The groups that each of Cucumber's runs has been given. */
const registered = new WeakMap<object, Set<string>>();

/**
 * Registers the steps, on whatever World is in use. `omit` leaves out groups, such as "mink", and phrases, such as
 * "I visit {string}", since Cucumber has no way to override a step.
 */
export function registerSteps({ omit = [] }: { omit?: string[] } = {}): void {
  const omitted = omittedSteps(omit);
  if (builder.parameterTypeRegistry && registered.has(builder.parameterTypeRegistry)) {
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
  const addedGroups = new Set<string>();
  registered.set(builder.parameterTypeRegistry ?? builder, addedGroups);
  registerHooks(addedGroups);
  define(allSteps(DEFAULT_GROUPS), omitted);
}

/** Adds groups of steps, such as "browser", to those of `register` or `registerSteps`. `omit` leaves out phrases. */
export function addSteps(groups: string[], { omit = [] }: { omit?: string[] } = {}): void {
  const known = { Groups: Object.keys(ADDED_GROUPS) };
  if (!Array.isArray(groups)) throw new HtmlDriverError("usage", "addSteps takes a list of groups.", known);
  for (const group of groups) {
    if (Object.hasOwn(ADDED_GROUPS, group)) continue;
    const hint = Object.hasOwn(DEFAULT_GROUPS, group)
      ? " It is registered already."
      : didYouMean(String(group), known.Groups);
    throw new HtmlDriverError("usage", `There is no group ${quote(group)} to add.${hint}`, known);
  }
  const omitted = omittedSteps(omit);
  const added = registered.get(builder.parameterTypeRegistry ?? builder);
  if (!added) {
    throw new HtmlDriverError(
      "usage",
      'Before addSteps(), import "cucumber-htmldriver/register" or call registerSteps().',
    );
  }
  for (const group of groups) {
    if (!added.has(group)) define(ADDED_GROUPS[group]!, omitted);
    added.add(group);
  }
}

function omittedSteps(omit: string[]): Set<Step> {
  if (!Array.isArray(omit)) throw new HtmlDriverError("usage", '"omit" must be a list of groups and phrases.');
  return new Set(omit.flatMap(stepsNamed));
}

function define(steps: Step[], omitted: Set<Step>): void {
  // Cucumber parses a stack trace for each step, and needs only its first frames.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 4;
  try {
    // No time limit, since a navigation keeps its own, and setDefaultTimeout would overrule the user's.
    for (const step of steps.filter((each) => !omitted.has(each))) {
      for (const pattern of patternsOf(step)) defineStep(pattern, { timeout: -1 }, implement(step, pattern));
    }
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Leaves a World that an earlier support file has set, which Cucumber would replace without a word. @internal */
export function setHtmlWorld(): void {
  if (!builder.World || builder.World === World) setWorldConstructor(HtmlWorld);
}
