import { Scope } from "../api/scope.js";
import { HtmlDriverError } from "../common/errors.js";
import { expanderOf, isTable, prepareArgument, type Expander } from "./arguments.js";
import type { Runner, Step } from "./step.js";

const AFTER_THEN = "After Then, this step checks the address. To go there, begin it with Given or When.";

/** Returns a promise only where there is something to wait for, as Cucumber has far less to do without one. */
export function perform(
  step: Step,
  runner: Runner,
  args: unknown[],
  expand = expanderOf(runner.world),
): Promise<void> | undefined {
  let isCheck = false;
  const fail = (error: unknown): never => {
    if (isCheck && error instanceof HtmlDriverError) error.message += `\n  ${AFTER_THEN}`;
    return rethrowPlainly(error);
  };
  try {
    isCheck = isPlaceToCheck(step, runner);
    const result = run(isCheck ? { ...step, run: step.checkPlace!.bind(step) } : step, runner, args, expand);
    // In a real browser, a check or a change has only been queued.
    const finish = (): Promise<void> | undefined => runner.world.session.slot.state.queue.finish();
    return (result instanceof Promise ? result.then(finish) : finish())?.catch(fail);
  } catch (error) {
    return fail(error);
  }
}

function isPlaceToCheck(step: Step, { world }: Runner): boolean {
  if (!step.checkPlace || !step.wordOrders[0]!.includes(step.language.amOn)) return false;
  const { config, scenario } = world.session.slot.state;
  return config.strictSteps === 2 && scenario?.step?.isAfterThen === true;
}

function run(step: Step, runner: Runner, args: unknown[], expand: Expander): unknown {
  const { world } = runner;
  const { session } = world;
  const { language, argumentOrder = [] } = step;
  const page = args.find((argument) => argument instanceof Scope) ?? session;
  const written = args.filter((argument) => !(argument instanceof Scope));
  const given = written.map((argument, at) =>
    argumentOrder.includes(at) ? written[argumentOrder.indexOf(at)] : argument,
  );
  if (claimsAbsence(step) || given.includes(0)) assertNothingIsMistyped(runner, given);
  const prepared = step.sample.map((sample, index) => prepareArgument(given[index], sample, language, expand));
  const optionalTable = given.length > prepared.length ? prepareArgument(given.at(-1), [], language, expand) : [];
  return step.run({ runner, world, session, page, language }, ...prepared, optionalTable);
}

export function claimsAbsence({ key, phrase }: Step): boolean {
  return key.endsWith("Negated") || phrase.includes("should not");
}

/** A typo in a remembered name or an Outline's column would be looked for as it is typed, and never be found. */
export function assertNothingIsMistyped(runner: Runner, args: unknown[]): void {
  const texts = args.flatMap((argument) => (isTable(argument) ? argument.raw().flat() : argument));
  for (const text of texts.filter((each) => typeof each === "string")) runner.assertNotMistyped(text);
}

/** The step's own line says where it failed. Frames of Node and Cucumber would tell its reader nothing. */
export function rethrowPlainly(error: unknown): never {
  if (error instanceof HtmlDriverError) error.stack = "";
  throw error;
}
