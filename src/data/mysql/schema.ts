// A MySQL database's structure, as the statements that make and drop each part of it.
import type { Schema, SchemaObject } from "../schema.js";
import { quoteName, type Connection } from "./connection.js";

/** No strict mode, so that what a table holds can be put back, such as a date of zeros or an id of 0. */
export const OWN_MODE = "SET NAMES utf8mb4, sql_mode = 'NO_AUTO_VALUE_ON_ZERO'";
const DEFINER = /^(CREATE .*?)DEFINER=(`(?:[^`]|``)*`@?)+ /;

export interface MysqlObject extends SchemaObject {
  kind: string;
  name: string;
  /** A trigger's. */
  table?: string;
}

/** Of the connection's current database. The statements name no database, so they serve for another too. */
export function schemaOf(connection: Connection): Schema<MysqlObject> {
  async function read(kind: string, name: string, table?: string): Promise<MysqlObject> {
    const [row = []] = await connection.run(`SHOW CREATE ${kind} ${quoteName(name)}`);
    const hasMode = !/^(TABLE|VIEW|SEQUENCE)$/.test(kind);
    const text = row[hasMode ? 2 : 1];
    if (!text) throw new Error(`The user may not read the ${kind.toLowerCase()} ${name}.`);
    const plain = kind === "TABLE" ? text.replace(/^(\) .*?) AUTO_INCREMENT=\d+/m, "$1") : text.replace(DEFINER, "$1");
    // A view, a routine and a trigger each keep the settings that they were made under.
    const collation = row[hasMode ? 4 : 3];
    const settings = [
      hasMode && `SET sql_mode = '${row[1]}'`,
      collation && `SET collation_connection = '${collation}'`,
    ];
    const create = [...settings.filter(Boolean), plain].join("; ");
    const drop = `DROP ${kind} IF EXISTS ${quoteName(name)}`;
    const key = `${kind.toLowerCase()} ${name}`;
    return { key, kind, name, table, create, drop, isAfterRows: kind === "TRIGGER" || kind === "VIEW" };
  }
  return {
    async list() {
      const tables = await connection.run<[string, string]>("SHOW FULL TABLES");
      const others = await connection.run<[string, string, string | null]>(`
        SELECT routine_type, routine_name, NULL, 0 FROM information_schema.routines WHERE routine_schema = database()
        UNION ALL SELECT 'TRIGGER', trigger_name, event_object_table, action_order FROM information_schema.triggers
          WHERE trigger_schema = database() ORDER BY 4, 2`);
      const objects: MysqlObject[] = [];
      for (const [name, type] of tables)
        objects.push(await read(/^(VIEW|SEQUENCE)$/.test(type) ? type : "TABLE", name));
      for (const [kind, name, table] of others) objects.push(await read(kind, name, table ?? undefined));
      return objects;
    },
    run: (sql) => connection.run(sql).finally(() => connection.run(OWN_MODE)),
  };
}
