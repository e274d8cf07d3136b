import { isDeepStrictEqual } from "node:util";
import { lacking, rebuild } from "../schema.js";
import { inTransaction } from "../store.js";
import { quoteName, type Connection } from "./connection.js";
import { schemaOf, type MysqlObject } from "./schema.js";
import { readActivity, TableWatch, type Activity, type TableLook } from "./table-watch.js";

interface State extends TableLook {
  schema: MysqlObject[];
  /** For each of MariaDB's sequences, its next value. */
  sequences: Map<string, string>;
}

/** The saved states of a copy, which is the connection's current database. */
export class MysqlStates {
  readonly #states = new Map<number, State>();
  /** The temporary tables that hold saved rows, by a table's definition and the hash of its rows. */
  readonly #saved = new Map<string, string>();
  readonly #watch: TableWatch;
  #current: State | undefined;
  /** How the copy stood when it was last read, and the server's activity just before. Absent after a failure. */
  #known: { state: State; activity: Activity } | undefined;

  /** `workspace` is the database in which the temporary tables are made. */
  constructor(
    private readonly connection: Connection,
    database: string,
    private readonly workspace: string,
  ) {
    this.#watch = new TableWatch(connection, database);
  }

  async hasChanged(): Promise<boolean> {
    const { schema, hashes } = await this.#read();
    return !isDeepStrictEqual([schema, hashes], [this.#current?.schema, this.#current?.hashes]);
  }

  async save(number: number): Promise<void> {
    const { connection } = this;
    const state = { ...(await this.#read()) };
    for (const table of state.hashes.keys()) {
      if (this.#saved.has(keyOf(state, table))) continue;
      const name = `${quoteName(this.workspace)}.saved_${this.#saved.size}`;
      const rows = `SELECT ${await this.#watch.columnsOf(table)} FROM ${quoteName(table)}`;
      await connection.run(`DROP TEMPORARY TABLE IF EXISTS ${name}; CREATE TEMPORARY TABLE ${name} ${rows}`);
      this.#saved.set(keyOf(state, table), name);
    }
    // What is left of a sequence's cache cannot be read, so its next value is taken and given back.
    state.sequences = await this.#readSequences(state.schema, (name) => `SELECT nextval(${name})`);
    for (const [name, next] of state.sequences) await connection.run(restart(name, next));
    this.#states.set(number, (this.#current = state));
  }

  async restore(number: number): Promise<void> {
    const state = this.#states.get(number)!;
    const now = await this.#read();
    const { activity } = this.#known!;
    this.#known = undefined;
    const stale = new Set(
      [...state.hashes.keys()].filter((table) => now.hashes.get(table) !== state.hashes.get(table)),
    );
    if (lacking(now.schema, state.schema).length || lacking(state.schema, now.schema).length) {
      this.#watch.forgetColumns();
      await rebuild(schemaOf(this.connection), state.schema, async (made) => {
        for (const { kind, name } of made) if (kind === "TABLE") stale.add(name);
        await this.#fill(stale, state, await schemaOf(this.connection).list());
      });
      await this.#setCounters(state, await this.#watch.look());
    } else {
      await this.#fill(stale, state, state.schema);
      await this.#setCounters(state, now);
    }
    this.#current = state;
    this.#known = { state, activity };
  }

  /** Where no other connection has written anything, nothing needs to be looked at. */
  async #read(): Promise<State> {
    const { connection } = this;
    const [known, activity] = [this.#known, await readActivity(connection)];
    if (known && isDeepStrictEqual(activity, known.activity)) return known.state;
    const keepsSchema = known?.activity.structure === activity.structure;
    const schema = keepsSchema ? known.state.schema : await schemaOf(connection).list();
    if (!isDeepStrictEqual(schema, known?.state.schema)) this.#watch.forgetColumns();
    await this.#waitForWriters(schema);
    const state = { schema, sequences: new Map(), ...(await this.#watch.look()) };
    this.#known = { state, activity };
    return state;
  }

  /** Their changes would otherwise come to light during the next scenario. */
  async #waitForWriters(schema: MysqlObject[]): Promise<void> {
    const locks = schema.flatMap(({ kind, name }) => (kind === "TABLE" ? `${quoteName(name)} READ` : []));
    if (!locks.length) return;
    const release = (): Promise<unknown> => this.connection.run("UNLOCK TABLES; SET autocommit = 1");
    await this.connection.run(`SET autocommit = 0; LOCK TABLES ${locks.join()}`).finally(release);
  }

  /** A trigger cannot be turned off, so it is dropped meanwhile. */
  async #fill(tables: Set<string>, state: State, schema: MysqlObject[]): Promise<void> {
    if (!tables.size) return;
    const { connection } = this;
    const triggers = schema.filter(({ table }) => table !== undefined && tables.has(table));
    const statements: string[] = [];
    for (const table of tables) {
      const [name, columns] = [quoteName(table), await this.#watch.columnsOf(table)];
      statements.push(
        `DELETE FROM ${name}; INSERT INTO ${name} (${columns}) SELECT ${columns} FROM ${this.#saved.get(keyOf(state, table))}`,
      );
      this.#watch.forgetRows(table);
    }
    for (const { drop } of triggers) await connection.run(drop);
    await inTransaction(
      (sql) => connection.run(sql),
      () => connection.run(statements.join(";")),
    );
    for (const { create } of triggers) await schemaOf(connection).run(create);
  }

  /** They move even if a write is rolled back. */
  async #setCounters(state: State, now: TableLook): Promise<void> {
    const { connection } = this;
    for (const [table, next] of state.nextIds)
      if (now.nextIds.get(table) !== next)
        await connection.run(`ALTER TABLE ${quoteName(table)} AUTO_INCREMENT = ${next}`);
    const values = await this.#readSequences(state.schema, (name) => `SELECT next_not_cached_value FROM ${name}`);
    for (const [name, next] of state.sequences)
      if (values.get(name) !== next) await connection.run(restart(name, next));
  }

  async #readSequences(schema: MysqlObject[], query: (name: string) => string): Promise<Map<string, string>> {
    const values = new Map<string, string>();
    for (const { kind, name } of schema)
      if (kind === "SEQUENCE") values.set(name, String((await this.connection.column(query(quoteName(name))))[0]));
    return values;
  }
}

export function restart(sequence: string, next: string): string {
  return `ALTER SEQUENCE ${quoteName(sequence)} RESTART WITH ${next}`;
}

function keyOf({ schema, hashes }: State, table: string): string {
  return `${schema.find(({ kind, name }) => kind === "TABLE" && name === table)!.create} ${hashes.get(table)}`;
}
