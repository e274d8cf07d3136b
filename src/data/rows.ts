// The work of the steps in the group `data`.
import { groupBy } from "../common/collections.js";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean, nearestFirst } from "../common/suggest.js";
import type { Column, Database, Table, Value } from "./store.js";

/** One row of a step: how often it is given, how often the table has it, and the table's rows that are most like it. */
export interface RowReport {
  row: string[];
  wanted: number;
  found: number;
  nearest: string[][];
  /** Rows whose cells are equal, which is written as null, or hold the given text among more. Empty unless asked for. */
  wider: Value[][];
}

const NULL = "<null>";
const NEAREST_SHOWN = 3;
const WIDER_READ = 200;
const SWITCHES = new Map(Object.entries({ true: "1", yes: "1", false: "0", no: "0" }));

/** A table that a step has named. */
export class NamedTable {
  /** `name` may begin with its variable, as in "DATABASE_URL/books". */
  static async find(databases: [variable: string, database: Database][], name: string): Promise<NamedTable> {
    const all: { variable: string; database: Database; table: Table }[] = [];
    for (const [variable, database] of databases)
      all.push(...(await database.tables()).map((table) => ({ variable, database, table })));
    if (!databases.length) throw new HtmlDriverError("setting", 'The setting "freshData" has no database.');
    const found = all.filter(({ variable, table }) =>
      table.names.some((each) => name === each || name === `${variable}/${each}`),
    );
    if (found.length === 1) return new NamedTable(found[0]!.database, found[0]!.table, name);
    if (found.length) {
      throw new HtmlDriverError("ambiguous", `There are ${found.length} tables ${quote(name)}. Name one in full.`, {
        Tables: found.map(({ variable, table }) => quote(`${variable}/${table.names.at(-1)}`)),
      });
    }
    const names = all.map(({ table }) => table.names[0]!);
    const summary = `The database has no table ${quote(name)}.${didYouMean(name, names)}`;
    throw new HtmlDriverError("missing", summary, { Tables: nearestFirst(name, names) });
  }

  private constructor(
    private readonly database: Database,
    private readonly table: Table,
    private readonly name: string,
  ) {}

  async count(): Promise<number> {
    return Number((await this.database.query(`SELECT count(*) FROM ${this.table.sql}`))[0]![0]);
  }

  async insert([names, ...rows]: string[][]): Promise<void> {
    const columns = await this.#columns(names!);
    const values = rows.map((row) => valuesOf(columns, row));
    await this.database.insert(this.table, columns, values).catch((error: unknown) => {
      throw refusal(`The rows could not be added to ${quote(this.name)}.`, error);
    });
  }

  async look([names, ...rows]: string[][], wantsWider: boolean): Promise<RowReport[]> {
    const columns = await this.#columns(names!);
    const reports: RowReport[] = [];
    for (const alike of groupBy(rows, (row) => JSON.stringify(row)).values()) {
      const result = await this.#lookFor(columns, alike[0]!, wantsWider).catch((error: unknown) => {
        throw refusal(`The row ${quote(alike[0]!.join(" | "))} could not be compared with ${quote(this.name)}.`, error);
      });
      reports.push({ row: alike[0]!, wanted: alike.length, ...result });
    }
    return reports;
  }

  async #lookFor(columns: Column[], row: string[], wantsWider: boolean): Promise<Omit<RowReport, "row" | "wanted">> {
    const { database, table } = this;
    const values = valuesOf(columns, row);
    const tests = columns.map((column, at) =>
      values[at] === null ? `${database.quoteName(column.name)} IS NULL` : database.equals(column),
    );
    const parameters = values.filter((value) => value !== null);
    const counted = await database.query(`SELECT count(*) FROM ${table.sql} WHERE ${tests.join(" AND ")}`, parameters);
    const likeness = tests.map((test) => `CASE WHEN ${test} THEN 1 ELSE 0 END`).join(" + ");
    const texts = columns.map((column, at) => `${database.asText(column)} AS htmldriver_${at}`).join();
    const sql = `SELECT ${texts} FROM ${table.sql} ORDER BY ${likeness} DESC LIMIT ${NEAREST_SHOWN}`;
    const nearest = (await database.query(sql, parameters)) as Value[][];
    return {
      found: Number(counted[0]![0]),
      nearest: nearest.map((cells) => cells.map((cell) => cell ?? NULL)),
      wider: wantsWider ? await this.#widerRows(columns, values, tests) : [],
    };
  }

  async #widerRows(columns: Column[], values: Value[], tests: string[]): Promise<Value[][]> {
    const { database, table } = this;
    const texts = columns.map((column) => database.asText(column));
    const cells = tests.map((test, at) => `CASE WHEN ${test} THEN NULL ELSE ${texts[at]} END AS htmldriver_${at}`);
    const conditions = tests.map((test, at) =>
      values[at] === null ? test : `(${test} OR lower(${texts[at]}) LIKE ? ESCAPE '!')`,
    );
    const given = values.filter((value) => value !== null);
    // Not every database knows the letter case of all letters.
    const patternOf = (value: string): string =>
      `%${value
        .toLowerCase()
        .replace(/[%_!]/g, "!$&")
        .replace(/[^\0-\x7f]+/g, "%")}%`;
    const sql = `SELECT ${cells.join()} FROM ${table.sql} WHERE ${conditions.join(" AND ")} LIMIT ${WIDER_READ}`;
    return (await database.query(sql, [...given, ...given.flatMap((value) => [value, patternOf(value)])])) as Value[][];
  }

  async #columns(names: string[]): Promise<Column[]> {
    const all = await this.table.columns();
    const known = all.map(({ name }) => name);
    return names.map((name, at) => {
      if (names.indexOf(name) < at) throw new HtmlDriverError("usage", `The column ${quote(name)} is given twice.`);
      if (known.includes(name)) return all[known.indexOf(name)]!;
      const summary = `The table ${quote(this.name)} has no column ${quote(name)}.${didYouMean(name, known)}`;
      throw new HtmlDriverError("missing", summary, { Columns: nearestFirst(name, known) });
    });
  }
}

/** SQLite and MySQL keep a yes or no as a number. */
function valuesOf(columns: Column[], row: string[]): Value[] {
  return row.map((cell, at) => {
    if (cell === NULL) return null;
    return (/^(bool|boolean|tinyint|bit)$/.test(columns[at]!.type) && SWITCHES.get(cell.toLowerCase())) || cell;
  });
}

function refusal(summary: string, error: unknown): HtmlDriverError {
  return new HtmlDriverError("bad-value", summary, { "The database says": messageOf(error) });
}
