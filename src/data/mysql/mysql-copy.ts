import { isDeepStrictEqual } from "node:util";
import { HtmlDriverError, messageOf } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { didYouMean } from "../../common/suggest.js";
import { escapeRegExp } from "../../common/text.js";
import { databaseIn } from "../originals.js";
import { rebuild } from "../schema.js";
import { COPY_NAME, inTransaction, nameForCopyOf, noSuchDatabase, type Database, type Store } from "../store.js";
import { codeOf, Connection, quoteName } from "./connection.js";
import { OWN_MODE, schemaOf, type MysqlObject } from "./schema.js";
import { MysqlStates, restart } from "./states.js";
import { readActivity, TableWatch, type Activity, type TableLook } from "./table-watch.js";
import { MysqlTables } from "./tables.js";

/** A database has no comment in MySQL. So each copy has a second database beside it, with a table of this name. */
const MARK = "made_by_cucumber_htmldriver";
const MARK_ENDING = "_mark";
const DENIED = /ACCESS_DENIED|BINLOG_CREATE_ROUTINE/;

/** A copy of a MySQL or MariaDB database, without its events. */
export class MysqlCopy implements Store {
  readonly #original: string;
  readonly #name: string;
  #connection!: Connection;
  #states!: MysqlStates;
  #tables: Promise<MysqlTables> | undefined;
  #originalWatch!: TableWatch;
  #originalSeen!: { activity: Activity; look: TableLook };
  #isMade = false;

  constructor(
    private readonly url: string,
    private readonly lockMs: number,
  ) {
    this.#original = databaseIn(url);
    this.#name = nameForCopyOf(this.#original);
  }

  async copy(): Promise<string> {
    const connection = (this.#connection = await Connection.open(this.url, this.lockMs));
    // The lock lasts as long as the connection, and tells other runs that the copy is not abandoned. Reading at this level locks no row.
    await connection.run(`${OWN_MODE}, foreign_key_checks = 0, time_zone = '+00:00'; DO get_lock('${this.#name}', 0);
      SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED`);
    await this.#removeAbandoned();
    await this.#clone(await this.#readOriginal()).catch((error: unknown) => {
      throw DENIED.test(codeOf(error)) ? this.#denied(error) : error;
    });
    this.#states = new MysqlStates(connection, this.#name, this.#name + MARK_ENDING);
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

