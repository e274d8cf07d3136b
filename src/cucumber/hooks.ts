import { After, AfterAll, AfterStep, Before, BeforeAll, BeforeStep, Status } from "@cucumber/cucumber";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { LINGERING_MS } from "../common/timings.js";
import { Run } from "../run/run.js";
import type { Scenario } from "../run/scenario.js";
import { prepareBrowser, wantsBrowser } from "../session/driver-choice.js";
import { readSettings } from "../settings/read-settings.js";
import { browserOptions } from "../settings/settings.js";
import { rethrowPlainly } from "../steps/perform.js";
import { attachEvidence } from "./attachments.js";
import { makeOutermost } from "./internals.js";
import { assertStepsAreUtf8, watchFeatureFiles } from "./lint/feature-files.js";
import { assertNoStepIsLost } from "./lint/lost-steps.js";
import { explainUndefinedStep } from "./lint/typos.js";
import { CucumberRun } from "./run.js";
import type { Support } from "./support.js";
import type { Tracing } from "./tracing.js";
import { htmlWorldOf, lendSession, parametersOf } from "./worlds.js";

const LINGERING =
  '\nThe scenarios are over, but the process goes on. If the "app" listens on a port, or keeps a timer or a connection open, close that in an AfterAll hook, or run with --force-exit.';

const run = (): CucumberRun => CucumberRun.current!;
const tracing = (): Tracing | undefined => run().scenario?.observer as Tracing | undefined;

/** Each returns a promise only where it must, as Cucumber has far less to do without one. */
export function registerHooks(support: Support): void {
  watchFeatureFiles(support);

  BeforeAll(function () {
    Run.current = new CucumberRun(this.parameters, support);
  });
  makeOutermost("BeforeAll");

  // In its own turn, since a team's earlier hook may prepare what the server needs.
  BeforeAll({ timeout: -1 }, () => run().startFirst().catch(rethrowPlainly));

  Before({ name: "Prepare the visitor", timeout: -1 }, function (source) {
    const scenario = run().beginScenario(this, source);
    lendSession(this);
    assertStepsAreUtf8(source);
    assertNoStepIsLost(source, support);
    const { stepTrace } = parametersOf(this);
    const prepare = (): Promise<void> | undefined =>
      run()
        .reset()
        ?.then(() => startBrowser(this, scenario), rethrowPlainly) ?? startBrowser(this, scenario);
    if (stepTrace !== "failed" && stepTrace !== "all") return prepare();
    return import("./tracing.js").then(({ Tracing }) => {
      scenario.observer = new Tracing(run(), scenario, stepTrace);
      return prepare();
    });
  });
  makeOutermost("Before");

  BeforeStep({ timeout: -1 }, ({ pickleStep: { id, text, type } }) => {
    run().scenario!.step = { text, isAfterThen: String(type) === "Outcome" };
    tracing()?.beginStep(id);
  });

  // On the failed step itself, since the report folds hooks away.
  AfterStep({ timeout: -1 }, function (step) {
    run().scenario!.stepsRun++;
    const world = htmlWorldOf(this);
    const end = (failure?: unknown): void => tracing()?.finishStep(world, step, failure);
    if (step.result.status === Status.FAILED) {
      run().queue.clear();
      end();
      return attachEvidence(world);
    }
    if (run().queue.isEmpty) return end();
    return finishQueuedWork(world).then(end, (failure: unknown) => {
      end(failure);
      throw failure;
    });
  });

  After({ name: "Close the sessions", timeout: -1 }, async function (source) {
    const world = htmlWorldOf(this);
    const stepsRun = run().scenario?.stepsRun ?? 0;
    try {
      await finishQueuedWork(world);
      if (source.result?.status === Status.FAILED) await attachEvidence(world);
    } finally {
      await tracing()?.finish(world, source);
      const closing = [...world.openSessions.values()].map((session) => session.close());
      await Promise.all(closing).finally(() => run().endScenario().catch(rethrowPlainly));
    }
    if (source.result?.status === Status.UNDEFINED) explainUndefinedStep(world, source.pickle, stepsRun, support);
  });
  makeOutermost("After");

  AfterAll({ timeout: -1 }, async () => {
    const ending = run();
    try {
      await ending.queue.run();
    } finally {
      // A later hook's browser then closes by itself.
      Run.current = undefined;
      await ending.stop();
      if (ending.settings.app) setTimeout(() => console.error(LINGERING), LINGERING_MS).unref();
    }
  });
}

/** Before the first step, whose time limit is no place for it. A step that needs the browser tells why there is none. */
function startBrowser(world: object, scenario: Scenario): Promise<void> | undefined {
  const settings = parametersOf(world);
  const config = settings.realBrowser ? outcomeOf(() => readSettings(settings)) : undefined;
  if (!config || config instanceof HtmlDriverError || !wantsBrowser(config, scenario)) return undefined;
  return prepareBrowser(browserOptions(config)).catch(() => {});
}

/** What a team's own step or hook has left for the browser. */
async function finishQueuedWork(world: object): Promise<void> {
  try {
    await run().queue.finish();
  } catch (error) {
    await attachEvidence(htmlWorldOf(world));
    throw error;
  }
}
