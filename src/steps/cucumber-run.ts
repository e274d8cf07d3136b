import { Queue } from "../driver/queue.js";
import type { TestRun } from "../driver/test-run.js";

/** This worker's run, which has one scenario at a time. The hooks keep it up to date. */
export const cucumberRun: { -readonly [Key in keyof TestRun]: TestRun[Key] } = {
  wantsBrowser: false,
  scenarioStart: undefined,
  queue: new Queue(),
};
