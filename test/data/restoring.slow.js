// After each restore, the database's own dump must be the first one. SEED and RUNS change the generated cases.
import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { Copies } from "../../build/data/copies.js";
import { connect, ENGINES, runAt } from "./engines.js";
import { scenarios, schemas, sqlFor } from "./random-databases.js";

const OPTIONS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true };

for (const [name, options] of [
  ["postgres", {}],
  ["postgres", { isPlain: true }],
  ["mariadb", { isPlain: true }],
  ["sqlite", { start: "PRAGMA journal_mode = WAL" }],
  ["sqlite", {}],
]) {
  test(`${name} is put back under an open connection, and its original is left alone ${JSON.stringify(options)}`, async (t) => {
    const engine = ENGINES[name];
    let changed = 0;
    const property = fc.asyncProperty(schemas, scenarios, async (tables, [first, ...later]) => {
      const original = await engine.create(t, options);
      const { setUp, statementFor } = sqlFor(name, tables, original.split("/").at(-1));
      await runAt(original, ...(options.start ? [options.start] : []), ...setUp);
      const untouched = await engine.dump(original);
      const copies = new Copies();
      const { URL: url } = await copies.make({ URL: original }, 5000);
      const app = await connect(url);
      // The database refuses some, as it does some of an app's.
      async function play(writes) {
        for (const write of writes) await app.run(statementFor(write)).catch(() => app.run("ROLLBACK").catch(() => {}));
      }
      try {
        const dumps = [];
        dumps[await copies.save()] = await engine.dump(url);
        await play(first.filter(({ kind }) => !/sequence|partition|truncate|drop|rename/.test(kind)));
        dumps[await copies.save()] = await engine.dump(url);
        for (const [at, writes] of [first, ...later, []].entries()) {
          await play(writes);
          const state = at % 3 === 2 ? 1 : 0;
          // A view of a table that has gone cannot be dumped.
          const spoilt = await Promise.resolve(url)
            .then(engine.dump)
            .catch(() => {});
          if (!isDeepStrictEqual(spoilt, dumps[state])) changed++;
          await copies.restore(state);
          assert.deepEqual(comparable(await engine.dump(url)), comparable(dumps[state]));
          assert.equal(await copies.hasChanged(), false);
        }
        assert.deepEqual(await engine.dump(original), untouched);
      } finally {
        await app.close();
        await copies.remove();
      }
    });
    await fc.assert(property, OPTIONS);
    assert.ok(changed > OPTIONS.numRuns * 2, `Only ${changed} scenarios changed anything.`);
  });
}

/** PostgreSQL puts the casts of a list elsewhere once it has read its own wording of it. */
function comparable(dump) {
  return dump.map((line) =>
    /CHECK/.test(line) && typeof line === "string" ? line.replace(/[()]|::text(\[\])?/g, "") : line,
  );
}
