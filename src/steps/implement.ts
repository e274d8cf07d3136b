import { HtmlDriverError } from "../common/errors.js";
import { Scope } from "../api/scope.js";
import { cucumberRun } from "./cucumber-run.js";
import { assertNoNameIsMistyped, type HtmlWorld } from "../world.js";
import { assertNoColumnIsMistyped } from "./outline-columns.js";
import { prepareArgument } from "./parameters.js";
import type { Step } from "./step.js";
import { htmlWorldOf } from "./worlds.js";

/**
 * The patterns to register for a phrase. Cucumber's HTML report repeats the words before a parameter that is empty,
 * so a scope that follows words is spelt out: once without it, and once for each place where it may stand.
 */
export function patternsOf({ phrase }: Step): string[] {
  if (!/[^}]\{within\}/.test(phrase)) return [phrase];
  const parts = phrase.split("{within}");
  return parts.map((_, at) => parts.toSpliced(at, 0, at ? "{scoped}" : "").join(""));
}

/** The function that Cucumber calls for one of a step's patterns. */
export function implement(step: Step, pattern: string): (this: object, ...args: unknown[]) => Promise<void> | void {
  const scopes = /\{(within|scoped)\}/.test(pattern) ? 1 : 0;
  const length = step.sample.length + scopes + (step.takesOptionalTable ? 1 : 0);

  function definition(this: object, ...args: unknown[]): Promise<void> | void {
    const callback = args.pop() as (error?: unknown) => void;
    const start = (): Promise<void> | undefined => perform(step, htmlWorldOf(this), args);
    if (args.length >= length) return start();
    // Where a table or text is absent, Cucumber takes the last parameter for a callback, and waits for that.
    new Promise((resolve) => resolve(start())).then(() => callback(), callback);
  }
  return Object.defineProperty(definition, "length", { value: length });
}

/** Returns a promise only where there is something to wait for, as Cucumber has far less to do without one. */
function perform(step: Step, world: HtmlWorld, args: unknown[]): Promise<void> | undefined {
  try {
    const result = run(step, world, args);
    return (result instanceof Promise ? result.then(finish) : finish())?.catch(rethrowPlainly);
  } catch (error) {
    return rethrowPlainly(error);
  }
}

function run(step: Step, world: HtmlWorld, args: unknown[]): unknown {
  const { session } = world;
  const page = args.find((argument) => argument instanceof Scope) ?? session;
  const given = args.filter((argument) => !(argument instanceof Scope));
  if (step.phrase.includes("should not") || given.includes(0)) {
    for (const text of given.flatMap(textsOf)) {
      assertNoNameIsMistyped(world, text);
      assertNoColumnIsMistyped(text);
    }
  }
  const prepared = step.sample.map((sample, index) => prepareArgument(world, given[index], sample));
  const optionalTable = given.length > prepared.length ? prepareArgument(world, given.at(-1), []) : [];
  return step.run({ world, session, page }, ...prepared, optionalTable);
}

/** Of a text, or of each cell of a table. */
function textsOf(argument: unknown): string[] {
  if (typeof argument === "string") return [argument];
  return typeof argument === "object" ? (argument as { raw(): string[][] }).raw().flat() : [];
}

/** In a real browser, a check or a change has only been queued. */
function finish(): Promise<void> | undefined {
  return cucumberRun.queue.isEmpty ? undefined : cucumberRun.queue.run();
}

/** The step's own line says where it failed. Frames of Node and Cucumber would tell its reader nothing. */
function rethrowPlainly(error: unknown): never {
  if (error instanceof HtmlDriverError) error.stack = "";
  throw error;
}
