// SQLite's own backup writes into a database that the app has open, which replacing its file would corrupt.
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { DATA_POLL_MS } from "../../common/timings.js";
import { heldTooLong, inTransaction, loadDriver } from "../store.js";
import type { Column, Database, Table, Value } from "../store.js";

export const JOURNAL = /-(wal|shm|journal)$/;
const HEADER = "SQLite format 3\0";
const ALL_PAGES = 2 ** 31 - 1;

/** What node:sqlite and better-sqlite3 have in common. */
interface Connection {
  exec(sql: string): unknown;
  prepare(sql: string): { all(...values: Value[]): object[]; run(...values: Value[]): unknown };
  close(): unknown;
}

interface Driver {
  open(file: string): Connection;
  backUp(from: Connection, to: string): Promise<unknown>;
}

type BetterConnection = Connection & { backup(to: string, options: object): Promise<unknown> };

export function sqliteDriver(): Driver {
  const own = process.getBuiltinModule("node:sqlite") as
    | {
        DatabaseSync: new (file: string) => Connection;
        backup?: (from: Connection, to: string, options: object) => Promise<unknown>;
      }
    | undefined;
  if (own?.backup)
    return {
      open: (file) => new own.DatabaseSync(file),
      backUp: (from, to) => own.backup!(from, to, { rate: ALL_PAGES }),
    };
  const Better = loadDriver<new (file: string) => BetterConnection>("better-sqlite3", "SQLite on this version of Node");
  return {
    open: (file) => new Better(file),
    backUp: (from, to) => (from as BetterConnection).backup(to, { progress: () => ALL_PAGES }),
  };
}

/** Closing any handle on a file drops this process's locks on it. So a file that is open here is known without a look. */
const openFiles = new Set<bigint>();

export function isSqlite(file: string): boolean {
  const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size < HEADER.length) return false;
  if (openFiles.has(stats.ino)) return true;
  const [handle, start] = [fs.openSync(file, "r"), Buffer.alloc(HEADER.length)];
  fs.readSync(handle, start);
  fs.closeSync(handle);
  return start.toString("latin1") === HEADER;
}

export class SqliteFile implements Database {
  readonly #driver = sqliteDriver();
  readonly #connection: Connection;
  readonly #inode: bigint;
  /** Its `data_version` at the last save or restore. That moves with the commits of other connections only. */
  #version: unknown;

  constructor(
    private readonly file: string,
    private readonly lockMs: number,
  ) {
    this.#connection = this.#driver.open(file);
    this.#connection.exec(`PRAGMA busy_timeout = ${lockMs}`);
    this.#inode = fs.statSync(file, { bigint: true }).ino;
    openFiles.add(this.#inode);
  }

  get isReplaced(): boolean {
    return fs.statSync(this.file, { bigint: true }).ino !== this.#inode;
  }

  hasChanged(): boolean {
    this.#waitFor("IMMEDIATE");
    return this.#dataVersion() !== this.#version;
  }

  noteAsSaved(): void {
    this.#version = this.#dataVersion();
  }

  async saveAs(saved: string): Promise<void> {
    this.#waitFor("IMMEDIATE");
    this.noteAsSaved();
    await this.#retry(this.#connection, saved, () => fs.existsSync(saved) && fs.statSync(saved).size > 0);
  }

  async restoreFrom(saved: string): Promise<void> {
    const source = this.#driver.open(saved);
    try {
      this.#waitFor("EXCLUSIVE");
      const before = this.#dataVersion();
      await this.#retry(source, this.file, () => this.#dataVersion() !== before);
      this.noteAsSaved();
    } finally {
      source.close();
    }
  }

  close(): void {
    openFiles.delete(this.#inode);
    this.#connection.close();
  }

  async tables(): Promise<Table[]> {
    const sql =
      "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY 1";
    return ((await this.query(sql)) as [string][]).map(([name]) => ({
      names: [name, `${path.basename(this.file)}/${name}`],
      sql: this.quoteName(name),
      columns: async () => {
        const rows = await this.query("SELECT name, lower(type) FROM pragma_table_xinfo(?)", [name]);
        return (rows as [string, string][]).map(([name, type]) => ({ name, type: type.replace(/\(.*/, "") }));
      },
    }));
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- so that a failure is a rejection
  async query(sql: string, values: Value[] = []): Promise<unknown[][]> {
    const rows = this.#connection.prepare(sql).all(...values);
    return rows.map((row): unknown[] => Object.values(row));
  }

  quoteName(name: string): string {
    return `"${name.replaceAll('"', '""')}"`;
  }

  asText({ name }: Column): string {
    return `CAST(${this.quoteName(name)} AS TEXT)`;
  }

  /** A column without a type does not take a text for the number that it spells. */
  equals(column: Column): string {
    return `${/^(|blob|any)$/.test(column.type) ? this.asText(column) : this.quoteName(column.name)} = ? COLLATE BINARY`;
  }

  async insert(table: Table, columns: Column[], rows: Value[][]): Promise<void> {
    const names = columns.map(({ name }) => this.quoteName(name));
    const insert = this.#connection.prepare(
      `INSERT INTO ${table.sql} (${names.join()}) VALUES (${names.map(() => "?").join()})`,
    );
    this.#version = undefined;
    const insertAll = (): Promise<unknown> => Promise.resolve(rows.map((row) => insert.run(...row)));
    await inTransaction((sql) => this.#connection.exec(sql), insertAll, "BEGIN IMMEDIATE");
  }

  #dataVersion(): unknown {
    return Object.values(this.#connection.prepare("PRAGMA data_version").all()[0]!)[0];
  }

  /** Until those who write have finished, or for "EXCLUSIVE" also those who read. */
  #waitFor(lock: "IMMEDIATE" | "EXCLUSIVE"): void {
    try {
      this.#connection.exec(`BEGIN ${lock}; ROLLBACK`);
    } catch (error) {
      throw /locked/.test(String(error)) ? this.#locked() : error;
    }
  }

  /** A backup that meets a lock gives up, and better-sqlite3 then says nothing. */
  async #retry(from: Connection, to: string, isDone: () => boolean): Promise<void> {
    for (const deadline = Date.now() + this.lockMs; Date.now() < deadline; await setTimeout(DATA_POLL_MS)) {
      const failure = await this.#driver.backUp(from, to).then(() => undefined, String);
      if (failure === undefined && isDone()) return;
      if (failure !== undefined && !/locked|not an error/.test(failure)) throw new Error(failure);
    }
    throw this.#locked();
  }

  #locked(): Error {
    return heldTooLong(this.lockMs, [`a connection to ${path.basename(this.file)}, which SQLite does not name`]);
  }
}
