// The values of the setting `freshData`.
import fs from "node:fs";
import path from "node:path";
import querystring from "node:querystring";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { FreshDataOriginal } from "../settings/settings.js";

export interface Original {
  kind: "postgres" | "mysql" | "files";
  /** A database's URL, or a real path. */
  source: string;
  /** From a copy's name or path to the variable's value. */
  spell: (copy: string) => string;
}

const SERVERS = {
  postgres: /^(postgres|postgresql|postgis|ecto)(\+\w+)?:\/\//i,
  mysql: /^(mysql|mysql2|mariadb|trilogy)(\+\w+)?:\/\//i,
};
const DATABASE_URL = /^([^/]*\/\/[^/?]*\/)([^/?#]+)(\?.*)?$/s;
const FILE_URL = /^((?:sqlite3?|file)(?:\+\w+)?:)(\/*)([^?]*)(.*)$/is;

export function readOriginal(given: FreshDataOriginal): Original {
  const text = typeof given === "string" ? given : given.from;
  const kind = (["postgres", "mysql"] as const).find((each) => SERVERS[each].test(text));
  if (!kind && typeof given !== "string")
    throw new HtmlDriverError("setting", 'Only a PostgreSQL or MySQL database can be given "as": "name".');
  if (!kind) return readPath(text);
  if (!DATABASE_URL.test(text)) {
    const advice = 'Write it as in postgres://user:password@localhost/shop, with %2F for a "/" in the password.';
    throw new HtmlDriverError("setting", `Its URL names no database. ${advice}`);
  }
  return { kind, source: text, spell: (copy) => (typeof given === "string" ? withDatabase(text, copy) : copy) };
}

export function databaseIn(url: string): string {
  return querystring.unescape(DATABASE_URL.exec(url)![2]!);
}

/** Some clients also take the database from the query, which must not lead back to the original. */
export function withDatabase(url: string, name: string): string {
  const [, start, , query = ""] = DATABASE_URL.exec(url)!;
  const encoded = encodeURIComponent(name);
  return start + encoded + query.replace(/([?&](?:dbname|database|db)=)[^&]*/g, `$1${encoded}`);
}

function readPath(text: string): Original {
  const [, scheme, slashes = "", rest = "", query = ""] = FILE_URL.exec(text) ?? [];
  if (!scheme && /^[a-z][\w+:]+:\/\//i.test(text)) {
    const summary = `Data at a ${quote(text.split("//", 1)[0] + "//")} address cannot be copied.`;
    throw new HtmlDriverError("setting", `${summary} Give a PostgreSQL, MySQL or SQLite database, a folder or a file.`);
  }
  // In "sqlite:///shop.db", some frameworks take the third slash for a part of the path, and some do not.
  const counts = [[0], [0], [2], [2, 3]][slashes.length] ?? [3];
  const readings = scheme
    ? counts.map((count) => [scheme + slashes.slice(0, count), slashes.slice(count) + querystring.unescape(rest)])
    : [["", text]];
  const [start, file] = readings.find(([, each]) => each && fs.existsSync(each)) ?? [];
  if (!file)
    throw new HtmlDriverError("setting", `There is no file or folder ${quote(path.resolve(readings.at(-1)![1]!))}.`);
  const ending = /[/\\]$/.exec(file)?.[0] ?? query;
  const escape = (copy: string): string => (/%[\da-f]{2}/i.test(rest) ? encodeURI(copy) : copy);
  return { kind: "files", source: fs.realpathSync(file), spell: (copy) => start + escape(copy) + ending };
}
