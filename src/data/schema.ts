// Undoes changes to a database's structure while the app stays connected to it.
import { HtmlDriverError, messageOf } from "../common/errors.js";

/** A table, an index, a trigger or the like. A list of them is in an order in which most can be made. */
export interface SchemaObject {
  /** Its kind and its name. */
  key: string;
  create: string;
  drop: string;
  /** Set for what is made only once the rows are in, such as a constraint. */
  isAfterRows: boolean;
}

export interface Schema<Part extends SchemaObject = SchemaObject> {
  list(): Promise<Part[]>;
  /** A failure must leave the connection usable. */
  run(sql: string): Promise<unknown>;
}

/** Dropping one thing can change another, which is then dropped too. */
const MOST_ROUNDS = 10;

export function lacking<Part extends SchemaObject>(wanted: Part[], present: Part[]): Part[] {
  const known = new Set(present.map(({ create }) => create));
  return wanted.filter(({ create }) => !known.has(create));
}

/** Makes the schema the wanted one, and calls `fillTables` once its tables are there. Resolves with its new list. */
export async function rebuild<Part extends SchemaObject>(
  schema: Schema<Part>,
  wanted: Part[],
  fillTables: (made: Part[]) => Promise<void>,
): Promise<Part[]> {
  const failures = new Map<SchemaObject, unknown>();
  let present = await schema.list();
  for (let round = 0; round < MOST_ROUNDS && lacking(present, wanted).length; round++) {
    const extras = lacking(present, wanted).reverse();
    // One may have gone with another.
    if ((await runAll(schema, extras, "drop", failures)).length === extras.length) break;
    present = await schema.list();
  }
  const [stuck] = lacking(present, wanted);
  if (stuck) throw cannotUndo(stuck, failures);

  const missing = lacking(wanted, present);
  const early = missing.filter(({ isAfterRows }) => !isAfterRows);
  const putOff = await runAll(schema, early, "create", failures);
  await fillTables(early);
  await runAll(schema, [...putOff, ...missing.filter(({ isAfterRows }) => isAfterRows)], "create", failures);
  // By keys, since a database may word what it has just been given in another way.
  const result = missing.length ? await schema.list() : present;
  const keys = new Set(result.map(({ key }) => key));
  const absent = wanted.find(({ key }) => !keys.has(key));
  if (absent) throw cannotUndo(absent, failures);
  return result;
}

/** Tries again for as long as one more succeeds, as one may need another. Resolves with those that never did. */
async function runAll(
  schema: Schema,
  objects: SchemaObject[],
  action: "create" | "drop",
  failures: Map<SchemaObject, unknown>,
): Promise<SchemaObject[]> {
  const left: SchemaObject[] = [];
  for (const object of objects) {
    await schema.run(object[action]).catch((error: unknown) => {
      // Such as a lock that was waited for too long.
      if (error instanceof HtmlDriverError) throw error;
      failures.set(object, error);
      left.push(object);
    });
  }
  return left.length && left.length < objects.length ? runAll(schema, left, action, failures) : left;
}

function cannotUndo(object: SchemaObject, failures: Map<SchemaObject, unknown>): HtmlDriverError {
  const cause = failures.has(object) ? messageOf(failures.get(object)) : undefined;
  return new HtmlDriverError("app", `The ${object.key} could not be made as it was.`, { Cause: cause });
}
