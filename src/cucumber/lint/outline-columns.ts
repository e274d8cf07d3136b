// Cucumber leaves a `<name>` that is no column of the Examples as it is typed, and no page shows that.
import type { ITestCaseHookParameter } from "@cucumber/cucumber";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { didYouMean, nearest } from "../../common/suggest.js";
import { KNOWN_TAGS } from "../../common/tags.js";
import { featureParts } from "../feature-parts.js";

const PLACEHOLDER = /<([^<>/="'@]+)>/g;

/** A placeholder is taken for a mistake if it is nearly a column's name, or is no tag while a column goes unused. */
export class MistypedColumns {
  readonly #columns: string[] = [];
  readonly #mistyped: string[] = [];

  constructor({ gherkinDocument, pickle }: ITestCaseHookParameter) {
    const [scenarioId, rowId] = pickle.astNodeIds;
    if (rowId === undefined) return;

    const scenario = featureParts(gherkinDocument).find((child) => child.scenario?.id === scenarioId)?.scenario;
    const examples = scenario?.examples.find(({ tableBody }) => tableBody.some(({ id }) => id === rowId));
    const columns = (this.#columns = examples?.tableHeader?.cells.map(({ value }) => value) ?? []);
    const texts = (scenario?.steps ?? []).flatMap(({ text, docString, dataTable }) => [
      text,
      docString?.content ?? "",
      ...(dataTable?.rows ?? []).flatMap(({ cells }) => cells.map(({ value }) => value)),
    ]);
    const used = [scenario?.name ?? "", ...texts].flatMap((text) =>
      [...text.matchAll(PLACEHOLDER)].map(([, name = ""]) => name),
    );
    const unused = columns.filter((column) => !used.includes(column));
    const isTag = (name: string): boolean => KNOWN_TAGS.has(name.split(" ")[0]!);
    const isTypo = (name: string): boolean =>
      isTag(name) ? nearest(name, unused) !== undefined : unused.length > 0 || nearest(name, columns) !== undefined;
    // `<null>` is NULL in the steps for data.
    this.#mistyped = used.filter((name) => !columns.includes(name) && name !== "null" && isTypo(name));
  }

  assertNoneIn(text: string): void {
    const name = this.#mistyped.find((each) => text.includes(`<${each}>`));
    if (name === undefined) return;
    const summary = `The Examples have no column ${quote(name)}.${didYouMean(name, this.#columns)}`;
    throw new HtmlDriverError("missing", summary, { Columns: this.#columns.map(quote) });
  }
}
