// Cucumber's side of a trace: what the scenario is called, where its steps begin and end, and where the file goes.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Status, type ITestCaseHookParameter, type ITestStepHookParameter } from "@cucumber/cucumber";
import { messageOf } from "../common/errors.js";
import { printable } from "../common/message.js";
import { tableLines } from "../report/naming.js";
import type { Scenario } from "../report/trace/entries.js";
import { Recorder } from "../report/trace/recorder.js";
import type { HtmlWorld } from "./world.js";
import type { CucumberRun, CucumberScenario } from "./run.js";
import { featureParts } from "./feature-parts.js";
import { slotOf, hideSecrets } from "./worlds.js";

const FOLDER = "reports/traces";
const LONGEST_SLUG = 40;

/** Records one attempt at a scenario, and writes its trace. */
export class Tracing extends Recorder {
  #file: string | undefined;

  constructor(
    private readonly run: CucumberRun,
    private readonly scenario: CucumberScenario,
    private readonly which: "failed" | "all",
  ) {
    super();
  }

  /** `failure` is that of work which the step left queued. */
  finishStep(world: HtmlWorld, { pickleStep, result }: ITestStepHookParameter, failure?: unknown): void {
    const status = failure === undefined ? result.status : Status.FAILED;
    const message = failure === undefined ? (result.exception?.message ?? result.message) : messageOf(failure);
    const slot = slotOf(world);
    this.endStep(pickleStep.id, status, status === Status.PENDING ? "This step is pending." : message, slot);
    // On the step itself, since the report folds hooks away.
    if (status === Status.FAILED) this.#pointTo(world);
  }

  /** While the sessions are still open. A trace that cannot be written fails no scenario. */
  async finish(world: HtmlWorld, { result }: ITestCaseHookParameter): Promise<void> {
    this.scenario.observer = undefined;
    const hasFailed = result?.status !== Status.PASSED && result?.status !== Status.SKIPPED;
    if (!hasFailed && this.which === "failed") return;
    const isPointedTo = this.#file !== undefined;
    const file = this.#file ?? this.#pointTo(world);
    try {
      const [{ traceOf }, { traceDocument }] = await Promise.all([
        import("../report/trace/entries.js"),
        import("../report/trace/document.js"),
      ]);
      this.failUnfinished();
      const message = result?.status === Status.FAILED ? (result.exception?.message ?? result.message) : undefined;
      const trace = await traceOf(this, { ...this.#describe(world), hasFailed, message });
      fs.mkdirSync(FOLDER, { recursive: true });
      fs.writeFileSync(file, traceDocument(trace));
    } catch (error) {
      console.error(`\nThe trace ${file} could not be written: ${printable(messageOf(error))}`);
      return;
    }
    // Cucumber's summary leaves out what a hook has attached.
    if (hasFailed && !isPointedTo) console.error(`\nTrace: ${file}`);
    else if (!hasFailed && !this.run.hasNamedTraceFolder) console.error(`\nTraces are written to ${FOLDER}/`);
    this.run.hasNamedTraceFolder ||= !hasFailed;
  }

  #pointTo(world: HtmlWorld): string {
    const { name, uri, id, astNodeIds } = this.scenario.source.pickle;

    // Only letters and digits, so that no name can lead out of the folder.
    const slug = hideSecrets(world, name)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? ["scenario"];
    const place = `${uri}:${this.#nodes().get(astNodeIds.at(-1)!)?.location.line ?? id}`;
    const parts = [
      [...slug.join("-")].slice(0, LONGEST_SLUG).join(""),
      createHash("sha256").update(place).digest("hex").slice(0, 8),
      ...(this.scenario.attempt > 1 ? [`attempt-${this.scenario.attempt}`] : []),
    ];
    this.#file = `${FOLDER}/${parts.join("-")}.html`;
    world.attach(`Trace: ${this.#file}`, { mediaType: "text/plain", fileName: "The trace" });
    // The first works wherever the reports/ folder is copied to, and the second wherever on this machine the report is.
    for (const url of [encodeURI(path.posix.relative("reports", this.#file)), pathToFileURL(this.#file).href])
      world.link(url);
    return this.#file;
  }

  #describe(world: HtmlWorld): Omit<Scenario, "hasFailed" | "message"> {
    const { pickle, gherkinDocument } = this.scenario.source;
    const nodes = this.#nodes();
    const origin = [
      gherkinDocument.feature?.name,
      `${pickle.uri}:${nodes.get(pickle.astNodeIds.at(-1)!)?.location.line}`,
      this.scenario.attempt > 1 && `attempt ${this.scenario.attempt}`,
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
    const nodes = featureParts(this.scenario.source.gherkinDocument).flatMap(({ background, scenario }) => [
      ...(background?.steps ?? []),
      ...(scenario ? [scenario, ...scenario.steps, ...scenario.examples.flatMap(({ tableBody }) => tableBody)] : []),
    ]);
    return new Map(nodes.map((node) => [node.id, node]));
  }
}
