import { inTransaction, type Column, type Database, type Table, type Value } from "../store.js";
import { RELATIONS } from "./catalogue.js";
import { quoteName, type Connection } from "./connection.js";

/** They have no "=", or one that ignores a difference. */
const COMPARED_AS_TEXT = /^(xml|point|polygon|box|circle|citext)$/;

export class PostgresTables implements Database {
  constructor(private readonly connection: Connection) {}

  async tables(): Promise<Table[]> {
    const sql = `SELECT c.oid::text, name, relname, nspname, pg_table_is_visible(c.oid) OR NOT bool_or(pg_table_is_visible(c.oid)) OVER (PARTITION BY relname)
      FROM ${RELATIONS} WHERE relkind IN ('r', 'p', 'v', 'm') ORDER BY relname`;
    const columns = `SELECT attname, atttypid::regtype::text FROM pg_attribute
      WHERE attrelid = $1 AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;
    const rows = await this.connection.run<[string, string, string, string, boolean]>(sql);
    return rows.map(([oid, sql, name, schema, needsNoSchema]) => ({
      names: [...(needsNoSchema ? [name] : []), `${schema}.${name}`],
      sql,
      columns: async () =>
        (await this.connection.run<[string, string]>(columns, [oid])).map(([name, type]) => ({ name, type })),
    }));
  }

  query(sql: string, values: Value[] = []): Promise<unknown[][]> {
    let count = 0;
    return this.connection.run(
      sql.replace(/"[^"]*"|\?/g, (part) => (part === "?" ? `$${++count}` : part)),
      values,
    );
  }

  quoteName(name: string): string {
    return quoteName(name);
  }

  asText({ name }: Column): string {
    return `${quoteName(name)}::text`;
  }

  equals(column: Column): string {
    if (column.type === "json") return `${quoteName(column.name)}::jsonb = ?`;
    return `${COMPARED_AS_TEXT.test(column.type) ? this.asText(column) : quoteName(column.name)} = ?`;
  }

  insert(table: Table, columns: Column[], rows: Value[][]): Promise<void> {
    const names = columns.map(({ name }) => quoteName(name));
    const sql = `INSERT INTO ${table.sql} (${names.join()}) OVERRIDING SYSTEM VALUE VALUES (${names.map(() => "?").join()})`;
    const insertAll = async (): Promise<void> => {
      for (const row of rows) await this.query(sql, row);
      for (const column of columns) await this.#passGivenIds(table, column);
    };
    return inTransaction((each) => this.connection.run(each), insertAll);
  }

  /** As MySQL and SQLite do by themselves. Otherwise the app's next row would get an id that the step has used. */
  async #passGivenIds(table: Table, { name }: Column): Promise<void> {
    const [sequence] = await this.connection.column("SELECT pg_get_serial_sequence($1, $2)", [table.sql, name]);
    if (!sequence) return;
    const sql = `SELECT setval($1, highest) FROM (SELECT max(${quoteName(name)}) AS highest FROM ${table.sql}) t, ${sequence} s
      WHERE highest >= s.last_value`;
    await this.connection.run(sql, [sequence]);
  }
}