  async hasOriginalChanged(): Promise<boolean> {
    const [earlier, activity] = [this.#originalSeen, await readActivity(this.#connection)];
    if (isDeepStrictEqual(activity, earlier.activity)) return false;
    if (activity.structure !== earlier.activity.structure) this.#originalWatch.forgetColumns();
    this.#originalSeen = { activity, look: await this.#originalWatch.look() };
    return !isDeepStrictEqual(this.#originalSeen.look.hashes, earlier.look.hashes);
  }

  async databases(): Promise<Database[]> {
    return [await (this.#tables ??= MysqlTables.open(this.url, this.#name, this.lockMs))];
  }

  /** On a new connection, in case the server has been restarted. */
  async remove(): Promise<void> {
    if (!this.#isMade) return;
    const connection = await Connection.open(this.url, this.lockMs);
    const users = await connection.column(`SELECT id FROM information_schema.processlist WHERE db = '${this.#name}'`);
    // One of them may hold a lock. It may also have gone meanwhile.
    for (const id of users) await connection.run(`KILL ${id}`).catch(() => {});
    await drop(connection, this.#name);
    this.#isMade = false;
  }

  async #readOriginal(): Promise<MysqlObject[]> {
    const [connection, original] = [this.#connection, this.#original];
    await connection.run(`USE ${quoteName(original)}`).catch(async (error: unknown) => {
      if (codeOf(error) !== "ER_BAD_DB_ERROR") throw error;
      throw noSuchDatabase(original, didYouMean(original, await connection.column("SHOW DATABASES")));
    });
    const objects = await schemaOf(connection).list();
    this.#originalWatch = new TableWatch(connection, original, true);
    this.#originalSeen = { activity: await readActivity(connection), look: await this.#originalWatch.look() };
    return objects.map((object) => ({ ...object, create: this.#withoutOriginalsName(object, objects) }));
  }

  /** A trigger that writes to `shop.log` would write to the original, so it must write to `log`. */
  #withoutOriginalsName({ create }: MysqlObject, all: MysqlObject[]): string {
    const word = (name: string): string =>
      `(?:${escapeRegExp(quoteName(name))}|"${escapeRegExp(name)}"|${escapeRegExp(name)}(?![\\w$]))`;
    const names = all.map(({ name }) => word(name)).join("|");
    return create.replace(
      new RegExp(`('(?:[^'\\\\\\n]|\\\\.)*')|(?<![\\w$.\`])${word(this.#original)}\\s*\\.\\s*(?=${names})`, "g"),
      "$1",
    );
  }

  async #clone(objects: MysqlObject[]): Promise<void> {
    const connection = this.#connection;
    const [name, mark, original] = [this.#name, this.#name + MARK_ENDING, this.#original].map(quoteName);
    const [[charset, collation] = []] = await connection.run("SELECT @@character_set_database, @@collation_database");
    await connection.run(`CREATE DATABASE ${mark}`);
    this.#isMade = true;
    await connection.run(`CREATE TABLE ${mark}.${MARK} (id int); CREATE TEMPORARY TABLE ${mark}.trial (id int);
      LOCK TABLES ${mark}.${MARK} READ; UNLOCK TABLES; CREATE DATABASE ${name} CHARACTER SET ${charset} COLLATE ${collation}; USE ${name}`);
    await rebuild(schemaOf(connection), objects, async () => {
      const { hashes, nextIds } = this.#originalSeen.look;
      const copyRows = async (): Promise<void> => {
        for (const table of hashes.keys()) {
          const columns = await this.#originalWatch.columnsOf(table);
          await connection.run(
            `INSERT INTO ${quoteName(table)} (${columns}) SELECT ${columns} FROM ${original}.${quoteName(table)}`,
          );
        }
      };
      await inTransaction((sql) => connection.run(sql), copyRows);
      const copied = await new TableWatch(connection, this.#name).look();
      if (!isDeepStrictEqual(copied.hashes, hashes))
        throw new HtmlDriverError(
          "setting",
          `The database ${quote(this.#original)} is in use, and changed meanwhile. Stop what writes to it.`,
        );
      for (const [table, next] of nextIds)
        if (copied.nextIds.get(table) !== next)
          await connection.run(`ALTER TABLE ${quoteName(table)} AUTO_INCREMENT = ${next}`);
      for (const sequence of objects.filter(({ kind }) => kind === "SEQUENCE")) {
        const [next] = await connection.column(
          `SELECT next_not_cached_value FROM ${original}.${quoteName(sequence.name)}`,
        );
        await connection.run(restart(sequence.name, next!));
      }
    });
  }

  #denied(error: unknown): HtmlDriverError {
    const pattern = this.#name.replace(/[\da-f]+$/, "").replaceAll("_", "\\_");
    return new HtmlDriverError("setting", "The user must have all rights to the databases that hold the copies.", {
      Cause: messageOf(error),
      "To allow it": `GRANT ALL ON \`${pattern}%\`.* TO ${/'[^']*'@'[^']*'/.exec(messageOf(error))?.[0] ?? "the user"};`,
    });
  }

  /** After a run whose every process was killed. */
  async #removeAbandoned(): Promise<void> {
    const connection = this.#connection;
    const marks = await connection.column(`SHOW DATABASES LIKE '%htmldriver%${MARK_ENDING}'`);
    for (const name of marks.map((mark) => mark.slice(0, -MARK_ENDING.length)).filter((each) => COPY_NAME.test(each))) {
      const sql = `SELECT is_free_lock(${connection.literal(name)}), (SELECT count(*) FROM ${quoteName(name + MARK_ENDING)}.${MARK})`;
      // It fails without the mark, or if another worker is at it too.
      await connection
        .column(sql)
        .then(([isFree]) => (Number(isFree) ? drop(connection, name) : undefined))
        .catch(() => {});
    }
  }
}

async function drop(connection: Connection, name: string): Promise<void> {
  await connection.run(
    `DROP DATABASE IF EXISTS ${quoteName(name)}; DROP DATABASE IF EXISTS ${quoteName(name + MARK_ENDING)}`,
  );
}
