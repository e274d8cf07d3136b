import { After, AfterAll, AfterStep, Before, BeforeAll, Status } from "@cucumber/cucumber";
import { HtmlDriverError } from "../common/errors.js";
import { holdServer } from "../driver/profile.js";
import { readSettings } from "../settings.js";
import { attachEvidence } from "./attachments.js";
import { assertNoStepIsLost, explainUndefinedSteps } from "./typing-slips.js";
import { htmlWorldOf, lendSession, noteRunParameters } from "./worlds.js";

export function registerHooks(): void {
  let server: Awaited<ReturnType<typeof holdServer>> | undefined;

  BeforeAll({ timeout: -1 }, async function () {
    noteRunParameters(this.parameters);
    try {
      const config = readSettings(this.parameters);
      if (config.server) await (server = await holdServer(config, true)).ready();
    } catch (error) {
      // Each scenario meets the same failure, and puts it in the report.
      if (!(error instanceof HtmlDriverError)) throw error;
    }
  });

  AfterAll({ timeout: -1 }, () => server?.release());

  Before({ name: "Prepare the visitor" }, function (scenario) {
    assertNoStepIsLost(scenario);
    lendSession(this);
  });

  // On the failed step itself, since the report folds hooks away.
  AfterStep(function ({ result }) {
    if (result.status === Status.FAILED) attachEvidence(htmlWorldOf(this));
  });

  After({ name: "Close the sessions", timeout: -1 }, async function (scenario) {
    const { result } = scenario;
    const world = htmlWorldOf(this);
    try {
      if (result?.status === Status.FAILED) attachEvidence(world);
    } finally {
      await Promise.all([...world.openSessions.values()].map((session) => session.close()));
    }
    if (result?.status === Status.UNDEFINED) explainUndefinedSteps(scenario);
  });
}
