import { perform } from "../steps/perform.js";
import type { Runner, Step } from "../steps/step.js";
import { attachOpenedEmail, attachPage, attachScreenshot, print } from "./attachments.js";
import { CucumberRun } from "./run.js";
import { assertNoNameIsMistyped } from "./world.js";
import { hideSecrets, htmlWorldOf } from "./worlds.js";

/** The function that Cucumber calls for one of a step's patterns. */
export function implement(step: Step, pattern: string): (this: object, ...args: unknown[]) => Promise<void> | void {
  const scopes = /\{(within|scoped)/.test(pattern) ? 1 : 0;
  const length = step.sample.length + scopes + (step.takesOptionalTable ? 1 : 0);

  function definition(this: object, ...args: unknown[]): Promise<void> | void {
    const callback = args.pop() as (error?: unknown) => void;
    const observer = CucumberRun.current?.scenario?.observer;
    if (observer) observer.builtIn = {};
    const start = (): Promise<void> | undefined => perform(step, runnerFor(this), args);
    if (args.length >= length) return start();
    // Where a table or text is absent, Cucumber takes the last parameter for a callback, and waits for that.
    new Promise((resolve) => resolve(start())).then(() => callback(), callback);
  }
  return Object.defineProperty(definition, "length", { value: length });
}

/** What the built-in steps get of Cucumber, in this World's scenario. */
export function runnerFor(cucumbersWorld: object): Runner {
  const world = htmlWorldOf(cucumbersWorld);
  return {
    world,
    assertNotMistyped(text) {
      assertNoNameIsMistyped(world, text);
      CucumberRun.current?.scenario?.mistypedColumns.assertNoneIn(text);
    },
    writtenArguments() {
      const text = CucumberRun.current?.scenario?.step?.text ?? "";
      return CucumberRun.current?.steps.find((step) => step.matches(text))?.writtenArguments(text) ?? [];
    },
    hideSecrets: (text) => hideSecrets(world, text),
    print: (describe) => print(world, describe),
    attachPage: () => attachPage(world),
    attachScreenshot: () => attachScreenshot(world),
    attachOpenedEmail: () => attachOpenedEmail(world),
    pause: async () => (await import("./prompt/prompt.js")).pause(world),
  };
}
