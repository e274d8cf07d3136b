import type { Element } from "domhandler";
import type { Locale } from "../common/locale.js";
import type { Config } from "../settings/settings.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { Queue } from "./queue.js";
import type { Hop } from "../visit/view.js";

/** Told what sessions do, while a scenario is traced. */
export interface Observer {
  noteRequest(hop: Hop): void;
  noteFound(page: LoadedPage, elements: Element[]): void;
}

/** What a test runner shares with its sessions. Without one, each session keeps to itself. */
export interface TestRun {
  /** Whether the scenario under way asks for a browser. */
  readonly wantsBrowser: boolean;
  /** When it began, by the clock that mail is stamped with. */
  readonly scenarioStart: number | undefined;
  /** That of its feature, if that is not English and its steps were added. */
  readonly language?: Locale;
  /** One for all sessions, so that their work keeps its order and none is left undone when a step ends. */
  readonly queue: Queue;
  readonly observer?: Observer;
  /** Lets the run take hold of its `server` before a session does, which would stop it again on closing. */
  beforeServer?(config: Config): Promise<void>;
}

/** Asked each time, as a session may be older than the run, or outlive it. */
export type CurrentRun = () => TestRun | undefined;
