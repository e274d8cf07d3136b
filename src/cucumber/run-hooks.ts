import { AfterAll, BeforeAll } from "@cucumber/cucumber";
import { setCurrentRun } from "../api/current-run.js";
import { HtmlDriverError } from "../common/errors.js";
import { cucumberRun } from "./run.js";
import { holdMailStore } from "../drivers/scenario-mail.js";
import { holdServer } from "../drivers/session-state.js";
import { closeBrowsers } from "../session/slot.js";
import { readSettings, type Settings } from "../settings/settings.js";
import { makeOutermost } from "./internals.js";
import { noteRunParameters } from "./worlds.js";

const LINGERING_MS = 3000;

/** Holds the mail catcher and the server for the whole run. Returns what forgets the mail that has come. */
export function registerRunHooks(): () => void {
  let settings: Settings = {};
  let server: Awaited<ReturnType<typeof holdServer>> | undefined;
  let mailStore: Awaited<ReturnType<typeof holdMailStore>> | undefined;
  let started: Promise<void> | undefined;
  setCurrentRun(cucumberRun);

  async function start(): Promise<void> {
    try {
      const config = readSettings(settings);
      if (config.catchMail) await (mailStore = await holdMailStore(config, true)).ready();
      if (config.server) await (server = await holdServer(config, true)).ready();
    } catch (error) {
      // Each scenario meets the same failure, and puts it in the report.
      if (!(error instanceof HtmlDriverError)) throw error;
    }
  }

  BeforeAll(function () {
    settings = this.parameters;
    started = undefined;
    noteRunParameters(settings);
    setCurrentRun(cucumberRun);
    cucumberRun.beforeServer = async ({ server }) => {
      if (server?.command === settings.server?.command) await (started ??= start());
    };
  });
  makeOutermost("beforeTestRunHookDefinitionConfigs");

  // In its own turn, since a team's earlier hook may prepare what the server needs.
  BeforeAll({ timeout: -1 }, () => (started ??= start()));

  AfterAll({ timeout: -1 }, async () => {
    try {
      await cucumberRun.queue.run();
    } finally {
      // A later hook's browser then closes by itself.
      setCurrentRun(undefined);
      await Promise.all([closeBrowsers(), server?.release()]);
      await mailStore?.release();
      if (settings.app) setTimeout(explainLingering, LINGERING_MS).unref();
    }
  });
  return () => mailStore?.clear();
}

function explainLingering(): void {
  console.error(
    '\nThe scenarios are over, but the process goes on. If the "app" listens on a port, or keeps a timer or a connection open, close that in an AfterAll hook, or run with --force-exit.',
  );
}
