import { count, quote } from "../common/message.js";
import type { RowReport } from "../data/rows.js";
import type { View } from "../visit/view.js";
import { countsNear, isAsExpected, isNear, wasNamed } from "./finding.js";
import type { Line } from "./table-rows.js";
import { badTable, drawRows } from "./tables.js";
import { assertIsCount, mismatch } from "./verdict.js";

interface Rows {
  look(table: string, rows: string[][], wantsWider: boolean): Promise<RowReport[]>;
  count(table: string): Promise<number>;
}

/** Each row is there, as often as it is given. Negated, none is. */
export async function checkDatabaseRows(
  view: View,
  data: Rows,
  expected: boolean,
  table: string,
  rows: string[][],
): Promise<void> {
  const reports = await data.look(table, rows, !expected && countsNear(view));
  const wrong = reports.filter(({ row, wanted, found, wider }) => {
    const isNearCell = (cell: string | null, x: number): boolean =>
      cell === null || (isNear(cell, row[x]!) && !wasNamed(view, cell));
    const near = (): string[] =>
      wider
        .filter((cells) => cells.every(isNearCell))
        .map((cells) => cells.map((cell, x) => cell ?? row[x]).join(" | "));
    if (expected) for (const cell of row) view.namesGiven.add(cell);
    return !isAsExpected(view, expected, { sought: row.join(" | "), isFound: found >= (expected ? wanted : 1), near });
  });
  if (!wrong.length) return;
  const lines = wrong.flatMap(({ row, nearest }): Line[] =>
    expected ? [["-", row], ...nearest.map((each): Line => ["+", each])] : [[" ", row]],
  );
  const tooFew = wrong.find(({ found }) => expected && found > 0);
  const but = tooFew
    ? `it has one of them only ${count(tooFew.found, "time")}`
    : expected && "it does not: - is missing, and + are the nearest rows that it has";
  throw mismatch("The database", expected, `have these ${quote(table)}`, but, drawRows(rows[0], lines));
}

export async function checkDatabaseCount(data: Rows, expected: boolean, table: string, number: number): Promise<void> {
  assertIsCount(number, "rows");
  const actual = await data.count(table);
  if ((actual === number) === expected) return;
  throw mismatch("The database", expected, `have ${number} ${quote(table)}`, expected && `it has ${actual}`);
}

/** A program may give numbers and `null` too. */
export function asDatabaseRows(rows: DatabaseRows): string[][] {
  const width = Array.isArray(rows) && rows.length > 1 ? rows[0]!.length : 0;
  if (!width || rows.some((row) => !Array.isArray(row) || row.length !== width)) throw badTable();
  return rows.map((row) => row.map((cell) => String(cell ?? "<null>")));
}

/** Rows of a table in a database. The first names the columns. Both `null` and "<null>" stand for NULL. */
export type DatabaseRows = (string | number | boolean | null)[][];
