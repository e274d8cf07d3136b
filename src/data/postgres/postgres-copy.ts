import { setTimeout } from "node:timers/promises";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { didYouMean } from "../../common/suggest.js";
import { DATA_POLL_MS } from "../../common/timings.js";
import { databaseIn } from "../originals.js";
import { COPY_NAME, nameForCopyOf, noSuchDatabase, type Database, type Store } from "../store.js";
import { assertOwnsTables, hashOfRows } from "./catalogue.js";
import { APPLICATION, Connection, describeConnections, quoteName } from "./connection.js";
import { PostgresStates } from "./states.js";
import { PostgresTables } from "./tables.js";

const MARK = "A temporary copy, made by cucumber-htmldriver.";
const DROP_TRIES = 20;

/** A clone of a PostgreSQL database. Nothing stays connected to the original, as no other worker could then clone it. */
export class PostgresCopy implements Store {
  readonly #original: string;
  readonly #name: string;
  /** To the server, outside the original and the copy. */
  #server!: Connection;
  #states!: PostgresStates;
  #tables: Promise<PostgresTables> | undefined;
  #isMade = false;
  #originalWrites = "";
  #originalHash = "";

  constructor(
    private readonly url: string,
    private readonly lockMs: number,
  ) {
    this.#original = databaseIn(url);
    this.#name = nameForCopyOf(this.#original);
  }

  async copy(): Promise<string> {
    this.#server = await this.#connectToServer();
    await this.#removeAbandoned();
    this.#originalWrites = (await this.#useOfOriginal()).writes;
    await this.#clone();
    const connection = await this.#connect(this.#name);
    // Only now, as a marked copy that nothing is connected to is taken for an abandoned one.
    await connection.run(`COMMENT ON DATABASE ${quoteName(this.#name)} IS '${MARK}'`);
    await this.#copySettings(connection);
    await assertOwnsTables(connection);
    this.#originalHash = await hashOfRows(connection);
    this.#states = await PostgresStates.begin(connection);
    return this.#name;
  }

  save(state: number): Promise<void> {
    return this.#states.save(state);
  }

  restore(state: number): Promise<void> {
    return this.#states.restore(state);
  }

  hasChanged(): Promise<boolean> {
    return this.#states.hasChanged();
  }

  /** The server's statistics lag for a connection that is open, and also count its own housekeeping. */
  async hasOriginalChanged(): Promise<boolean> {
    const { writes, isInUse } = await this.#useOfOriginal();
    if (writes === this.#originalWrites && !isInUse) return false;
    const [earlier, original] = [this.#originalHash, await this.#connect(this.#original)];
    this.#originalHash = await hashOfRows(original).finally(() => original.close());
    this.#originalWrites = writes;
    return this.#originalHash !== earlier;
  }

  async databases(): Promise<Database[]> {
    return [await (this.#tables ??= this.#connect(this.#name).then((connection) => new PostgresTables(connection)))];
  }

  /** On a new connection, in case the server has been restarted. An app may connect again as soon as it is cut off. */
  async remove(): Promise<void> {
    if (!this.#isMade) return;
    const server = await this.#connectToServer();
    const name = quoteName(this.#name);
    await server.run(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
    const others = "FROM pg_stat_activity WHERE datname = $1 AND usename IS NOT NULL";
    for (let tries = 0; tries < DROP_TRIES; tries++, await setTimeout(DATA_POLL_MS))
      if (!(await server.run(`SELECT pg_terminate_backend(pid) ${others}`, [this.#name])).length) break;
    await server.run(`DROP DATABASE ${name}`);
    this.#isMade = false;
  }

  #connect(database: string): Promise<Connection> {
    return Connection.open(this.url, database, this.lockMs);
  }

  #connectToServer(): Promise<Connection> {
    const [usual, other] = ["postgres", "template1"].filter((name) => name !== this.#original);
    return this.#connect(usual!).catch((error: NodeJS.ErrnoException) => {
      if (other && /^(3D000|42501|28000)$/.test(error.code ?? "")) return this.#connect(other);
      throw error;
    });
  }

  async #clone(): Promise<void> {
    const [server, original] = [this.#server, this.#original];
    try {
      await server.run(`CREATE DATABASE ${quoteName(this.#name)} TEMPLATE ${quoteName(original)}`);
      this.#isMade = true;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "3D000")
        throw noSuchDatabase(original, didYouMean(original, await server.column("SELECT datname FROM pg_database")));
      if (code === "55006") {
        const summary = `The database ${quote(original)} is in use, and PostgreSQL copies only one that is not.`;
        const lines = await server.column(describeConnections("datname = $1"), [original]);
        throw new HtmlDriverError("setting", `${summary} Stop what is connected to it.`, { Connected: { lines } });
      }
      if (code !== "42501") throw error;
      const user = (await server.column("SELECT current_user"))[0]!;
      throw new HtmlDriverError(
        "setting",
        `The user ${quote(user)} must have the right CREATEDB, and own ${quote(original)}.`,
        {
          "To allow it": {
            lines: [
              `ALTER ROLE ${quoteName(user)} CREATEDB;`,
              `ALTER DATABASE ${quoteName(original)} OWNER TO ${quoteName(user)};`,
            ],
          },
        },
      );
    }
  }

  /** Such as a `search_path` that was set for the database, which a clone does not get. */
  async #copySettings(connection: Connection): Promise<void> {
    const sql = `SELECT unnest(setconfig) FROM pg_db_role_setting JOIN pg_database d ON d.oid = setdatabase
      WHERE datname = $1 AND (setrole = 0 OR pg_get_userbyid(setrole) = current_user) ORDER BY setrole`;
    const settings = await connection.column(sql, [this.#original]);
    if (!settings.length) return;
    const spare = await this.#connect(this.#name);
    for (const [name = "", value] of settings.map((setting) => setting.split(/=(.*)/s))) {
      const set = (on: Connection, isLocal: boolean): Promise<unknown> =>
        on.run("SELECT set_config($1, $2, $3)", [name, value, isLocal]);
      await spare.run("BEGIN");
      await set(spare, true);
      await spare.run(
        `ALTER DATABASE ${quoteName(this.#name)} SET ${name.split(".").map(quoteName).join(".")} FROM CURRENT; COMMIT`,
      );
      if (name === "search_path") await set(connection, false);
    }
    await spare.close();
  }

  async #useOfOriginal(): Promise<{ writes: string; isInUse: boolean }> {
    const sql = `SELECT concat_ws(' ', pg_stat_get_db_tuples_inserted(oid), pg_stat_get_db_tuples_updated(oid), pg_stat_get_db_tuples_deleted(oid)),
      EXISTS (SELECT FROM pg_stat_get_activity(NULL) a WHERE a.datid = d.oid AND usesysid IS NOT NULL AND application_name <> '${APPLICATION}')
      FROM pg_database d WHERE datname = $1`;
    const [[writes, isInUse] = ["", false]] = await this.#server.run<[string, boolean]>(sql, [this.#original]);
    return { writes, isInUse };
  }

  /** After a run whose every process was killed. */
  async #removeAbandoned(): Promise<void> {
    const sql = `SELECT datname FROM pg_database d WHERE shobj_description(oid, 'pg_database') = $1
      AND pg_get_userbyid(datdba) = current_user AND NOT EXISTS (SELECT FROM pg_stat_activity WHERE datid = d.oid)`;
    for (const name of await this.#server.column(sql, [MARK])) {
      // Another worker may be at it too.
      if (COPY_NAME.test(name)) await this.#server.run(`DROP DATABASE IF EXISTS ${quoteName(name)}`).catch(() => {});
    }
  }
}
