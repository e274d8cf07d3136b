// A PostgreSQL database's structure, as the statements that make and drop each part of it.
import type { Schema, SchemaObject } from "../schema.js";
import { RELATIONS, TRIGGER } from "./catalogue.js";
import type { Connection } from "./connection.js";

const isApps = (oid: string, namespace: string): string =>
  `${namespace}::regnamespace::text !~ '^(pg_|information_schema$)' AND ${isSeparate(oid)}`;
/** Not made along with something else, such as an extension or a column. */
const isSeparate = (oid: string): string =>
  `${oid} NOT IN (SELECT objid FROM pg_depend WHERE deptype IN ('e', 'i') AND objsubid = 0)`;

const SEQUENCE_OPTIONS = `concat(' INCREMENT ', seqincrement, ' MINVALUE ', seqmin, ' MAXVALUE ', seqmax, ' START ', seqstart,
  ' CACHE ', seqcache, CASE WHEN seqcycle THEN ' CYCLE' END)`;
const COLUMN = `concat(quote_ident(attname), ' ', format_type(atttypid, atttypmod),
  (SELECT ' COLLATE ' || attcollation::regcollation FROM pg_type WHERE oid = atttypid AND typcollation <> attcollation),
  (SELECT CASE attgenerated WHEN '' THEN ' DEFAULT ' || pg_get_expr(adbin, adrelid) ELSE format(' GENERATED ALWAYS AS (%s) %s',
    pg_get_expr(adbin, adrelid), CASE attgenerated WHEN 's' THEN 'STORED' END) END FROM pg_attrdef WHERE adrelid = attrelid AND adnum = attnum),
  (SELECT format(' GENERATED %s AS IDENTITY (SEQUENCE NAME %s%s)', CASE attidentity WHEN 'a' THEN 'ALWAYS' ELSE 'BY DEFAULT' END,
    (pg_identify_object(classid, objid, 0)).identity, ${SEQUENCE_OPTIONS}) FROM pg_depend JOIN pg_sequence ON seqrelid = objid
    WHERE refclassid = 'pg_class'::regclass AND refobjid = attrelid AND refobjsubid = attnum AND deptype = 'i'),
  CASE WHEN attnotnull THEN ' NOT NULL' END)`;
const columns = (relation: string, text = COLUMN, test = "attislocal"): string =>
  `(SELECT string_agg(${text}, ', ' ORDER BY attnum) FROM pg_attribute WHERE attrelid = ${relation} AND attnum > 0 AND NOT attisdropped AND ${test})`;
const PARENTS =
  "(SELECT string_agg(inhparent::regclass::text, ', ' ORDER BY inhseqno) FROM pg_inherits WHERE inhrelid = c.oid)";
const OPTIONS = "' WITH (' || array_to_string(reloptions, ', ') || ')'";
const mode = (column: string): string =>
  `CASE ${column} WHEN 'D' THEN 'DISABLE' WHEN 'A' THEN 'ENABLE ALWAYS' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE' END`;

