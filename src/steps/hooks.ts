import { After, AfterAll, AfterStep, Before, BeforeAll, Status, type ITestCaseHookParameter } from "@cucumber/cucumber";
import { HtmlDriverError } from "../common/errors.js";
import { foldCharacters } from "../common/text.js";
import { holdServer } from "../session/visitor.js";
import { readSettings } from "../settings.js";
import { attachEvidence } from "./attachments.js";
import { allSteps, matches } from "./catalogue.js";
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

  Before({ name: "Prepare the visitor" }, function () {
    lendSession(this);
  });

  // On the failed step itself, since the report folds hooks away.
  AfterStep(function ({ result }) {
    if (result.status === Status.FAILED) attachEvidence(htmlWorldOf(this));
  });

  After({ name: "Close the sessions", timeout: -1 }, async function ({ result, pickle }: ITestCaseHookParameter) {
    const world = htmlWorldOf(this);
    try {
      if (result?.status === Status.FAILED) attachEvidence(world);
    } finally {
      await Promise.all([...world.openSessions.values()].map((session) => session.close()));
    }
    if (result?.status === Status.UNDEFINED) for (const { text } of pickle.steps) assertTypedPlainly(text);
  });
}

/** Cucumber would only call such a step undefined, and it looks just like one that is defined. */
function assertTypedPlainly(text: string): void {
  const plain = foldCharacters(text).replace(/\s+/g, " ");
  if (
    plain === text ||
    allSteps().some((step) => matches(step, text)) ||
    !allSteps().some((step) => matches(step, plain))
  )
    return;
  const cause = /[“”„‘’]/.test(text.replace(/".*?"/g, ""))
    ? "curly quotes"
    : "a no-break space, or a doubled or unseen character";
  throw new HtmlDriverError("usage", `A step is undefined because it has ${cause}. Type it again as shown.`, {
    Step: plain,
  });
}
