// The time that a scenario waits for fresh data. It runs under test/data/with-databases.
import assert from "node:assert/strict";
import { FreshData } from "../build/run/fresh-data.js";
import { readSettings } from "../build/settings/read-settings.js";
import { connect, ENGINES, runAt } from "../test/data/engines.js";
import { median } from "./timing.js";

const [TABLES, ROWS, CHANGED, ROUNDS] = [150, 200, 3, 101];
const range = (count) => Array.from({ length: count }, (_, at) => at);

function tableSql({ id }, table, rows) {
  const values = range(rows).map(
    (row) => `('Item ${row}', 'A sentence about item ${row}, of an ordinary length.', ${row})`,
  );
  return [
    `CREATE TABLE t${table} (id ${id}, name varchar(80) UNIQUE, note text, amount int)`,
    `INSERT INTO t${table} (name, note, amount) VALUES ${values.join()}`,
  ];
}

const writesTo = (table) => [
  `INSERT INTO t${table} (name) VALUES ('New')`,
  `UPDATE t${table} SET amount = -1 WHERE id = 1`,
  `DELETE FROM t${table} WHERE id = 2`,
];

async function timeOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The medians of a restore, of one where nothing has changed, and of the look at the original after a scenario. */
async function measure(engine, options, untouchedRows) {
  const endings = [];
  const original = await engine.create({ after: (ending) => endings.push(ending) }, options);
  await runAt(original, ...range(TABLES).flatMap((at) => tableSql(engine, at, at < CHANGED ? ROWS : untouchedRows)));
  const server = { command: "unused", url: "http://localhost:{port}" };
  const data = await FreshData.hold(readSettings({ server, freshData: { URL: original } })).ready();
  const app = await connect(data.variables.URL);
  await data.reset();
  const times = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const sql of range(CHANGED).flatMap(writesTo)) await app.run(sql);
    times[2].push(await timeOf(() => data.assertOriginalsUnchanged()));
    times[0].push(await timeOf(() => data.reset()));
    assert.deepEqual((await app.query("SELECT max(id), min(amount) FROM t0")).flat().map(Number), [ROWS, 0]);
    times[1].push(await timeOf(() => data.reset()));
  }
  await app.close();
  await data.release();
  for (const ending of endings) await ending();
  return times.map((each) => `${median(each).toFixed(1)} ms`);
}

for (const [name, engine, options] of [
  ["PostgreSQL, as a superuser", ENGINES.postgres, {}],
  ["PostgreSQL, with CREATEDB alone", ENGINES.postgres, { isPlain: true }],
  ["MariaDB", ENGINES.mariadb, { isPlain: true }],
  ["SQLite", ENGINES.sqlite, {}],
]) {
  const [restore, unchanged, look] = await measure(engine, options, ROWS);
  const [larger] = await measure(engine, options, ROWS * 10);
  console.log(
    `Fresh data, ${name}: restore ${restore}, unchanged ${unchanged}, with ten times the rows ${larger}, the original's check ${look}`,
  );
}
