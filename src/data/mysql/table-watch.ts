import { groupBy } from "../../common/collections.js";
import { quoteName, type Connection } from "./connection.js";

interface Seen {
  times: string;
  /** Whether another write could leave those times as they are. */
  isInDoubt: boolean;
}

export interface TableLook {
  /** For each table, a hash of its rows. */
  hashes: Map<string, string>;
  /** For each table that has one, its next AUTO_INCREMENT. */
  nextIds: Map<string, string>;
}

/** How often other connections have written, in any database of the server. */
export interface Activity {
  rows: number;
  structure: number;
}

const COUNTERS = `STATUS WHERE Variable_name IN ('Handler_write', 'Handler_update', 'Handler_delete', 'Com_truncate', 'Com_rename_table',
  'Com_create_table', 'Com_alter_table', 'Com_drop_table', 'Com_create_index', 'Com_drop_index', 'Com_create_view', 'Com_drop_view',
  'Com_create_trigger', 'Com_drop_trigger', 'Com_create_procedure', 'Com_alter_procedure', 'Com_drop_procedure', 'Com_create_function',
  'Com_alter_function', 'Com_drop_function', 'Com_create_sequence', 'Com_alter_sequence', 'Com_drop_sequence')`;

export async function readActivity(connection: Connection): Promise<Activity> {
  const both = await connection.run<string[][]>(`SHOW GLOBAL ${COUNTERS}; SHOW SESSION ${COUNTERS}`);
  const sum = (start: string): number =>
    both
      .map((rows) => rows.reduce((total, [name, value]) => total + (name!.startsWith(start) ? Number(value) : 0), 0))
      .reduce((all, own) => all - own);
  return { rows: sum("Handler"), structure: sum("Com") };
}

/** Tells what the tables of one database hold, and reads only those whose times say that they may have changed. */
export class TableWatch {
  readonly #seen = new Map<string, Seen>();
  readonly #hashes = new Map<string, string>();
  #columns: Map<string, [table: string, name: string, type: string, extra: string][]> | undefined;

  /** A table of an original has no time of change until it is first written to, and is not read again before that. */
  constructor(
    private readonly connection: Connection,
    private readonly database: string,
    private readonly isOriginal = false,
  ) {}

  /** After tables may have been made, dropped or altered. */
  forgetColumns(): void {
    this.#columns = undefined;
  }

  /** After writing to a table. */
  forgetRows(table: string): void {
    this.#seen.delete(table);
  }

  /** Those that can be written to, quoted. */
  async columnsOf(table: string): Promise<string> {
    const own = (await this.#readColumns())
      .get(table)!
      .filter(([, , , extra]) => !/(virtual|stored|persistent) generated/i.test(extra));
    return own.map(([, name]) => quoteName(name)).join();
  }

  async look(): Promise<TableLook> {
    const { connection, database } = this;
    // Only InnoDB's times can be relied on, and it forgets those of a table that leaves its cache.
    const rows = await connection.run<[string, string | null, string, string]>(`
      SELECT table_name, auto_increment, concat_ws(' ', create_time, update_time),
        engine <> 'InnoDB' OR coalesce(greatest(create_time, update_time) >= now() - INTERVAL 1 SECOND, ${!this.isOriginal})
      FROM information_schema.tables WHERE table_schema = ${connection.literal(database)} AND table_type IN ('BASE TABLE', 'SYSTEM VERSIONED')`);
    const doubtful = rows.filter(
      ([name, , times]) => this.#seen.get(name)?.times !== times || this.#seen.get(name)!.isInDoubt,
    );
    await this.#hash(doubtful.map(([name]) => name));
    for (const [name, , times, isInDoubt] of rows) this.#seen.set(name, { times, isInDoubt: Number(isInDoubt) !== 0 });
    return {
      hashes: new Map(rows.map(([name]) => [name, this.#hashes.get(name)!])),
      nextIds: new Map(rows.flatMap(([name, next]) => (next === null ? [] : [[name, String(next)]]))),
    };
  }

  /** Not CHECKSUM TABLE, which takes some different tables for equal, and not md5, which MySQL 9 lacks. */
  async #hash(tables: string[]): Promise<void> {
    if (!tables.length) return;
    const columns = await this.#readColumns();
    const queries = tables.map((table) => {
      const cells = columns.get(table)!.map(([, name, type]) => {
        const bytes = `CAST(${quoteName(name)}${type === "float" ? " + 0e0" : ""} AS BINARY)`;
        return `coalesce(${/blob|text|json/.test(type) ? `sha2(${bytes}, 256)` : `hex(${bytes})`}, '-')`;
      });
      const hash = `CAST(conv(left(sha2(concat_ws(',', ${cells.join()}), 256), 15), 16, 10) AS UNSIGNED)`;
      return `SELECT concat_ws(':', count(*), sum(${hash})) FROM ${quoteName(this.database)}.${quoteName(table)}`;
    });
    const hashes = await this.connection.column(queries.join(" UNION ALL "));
    for (const [at, table] of tables.entries()) this.#hashes.set(table, String(hashes[at]));
  }

  async #readColumns(): Promise<Map<string, [string, string, string, string][]>> {
    const sql = `SELECT table_name, column_name, CAST(data_type AS CHAR), extra FROM information_schema.columns
      WHERE table_schema = ${this.connection.literal(this.database)} ORDER BY ordinal_position`;
    return (this.#columns ??= groupBy(
      await this.connection.run<[string, string, string, string]>(sql),
      ([table]) => table,
    ));
  }
}
