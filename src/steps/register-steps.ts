import { defineStep, setWorldConstructor, supportCodeLibraryBuilder, World } from "@cucumber/cucumber";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { HtmlWorld } from "../world.js";
import { allSteps, stepsNamed } from "./catalogue.js";
import { registerHooks } from "./hooks.js";
import { implement, patternsOf } from "./implement.js";
import { defineParameterTypes } from "./parameters.js";

/** Cucumber's own state, which no public interface gives. Both parts are used only where they are there. */
const builder = supportCodeLibraryBuilder as unknown as { World?: unknown; parameterTypeRegistry?: object };
const registered = new WeakSet<object>();

/**
 * Registers the steps, on whatever World is in use. `omit` leaves out groups, such as "mink", and phrases, such as
 * "I visit {string}", since Cucumber has no way to override a step.
 */
export function registerSteps({ omit = [] }: { omit?: string[] } = {}): void {
  if (!Array.isArray(omit)) throw new HtmlDriverError("usage", '"omit" must be a list of groups and phrases.');
  const omitted = new Set(omit.flatMap(stepsNamed));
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
  if (builder.parameterTypeRegistry) registered.add(builder.parameterTypeRegistry);
  registerHooks();
  // No time limit, since a navigation keeps its own, and setDefaultTimeout would overrule the user's.
  for (const step of allSteps().filter((each) => !omitted.has(each))) {
    for (const pattern of patternsOf(step)) defineStep(pattern, { timeout: -1 }, implement(step, pattern));
  }
}

/** Leaves a World that an earlier support file has set, which Cucumber would replace without a word. @internal */
export function setHtmlWorld(): void {
  if (!builder.World || builder.World === World) setWorldConstructor(HtmlWorld);
}
