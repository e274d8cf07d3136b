import { createHash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { DATA_POLL_MS } from "../../common/timings.js";
import { rebuild, type SchemaObject } from "../schema.js";
import { heldTooLong, inTransaction } from "../store.js";
import { readTables, RELATIONS, stampQuery, TRIGGER, type Obstacle, type TableFacts } from "./catalogue.js";
import { describeConnections, type Connection } from "./connection.js";
import { schemaOf } from "./schema.js";

interface State {
  /** Shared by the states between which it did not change. */
  schema: { objects: SchemaObject[] };
  /** For each table, the number under which its rows are saved. */
  versions: Map<string, number>;
  /** The statements that set the sequences back. */
  sequences: string;
  /** Set where those statements change the catalogue. */
  restartsSequences: boolean;
}

const CHANNEL = "cucumber_htmldriver";
const SET_UP = `LISTEN ${CHANNEL}; SET check_function_bodies = off; SET jit = off;
  CREATE TEMPORARY TABLE htmldriver_rows (version int, place bigint, line text, PRIMARY KEY (version, place));
  CREATE FUNCTION pg_temp.htmldriver_note() RETURNS trigger LANGUAGE plpgsql
    AS $$BEGIN PERFORM pg_catalog.pg_notify('${CHANNEL}', TG_RELID::text); RETURN NULL; END$$`;
const WRITERS = "datname = current_database() AND backend_xid IS NOT NULL";

/** The saved states of a copy, and what has changed since the last of them. */
export class PostgresStates {
  readonly #states = new Map<number, State>();
  #current: State | undefined;
  #tables: TableFacts[] = [];
  /** The ids of the tables that others have written to. */
  readonly #written = new Set<string>();
  #stampQuery = "";
  #stamp: string | undefined;
  #versions = 0;
  #lastId = 0;
  /** Whether nobody else on the server has written since the schema was last seen to be as stamped. */
  #isAlone = false;

  static async begin(connection: Connection): Promise<PostgresStates> {
    await connection.run(SET_UP);
    const [ownId] = await connection.column("SELECT pg_backend_pid()");
    const skipsTriggers = await connection.run("SET session_replication_role = replica").then(Boolean, () => false);
    return new PostgresStates(connection, Number(ownId), skipsTriggers);
  }

  private constructor(
    private readonly connection: Connection,
    ownId: number,
    private readonly skipsTriggers: boolean,
  ) {
    connection.client.on(
      "notification",
      ({ processId, payload }) => processId === ownId || this.#written.add(payload!),
    );
  }

  async hasChanged(): Promise<boolean> {
    return (await this.#hasNewSchema()) || this.#written.size > 0;
  }

  async save(number: number): Promise<void> {
    const earlier = (await this.#hasNewSchema()) ? undefined : this.#current;
    // In a transaction of its own, so that each write is either in the saved rows or noted.
    if (!earlier) await this.#transaction(() => this.#watchTables());
    await this.#usingWritten(async (written) => {
      const tables = this.#tables.filter(({ name, hasRows }) => hasRows && (!earlier || written.has(name)));
      const versions = new Map(earlier?.versions);
      const inserts = tables.map(({ name }) => {
        versions.set(name, ++this.#versions);
        return `INSERT INTO pg_temp.htmldriver_rows SELECT ${this.#versions}, row_number() OVER (), ROW(t.*)::text FROM ONLY ${name} t`;
      });
      await this.connection.run(`${without(tables.flatMap(policyOf), inserts)}; ANALYZE pg_temp.htmldriver_rows`);
      const schema = earlier?.schema ?? { objects: await schemaOf(this.connection).list() };
      this.#current = { schema, versions, ...(await this.#readSequences()) };
      this.#states.set(number, this.#current);
      if (this.#current.restartsSequences) await this.connection.run(this.#current.sequences);
      await this.#noteSchema();
    }, "BEGIN ISOLATION LEVEL REPEATABLE READ");
  }

  async restore(number: number): Promise<void> {
    const state = this.#states.get(number)!;
    const needsSchema = (await this.#hasNewSchema()) || state.schema !== this.#current?.schema;
    await this.#usingWritten(async (written) => {
      if (needsSchema) return this.#rebuild(state);
      const differs = ({ name }: TableFacts): boolean =>
        written.has(name) || state.versions.get(name) !== this.#current!.versions.get(name);
      const hadObstacles = await this.#fill(this.#tables.filter(differs), state, state.sequences);
      if (hadObstacles || state.restartsSequences) await this.#noteSchema();
    });
    this.#current = state;
  }

  /** Waits for those who are writing, whose changes would otherwise come to light during the next scenario. */
  async #hasNewSchema(): Promise<boolean> {
    const { connection } = this;
    const deadline = Date.now() + connection.lockMs;
    let writers = await this.#readWriters();
    for (const earlier = writers; writers.some((id) => earlier.includes(id)); writers = await this.#readWriters()) {
      if (Date.now() > deadline)
        throw heldTooLong(connection.lockMs, await connection.column(describeConnections(WRITERS)));
      await setTimeout(DATA_POLL_MS);
    }
    if (this.#stamp === undefined) return true;
    if (this.#isAlone) return false;
    // It fails if it names a materialized view that has gone.
    if ((await this.#readStamp().catch(() => undefined)) !== this.#stamp) return true;
    this.#isAlone = !writers.length;
    return false;
  }

  /** The ids of others' open transactions. It sends a notification too, whose answer comes after all the earlier ones. */
  async #readWriters(): Promise<string[]> {
    const sql = `SELECT txid_current(), ARRAY(SELECT backend_xid::text FROM pg_stat_get_activity(NULL)
      WHERE backend_xid IS NOT NULL AND usesysid IS NOT NULL AND pid <> pg_backend_pid()
      AND datid = (SELECT oid FROM pg_database WHERE datname = current_database())), pg_notify('${CHANNEL}', '')`;
    return (await this.#runCounted<[string, string[]]>(sql))[1];
  }

  /** The first value of the query is the id of its transaction. A gap in those is another's write. */
  async #runCounted<Row extends [string, ...unknown[]]>(sql: string): Promise<Row> {
    const row = (await this.connection.run<Row>(sql))[0]!;
    this.#isAlone &&= Number(row[0]) === this.#lastId + 1;
    this.#lastId = Number(row[0]);
    return row;
  }

  /** `work` gets the names of the tables that were written to. */
  async #usingWritten(work: (written: Set<string>) => Promise<void>, begin?: string): Promise<void> {
    const ids = new Set(this.#written);
    this.#written.clear();
    const names = new Set(this.#tables.flatMap(({ oid, family }) => (ids.has(oid) ? family : [])));
    await this.#transaction(() => work(names), begin);
  }

  /** After a failure nothing is known, so the next restore does everything. */
  async #transaction(work: () => Promise<void>, begin = "BEGIN"): Promise<void> {
    const run = (sql: string): Promise<unknown> =>
      sql === begin ? this.#runCounted(`${sql}; SELECT txid_current()`) : this.connection.run(sql);
    await inTransaction(run, work, begin).catch((error: unknown) => {
      this.#stamp = undefined;
      throw error;
    });
  }

  /** Also the rows of every table, since a change of the schema can change rows without a trigger. */
  async #rebuild(state: State): Promise<void> {
    const { connection } = this;
    state.schema.objects = await rebuild(schemaOf(connection), state.schema.objects, async () => {
      this.#tables = await readTables(connection, this.skipsTriggers);
      await this.#fill(this.#tables, state);
    });
    const views = `SELECT 'REFRESH MATERIALIZED VIEW ' || name FROM ${RELATIONS}
      WHERE relkind = 'm' AND relispopulated AND pg_has_role(relowner, 'USAGE') ORDER BY c.oid`;
    await connection.run([...(await connection.column(views)), state.sequences].join(";"));
    await this.#watchTables();
    await this.#noteSchema();
  }

  /** Resolves with whether it had to change the schema meanwhile. */
  async #fill(all: TableFacts[], { versions }: State, ...after: string[]): Promise<boolean> {
    const tables = all.filter(({ name }) => versions.has(name));
    const inserts = tables.map(({ name, columns }) => {
      const saved = `SELECT line::${name} AS r FROM pg_temp.htmldriver_rows WHERE version = ${versions.get(name)} ORDER BY place OFFSET 0`;
      const into = columns.length ? `${name} (${columns.join()})` : name;
      return `INSERT INTO ${into} OVERRIDING SYSTEM VALUE SELECT ${columns.map((each) => `(r).${each}`).join()} FROM (${saved}) saved`;
    });
    const obstacles = tables.flatMap((table) => [...policyOf(table), ...table.obstacles]);
    const statements = [
      "SET CONSTRAINTS ALL IMMEDIATE",
      ...tables.map(({ name }) => `DELETE FROM ONLY ${name}`),
      ...inserts,
    ];
    await this.connection.run([without(obstacles, statements), ...after].join(";"));
    return obstacles.length > 0;
  }

  async #watchTables(): Promise<void> {
    const { connection } = this;
    this.#tables = await readTables(connection, this.skipsTriggers);
    const watched = await connection.column(
      `SELECT tgrelid::text FROM pg_trigger WHERE tgname = '${TRIGGER}' AND tgenabled = 'A'`,
    );
    const statements = this.#tables.flatMap(({ oid, name }) =>
      watched.includes(oid)
        ? []
        : `DROP TRIGGER IF EXISTS ${TRIGGER} ON ${name};
          CREATE TRIGGER ${TRIGGER} AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ${name} EXECUTE FUNCTION pg_temp.htmldriver_note();
          ALTER TABLE ONLY ${name} ENABLE ALWAYS TRIGGER ${TRIGGER}`,
    );
    await connection.run(statements.join(";"));
    this.#stampQuery = await stampQuery(connection);
  }

  /** A sequence moves even if its write is rolled back, so all are set each time. Only a restart empties the app's caches of one. */
  async #readSequences(): Promise<Pick<State, "sequences" | "restartsSequences">> {
    const { connection } = this;
    const all = await connection.run<[string, string, boolean]>(`SELECT name, quote_literal(name), seqcache > 1
      FROM ${RELATIONS} JOIN pg_sequence ON seqrelid = c.oid WHERE pg_has_role(relowner, 'USAGE')`);
    if (!all.length) return { sequences: "", restartsSequences: false };
    const rows = all.map(
      ([name, literal]) => `(SELECT format('(%L,%s,%L)', ${literal}, last_value, is_called) FROM ${name})`,
    );
    const [values] = await connection.column(`SELECT array_to_string(ARRAY[${rows.join()}], ',')`);
    const restarts = all.flatMap(([name, , isCached]) => (isCached ? `ALTER SEQUENCE ${name} RESTART;` : []));
    const set = `SELECT count(setval(name::regclass, value, called::boolean)) FROM (VALUES ${values}) v (name, value, called)`;
    return { sequences: restarts.join("") + set, restartsSequences: restarts.length > 0 };
  }

  async #noteSchema(): Promise<void> {
    this.#stamp = await this.#readStamp();
  }

  /** Prepared, as planning it takes longer than running it. */
  async #readStamp(): Promise<string> {
    const name = createHash("sha1").update(this.#stampQuery).digest("hex");
    const { rows } = await this.connection.client.query<[string]>({ name, text: this.#stampQuery, rowMode: "array" });
    return rows[0]![0];
  }
}

function policyOf({ name, hidesRows }: TableFacts): Obstacle[] {
  const alter = (how: string): string => `ALTER TABLE ${name} ${how} ROW LEVEL SECURITY`;
  return hidesRows ? [[alter("NO FORCE"), alter("FORCE")]] : [];
}

/** Two tables can have the same obstacle. */
function without(obstacles: Obstacle[], statements: string[]): string {
  const distinct = new Map(obstacles);
  return [...distinct.keys(), ...statements, ...distinct.values()].join(";");
}
