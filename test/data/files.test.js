// Fresh data in folders and files.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { Copies } from "../../build/data/copies.js";
import { execute, project, ROOT } from "../support/cucumber.js";
import { eventually, fails } from "../support/failures.js";
import { sessionFor } from "../support/servers.js";
import { APP, PARALLEL, runNotes, SERVER, statusesOf, times } from "./notes.js";

const addFile = ['I visit "/file?a"', 'I should see "Added as number 2"'];
const notesFolder = (t) => project(t, { first: "1" });

function contentsOf(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => {
      const [file, stats] = [path.join(folder, name), fs.lstatSync(path.join(folder, name))];
      return [name, stats.mode, stats.isFile() ? fs.readFileSync(file, "utf8") : stats.isSymbolicLink()];
    });
}

async function copiesOf(t, originals) {
  const copies = new Copies();
  t.after(() => copies.remove());
  return { copies, ...(await copies.make(originals, 1000)) };
}

for (const settings of [{}, { app: APP }, { server: { ...SERVER, restart: true } }]) {
  test(`each scenario begins with the same files, in parallel ${JSON.stringify(settings)}`, async (t) => {
    const NOTES = notesFolder(t);
    const run = await runNotes(t, {
      settings: { ...settings, freshData: { NOTES } },
      scenarios: times(4, addFile),
      args: PARALLEL,
    });
    assert.equal(run.code, 0, run.output);
    const places = [...new Set(run.starts.map((start) => start.NOTES))];
    assert.deepEqual([places.map(fs.existsSync), fs.readdirSync(NOTES)], [[false, false], ["first"]]);
  });
}

test("what a BeforeAll hook has made is there for each scenario and each retry, but not what a scenario has", async (t) => {
  const steps = `import { BeforeAll, Before, Given } from "@cucumber/cucumber"; import fs from "node:fs";
    BeforeAll(() => fs.writeFileSync(process.env.NOTES + "/seed", ""));
    Before(function () { return this.session.exec("node", ["-e", "fs.writeFileSync(process.env.NOTES + '/own', '', { flag: 'wx' })"]); });
    let tries = 0;
    Given("it fails once", () => { if (!tries++) throw new Error("Flaky"); });`;
  const scenarios = times(2, ['I visit "/file?a"', 'I should see "Added as number 4"', "it fails once"]);
  const run = await runNotes(t, {
    settings: { freshData: { NOTES: notesFolder(t) } },
    scenarios,
    steps,
    args: ["--retry", "1"],
  });
  assert.equal(run.code, 0, run.output);
  assert.match(fs.readFileSync(path.join(run.folder, "messages.ndjson"), "utf8"), /"willBeRetried":true/);
});

test("try works on a copy", async (t) => {
  const NOTES = notesFolder(t);
  const config = { default: { worldParameters: { server: SERVER, freshData: { NOTES } } } };
  const cwd = project(t, {
    "cucumber.json": JSON.stringify(config),
    "features/support/steps.js": 'import "cucumber-htmldriver/register";',
  });
  const input = `${addFile.join("\n")}\n`;
  const { output } = await execute(process.execPath, [path.join(ROOT, "dist/cli/main.js"), "try"], { cwd, input });
  assert.match(output, /Added as number 2/);
  assert.deepEqual(fs.readdirSync(NOTES), ["first"]);
});

test("outside Cucumber, each session that is alone begins afresh", async (t) => {
  const settings = { server: SERVER, freshData: { NOTES: notesFolder(t) } };
  for (const session of [sessionFor(t, settings), sessionFor(t, settings)]) {
    await session.visit("/file?a");
    session.assertText("Added as number 2");
    await session.close();
  }
  assert.deepEqual(fs.readdirSync(settings.freshData.NOTES), ["first"]);
});

test("every kind of change to a folder is undone", async (t) => {
  const original = project(t, {
    same: "1",
    edited: "1",
    gone: "1",
    "deep/er/file": "1",
    "was folder/file": "1",
    mode: "",
  });
  fs.symlinkSync("deep/er", path.join(original, "link"));
  const { copies, DATA } = await copiesOf(t, { DATA: original });
  const at = (name) => path.join(DATA, name);
  const first = await copies.save();
  assert.equal(await copies.hasChanged(), false);
  for (const change of [
    () => fs.writeFileSync(at("edited"), "2"),
    () => fs.rmSync(at("gone")),
    () => fs.writeFileSync(at("link/new"), ""),
    () => fs.renameSync(at("deep"), at("moved")),
    () => fs.chmodSync(at("mode"), 0o400),
    () => [fs.rmSync(at("was folder"), { recursive: true }), fs.symlinkSync(original, at("was folder"))],
    () => [fs.rmSync(at("edited")), fs.linkSync(at("same"), at("edited"))],
    () => fs.rmSync(DATA, { recursive: true }),
  ]) {
    change();
    assert.equal(await copies.hasChanged(), true, String(change));
    await copies.restore(first);
    assert.deepEqual(contentsOf(DATA), contentsOf(original), String(change));
  }
});

test("no link leads a write back to the original", async (t) => {
  const outside = project(t, { file: "1", "folder/file": "1" });
  const original = project(t, { own: "1" });
  const links = { a: `${outside}/file`, b: `${outside}/folder`, c: `${original}/own`, d: `${outside}/nothing` };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(original, name));
  const before = [outside, original].map(contentsOf);
  const { DATA } = await copiesOf(t, { DATA: original });
  for (const name of ["a", "b/file", "c", "d"]) fs.writeFileSync(path.join(DATA, name), "2");
  assert.deepEqual([outside, original].map(contentsOf), before);
  assert.equal(fs.readFileSync(path.join(DATA, "own"), "utf8"), "2");
});

