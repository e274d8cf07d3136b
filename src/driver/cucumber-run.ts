import type { Config } from "../settings.js";
import { Queue } from "./queue.js";

/** What Cucumber's hooks tell the sessions of this worker, which runs one scenario at a time. */
export const cucumberRun = {
  isRunning: false,
  /** Whether the scenario under way has the tag `@javascript`. */
  isTagged: false,
  /** When it began, by the clock that mail is stamped with. */
  scenarioStart: undefined as number | undefined,
  /** Lets the run take hold of its `server` before a session does, which would stop it again on closing. */
  beforeServer: undefined as ((config: Config) => Promise<void>) | undefined,
  /** One for all sessions, so that their work keeps its order and none is left undone when a step ends. */
  queue: new Queue(),
};
