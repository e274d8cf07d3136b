import { groupBy } from "../common/collections.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { capitalize, quote } from "../common/message.js";
import type { View } from "../visit/view.js";
import { assertCanHold, assertRowsFit, csvReadings } from "../page/csv.js";
import type { Config } from "../settings/settings.js";
import { readTable } from "../page/table.js";
import type { Area } from "../find/area.js";
import { hiddenError, holderOfHiddenText } from "../find/hidden.js";
import { findTable } from "../find/regions.js";
import { align, type Aligned } from "./table-columns.js";
import { mismatch } from "./verdict.js";
import { comparing } from "../common/text.js";

/** A row in a diff: in both tables, only in the step's (-), or only in the page's (+). */
export type Line = [mark: " " | "-" | "+", cells: string[]];
type Claim = { expected: boolean; isWhole: boolean };
type KeyOf = (cells: string[]) => string;

const WIDEST_PADDING = 30;

/** The table has just these rows, in this order. */
export function checkTable(area: Area, expected: boolean, name: string, table: string[][]): void {
  compareTable(area, { expected, isWhole: true }, name, table);
}

/** The table has these rows among others. */
export function checkRows(area: Area, expected: boolean, name: string, table: string[][]): void {
  compareTable(area, { expected, isWhole: false }, name, table);
}

export function checkCsv(view: View, expected: boolean, table: string[][]): void {
  compareCsv(view, { expected, isWhole: true }, table);
}

export function checkCsvRows(view: View, expected: boolean, table: string[][]): void {
  compareCsv(view, { expected, isWhole: false }, table);
}

function compareTable(area: Area, claim: Claim, name: string, table: string[][]): void {
  const { config } = area.view;
  assertIsEven(table);
  const subject = `the table ${quote(name)}`;
  const root = findTable(area, name);
  const aligned = outcomeOf(() => align(config, subject, readTable(area.page, root, table.flat()), table));
  if (!(aligned instanceof HtmlDriverError)) return compare(config, claim, subject, aligned);
  const inTable = { ...area, root, parts: undefined };
  for (const column of aligned.reason === "missing" ? table[0]! : []) {
    const heading = holderOfHiddenText(inTable, column);
    if (heading) throw hiddenError(area, `The column ${quote(column)} of ${subject}`, heading);
  }
  throw aligned;
}

function compareCsv({ config, page, outcome }: View, claim: Claim, table: string[][]): void {
  assertIsEven(table);
  if (page.content.kind === "html" && outcome.download === undefined) {
    throw new HtmlDriverError("mismatch", "The response is a web page, not a CSV file.");
  }
  assertCanHold(page.response.body, page.content, table.flat());
  const readings = csvReadings(page.response.body, page.content).map((reading) => ({
    reading,
    aligned: outcomeOf(() => align(config, "the CSV", reading, table)),
  }));
  const { reading, aligned } =
    readings.find(({ aligned }) => !(aligned instanceof HtmlDriverError) || aligned.reason === "ambiguous") ??
    readings[0]!;
  if (aligned instanceof HtmlDriverError) throw aligned;
  assertRowsFit(reading);
  compare(config, claim, "the CSV", aligned);
}

function assertIsEven(table: string[][]): void {
  const width = table[0]?.length;
  if (width === undefined || table.some((row) => row.length !== width)) throw badTable();
}

function compare(
  config: Config,
  { expected, isWhole }: Claim,
  name: string,
  { columns, wanted, actual }: Aligned,
): void {
  if (!isWhole && !wanted.length) throw badTable();
  const comparable = comparing(config);
  const keyOf: KeyOf = (cells) => JSON.stringify(cells.map(comparable));

  const lines = isWhole ? diffInOrder(wanted, actual, keyOf) : diffInAnyOrder(wanted, actual, keyOf);
  const subject = capitalize(name);
  if (expected && lines.some(([mark]) => mark === "-" || (mark === "+" && isWhole))) {
    const claim = isWhole ? "be as given" : "contain the rows given";
    const but = "it differs: - is missing from the page, + is only on the page";
    throw mismatch(subject, true, claim, but, drawRows(columns, nearChanges(lines)));
  }
  const shared = lines.filter(([mark]) => mark === " ");
  if (!expected && (isWhole ? shared.length === lines.length : shared.length > 0)) {
    throw mismatch(subject, false, "have these rows", "it does", drawRows(columns, shared));
  }
}

export function badTable(): HtmlDriverError {
  return new HtmlDriverError(
    "usage",
    "The table needs a first row that names the columns, and rows of that length under it.",
  );
}

function diffInAnyOrder(wanted: string[][], actual: string[][], keyOf: KeyOf): Line[] {
  const left = groupBy(actual, keyOf);
  const lines = wanted.map((row): Line => [left.get(keyOf(row))?.shift() ? " " : "-", row]);
  return [...lines, ...[...left.values()].flat().map((row): Line => ["+", row])];
}

/** Pairs each wanted row with its next like on the page. Not always the shortest diff, but linear. */
function diffInOrder(wanted: string[][], actual: string[][], keyOf: KeyOf): Line[] {
  const positions = groupBy(actual.keys(), (position) => keyOf(actual[position]!));
  const lines: Line[] = [];
  let next = 0;
  const skipTo = (end: number): void => {
    while (next < end) lines.push(["+", actual[next++]!]);
  };
  for (const row of wanted) {
    const position = positions.get(keyOf(row))?.find((each) => each >= next);
    if (position !== undefined) {
      skipTo(position);
      next++;
    }
    lines.push([position === undefined ? "-" : " ", row]);
  }
  skipTo(actual.length);
  return lines;
}

function nearChanges(lines: Line[]): Line[] {
  return lines.filter((_, at) => lines.slice(Math.max(0, at - 1), at + 2).some(([mark]) => mark !== " "));
}

export function drawRows(columns: string[] | undefined, rows: Line[]): { Rows: { lines: string[] } } {
  const lines: Line[] = columns ? [[" ", columns], ...rows] : rows;
  const widthOf = (x: number): number => lines.reduce((width, [, cells]) => Math.max(width, cells[x]?.length ?? 0), 0);
  const widths = lines[0]![1].map((_, x) => Math.min(WIDEST_PADDING, widthOf(x)));
  const drawn = lines.map(
    ([mark, cells]) => `${mark} | ${cells.map((cell, x) => cell.padEnd(widths[x]!)).join(" | ")} |`,
  );
  return { Rows: { lines: drawn } };
}