test("a copy is spelt as its original, and what is inside a copied folder shares its copy", async (t) => {
  const original = project(t, { "shop.db": "" });
  const file = `${original}/shop.db`;
  const given = {
    A: `${original}/`,
    B: file,
    C: `sqlite://${file}`,
    D: `sqlite:///${file}`,
    E: `file:${file}?mode=rw`,
  };
  const { copies, ...variables } = await copiesOf(t, given);
  assert.deepEqual(variables, JSON.parse(JSON.stringify(given).replaceAll(`${original}/`, variables.A)));
  assert.ok(variables.A.startsWith(fs.realpathSync(os.tmpdir())));
  assert.deepEqual(await copies.databases(), []);
});

test("the run stops once the app has written to the original", async (t) => {
  const NOTES = notesFolder(t);
  const run = await runNotes(t, {
    settings: { freshData: { UPLOADS: NOTES } },
    scenarios: { a: addFile, b: ['I visit "/file?b"'] },
    env: { NOTES },
  });
  assert.deepEqual(
    [statusesOf(run), fs.readdirSync(NOTES)],
    [
      ["FAILED", "FAILED"],
      ["a", "first"],
    ],
  );
  assert.match(
    run.scenarios.a.error,
    /The original for "UPLOADS" .* has changed, and its copy has not.*does not read the variable UPLOADS/s,
  );
});

test("a bad original fails before any scenario", async (t) => {
  const run = await runNotes(t, { settings: { freshData: { NOTES: "nowhere" } }, scenarios: { addFile } });
  assert.deepEqual([run.code, run.scenarios, run.starts], [1, {}, []]);
  assert.match(
    run.output,
    /The data for "NOTES" in "freshData" could not be copied. There is no file or folder ".*nowhere"/,
  );
  for (const [freshData, message] of [
    [{ A: "redis://user:hunter22@localhost/0" }, /Data at a "redis:\/\/" address cannot be copied/],
    [{ A: "postgres://user:hunter22@localhost" }, /Its URL names no database/],
    [{ A: { from: "test", as: "name" } }, /Only a PostgreSQL or MySQL database/],
    [{ A: { from: "mysql://user:hunter22@localhost/shop", as: "nmae" } }, /must be variables with their originals/],
    ["postgres://user:hunter22@localhost/shop", /must be variables with their originals/],
    [{ A: os.tmpdir() }, /holds the folder for temporary files/],
  ]) {
    const error = await fails(() => sessionFor(t, { server: SERVER, freshData }).visit("/"), "setting", message);
    assert.doesNotMatch(error.message, /hunter22/);
  }
});

for (const signal of ["SIGINT", "SIGKILL"]) {
  test(`the copy is removed when Cucumber gets ${signal}`, async (t) => {
    const [NOTES, sign] = [notesFolder(t), path.join(project(t, {}), "hanging")];
    const onStart = (child) => eventually(() => fs.existsSync(sign), "the visit began").then(() => child.kill(signal));
    const { starts } = await runNotes(t, {
      settings: { freshData: { NOTES } },
      scenarios: { a: [`I visit "/hang?${sign}"`] },
      onStart,
    });
    await eventually(() => !fs.existsSync(starts[0].NOTES), "the copy went");
    assert.deepEqual(fs.readdirSync(NOTES), ["first"]);
  });
}

test("a later run removes a copy that was abandoned, and nothing that only looks like one", async (t) => {
  const TMPDIR = project(t, { "htmldriver-data-mine/keep": "" });
  const script = `import { Copies } from "${ROOT}/build/data/copies.js"; await new Copies().make({ A: "${notesFolder(t)}" }, 1000)`;
  const abandon = () => execute(process.execPath, ["--input-type=module", "-e", script], { env: { TMPDIR } });
  await abandon();
  const [first] = fs.readdirSync(TMPDIR).filter((name) => !name.endsWith("mine"));
  fs.cpSync(path.join(TMPDIR, first), path.join(TMPDIR, "htmldriver-data-backup"), { recursive: true });
  await abandon();
  const left = fs.readdirSync(TMPDIR);
  assert.deepEqual(
    [left.length, left.includes(first), left.filter((name) => /mine|backup/.test(name)).length],
    [3, false, 2],
  );
});

test("exec uses no shell, and tells why a program failed", async (t) => {
  const session = sessionFor(t, { server: SERVER, freshData: { NOTES: notesFolder(t) } });
  assert.equal(await session.exec("echo", ["$NOTES; exit 1"]), "$NOTES; exit 1\n");
  await session.exec("node", ["-e", "fs.writeFileSync(process.env.NOTES + '/made', '')"]);
  await session.visit("/file?a");
  session.assertText("Added as number 3");
  await fails(
    () => session.exec("node", ["-e", "console.error('No such task'); process.exit(3)"]),
    "app",
    /"node" failed with exit code 3.*No such task/s,
  );
  await fails(() => session.exec("bin/rails db:seed"), "app", /was not found. No shell is used/);
  await fails(() => session.exec("echo", "a b"), "usage", /a list of texts/);
  const hasty = sessionFor(t, { baseUrl: "http://127.0.0.1:1", timeout: 100 });
  await fails(() => hasty.exec("sleep", ["30"]), "timeout", /did not end within 100 ms/);
});
