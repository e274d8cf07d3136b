// Fresh data in each kind of database, as a team meets it.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { execute, project, ROOT } from "../support/cucumber.js";
import { eventually, fails } from "../support/failures.js";
import { freePort, sessionFor } from "../support/servers.js";
import { connect, ENGINES, runAt } from "./engines.js";
import { APP, PARALLEL, runNotes, SERVER, statusesOf, times } from "./notes.js";

const addRow = ['I visit "/row?a"', 'I should see "Added as number 2"', 'the database should have 2 "notes"'];
const nameIn = (url) => url.split("/").at(-1);

async function notesIn(t, engine, options) {
  const url = await engine.create(t, { isPlain: true, ...options });
  const columns = `id ${engine.id}, name varchar(40) UNIQUE, price decimal(6, 2), done boolean, due date`;
  await runAt(url, `CREATE TABLE notes (${columns})`, "INSERT INTO notes (name) VALUES ('first')");
  return url;
}

async function copiesLeft(engine, original, starts) {
  if (!engine.databases) return starts.map(({ DATABASE_URL }) => DATABASE_URL.slice(7)).filter(fs.existsSync);
  return (await engine.databases()).filter((name) => name.startsWith(`${nameIn(original)}_`));
}

const refused = (t, url, message) =>
  fails(() => sessionFor(t, { server: SERVER, freshData: { DATABASE_URL: url } }).visit("/"), "setting", message);

