import { defineStep, setWorldConstructor, supportCodeLibraryBuilder, World } from "@cucumber/cucumber";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { Scope } from "../session/scope.js";
import { HtmlWorld } from "../world.js";
import { allSteps, stepsNamed } from "./catalogue.js";
import { registerHooks } from "./hooks.js";
import { defineParameterTypes, prepareArgument } from "./parameters.js";
import type { Step } from "./step.js";
import { htmlWorldOf } from "./worlds.js";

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
  for (const step of allSteps()) if (!omitted.has(step)) defineStep(step.phrase, { timeout: -1 }, implement(step));
}

/** Leaves a World that an earlier support file has set, which Cucumber would replace without a word. @internal */
export function setHtmlWorld(): void {
  if (!builder.World || builder.World === World) setWorldConstructor(HtmlWorld);
}

function implement(step: Step): (this: object, ...args: unknown[]) => Promise<void> {
  // Not async: where a table is lacking, Cucumber offers a callback in its place and would ignore a rejection.
  function definition(this: object, ...args: unknown[]): Promise<void> {
    try {
      // The last argument is Cucumber's callback.
      return Promise.resolve(run(step, htmlWorldOf(this), args.slice(0, -1))).then(() => {}, rethrowPlainly);
    } catch (error) {
      return rethrowPlainly(error);
    }
  }
  // Cucumber compares this with the number of arguments.
  const scopes = step.phrase.split("{within}").length - 1;
  return Object.defineProperty(definition, "length", { value: step.sample.length + scopes });
}

function run(step: Step, world: HtmlWorld, args: unknown[]): unknown {
  const { session } = world;
  const scopes = args.filter((argument) => argument instanceof Scope && argument !== session) as Scope[];
  if (scopes.length > 1) throw new HtmlDriverError("usage", "The step has a scope in two places. Keep one.");
  const given = args.filter((argument) => !(argument instanceof Scope));
  const prepared = step.sample.map((sample, index) => prepareArgument(world, given[index], sample));
  return step.run({ world, session, page: scopes[0] ?? session }, ...prepared);
}

/** The step's own line says where it failed. Frames of Node and Cucumber would tell its reader nothing. */
function rethrowPlainly(error: unknown): never {
  if (error instanceof HtmlDriverError) error.stack = "";
  throw error;
}