/** Each gives a key, a statement that creates, and one that drops. */
const BEFORE_ROWS = [
  `SELECT 'schema ' || nspname, format('CREATE SCHEMA %I', nspname), format('DROP SCHEMA %I CASCADE', nspname)
    FROM pg_namespace WHERE ${isApps("oid", "oid")}`,
  `SELECT 'extension ' || extname, format('CREATE EXTENSION %I SCHEMA %s', extname, extnamespace::regnamespace),
    format('DROP EXTENSION %I CASCADE', extname) FROM pg_extension`,
  `SELECT 'type ' || name, CASE typtype
      WHEN 'e' THEN format('CREATE TYPE %s AS ENUM (%s)', name,
        (SELECT string_agg(quote_literal(enumlabel), ', ' ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid))
      WHEN 'c' THEN format('CREATE TYPE %s AS (%s)', name, ${columns("t.typrelid")})
      ELSE concat('CREATE DOMAIN ', name, ' AS ', format_type(typbasetype, typtypmod), ' DEFAULT ' || pg_get_expr(typdefaultbin, 0),
        CASE WHEN typnotnull THEN ' NOT NULL' END, (SELECT string_agg(format(' CONSTRAINT %I %s', conname, pg_get_constraintdef(oid)), ''
          ORDER BY conname) FROM pg_constraint WHERE contypid = t.oid AND contype = 'c')) END,
    format('DROP TYPE %s CASCADE', name) FROM pg_type t, format('%s.%I', typnamespace::regnamespace, typname) name
    WHERE typtype IN ('e', 'c', 'd') AND ${isApps("t.oid", "typnamespace")}`,
  `SELECT 'function ' || oid::regprocedure, pg_get_functiondef(oid), format('DROP ROUTINE %s CASCADE', oid::regprocedure)
    FROM pg_proc WHERE prokind IN ('f', 'p') AND ${isApps("oid", "pronamespace")}`,
  `SELECT 'sequence ' || name, concat('CREATE SEQUENCE ', name, ' AS ', seqtypid::regtype, ${SEQUENCE_OPTIONS}),
    format('DROP SEQUENCE %s CASCADE', name) FROM ${RELATIONS} JOIN pg_sequence ON seqrelid = c.oid WHERE ${isSeparate("c.oid")}`,
  // Saved rows go by the order of the columns, so that is part of the key.
  `SELECT format('table %s (%s)', name, ${columns("c.oid", "quote_ident(attname)", "true")}),
    concat('CREATE ', CASE relpersistence WHEN 'u' THEN 'UNLOGGED ' END, 'TABLE ', name,
      CASE WHEN relispartition THEN concat(' PARTITION OF ', ${PARENTS}, ' ', pg_get_expr(relpartbound, c.oid))
        ELSE concat(' (', ${columns("c.oid")}, ')', ' INHERITS (' || ${PARENTS} || ')') END,
      ' PARTITION BY ' || pg_get_partkeydef(c.oid), ${OPTIONS}),
    format('DROP TABLE %s CASCADE', name) FROM ${RELATIONS}
    WHERE relkind IN ('r', 'p') AND c.oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')`,
];

