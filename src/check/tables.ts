import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { capitalize, quote } from "../common/message.js";
import type { View } from "../visit/view.js";
import { assertCanHold, assertRowsFit, csvReadings } from "../page/csv.js";
import { readTable } from "../page/table.js";
import type { Area } from "../find/area.js";
import { hiddenError, holderOfHiddenText } from "../find/hidden.js";
import { findTable } from "../find/regions.js";
import { isAsExpected } from "./finding.js";
import { PageRows, type Line } from "./table-rows.js";
import { align, type Aligned } from "./table-columns.js";
import { mismatch } from "./verdict.js";

type Claim = { expected: boolean; isWhole: boolean };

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
  if (!(aligned instanceof HtmlDriverError)) return compare(area.view, claim, subject, aligned);
  const inTable = { ...area, root, parts: undefined };
  for (const column of aligned.reason === "missing" ? table[0]! : []) {
    const heading = holderOfHiddenText(inTable, column);
    if (heading) throw hiddenError(area, `The column ${quote(column)} of ${subject}`, heading);
  }
  throw aligned;
}

function compareCsv(view: View, claim: Claim, table: string[][]): void {
  const { config, page, outcome } = view;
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
  compare(view, claim, "the CSV", aligned);
}

function assertIsEven(table: string[][]): void {
  const width = table[0]?.length;
  if (width === undefined || table.some((row) => row.length !== width)) throw badTable();
}

function compare(view: View, { expected, isWhole }: Claim, name: string, { columns, wanted, actual }: Aligned): void {
  if (!isWhole && !wanted.length) throw badTable();
  const rows = new PageRows(view, actual);
  const lines = isWhole ? rows.diffInOrder(wanted) : rows.diffInAnyOrder(wanted);
  const subject = capitalize(name);
  if (expected && lines.some(([mark]) => mark === "-" || (mark === "+" && isWhole))) {
    const claim = isWhole ? "be as given" : "contain the rows given";
    const but = "it differs: - is missing from the page, + is only on the page";
    throw mismatch(subject, true, claim, but, drawRows(columns, nearChanges(lines)));
  }
  if (expected) return wanted.flat().forEach((cell) => view.namesGiven.add(cell));
  const shared = lines.filter(([mark]) => mark === " ");
  if (isWhole ? shared.length === lines.length : shared.length > 0)
    throw mismatch(subject, false, "have these rows", "it does", drawRows(columns, shared));
  const isEachNear = (): boolean => wanted.length === actual.length && wanted.every((row, y) => rows.isNear(row, y));
  for (const row of wanted) {
    const near = (): string[] => (!isWhole || isEachNear() ? rows.near(row) : []);
    isAsExpected(view, false, { sought: row.join(" | "), isFound: false, near });
  }
}

export function badTable(): HtmlDriverError {
  return new HtmlDriverError(
    "usage",
    "The table needs a first row that names the columns, and rows of that length under it.",
  );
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
