import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean, nearestFirst } from "../common/suggest.js";
import { fold } from "../common/text.js";
import { NameIndex, tiersFor, WHOLE_TIERS } from "../page/name-index.js";
import type { Cell, Table } from "../page/table.js";
import type { Config } from "../settings/settings.js";

/** A step's rows and the page's, in the same columns. */
export interface Aligned {
  /** Absent where the step's first row is a row like the others. */
  columns?: string[];
  wanted: string[][];
  actual: Cell[][];
}

const EMPTY: Cell = { text: "" };

/** A table with its headings down the side can be written as it stands, or with those headings as its first row. */
export function align(config: Config, name: string, table: Table, given: string[][]): Aligned {
  const [columns = [], ...wanted] = given;
  const byColumns = (source: Table): Aligned => {
    const positions = findColumns(config, name, source, columns);
    return { columns, wanted, actual: source.rows.map((row) => positions.map((position) => row[position] ?? EMPTY)) };
  };
  if (!table.isSideways) return byColumns(table);

  const facts = [table.top!, ...table.rows];
  const turned = facts[0]!.slice(1).map((_, x) => facts.map((fact) => fact[x + 1] ?? EMPTY));
  const readings = [
    table,
    { ...table, headings: facts.map(([cell = EMPTY]) => [cell.text]), untitled: [], rows: turned, hasHeadings: true },
  ];
  for (const reading of wanted.length ? readings : []) {
    const aligned = outcomeOf(() => byColumns(reading));
    if (!(aligned instanceof HtmlDriverError)) return aligned;
  }
  if (columns.length !== facts[0]!.length) return byColumns(readings[1]!);
  for (const [heading = ""] of given)
    assertNoTypo(
      name,
      heading,
      facts.map(([cell = EMPTY]) => cell.text),
    );
  return { wanted: given, actual: facts };
}

function assertNoTypo(table: string, heading: string, headings: string[]): void {
  const hint = headings.some((each) => fold(each) === fold(heading)) ? "" : didYouMean(heading, headings);
  if (hint) throw new HtmlDriverError("missing", `No row ${quote(heading)} in ${table}.${hint}`);
}

function findColumns(config: Config, name: string, table: Table, columns: string[]): number[] {
  const { headings, untitled } = table;
  const index = new NameIndex([...headings.keys()], (position, add) => {
    for (const text of [...headings[position]!, headings[position]!.join(" ")]) add("text", text);
  });
  const names = headings.map((texts) => texts.at(-1)!);
  // A first row that is not marked as headings may be data, and is compared whole.
  const tiers = table.hasHeadings ? tiersFor(config) : WHOLE_TIERS.slice(0, 2);
  const positions = new Map<number, number>();
  const isFree = (position: number): boolean => ![...positions.values()].includes(position);

  for (const tier of tiers) {
    for (const [at, column] of columns.entries()) {
      if (positions.has(at)) continue;
      const matches = column.trim() ? index.match(column, tier).map(({ item }) => item) : untitled;
      const fitting = [...new Set(matches)].filter(isFree);
      if (!fitting.length) continue;
      const askedFor = columns.filter((each, other) => !positions.has(other) && fold(each) === fold(column)).length;
      if (fitting.length > askedFor && config.ambiguous === "fail") {
        const summary = `${quote(column)} is ambiguous: ${fitting.length} columns of ${name} match it.`;
        const lines = fitting.map((position) => quote([...new Set(headings[position])].join(" ")));
        throw new HtmlDriverError("ambiguous", `${summary} Name it more exactly, or give each of them.`, {
          Matches: { lines },
        });
      }
      positions.set(at, fitting[0]!);
    }
  }
  return columns.map((column, at) => {
    if (positions.has(at)) return positions.get(at)!;
    const summary = `No column ${quote(column)} in ${name}.${didYouMean(column, names)}`;
    throw new HtmlDriverError("missing", summary, { Columns: nearestFirst(column, names) });
  });
}