const AFTER_ROWS = [
  `SELECT 'owner of ' || name, format('ALTER SEQUENCE %s OWNED BY %s.%I', name, refobjid::regclass, attname),
    format('ALTER SEQUENCE %s OWNED BY NONE', name) FROM ${RELATIONS} JOIN pg_depend ON objid = c.oid AND deptype = 'a'
    JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid WHERE relkind = 'S'`,
  `SELECT format('constraint %I of %s', conname, name), format('ALTER TABLE %s ADD CONSTRAINT %I %s', name, conname, pg_get_constraintdef(k.oid)),
    format('ALTER TABLE %s DROP CONSTRAINT %I CASCADE', name, conname) FROM pg_constraint k JOIN ${RELATIONS} ON c.oid = conrelid
    WHERE contype IN ('p', 'u', 'c', 'x', 'f') AND conparentid = 0 AND conislocal`,
  `SELECT 'view ' || name, concat('CREATE ', kind, ' ', name, ${OPTIONS}, ' AS ', rtrim(pg_get_viewdef(c.oid), ';'),
    CASE WHEN NOT relispopulated THEN ' WITH NO DATA' END), format('DROP %s %s CASCADE', kind, name)
    FROM ${RELATIONS}, concat(CASE relkind WHEN 'm' THEN 'MATERIALIZED ' END, 'VIEW') kind WHERE relkind IN ('v', 'm') AND ${isSeparate("c.oid")}`,
  `SELECT 'index ' || name, replace(pg_get_indexdef(c.oid), ' ON ONLY ', ' ON '), format('DROP INDEX %s CASCADE', name)
    FROM ${RELATIONS} WHERE relkind IN ('i', 'I') AND NOT relispartition AND ${isSeparate("c.oid")}`,
  `SELECT format('trigger %I of %s', tgname, name), concat(pg_get_triggerdef(t.oid),
    CASE WHEN tgenabled <> 'O' THEN format('; ALTER TABLE %s %s TRIGGER %I', name, ${mode("tgenabled")}, tgname) END),
    format('DROP TRIGGER %I ON %s', tgname, name) FROM pg_trigger t JOIN ${RELATIONS} ON c.oid = tgrelid
    WHERE NOT tgisinternal AND tgparentid = 0 AND tgname <> '${TRIGGER}'`,
  `SELECT format('rule %I of %s', rulename, name), concat(pg_get_ruledef(r.oid),
    CASE WHEN ev_enabled <> 'O' THEN format('ALTER TABLE %s %s RULE %I', name, ${mode("ev_enabled")}, rulename) END),
    format('DROP RULE %I ON %s', rulename, name) FROM pg_rewrite r JOIN ${RELATIONS} ON c.oid = ev_class WHERE rulename <> '_RETURN'`,
  `SELECT format('policy %I of %s', policyname, name), concat(format('CREATE POLICY %I ON %s AS %s FOR %s TO %s', policyname, name, permissive,
    cmd, (SELECT string_agg(quote_ident(role), ', ') FROM unnest(roles) role)), ' USING (' || qual || ')', ' WITH CHECK (' || with_check || ')'),
    format('DROP POLICY %I ON %s', policyname, name) FROM pg_policies, format('%I.%I', schemaname, tablename) name`,
  `SELECT format('row security (%s) of %s', yes, name), format('ALTER TABLE %s %s ROW LEVEL SECURITY', name, yes),
    format('ALTER TABLE %s %s ROW LEVEL SECURITY', name, no) FROM ${RELATIONS},
    LATERAL (VALUES (relrowsecurity, 'ENABLE', 'DISABLE'), (relforcerowsecurity, 'FORCE', 'NO FORCE')) s (holds, yes, no) WHERE holds`,
  `SELECT format('right %s of %s to %s', privilege_type, role, name), format('GRANT %s ON %s TO %s', privilege_type, name, role),
    format('REVOKE %s ON %s FROM %s', privilege_type, name, role) FROM ${RELATIONS}, aclexplode(relacl),
    coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC') role WHERE grantee <> relowner`,
  `SELECT 'comment on ' || target, format('COMMENT ON %s IS %L', target, description), format('COMMENT ON %s IS NULL', target)
    FROM pg_description, pg_identify_object(classoid, objoid, objsubid) o,
    concat(regexp_replace(o.type, '^.* (column|constraint)$', '\\1'), ' ', o.identity) target
    WHERE objoid >= 16384 AND o.type <> 'extension' AND coalesce(o.schema, '') !~ '^pg_' AND objoid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')`,
  `SELECT 'large object ' || oid, format('SELECT lo_from_bytea(%s, %L)', oid, lo_get(oid)), format('SELECT lo_unlink(%s)', oid)
    FROM pg_largeobject_metadata WHERE pg_has_role(lomowner, 'USAGE')`,
];

/** For use inside a transaction. */
export function schemaOf(connection: Connection): Schema {
  return {
    async list() {
      const objects: SchemaObject[] = [];
      for (const query of [...BEFORE_ROWS, ...AFTER_ROWS]) {
        const rows = await connection.run<[string, string, string]>(`${query} ORDER BY 1`);
        objects.push(
          ...rows.map(([key, create, drop]) => ({ key, create, drop, isAfterRows: AFTER_ROWS.includes(query) })),
        );
      }
      return objects;
    },
    run: (sql) =>
      connection.run(`SAVEPOINT attempt; ${sql}; RELEASE attempt`).catch(async (error: unknown) => {
        await connection.run("ROLLBACK TO attempt").catch(() => {});
        throw error;
      }),
  };
}
