import { createRequire } from "node:module";
import { randomBytes } from "node:crypto";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";

/** One worker's copy of one original. */
export interface Store {
  /** Resolves with where the copy is: a path, or the name of a database. */
  copy(): Promise<string>;
  /** Keeps the copy's present state. States are numbered from 0. */
  save(state: number): Promise<void>;
  restore(state: number): Promise<void>;
  /** Since the last save or restore. */
  hasChanged(): Promise<boolean>;
  /** Since it was copied, or since this was last asked. */
  hasOriginalChanged(): Promise<boolean>;
  databases(): Promise<Database[]>;
  /** Also after a `copy` that failed. */
  remove(): Promise<void>;
}

export type Value = string | null;

export interface Column {
  name: string;
  /** Such as "boolean" or "varchar", in lower case. */
  type: string;
}

export interface Table {
  /** What a step may call it. */
  names: string[];
  /** As SQL names it. */
  sql: string;
  columns(): Promise<Column[]>;
}

/** A copy's tables, for the steps that read and write rows. In SQL, `?` stands for a parameter. */
export interface Database {
  tables(): Promise<Table[]>;
  query(sql: string, values?: Value[]): Promise<unknown[][]>;
  quoteName(name: string): string;
  asText(column: Column): string;
  /** A condition with one parameter. Texts are equal only letter for letter. */
  equals(column: Column): string;
  /** All the rows or none. */
  insert(table: Table, columns: Column[], rows: Value[][]): Promise<void>;
}

/** The drivers are optional peers. */
export function loadDriver<T>(name: string, purpose: string, path = name): T {
  try {
    return createRequire(import.meta.url)(path) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new HtmlDriverError("setting", `${purpose} needs the package ${name}, which is not installed.`, {
      "To install it": `npm install --save-dev ${name}`,
    });
  }
}

/** It begins with the original's name, so that a right to "shop_%" covers it. */
export function nameForCopyOf(original: string): string {
  return `${original.replace(/[^\w-]/g, "_").slice(0, 30)}_htmldriver_${randomBytes(6).toString("hex")}`;
}

export const COPY_NAME = /_htmldriver_[\da-f]{12}$/;

export function noSuchDatabase(name: string, hint: string): HtmlDriverError {
  return new HtmlDriverError("setting", `There is no database ${quote(name)}.${hint}`);
}

export function heldTooLong(ms: number, holders: string[]): HtmlDriverError {
  const summary = `Something has held a lock on the data for over ${ms} ms.`;
  return new HtmlDriverError("timeout", `${summary} Does the app leave a transaction open?`, {
    "Held by": holders.length ? { lines: holders } : undefined,
  });
}

/** Rolls back if the work fails. */
export async function inTransaction<T>(
  run: (sql: string) => unknown,
  work: () => Promise<T>,
  begin = "BEGIN",
): Promise<T> {
  await run(begin);
  try {
    const result = await work();
    await run("COMMIT");
    return result;
  } catch (error) {
    // It fails where the database has rolled back by itself, and the first error is the one to tell.
    await Promise.resolve("ROLLBACK")
      .then(run)
      .catch(() => {});
    throw error;
  }
}
