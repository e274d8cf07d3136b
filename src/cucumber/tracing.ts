// Cucumber's side of a trace: what the scenario is called, where its steps begin and end, and where the file goes.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Status, type ITestCaseHookParameter, type ITestStepHookParameter } from "@cucumber/cucumber";
import { messageOf } from "../common/errors.js";
import { printable } from "../common/message.js";
import { tableLines } from "../report/naming.js";
import { recordCalls } from "../report/trace/api-calls.js";
import type { Scenario } from "../report/trace/entries.js";
import { Recorder } from "../report/trace/recorder.js";
import type { HtmlWorld } from "./world.js";
import { cucumberRun } from "./run.js";
import { supportLibrary } from "./internals.js";
import { featureParts } from "./feature-parts.js";
import { slotOf, hideSecrets } from "./worlds.js";

const FOLDER = "reports/traces";
const LONGEST_SLUG = 40;

/** A scenario's retries follow it at once, in the same worker. */
let latest = { pickleId: "", attempt: 0 };
let hasNamedFolder = false;
const watched = new WeakSet<object>();

/** One attempt at a scenario. */
export class Tracing {
  readonly #recorder = new Recorder();
  readonly #attempt: number;
  #file: string | undefined;

  constructor(
    private readonly scenario: ITestCaseHookParameter,
    private readonly which: "failed" | "all",
  ) {
    const pickleId = scenario.pickle.id;
    latest = { pickleId, attempt: latest.pickleId === pickleId ? latest.attempt + 1 : 1 };
    this.#attempt = latest.attempt;
    watchSteps();
    recordCalls((cucumberRun.observer = this.#recorder));
  }

  /** `failure` is that of work which the step left queued. */
  endStep(world: HtmlWorld, { pickleStep, result }: ITestStepHookParameter, failure?: unknown): void {
    const status = failure === undefined ? result.status : Status.FAILED;
    const message = failure === undefined ? (result.exception?.message ?? result.message) : messageOf(failure);
    const slot = slotOf(world);
    this.#recorder.endStep(pickleStep.id, status, status === Status.PENDING ? "This step is pending." : message, slot);
    // On the step itself, since the report folds hooks away.
    if (status === Status.FAILED) this.#pointTo(world);
  }

  /** While the sessions are still open. A trace that cannot be written fails no scenario. */
  async finish(world: HtmlWorld, { result }: ITestCaseHookParameter): Promise<void> {
    recordCalls((cucumberRun.observer = undefined));
    const hasFailed = result?.status !== Status.PASSED && result?.status !== Status.SKIPPED;
    if (!hasFailed && this.which === "failed") return;
    const isPointedTo = this.#file !== undefined;
    const file = this.#file ?? this.#pointTo(world);
    try {
      const [{ traceOf }, { traceDocument }] = await Promise.all([
        import("../report/trace/entries.js"),
        import("../report/trace/document.js"),
      ]);
      this.#recorder.failUnfinished();
      const message = result?.status === Status.FAILED ? (result.exception?.message ?? result.message) : undefined;
      const trace = await traceOf(this.#recorder, { ...this.#describe(world), hasFailed, message });
      fs.mkdirSync(FOLDER, { recursive: true });
      fs.writeFileSync(file, traceDocument(trace));
    } catch (error) {
      console.error(`\nThe trace ${file} could not be written: ${printable(messageOf(error))}`);
      return;
    }
    // Cucumber's summary leaves out what a hook has attached.
    if (hasFailed && !isPointedTo) console.error(`\nTrace: ${file}`);
    else if (!hasFailed && !hasNamedFolder) console.error(`\nTraces are written to ${FOLDER}/`);
    hasNamedFolder ||= !hasFailed;
  }

  #pointTo(world: HtmlWorld): string {
    const { name, uri, id, astNodeIds } = this.scenario.pickle;

    // Only letters and digits, so that no name can lead out of the folder.
    const slug = hideSecrets(world, name)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? ["scenario"];
    const place = `${uri}:${this.#nodes().get(astNodeIds.at(-1)!)?.location.line ?? id}`;
    const parts = [
      [...slug.join("-")].slice(0, LONGEST_SLUG).join(""),
      createHash("sha256").update(place).digest("hex").slice(0, 8),
      ...(this.#attempt > 1 ? [`attempt-${this.#attempt}`] : []),
    ];
    this.#file = `${FOLDER}/${parts.join("-")}.html`;
    world.attach(`Trace: ${this.#file}`, { mediaType: "text/plain", fileName: "The trace" });
    // The first works wherever the reports/ folder is copied to, and the second wherever on this machine the report is.
    for (const url of [encodeURI(path.posix.relative("reports", this.#file)), pathToFileURL(this.#file).href])
      world.link(url);
    return this.#file;
  }

  #describe(world: HtmlWorld): Omit<Scenario, "hasFailed" | "message"> {
    const { pickle, gherkinDocument } = this.scenario;
    const nodes = this.#nodes();
    const origin = [
      gherkinDocument.feature?.name,
      `${pickle.uri}:${nodes.get(pickle.astNodeIds.at(-1)!)?.location.line}`,
      this.#attempt > 1 && `attempt ${this.#attempt}`,
      new Date().toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }),
    ];
    const steps = pickle.steps.map(({ id, text, astNodeIds, argument }) => {
      const rows = argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value));
      const block = rows ? tableLines(rows).join("\n") : (argument?.docString?.content ?? "");
      return { id, text, block, keyword: nodes.get(astNodeIds[0]!)?.keyword ?? "" };
    });
    const sessionNames = new Map([...world.openSessions].map(([name, { slot }]) => [slot, name]));
    return { name: pickle.name, origin: origin.filter(Boolean).join(" · "), steps, sessionNames };
  }

  /** The feature's scenarios, steps and rows of examples, by their ids. */
  #nodes(): Map<string, { location: { line: number }; keyword?: string }> {
    const nodes = featureParts(this.scenario.gherkinDocument).flatMap(({ background, scenario }) => [
      ...(background?.steps ?? []),
      ...(scenario ? [scenario, ...scenario.steps, ...scenario.examples.flatMap(({ tableBody }) => tableBody)] : []),
    ]);
    return new Map(nodes.map((node) => [node.id, node]));
  }
}

/** In place of a BeforeStep hook, which would slow down the runs that have no traces too. */
function watchSteps(): void {
  const library = supportLibrary();
  if (!library || watched.has(library)) return;
  watched.add(library);
  for (const definition of library.stepDefinitions) {
    const original = definition.getInvocationParameters.bind(definition);
    definition.getInvocationParameters = (request): ReturnType<typeof original> => {
      if (request.step.id) cucumberRun.observer?.beginStep(request.step.id);
      return original(request);
    };
  }
}
