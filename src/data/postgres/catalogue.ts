// What PostgreSQL's catalogue says of a copy's tables.
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import type { Connection } from "./connection.js";

export const TRIGGER = "cucumber_htmldriver";
/** Objects below this come with the server. */
const FIRST_OWN_OID = 16_384;

/** The app's relations as `c`, each with its full `name`. */
export const RELATIONS = `(SELECT c.oid, format('%I.%I', nspname, relname) AS name, relname, nspname, relkind, relowner, relacl, reloptions,
    relpersistence, relispartition, relpartbound, relispopulated, relrowsecurity, relforcerowsecurity
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema') c`;
const IS_TABLE = "relkind IN ('r', 'p')";
const IS_OWN = "pg_has_role(relowner, 'USAGE')";

/** What would stand in the way of emptying and filling a table, with the statements that remove it and bring it back. */
export type Obstacle = [remove: string, bringBack: string];

export interface TableFacts {
  oid: string;
  name: string;
  /** Not a partitioned table, whose partitions have the rows. */
  hasRows: boolean;
  /** Those that can be written to, quoted. */
  columns: string[];
  /** The names of itself and all that inherit from it, which a write to it may change. */
  family: string[];
  /** A policy that holds for the owner too. */
  hidesRows: boolean;
  obstacles: Obstacle[];
}

/** With `skipsTriggers`, the connection itself leaves out foreign keys and ordinary triggers. Only a superuser may ask that. */
export async function readTables(connection: Connection, skipsTriggers: boolean): Promise<TableFacts[]> {
  const enable = (mode: string): string => `CASE ${mode} WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' ELSE '' END`;
  const firing = skipsTriggers ? "('A', 'R')" : "('A', 'O')";
  const sql = `WITH RECURSIVE family (head, member) AS (
      SELECT oid, oid FROM ${RELATIONS} WHERE ${IS_TABLE} UNION SELECT head, inhrelid FROM family JOIN pg_inherits ON inhparent = member),
    obstacles (relation, remove, bring_back) AS (
      SELECT tgrelid, format('ALTER TABLE ONLY %s DISABLE TRIGGER %I', tgrelid::regclass, tgname),
        format('ALTER TABLE ONLY %s ENABLE %s TRIGGER %I', tgrelid::regclass, ${enable("tgenabled")}, tgname)
        FROM pg_trigger WHERE tgconstrrelid = 0 AND tgconstrindid = 0 AND tgname <> '${TRIGGER}' AND tgenabled IN ${firing}
      UNION ALL SELECT ev_class, format('ALTER TABLE %s DISABLE RULE %I', ev_class::regclass, rulename),
        format('ALTER TABLE %s ENABLE %s RULE %I', ev_class::regclass, ${enable("ev_enabled")}, rulename)
        FROM pg_rewrite WHERE ev_enabled IN ${firing}
      UNION ALL SELECT member, format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
        format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(k.oid))
        FROM pg_constraint k JOIN family ON (head = confrelid AND NOT $1) OR (head = conrelid AND NOT convalidated)
        WHERE conparentid = 0 AND conislocal)
    SELECT json_build_object('oid', c.oid::text, 'name', name, 'hasRows', relkind = 'r', 'hidesRows', row_security_active(c.oid),
      'columns', ARRAY(SELECT quote_ident(attname) FROM pg_attribute
        WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum),
      'family', ARRAY(SELECT name FROM family JOIN ${RELATIONS.replace(/c$/, "m")} ON m.oid = member WHERE head = c.oid),
      'obstacles', ARRAY(SELECT json_build_array(remove, bring_back) FROM obstacles WHERE relation = c.oid))
    FROM ${RELATIONS} WHERE ${IS_TABLE} AND ${IS_OWN} ORDER BY c.oid`;
  return (await connection.run<[TableFacts]>(sql, [skipsTriggers])).map(([facts]) => facts);
}

/** A table that the user cannot change needs no putting back. One that it can change, it must own. */
export async function assertOwnsTables(connection: Connection): Promise<void> {
  const foreign = await connection.column(`SELECT name FROM ${RELATIONS}
    WHERE ${IS_TABLE} AND NOT ${IS_OWN} AND has_table_privilege(c.oid, 'INSERT, UPDATE, DELETE, TRUNCATE')`);
  if (!foreign.length) return;
  const summary = "The user must own each table that it can write to, so that the table can be put back.";
  throw new HtmlDriverError("setting", summary, { "Owned by another": foreign.map(quote) });
}

/** Differs between two databases if their rows or their columns do. */
export async function hashOfRows(connection: Connection): Promise<string> {
  const names =
    await connection.column(`SELECT name FROM ${RELATIONS} WHERE relkind = 'r' AND has_table_privilege(c.oid, 'SELECT')
    AND has_schema_privilege(nspname, 'USAGE') AND NOT row_security_active(c.oid) ORDER BY 1`);
  await connection.run(
    "BEGIN READ ONLY; SET LOCAL TimeZone = UTC; SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL bytea_output = hex",
  );
  const sums = names.map((name) => `(SELECT sum(hashtext(ROW(t.*)::text)) FROM ONLY ${name} t)`);
  const [hash] = await connection.column(`SELECT ARRAY[${sums.join()}]::bigint[]::text`);
  await connection.run("COMMIT");
  return `${names.join()} ${hash}`;
}

/** Each catalogue, with the column that tells an own object from a built-in one, and the one that tells a temporary one. */
const CATALOGUES = `class oid oid, attribute attrelid attrelid, attrdef oid adrelid, constraint oid connamespace, index indexrelid indrelid,
  trigger oid tgrelid, rewrite oid ev_class, policy oid polrelid, sequence seqrelid seqrelid, proc oid pronamespace,
  type oid typnamespace, enum oid enumtypid, namespace oid oid, extension oid oid, description objoid objoid`;

/** A query whose one value changes with any change of the schema, or of what has no trigger. */
export async function stampQuery(connection: Connection): Promise<string> {
  const views = await connection.column(
    `SELECT name FROM ${RELATIONS} WHERE relkind = 'm' AND relispopulated AND ${IS_OWN}`,
  );
  // The sum of the transactions that wrote the rows. Only `age` makes a number of one quickly.
  const stamp = "concat(count(*), ':', count(*) * age('3'::xid) - sum(age(xmin)))";
  const parts = CATALOGUES.split(",").map((line) => {
    const [name, id, holder] = line.trim().split(" ");
    const isOwn = `${name === "attribute" ? "attnum > 0 AND" : ""} ${id} >= ${FIRST_OWN_OID}`;
    return `(SELECT ${stamp} FROM pg_${name} WHERE ${isOwn} AND ${holder} NOT IN (TABLE temporary))`;
  });
  parts.push(...views.map((name) => `(SELECT ${stamp} FROM ${name})`));
  parts.push(
    "(SELECT sum(hashtext(oid || md5(lo_get(oid))))::text FROM pg_largeobject_metadata WHERE pg_has_role(lomowner, 'USAGE'))",
  );
  return `WITH temporary AS (SELECT oid FROM pg_class WHERE relpersistence = 't'
    UNION ALL SELECT oid FROM pg_namespace WHERE nspname LIKE 'pg\\_%temp\\_%') SELECT ARRAY[${parts.join()}]::text`;
}
