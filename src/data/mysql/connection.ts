import querystring from "node:querystring";
import type { Connection as Client, ConnectionOptions } from "mysql2/promise";
import { DATABASE_CONNECT_MS } from "../../common/timings.js";
import { heldTooLong, loadDriver } from "../store.js";

const LOCK_FAILURES = /^ER_LOCK_(WAIT_TIMEOUT|DEADLOCK)$/;

export function quoteName(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}

export class Connection {
  /** To the URL's server, with no database chosen. */
  static async open(url: string, lockMs: number): Promise<Connection> {
    const { createConnection } = loadDriver<typeof import("mysql2/promise")>("mysql2", "MySQL", "mysql2/promise");
    const client = await createConnection(optionsFor(url));
    // The next query tells of a connection that was lost.
    client.on("error", () => {});
    const connection = new Connection(client, lockMs);
    const seconds = Math.ceil(lockMs / 1000);
    await connection.run(
      `SET lock_wait_timeout = ${seconds}, innodb_lock_wait_timeout = ${seconds}, wait_timeout = 86400`,
    );
    // MySQL would give a table's times from a cache. MariaDB has neither the cache nor the variable.
    await connection.run("SET information_schema_stats_expiry = 0").catch(() => {});
    return connection;
  }

  private constructor(
    readonly client: Client,
    readonly lockMs: number,
  ) {}

  /** Resolves with the rows of one statement. Several may be given where no rows are needed. */
  async run<Row extends unknown[] = string[]>(sql: string): Promise<Row[]> {
    try {
      return (await this.client.query({ sql, rowsAsArray: true }))[0] as unknown as Row[];
    } catch (error) {
      throw LOCK_FAILURES.test(codeOf(error)) ? heldTooLong(this.lockMs, await this.#holders()) : error;
    }
  }

  async column(sql: string): Promise<string[]> {
    return (await this.run(sql)).map(([value]) => value!);
  }

  /** In hex, which reads the same in every `sql_mode`. */
  literal(text: string): string {
    return `_utf8mb4 X'${Buffer.from(text).toString("hex")}'`;
  }

  /** Only a user with the right PROCESS is told which connections have a transaction. */
  async #holders(): Promise<string[]> {
    const others = `SELECT concat('connection ', id, ' of ', user, ', ', coalesce(info, concat('idle for ', time, ' s')))
      FROM information_schema.processlist WHERE db = database() AND id <> connection_id()`;
    const inTransaction = `${others} AND id IN (SELECT trx_mysql_thread_id FROM information_schema.innodb_trx)`;
    const known = await this.column(inTransaction).catch(() => []);
    return known.length ? known : this.column(others);
  }
}

/** Of the query, only what says how to connect. The rest is for the app's own driver. */
function optionsFor(url: string): ConnectionOptions {
  const [, user, password, host, port, query] =
    /\/\/(?:([^:/]*)(?::([^/]*))?@)?(\[.*?\]|[^:/]*)(?::(\d+))?[^?]*(.*)/s.exec(url)!;
  const options = new URLSearchParams(query);
  const option = (...names: string[]): string | undefined =>
    names.map((name) => options.get(name)).find(Boolean) ?? undefined;
  const ssl = option("ssl-mode", "ssl_mode", "sslmode", "ssl") ?? "";
  return {
    host: host!.replace(/^\[|\]$/g, "") || "localhost",
    port: Number(port ?? 3306),
    socketPath: option("socket", "socketPath", "unix_socket"),
    user: user ? querystring.unescape(user) : (option("user", "username") ?? "root"),
    password: password ? querystring.unescape(password) : option("password"),
    ssl: /^(true|require|verify|\{)/i.test(ssl) ? { rejectUnauthorized: !/^require/i.test(ssl) } : undefined,
    // MySQL's usual sign-in needs the server's key. Without TLS, that can be trusted only on this machine.
    allowPublicKeyRetrieval:
      /^(localhost|127\.0\.0\.1|\[::1\]|)$/.test(host!) || option("allowPublicKeyRetrieval") === "true",
    charset: "utf8mb4_general_ci",
    connectTimeout: DATABASE_CONNECT_MS,
    multipleStatements: true,
    dateStrings: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
  };
}
