import type { TestRun } from "../run/run.js";

let current: TestRun | undefined;

/** The run that sessions belong to, also those that a team's own code makes. @internal */
export function currentRun(): TestRun | undefined {
  return current;
}

/** @internal */
export function setCurrentRun(run: TestRun | undefined): void {
  current = run;
}
