import { Scope } from "../api/scope.js";
import { HtmlDriverError } from "../common/errors.js";
import { assertNoNameIsMistyped, type HtmlWorld } from "./world.js";
import { expanderOf, isTable, prepareArgument, type Expander } from "../steps/arguments.js";
import { cucumberRun } from "./run.js";
import { assertNoColumnIsMistyped } from "./lint/outline-columns.js";
import type { Step } from "../steps/step.js";
import { htmlWorldOf } from "./worlds.js";

/** The function that Cucumber calls for one of a step's patterns. */
export function implement(step: Step, pattern: string): (this: object, ...args: unknown[]) => Promise<void> | void {
  const scopes = /\{(within|scoped)/.test(pattern) ? 1 : 0;
  const length = step.sample.length + scopes + (step.takesOptionalTable ? 1 : 0);

  function definition(this: object, ...args: unknown[]): Promise<void> | void {
    const callback = args.pop() as (error?: unknown) => void;
    if (cucumberRun.observer) cucumberRun.observer.builtIn = {};
    const start = (): Promise<void> | undefined => perform(step, htmlWorldOf(this), args);
    if (args.length >= length) return start();
    // Where a table or text is absent, Cucumber takes the last parameter for a callback, and waits for that.
    new Promise((resolve) => resolve(start())).then(() => callback(), callback);
  }
  return Object.defineProperty(definition, "length", { value: length });
}

/** Returns a promise only where there is something to wait for, as Cucumber has far less to do without one. */
export function perform(
  step: Step,
  world: HtmlWorld,
  args: unknown[],
  expand = expanderOf(world),
): Promise<void> | undefined {
  try {
    const result = run(step, world, args, expand);
    return (result instanceof Promise ? result.then(finish) : finish())?.catch(rethrowPlainly);
  } catch (error) {
    return rethrowPlainly(error);
  }
}

function run(step: Step, world: HtmlWorld, args: unknown[], expand: Expander): unknown {
  const { session } = world;
  const { language, argumentOrder = [] } = step;
  const page = args.find((argument) => argument instanceof Scope) ?? session;
  const written = args.filter((argument) => !(argument instanceof Scope));
  const given = written.map((argument, at) =>
    argumentOrder.includes(at) ? written[argumentOrder.indexOf(at)] : argument,
  );
  if (claimsAbsence(step) || given.includes(0)) assertNothingIsMistyped(world, given);
  const prepared = step.sample.map((sample, index) => prepareArgument(given[index], sample, language, expand));
  const optionalTable = given.length > prepared.length ? prepareArgument(given.at(-1), [], language, expand) : [];
  return step.run({ world, session, page, language }, ...prepared, optionalTable);
}

export function claimsAbsence({ key, phrase }: Step): boolean {
  return key.endsWith("Negated") || phrase.includes("should not");
}

/** A typo in a remembered name or an Outline's column would be looked for as it is typed, and never be found. */
export function assertNothingIsMistyped(world: HtmlWorld, args: unknown[]): void {
  const texts = args.flatMap((argument) => (isTable(argument) ? argument.raw().flat() : argument));
  for (const text of texts.filter((each) => typeof each === "string")) {
    assertNoNameIsMistyped(world, text);
    assertNoColumnIsMistyped(text);
  }
}

/** In a real browser, a check or a change has only been queued. */
function finish(): Promise<void> | undefined {
  return cucumberRun.queue.isEmpty ? undefined : cucumberRun.queue.run();
}

/** The step's own line says where it failed. Frames of Node and Cucumber would tell its reader nothing. */
export function rethrowPlainly(error: unknown): never {
  if (error instanceof HtmlDriverError) error.stack = "";
  throw error;
}
