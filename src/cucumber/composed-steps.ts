import { compose } from "../steps/compose.js";
import { runnerFor } from "./implement.js";
import { Support } from "./support.js";

/**
 * Makes a step's function out of built-in steps, written as in a feature. `<1>` stands for its first argument.
 *
 * The step's scope, table and doc string go on to the inner steps that take them.
 * @example Given("I open order {int}", steps(`I visit "/orders/<1>"`));
 */
export function steps(text: string): (this: object, ...args: unknown[]) => Promise<void> {
  const { languages, composed } = Support.current;
  const run = compose(text, languages);
  function composedStep(this: object, ...args: unknown[]): Promise<void> {
    return run(runnerFor(this), args);
  }
  composed.add(composedStep);
  return composedStep;
}