for (const [name, engine] of Object.entries(ENGINES)) {
  describe(name, () => {
    for (const settings of [{}, { app: APP }]) {
      test(`each scenario makes the same row with the same id, in parallel ${JSON.stringify(settings)}`, async (t) => {
        const DATABASE_URL = await notesIn(t, engine);
        const before = await engine.dump(DATABASE_URL);
        const run = await runNotes(t, {
          settings: { ...settings, freshData: { DATABASE_URL } },
          scenarios: times(8, addRow),
          args: [...PARALLEL, "--force-exit"],
        });
        assert.equal(run.code, 0, run.output);
        assert.equal(new Set(run.starts.map((start) => start.DATABASE_URL)).size, 2);
        assert.deepEqual(await engine.dump(DATABASE_URL), before);
        await eventually(async () => !(await copiesLeft(engine, DATABASE_URL, run.starts)).length, "the copies went");
      });
    }

    test("the steps add rows and find them, and their rows go again", async (t) => {
      const table = (...rows) => rows.map((row) => `\n| ${row} |`).join("");
      const has = `the database has these "notes":${table("name | price | done | due", "x'); DROP TABLE notes | 1.5 | yes | 2026-01-31", "b | <null> | false | <null>")}`;
      const have = (...rows) => `the database should have these "notes":${table(...rows)}`;
      const scenarios = {
        found: [
          has,
          have(
            "id | name | price | done | due",
            "2 | x'); DROP TABLE notes | 1.50 | true | 2026-01-31",
            "3 | b | <null> | no | <null>",
          ),
          'I visit "/row?c"',
          'I should see "number 4"',
        ],
        gone: [
          'the database should have 1 "notes"',
          'the database should not have 3 "notes"',
          `the database should not have these "notes":${table("name", "b")}`,
        ],
        near: [has, have("name | done", "b | yes")],
        capitals: [have("name", "FIRST")],
        space: [have("id", "1abc")],
        twice: [have("name", "first", "first")],
        there: [`the database should not have these "notes":${table("name", "b", "first")}`],
        count: ['the database should have 2 "notes"'],
        table: ['the database should have 2 "note"'],
        column: [have("nmae", "first")],
        unique: [`the database has these "notes":${table("name", "new", "first")}`],
      };
      const run = await runNotes(t, { settings: { freshData: { DATABASE_URL: await notesIn(t, engine) } }, scenarios });
      const { found, gone, ...failed } = run.scenarios;
      assert.deepEqual([found.status, gone.status], ["PASSED", "PASSED"], found.error ?? gone.error);
      for (const [scenario, message] of Object.entries({
        near: /should have these "notes", but it does not.*- \| b +\| yes.*\+ \| b +\| (0|false)/s,
        capitals: /- \| FIRST.*\+ \| first/s,
        space: /1abc/,
        twice: /it has one of them only 1 time/,
        there: /should not have these "notes".*first/s,
        count: /should have 2 "notes", but it has 1/,
        table: /no table "note". Did you mean "notes"\?/,
        column: /no column "nmae". Did you mean "name"\?/,
        unique: /could not be added to "notes".*The database says: +.*(unique|duplicate)/is,
      }))
        assert.match(String(failed[scenario].error), message, scenario);
    });

    test("at level 2, a row whose cell holds more is near", async (t) => {
      const session = sessionFor(t, {
        server: SERVER,
        strictSteps: 2,
        freshData: { DATABASE_URL: await notesIn(t, engine) },
      });
      const rows = (name) => [
        ["name", "done", "due"],
        [name, "yes", null],
      ];
      await session.insertRows("notes", rows("Émile 100% Lee"));
      await fails(
        () => session.not.assertDatabaseRows("notes", rows("émile 100%")),
        "mismatch",
        /there is "Émile 100% Lee \| yes/,
      );
      await session.not.assertDatabaseRows("notes", rows("Le"));
      await session.close();
    });

    test("a lock that stays fails the next scenario before its first step", async (t) => {
      const DATABASE_URL = await notesIn(t, engine);
      const holds = [
        'I visit "/row?a"',
        `I visit "/sql?BEGIN; UPDATE notes SET name = 'held' WHERE id = 1"`,
        'I should see "Done"',
      ];
      const settings = { server: { ...SERVER, timeout: 30_000 }, freshData: { DATABASE_URL }, timeout: 1000 };
      const run = await runNotes(t, { settings, scenarios: { holds, next: addRow } });
      assert.deepEqual(statusesOf(run), ["PASSED", "FAILED"], run.output);
      assert.match(
        run.scenarios.next.error,
        /could not be put back.*held a lock on the data for over 1000 ms.*Held by: +\S/s,
      );
      assert.deepEqual(new Set(run.scenarios.next.steps.map(({ status }) => status)), new Set(["SKIPPED"]));
      assert.deepEqual(await copiesLeft(engine, DATABASE_URL, run.starts), []);
    });

    test("the run stops once the app has written to the original", async (t) => {
      const DATABASE_URL = await notesIn(t, engine);
      const write = (text) => [`I visit "/elsewhere?INSERT INTO notes (name) VALUES ('${text}')"`];
      const run = await runNotes(t, {
        settings: { freshData: { DATABASE_URL } },
        scenarios: { a: write("a"), b: write("b") },
        env: { ELSEWHERE: DATABASE_URL },
      });
      assert.deepEqual(statusesOf(run), ["FAILED", "FAILED"]);
      assert.match(run.scenarios.a.error, /does not read the variable DATABASE_URL/);
      assert.deepEqual(await runAt(DATABASE_URL, "SELECT name FROM notes ORDER BY id"), [["first"], ["a"]]);
    });

    test("the copy is removed after a kill", async (t) => {
      const [DATABASE_URL, sign] = [await notesIn(t, engine), path.join(project(t, {}), "hanging")];
      const onStart = (child) =>
        eventually(() => fs.existsSync(sign), "the visit began").then(() => child.kill("SIGKILL"));
      const scenarios = { a: ['I visit "/row?a"', `I visit "/hang?${sign}"`] };
      const { starts } = await runNotes(t, { settings: { freshData: { DATABASE_URL } }, scenarios, onStart });
      await eventually(async () => !(await copiesLeft(engine, DATABASE_URL, starts)).length, "the copy went");
    });

    if (name === "sqlite") return;

    test("a later run removes a copy that was abandoned, and nothing that only looks like one", async (t) => {
      const url = await notesIn(t, engine, { isPlain: false });
      const lookalike = `${nameIn(url)}_htmldriver_0123456789ab`;
      await runAt(engine.admin, `CREATE DATABASE ${lookalike}`);
      const script = `import { Copies } from "${ROOT}/build/data/copies.js";
        console.log((await new Copies().make({ A: { from: "${url}", as: "name" } }, 1000)).A); process.exit()`;
      const abandon = async () =>
        (await execute(process.execPath, ["--input-type=module", "-e", script])).stdout.trim();
      const [first, second] = [await abandon(), await abandon()];
      const left = await copiesLeft(engine, url);
      assert.deepEqual(
        [first, second, lookalike].map((each) => left.includes(each)),
        [false, true, true],
      );
    });

    test("the password is in no failure, report or trace", async (t) => {
      const settings = { freshData: { DATABASE_URL: await notesIn(t, engine) }, stepTrace: "all" };
      const steps = `import { Given } from "@cucumber/cucumber";
        Given("a program fails", function () { return this.session.exec("sh", ["-c", "echo $DATABASE_URL; exit 1"]); });`;
      const scenarios = { page: ['I visit "/broken?It"', 'I should see "Hello"'], program: ["a program fails"] };
      const run = await runNotes(t, { settings, scenarios, steps });
      assert.match(run.scenarios.page.error, /It is broken at \w+:\/\/shop_/);
      assert.match(run.scenarios.program.error, /Output: +\w+:\/\/shop_/);
      const written = fs.readdirSync(run.folder, { recursive: true }).filter((file) => /\.(html|ndjson)$/.test(file));
      assert.ok(written.length > 1);
      const everything = [
        run.output,
        JSON.stringify(run.scenarios),
        ...written.map((file) => fs.readFileSync(path.join(run.folder, file))),
      ];
      assert.doesNotMatch(everything.join(), /pw-7/);
    });

    test("an original that cannot be copied is explained", async (t) => {
      const url = await notesIn(t, engine, { isPlain: false });
      await refused(t, `${url}x`, new RegExp(`There is no database "${nameIn(url)}x". Did you mean "${nameIn(url)}"`));
      await refused(t, url.replace(/:\d+\//, `:${await freePort()}/`), /does not answer. Is it running\?/);
      const wrong = await refused(t, url.replace(/:[^:@]+@/, ":hunter22@"), /password/);
      const weak = await refused(t, await notesIn(t, engine, { rights: "" }), /To allow it: +(ALTER ROLE|GRANT ALL)/);
      assert.doesNotMatch(wrong.message + weak.message, /hunter22|pw-7/);
    });
  });
}

test("a PostgreSQL original that is in use names who is connected", async (t) => {
  const url = await notesIn(t, ENGINES.postgres);
  const other = await connect(`${url}?application_name=rails-console`);
  await refused(t, url, /is in use.*Connected: .*rails-console/s).finally(other.close);
});

test("a table that two databases have is named with its variable", async (t) => {
  const freshData = { DATABASE_URL: await notesIn(t, ENGINES.sqlite), OTHER: await notesIn(t, ENGINES.postgres) };
  const session = sessionFor(t, { server: SERVER, freshData });
  await fails(() => session.assertDatabaseCount("notes", 1), "ambiguous", /2 tables "notes".*"OTHER\/public.notes"/s);
  await session.insertRows("OTHER/notes", [
    ["name", "price"],
    ["a", null],
    ["b", 2],
  ]);
  await session.assertDatabaseCount("OTHER/notes", 3);
  await session.assertDatabaseCount("DATABASE_URL/notes", 1);
  await session.close();
});
