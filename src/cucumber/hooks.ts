import { After, AfterStep, Before, Status } from "@cucumber/cucumber";
import { unique } from "../common/collections.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { printable } from "../common/message.js";
import { cucumberRun } from "./run.js";
import { now } from "../mail/email.js";
import { prepareBrowser, wantsBrowser } from "../session/slot.js";
import { browserOptions, readSettings, type Settings } from "../settings/settings.js";
import { attachEvidence } from "./attachments.js";
import { allSteps, GROUPS } from "../steps/catalogue.js";
import { keepSupportLibrary, makeOutermost, whenSupportIsLoaded } from "./internals.js";
import { assertStepsAreUtf8, watchFeatureFiles } from "./lint/feature-files.js";
import { languageCodes, loadLanguage } from "../steps/language/language.js";
import { explainMissingGroup } from "../steps/missing-groups.js";
import { noteMistypedColumns } from "./lint/outline-columns.js";
import type { Registry } from "../steps/registry.js";
import { registerRunHooks } from "./run-hooks.js";
import { suggestStep } from "../steps/suggest-step.js";
import type { Tracing } from "./tracing.js";
import { assertNoStepIsLost, explainUndefinedSteps } from "./lint/typos.js";
import { htmlWorldOf, lendSession, noteScenarioWorld, parametersOf } from "./worlds.js";

/** Loaded with the first scenario that is traced. */
let tracingModule: Promise<typeof import("./tracing.js")> | undefined;

export function registerHooks(registry: Registry): void {
  const forgetMail = registerRunHooks();
  let stepsRun = 0;
  let tracing: Tracing | undefined;
  watchFeatureFiles();
  whenSupportIsLoaded(keepSupportLibrary);

  Before({ name: "Prepare the visitor", timeout: -1 }, function (scenario) {
    stepsRun = 0;
    cucumberRun.scenarioStart = now();
    cucumberRun.wantsBrowser = scenario.pickle.tags.some(({ name }) => name === "@javascript");
    cucumberRun.language = registry.languages.find(({ code }) => code !== "en" && code === scenario.pickle.language);
    noteScenarioWorld(this);
    lendSession(this);
    assertStepsAreUtf8(scenario);
    assertNoStepIsLost(scenario, registry.languages);
    noteMistypedColumns(scenario);
    const { stepTrace } = (parametersOf(this) ?? {}) as Settings;
    if (stepTrace !== "failed" && stepTrace !== "all") return startBrowser(this);
    return (tracingModule ??= import("./tracing.js")).then(({ Tracing }) => {
      tracing = new Tracing(scenario, stepTrace);
      return startBrowser(this);
    });
  });
  makeOutermost("beforeTestCaseHookDefinitionConfigs");

  // On the failed step itself, since the report folds hooks away.
  AfterStep({ timeout: -1 }, function (step) {
    stepsRun++;
    const world = htmlWorldOf(this);
    const end = (failure?: unknown): void => tracing?.endStep(world, step, failure);
    if (step.result.status === Status.FAILED) {
      cucumberRun.queue.clear();
      end();
      return attachEvidence(world);
    }
    // Cucumber has far less to do for a hook that returns no promise.
    if (cucumberRun.queue.isEmpty) return end();
    return finishQueuedWork(world).then(end, (failure: unknown) => {
      end(failure);
      throw failure;
    });
  });

  After({ name: "Close the sessions", timeout: -1 }, async function (scenario) {
    const { result, pickle } = scenario;
    const world = htmlWorldOf(this);
    try {
      await finishQueuedWork(world);
      if (result?.status === Status.FAILED) await attachEvidence(world);
    } finally {
      await tracing?.finish(world, scenario);
      tracing = undefined;
      cucumberRun.wantsBrowser = false;
      cucumberRun.scenarioStart = cucumberRun.language = undefined;
      forgetMail();
      await Promise.all([...world.openSessions.values()].map((session) => session.close()));
    }
    if (result?.status !== Status.UNDEFINED) return;
    const ofFeature = languageCodes().filter((code) => code === pickle.language);
    const languages = unique([...ofFeature.map(loadLanguage), ...registry.languages]);
    const steps = allSteps(GROUPS, languages);
    explainUndefinedSteps(scenario, languages);
    const text = pickle.steps[stepsRun]?.text ?? "";
    explainMissingGroup(text, steps, registry);
    const suggestion = suggestStep(text, steps, registry);
    if (!suggestion) return;
    world.log(suggestion);
    // Cucumber's summary leaves out what a hook has logged.
    console.error(`\n${[text, ...suggestion.split("\n")].map(printable).join("\n")}`);
  });
  makeOutermost("afterTestCaseHookDefinitionConfigs");
}

/** Before the first step, whose time limit is no place for it. A step that needs the browser tells why there is none. */
function startBrowser(world: object): Promise<void> | undefined {
  const parameters = parametersOf(world) as { realBrowser?: unknown } | undefined;
  const config = parameters?.realBrowser ? outcomeOf(() => readSettings(parameters)) : undefined;
  if (!config || config instanceof HtmlDriverError || !wantsBrowser(config, cucumberRun)) return undefined;
  return prepareBrowser(browserOptions(config)).catch(() => {});
}

/** What a team's own step or hook has left for the browser. */
async function finishQueuedWork(world: object): Promise<void> {
  if (cucumberRun.queue.isEmpty) return;
  try {
    await cucumberRun.queue.run();
  } catch (error) {
    await attachEvidence(htmlWorldOf(world));
    throw error;
  }
}
