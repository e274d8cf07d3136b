import fs from "node:fs";
import os from "node:os";
import type { Client, QueryArrayResult } from "pg";
import { DATABASE_CONNECT_MS } from "../../common/timings.js";
import { withDatabase } from "../originals.js";
import { heldTooLong, loadDriver } from "../store.js";

export const APPLICATION = "cucumber-htmldriver";
const SOCKET_FOLDERS = ["/var/run/postgresql", "/tmp"];
const LOCK_FAILURES = /^(55P03|40P01)$/;

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Describes the connections in `pg_stat_activity` that pass a test. */
export function describeConnections(test: string): string {
  return `SELECT format('process %s%s, %s: %s', pid, ' of ' || nullif(application_name, ''), state, query)
    FROM pg_stat_activity WHERE pid <> pg_backend_pid() AND usename IS NOT NULL AND ${test}`;
}

export class Connection {
  /** To another database of the URL's server. */
  static async open(url: string, database: string, lockMs: number): Promise<Connection> {
    const { Client } = loadDriver<typeof import("pg")>("pg", "PostgreSQL");
    const connectionString = forDriver(withDatabase(url, database));
    const client = new Client({ connectionString, connectionTimeoutMillis: DATABASE_CONNECT_MS });
    // The next query tells of a connection that was lost.
    await client.on("error", () => {}).connect();
    const connection = new Connection(client, lockMs);
    await connection.run(`SET application_name = '${APPLICATION}'; SET lock_timeout = ${lockMs};
      SET statement_timeout = 0; SET synchronous_commit = off; SET extra_float_digits = 3`);
    return connection;
  }

  private constructor(
    readonly client: Client,
    readonly lockMs: number,
  ) {}

  /** Resolves with the rows of the last statement. There may be several if there are no values. */
  async run<Row extends unknown[] = string[]>(text: string, values?: unknown[]): Promise<Row[]> {
    try {
      const results = (await this.client.query({ text, values, rowMode: "array" })) as
        QueryArrayResult | QueryArrayResult[];
      return [results].flat().at(-1)!.rows as Row[];
    } catch (error) {
      if (!LOCK_FAILURES.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
      await this.client.query("ROLLBACK");
      throw heldTooLong(
        this.lockMs,
        await this.column(describeConnections("datname = current_database() AND xact_start IS NOT NULL")),
      );
    }
  }

  async column(text: string, values?: unknown[]): Promise<string[]> {
    return (await this.run(text, values)).map(([value]) => value!);
  }

  close(): Promise<void> {
    return this.client.end();
  }
}

/** Where the driver's defaults are not those of libpq, which most apps use. */
function forDriver(url: string): string {
  const [address = "", query = ""] = url.replace(/^[^:]*/, "postgres").split(/\?(.*)/s);
  const options = new URLSearchParams(query);
  const [, credentials, host] = /\/\/(?:([^/]*)@)?([^/]*)/.exec(address)!;
  const socket = `.s.PGSQL.${options.get("port") ?? process.env.PGPORT ?? 5432}`;
  const folder = SOCKET_FOLDERS.find((each) => fs.existsSync(`${each}/${socket}`));
  if (!host && folder && !options.has("host") && !process.env.PGHOST) options.set("host", folder);
  if (!credentials && !options.has("user") && !process.env.PGUSER) options.set("user", os.userInfo().username);
  if (/^(allow|prefer)$/.test(options.get("sslmode") ?? "")) options.delete("sslmode");
  if (options.get("ssl") === "false") options.set("ssl", "0");
  options.set("uselibpqcompat", "true");
  return `${address}?${options.toString()}`;
}
