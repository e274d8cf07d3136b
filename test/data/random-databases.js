// Random schemas and writes, in each database's own SQL.
import fc from "fast-check";

const NAMES = ["books", "Order Items", "select", 'a"b`c', "naïve's ?", "t", "r", "x.y"];
const TEXTS = ["", "Dune", "dune", 'it\'s, (odd) "text"', "🙂 \n é", "a ", "NULL"];

const number = fc.nat(999);
const table = fc.record({
  parent: number,
  onDelete: fc.constantFrom("CASCADE", "CASCADE", "SET NULL", "RESTRICT", "NO ACTION"),
  rows: fc.nat(4),
  ...Object.fromEntries(["hasTrigger", "isGenerated", "isElsewhere", "isIdentity"].map((key) => [key, fc.boolean()])),
});
export const schemas = fc.array(table, { minLength: 2, maxLength: 6 });
const kinds =
  "insert insert update update delete delete move rollBack log partition sequence truncate create drop alter rename view untrigger";
const write = fc.record({ kind: fc.constantFrom(...kinds.split(" ")), table: number, value: number });
export const scenarios = fc.array(fc.array(write, { maxLength: 5 }), { minLength: 3, maxLength: 5 });

const text = (value) => `'${TEXTS[value % TEXTS.length].replaceAll("'", "''")}'`;
const hex = (value) => Buffer.from([0, 255, value % 256, 92, 39]).toString("hex");

const DIALECTS = {
  postgres: {
    quote: (name) => `"${name.replaceAll('"', '""')}"`,
    id: ({ isIdentity }) => (isIdentity ? "bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY" : "serial PRIMARY KEY"),
    more: "bytes bytea, at timestamptz DEFAULT now(), mood mood DEFAULT 'ok', tags text[] DEFAULT '{a,NULL}', doc json DEFAULT '{ \"a\":1}'",
    bytes: (value) => `'\\x${hex(value)}'`,
    start: [
      `CREATE SCHEMA "Other side"; CREATE TYPE mood AS ENUM ('ok', 'so so'); CREATE SEQUENCE tickets CACHE 5`,
      "CREATE TABLE log (id serial, what text); CREATE SEQUENCE plain START 7",
      "CREATE TABLE parts (id serial, n int, PRIMARY KEY (id, n)) PARTITION BY RANGE (n)",
      "CREATE TABLE parts_low PARTITION OF parts FOR VALUES FROM (0) TO (500); CREATE TABLE parts_high PARTITION OF parts DEFAULT",
      "CREATE TABLE part_notes (id int, n int, FOREIGN KEY (id, n) REFERENCES parts ON DELETE CASCADE ON UPDATE CASCADE)",
      "CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN INSERT INTO log (what) VALUES (TG_OP); RETURN NULL; END$$",
    ],
    end: [
      "INSERT INTO part_notes SELECT * FROM parts; COMMENT ON TABLE log IS 'it''s a log'; CREATE INDEX ON log (lower(what))",
      "CREATE MATERIALIZED VIEW totals AS SELECT count(*) FROM parts",
    ],
    trigger: (name, at) =>
      `CREATE TRIGGER note${at} AFTER INSERT OR DELETE ON ${name} FOR EACH ROW EXECUTE FUNCTION note()`,
    dropTrigger: (name, at) => `DROP TRIGGER note${at} ON ${name}`,
    cascade: " CASCADE",
    sequence: [
      "SELECT nextval('tickets'), nextval('plain')",
      "REFRESH MATERIALIZED VIEW totals",
      "DELETE FROM parts_low",
      "DROP TABLE parts_high CASCADE",
    ],
  },
  mariadb: {
    quote: (name) => `\`${name.replaceAll("`", "``")}\``,
    id: () => "bigint AUTO_INCREMENT PRIMARY KEY",
    more: "bytes blob, at timestamp(6) DEFAULT now(6) ON UPDATE now(6), mood enum('ok', 'so so') DEFAULT 'ok', doc json",
    bytes: (value) => `x'${hex(value)}'`,
    start: [
      "CREATE TABLE log (id int AUTO_INCREMENT PRIMARY KEY, what text); CREATE SEQUENCE tickets; CREATE TABLE old (n int) ENGINE MyISAM",
      "CREATE TABLE parts (id int AUTO_INCREMENT, n int, PRIMARY KEY (id, n)) PARTITION BY RANGE (n) (PARTITION low VALUES LESS THAN (500), PARTITION high VALUES LESS THAN MAXVALUE)",
      "CREATE FUNCTION twice(n int) RETURNS int DETERMINISTIC RETURN n * 2",
    ],
    trigger: (name, at, database) =>
      `CREATE TRIGGER note${at} AFTER INSERT ON ${name} FOR EACH ROW INSERT INTO ${database}.log (what) VALUES ('new')`,
    sequence: [
      "SELECT nextval(tickets)",
      "INSERT INTO old VALUES (1)",
      "ALTER TABLE parts TRUNCATE PARTITION low",
      "DROP FUNCTION twice",
    ],
  },
  sqlite: {
    quote: (name) => `"${name.replaceAll('"', '""')}"`,
    id: () => "INTEGER PRIMARY KEY AUTOINCREMENT",
    more: "bytes blob",
    bytes: (value) => `x'${hex(value)}'`,
    start: ["CREATE TABLE log (id INTEGER PRIMARY KEY, what text); CREATE TABLE parts (id INTEGER PRIMARY KEY, n int)"],
    trigger: (name, at) =>
      `CREATE TRIGGER note${at} AFTER INSERT ON ${name} BEGIN INSERT INTO log (what) VALUES ('new'); END`,
    sequence: ["VACUUM", "DELETE FROM sqlite_sequence"],
  },
};

