// Runs a step that no feature has, as Cucumber would: by whichever definition matches, the team's own too.
import { HtmlDriverError } from "../../common/errors.js";
import { allSteps, GROUPS } from "../../steps/catalogue.js";
import type { CucumberRun } from "../run.js";
import type { DefinedStep } from "../internals.js";
import { explainMissingGroup } from "../../steps/missing-groups.js";
import { matches } from "../../steps/patterns.js";
import { isAfterThen, readingsOf, type WrittenStep } from "../../steps/step-text.js";
import { suggestStep } from "../../steps/suggest-step.js";

/** Resolves with the step's words without their keyword, and the keyword that suits it. */
export async function runStep(run: CucumberRun, written: WrittenStep): Promise<{ text: string; keyword: string }> {
  const [registry, { world }] = [run.support, run.scenario!];
  const definitionsOf = (text: string): DefinedStep[] => run.steps.filter((each) => each.matches(text));
  const builtIn = allSteps(GROUPS, registry.languages);
  const readings = readingsOf(written.line, registry.languages).reverse();
  const text = readings.find((each) => definitionsOf(each).length);
  if (text === undefined) {
    explainMissingGroup(readings[0]!, builtIn, registry);
    throw new HtmlDriverError("usage", suggestStep(readings[0]!, builtIn, registry) ?? "The step is undefined.");
  }
  const [definition, ...others] = definitionsOf(text) as [DefinedStep, ...DefinedStep[]];
  if (others.length) {
    const lines = [definition, ...others].map(({ pattern }) => String(pattern));
    throw new HtmlDriverError("ambiguous", "Several definitions match the step.", { Matches: { lines } });
  }
  const parameters = await definition.argumentsFor({ text, argument: argumentOf(written) }, world);
  if (!parameters) {
    const summary = "The step's function takes another number of arguments. Is a table missing, or one too many?";
    throw new HtmlDriverError("usage", summary);
  }
  run.scenario!.step = { text, isAfterThen: isAfterThen(written.line, text, registry.languages, false) };
  try {
    const result = await call(definition, world, parameters);
    if (result === "pending" || result === "skipped") throw new HtmlDriverError("usage", `The step is ${result}.`);
    await run.queue.run();
  } finally {
    run.queue.clear();
  }
  const own = /^(Given|When|Then)$/.test(definition.keyword) ? definition.keyword : undefined;
  return { text, keyword: own ?? builtIn.find((each) => matches(each, text))?.keyword ?? "When" };
}

function argumentOf({ table, docString }: WrittenStep): object | undefined {
  if (table) return { dataTable: { rows: table.map((row) => ({ cells: row.map((value) => ({ value })) })) } };
  return docString === undefined ? undefined : { docString: { content: docString } };
}

/** A function with one parameter more than it has arguments says by that callback when it is done. */
function call({ code, timeout: ms }: DefinedStep, world: object, parameters: unknown[]): Promise<unknown> {
  let timer: NodeJS.Timeout | undefined;
  return new Promise((resolve, reject) => {
    const tooSlow = new HtmlDriverError("timeout", `The step did not finish within Cucumber's limit of ${ms} ms.`);
    if (ms >= 0) timer = setTimeout(() => reject(tooSlow), ms);
    const callback = (error?: Error | null, result?: unknown): void => (error ? reject(error) : resolve(result));
    const result = code.call(world, ...parameters, callback);
    if (code.length !== parameters.length + 1) Promise.resolve(result).then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}
