import type { ITestCaseHookParameter } from "@cucumber/cucumber";
import { HtmlDriverError } from "../common/errors.js";
import { Run } from "../run/run.js";
import { Scenario } from "../run/scenario.js";
import { closeBrowsers } from "../session/driver-choice.js";
import type { Settings } from "../settings/settings.js";
import type { Language } from "../steps/language/language.js";
import { unsupportedCucumber, type DefinedStep } from "./internals.js";
import { MistypedColumns } from "./lint/outline-columns.js";
import type { Support } from "./support.js";

/** This worker's run, from `BeforeAll` to `AfterAll`. It has one scenario at a time. */
export class CucumberRun extends Run {
  declare static current: CucumberRun | undefined;
  declare scenario: CucumberScenario | undefined;
  readonly steps: DefinedStep[];
  hasNamedTraceFolder = false;
  #latest: CucumberScenario | undefined;

  constructor(
    settings: Settings,
    readonly support: Support,
  ) {
    super(settings);
    if (!support.steps) throw unsupportedCucumber();
    this.steps = support.steps;
  }

  /** Fails for what would make every scenario meet another's data. Other failures are each scenario's to report. */
  async startFirst(): Promise<void> {
    const { freshData, catchMail, server } = this.settings;
    if (freshData || catchMail?.port === "auto" || (server && server.restart === true)) await this.prepareVariables();
    await this.start().catch((error: unknown) => {
      if (!(error instanceof HtmlDriverError)) throw error;
    });
  }

  beginScenario(world: object, source: ITestCaseHookParameter): CucumberScenario {
    const { id, language: feature } = source.pickle;
    const language = this.support.languages.find(({ code }) => code !== "en" && code === feature);
    // A scenario's retries follow it at once, in the same worker.
    const attempt = this.#latest?.source.pickle.id === id ? this.#latest.attempt + 1 : 1;
    return (this.scenario = this.#latest = new CucumberScenario(world, source, attempt, language));
  }

  override async stop(): Promise<void> {
    await Promise.all([closeBrowsers(), super.stop()]);
  }
}

/** A scenario as Cucumber runs it, from `Before` to `After`. */
export class CucumberScenario extends Scenario {
  readonly mistypedColumns: MistypedColumns;
  stepsRun = 0;
  hasEvidence = false;
  isAtPrompt = false;

  /** `world` is Cucumber's own, which may be a team's. */
  constructor(
    readonly world: object,
    readonly source: ITestCaseHookParameter,
    readonly attempt: number,
    override readonly language: Language | undefined,
  ) {
    const wantsBrowser = source.pickle.tags.some(({ name }) => name === "@javascript");
    super(wantsBrowser, language);
    this.mistypedColumns = new MistypedColumns(source);
  }
}