/** Each table refers to one at random, so there are cycles, and tables that refer to themselves. */
export function sqlFor(engine, tables, database) {
  const dialect = DIALECTS[engine];
  const nameOf = (at) =>
    (engine === "postgres" && tables[at].isElsewhere ? '"Other side".' : "") + dialect.quote(NAMES[at]);
  const reference = ({ parent, onDelete }) =>
    `FOREIGN KEY (parent) REFERENCES ${nameOf(parent % tables.length)} (id) ON DELETE ${onDelete}`;
  const insert = (name, value) =>
    `INSERT INTO ${name} (code, title, size, bytes) VALUES (${value}, ${text(value)}, ${value / 7}, ${dialect.bytes(value)})`;
  const create = (spec, at) => `CREATE TABLE ${nameOf(at)} (id ${dialect.id(spec)}, parent bigint, code int UNIQUE,
    title varchar(40) CHECK (title NOT IN ('no', 'never')), size float, ${dialect.more}
    ${spec.isGenerated ? ", twice int GENERATED ALWAYS AS (code * 2) STORED" : ""}${engine === "sqlite" ? `, ${reference(spec)}` : ""})`;
  const setUp = [
    ...dialect.start,
    ...tables.map(create),
    ...tables.flatMap((spec, at) => [
      ...(engine === "sqlite" ? [] : [`ALTER TABLE ${nameOf(at)} ADD ${reference(spec)}`]),
      ...(spec.hasTrigger ? [dialect.trigger(nameOf(at), at, database)] : []),
      ...Array.from({ length: spec.rows }, (_, row) => insert(nameOf(at), row + at)),
    ]),
    ...tables.flatMap(({ parent }, at) =>
      tables[parent % tables.length].rows ? `UPDATE ${nameOf(at)} SET parent = 1` : [],
    ),
    `INSERT INTO parts (n) VALUES (1), (700); CREATE VIEW titles AS SELECT title FROM ${nameOf(0)}`,
    ...(dialect.end ?? []),
  ];
  function statementFor({ kind, table, value }) {
    const at = table % tables.length;
    const name = nameOf(at);
    return {
      insert: insert(name, value),
      update: `UPDATE ${name} SET title = ${text(value)}, bytes = ${dialect.bytes(value)} WHERE id = ${(value % 2) + 1}`,
      delete: `DELETE FROM ${name} WHERE id = ${(value % 2) + 1}`,
      move: `UPDATE ${name} SET code = code + 1000`,
      rollBack: `BEGIN; ${insert(name, value)}; ROLLBACK`,
      log: "DELETE FROM log",
      partition: value % 2 ? `INSERT INTO parts (n) VALUES (${value})` : `UPDATE parts SET n = ${value}`,
      sequence: dialect.sequence[value % dialect.sequence.length],
      truncate: `TRUNCATE ${name}${dialect.cascade ?? ""}`,
      create: `CREATE TABLE made (id bigint, FOREIGN KEY (id) REFERENCES ${name} (id)); INSERT INTO made VALUES (1)`,
      drop: `DROP TABLE ${value % 3 ? name : "log"}${dialect.cascade ?? ""}`,
      alter: `ALTER TABLE ${name} ${["ADD COLUMN extra int", "DROP COLUMN bytes", "RENAME COLUMN size TO width"][value % 3]}`,
      rename: `ALTER TABLE ${name} RENAME TO renamed`,
      view: "DROP VIEW titles; CREATE VIEW titles AS SELECT 1 AS title",
      untrigger: dialect.dropTrigger?.(name, at) ?? `DROP TRIGGER note${at}`,
    }[kind];
  }
  return { setUp, statementFor };
}
