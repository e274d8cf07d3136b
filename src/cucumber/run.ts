import { Queue } from "../run/queue.js";
import type { TestRun } from "../run/run.js";
import type { Recorder } from "../report/trace/recorder.js";
import type { Language } from "../steps/language/language.js";

/** This worker's run, which has one scenario at a time. The hooks keep it up to date. */
export const cucumberRun: { -readonly [Key in keyof TestRun]: TestRun[Key] } & {
  language?: Language;
  observer?: Recorder;
} = {
  wantsBrowser: false,
  scenarioStart: undefined,
  queue: new Queue(),
};
