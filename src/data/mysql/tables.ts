import { inTransaction, type Column, type Database, type Table, type Value } from "../store.js";
import { Connection, quoteName } from "./connection.js";

const HOLDS_TEXT = /char|text|enum|set|float/;

export class MysqlTables implements Database {
  static async open(url: string, database: string, lockMs: number): Promise<MysqlTables> {
    const connection = await Connection.open(url, lockMs);
    await connection.run(`USE ${quoteName(database)}; SET sql_mode = 'STRICT_ALL_TABLES', sql_notes = 0`);
    return new MysqlTables(connection);
  }

  private constructor(private readonly connection: Connection) {}

  async tables(): Promise<Table[]> {
    const columns = `SELECT column_name, CAST(data_type AS CHAR) FROM information_schema.columns
      WHERE table_schema = database() AND table_name = ? ORDER BY ordinal_position`;
    return (await this.connection.column("SHOW TABLES")).map((table) => ({
      names: [table],
      sql: quoteName(table),
      columns: async () =>
        ((await this.query(columns, [table])) as [string, string][]).map(([name, type]) => ({ name, type })),
    }));
  }

  /** MySQL takes "abc" for the number 0 with only a warning, so a warning is a failure here. */
  async query(sql: string, values: Value[] = []): Promise<unknown[][]> {
    const [rows] = await this.connection.client.execute({ sql, rowsAsArray: true }, values);
    const [warning] = await this.connection.run("SHOW WARNINGS");
    if (warning && !/invalid utf8/i.test(warning[2]!)) throw new Error(warning[2]);
    return rows as unknown as unknown[][];
  }

  quoteName(name: string): string {
    return quoteName(name);
  }

  asText({ name, type }: Column): string {
    return `CAST(${quoteName(name)}${type === "bit" ? " + 0" : ""} AS CHAR)`;
  }

  equals(column: Column): string {
    if (column.type === "json") return `${quoteName(column.name)} = CAST(? AS JSON)`;
    return HOLDS_TEXT.test(column.type)
      ? `CAST(${this.asText(column)} AS BINARY) = CAST(? AS BINARY)`
      : `${quoteName(column.name)} = ${parameterFor(column)}`;
  }

  insert(table: Table, columns: Column[], rows: Value[][]): Promise<void> {
    const sql = `INSERT INTO ${table.sql} (${columns.map(({ name }) => quoteName(name)).join()}) VALUES (${columns.map(parameterFor).join()})`;
    const insertAll = async (): Promise<void> => {
      for (const row of rows) await this.query(sql, row);
    };
    return inTransaction((each) => this.connection.run(each), insertAll);
  }
}

/** A text is compared with a number as a float, in which two long ids can be equal. */
function parameterFor({ type }: Column): string {
  if (type === "bit") return "CAST(? AS UNSIGNED)";
  return /^(bigint|decimal)$/.test(type) ? "CAST(? AS DECIMAL(65, 30))" : "?";
}
