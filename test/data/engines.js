// The three kinds of database, as an app and its administrator use them. Those with a server need test/data/with-databases.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { createRequire } from "node:module";
import path from "node:path";
import { project } from "../support/cucumber.js";

const require = createRequire(import.meta.url);
const { POSTGRES_URL, MARIADB_URL } = process.env;
const PASSWORD = "plain/user@pw-7";

const newName = () => `shop_${randomBytes(4).toString("hex")}`;
const asUser = (server, user) => server.replace(/\/\/.*@/, `//${user}:${encodeURIComponent(PASSWORD)}@`);

function openSqlite(file) {
  const Database = process.getBuiltinModule("node:sqlite")?.DatabaseSync ?? require("better-sqlite3");
  return new Database(file);
}

/** `query` resolves with the rows of one statement, and `run` takes several. */
export async function connect(url) {
  if (url.startsWith("postgres")) {
    const client = new (require("pg").Client)(url).on("error", () => {});
    await client.connect();
    const query = async (text) => (await client.query({ text, rowMode: "array" })).rows;
    return { query, run: query, close: () => client.end() };
  }
  if (url.startsWith("mysql")) {
    const client = await require("mysql2/promise").createConnection({
      uri: url,
      allowPublicKeyRetrieval: true,
      multipleStatements: true,
      rowsAsArray: true,
    });
    const query = async (sql) => (await client.query(sql))[0];
    client.on("error", () => {});
    return { query, run: query, close: async () => client.destroy() };
  }
  const database = openSqlite(url.replace(/^sqlite:/, ""));
  database.exec("PRAGMA foreign_keys = ON; PRAGMA busy_timeout = 5000");
  return {
    query: async (sql) => database.prepare(sql).all().map(Object.values),
    run: async (sql) => void database.exec(sql),
    close: async () => database.close(),
  };
}

export async function runAt(url, ...statements) {
  const connection = await connect(url);
  try {
    let rows;
    for (const sql of statements) rows = await connection[sql.startsWith("SELECT") ? "query" : "run"](sql);
    return rows;
  } finally {
    await connection.close();
  }
}

/** `create` resolves with the URL of an empty database. With `isPlain`, its user has the fewest rights that will do. */
export const ENGINES = {
  postgres: {
    id: "serial PRIMARY KEY",
    admin: `${POSTGRES_URL}/postgres`,
    async create(t, { isPlain, rights = "CREATEDB" } = {}) {
      const name = newName();
      const role = `CREATE ROLE ${name} LOGIN ${rights} PASSWORD '${PASSWORD}'`;
      await runAt(this.admin, role, `CREATE DATABASE ${name} OWNER ${name}`);
      t?.after(() => runAt(this.admin, `DROP DATABASE ${name} WITH (FORCE)`));
      return `${isPlain ? asUser(POSTGRES_URL, name) : POSTGRES_URL}/${name}`;
    },
    databases() {
      return runAt(this.admin, "SELECT datname FROM pg_database").then((rows) => rows.flat());
    },
    dump(url) {
      const admin = POSTGRES_URL + new URL(url).pathname;
      const text = execFileSync("pg_dump", ["--inserts", admin], { encoding: "utf8" });
      return text
        .split("\n")
        .filter((line) => !/^(--|\\(un)?restrict|$)|cucumber_htmldriver/.test(line))
        .sort();
    },
  },
  mariadb: {
    id: "int AUTO_INCREMENT PRIMARY KEY",
    admin: `${MARIADB_URL}/mysql`,
    async create(t, { isPlain, rights = "%" } = {}) {
      const name = newName();
      const user = `CREATE USER ${name}@'127.0.0.1' IDENTIFIED BY '${PASSWORD}'`;
      const grant = `GRANT ALL ON \`${name}${rights}\`.* TO ${name}@'127.0.0.1'`;
      await runAt(this.admin, `CREATE DATABASE ${name}`, user, grant);
      t?.after(() => runAt(this.admin, `DROP DATABASE ${name}`));
      return `${isPlain ? asUser(MARIADB_URL, name) : MARIADB_URL}/${name}`;
    },
    databases() {
      return runAt(this.admin, "SELECT schema_name FROM information_schema.schemata").then((rows) => rows.flat());
    },
    dump(url) {
      const { port, username, password } = new URL(MARIADB_URL);
      const options = [
        "--no-defaults",
        "-h127.0.0.1",
        `-P${port}`,
        `-u${username}`,
        `-p${password}`,
        "--compact",
        "--routines",
      ];
      const args = [...options, "--hex-blob", "--skip-extended-insert", new URL(url).pathname.slice(1)];
      return execFileSync("mariadb-dump", args, { encoding: "utf8", stdio: "pipe" }).split("\n").sort();
    },
  },
  sqlite: {
    id: "INTEGER PRIMARY KEY AUTOINCREMENT",
    create: async (t) => `sqlite:${path.join(project(t, { "shop.db": "" }), "shop.db")}`,
    async dump(url) {
      const schema = await runAt(url, "SELECT type, name, sql FROM sqlite_master ORDER BY 2");
      const rows = [];
      for (const [type, name] of schema)
        if (type === "table") rows.push(await runAt(url, `SELECT * FROM "${name.replaceAll('"', '""')}"`));
      return [schema, rows];
    },
  },
};
