// A server and a mail server for each worker.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { APP, PARALLEL, runNotes, SERVER, statusesOf, times } from "../data/notes.js";
import { browserless } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { isRunning } from "../support/processes.js";
import { serve, sessionFor } from "../support/servers.js";

const hello = ['I visit "/"', 'I should see "Hello"'];
const distinct = (starts, key) => new Set(starts.map((start) => start[key])).size;

describe("each worker's own", browserless("no driver has a part"), () => {
  test("server and mail server have ports of their own, and stop at the end", async (t) => {
    const run = await runNotes(t, {
      settings: { server: { ...SERVER, command: `${SERVER.command} {mailPort}` }, catchMail: { port: "auto" } },
      scenarios: times(6, ['I visit "/mail?Welcome"', '"ann@example.com" should receive 1 email']),
      args: PARALLEL,
    });
    assert.equal(run.code, 0, run.output);
    assert.deepEqual([run.starts.length, distinct(run.starts, "PORT"), distinct(run.starts, "MAIL_PORT")], [2, 2, 2]);
    assert.deepEqual(run.starts.map(({ args }) => args[1]).sort(), ["0", "1"]);
    for (const { args, pid, PORT, MAIL_PORT } of run.starts)
      assert.deepEqual([args[0], args[2], isRunning(pid)], [PORT, MAIL_PORT, false]);
  });

  test("server has its output to itself", async (t) => {
    const broken = (name) => [...Array(20).fill(`I visit "/broken?${name}"`), 'I should see "Hello"'];
    const { scenarios } = await runNotes(t, { scenarios: { a: broken("one"), b: broken("two") }, args: PARALLEL });
    assert.deepEqual(new Set(scenarios.a.error.match(/\w+ is broken/g)), new Set(["one is broken"]));
    assert.deepEqual(new Set(scenarios.b.error.match(/\w+ is broken/g)), new Set(["two is broken"]));
  });

  test("server lets shards run at once on one machine", async (t) => {
    const settings = { baseUrl: "http://127.0.0.1:{port}/", catchMail: { port: "auto" } };
    const shard = (part) => runNotes(t, { settings, scenarios: times(2, hello), args: ["--shard", part] });
    const runs = await Promise.all(["1/2", "2/2"].map(shard));
    assert.deepEqual(runs.map(statusesOf), [["PASSED"], ["PASSED"]]);
    assert.notEqual(runs[0].starts[0].PORT, runs[1].starts[0].PORT);
  });

  test("server starts anew for each scenario with restart", async (t) => {
    const scenarios = times(3, ['I visit "/memory?a"', 'I should see "Added"']);
    const run = await runNotes(t, { settings: { server: { ...SERVER, restart: true } }, scenarios });
    assert.deepEqual([run.code, distinct(run.starts, "pid"), distinct(run.starts, "PORT")], [0, 3, 1], run.output);
    assert.ok(!run.starts.some(({ pid }) => isRunning(pid)));
    assert.deepEqual(statusesOf(await runNotes(t, { scenarios })), ["PASSED", "FAILED", "FAILED"]);
  });

  test("server is left out where the command line says so", async (t) => {
    const { url } = await serve(t, "Hello");
    const args = ["--world-parameters", JSON.stringify({ server: false, freshData: false, baseUrl: url })];
    const run = await runNotes(t, { settings: { freshData: { NOTES: "nowhere" } }, scenarios: { hello }, args });
    assert.deepEqual([run.code, run.starts], [0, []], run.output);
  });

  test("mail server is given to an app in the process", async (t) => {
    const scenarios = times(2, ['I visit "/mail?Welcome"', '"ann@example.com" should receive 1 email']);
    const run = await runNotes(t, { settings: { app: APP, catchMail: { port: "auto" } }, scenarios, args: PARALLEL });
    assert.deepEqual([run.code, distinct(run.starts, "MAIL_PORT")], [0, 2], run.output);
  });

  test("server also serves a session outside Cucumber", async (t) => {
    const session = sessionFor(t, { server: SERVER });
    await session.visit("/");
    assert.equal(await session.exec("node", ["-p", "process.env.PORT"]), `${new URL(session.url).port}\n`);
  });

  test("things are refused where the workers share a server", async (t) => {
    const server = { command: "exit 1", url: "http://127.0.0.1:1" };
    for (const [settings, subject] of [
      [{ server, freshData: { NOTES: "features" } }, '"freshData"'],
      [{ server, catchMail: { port: "auto" } }, 'The mail port "auto"'],
      [{ server: { ...server, restart: true } }, 'A server that has "restart"'],
    ]) {
      const run = await runNotes(t, { settings, scenarios: times(2, hello), args: PARALLEL });
      assert.deepEqual([run.code, run.scenarios], [1, {}]);
      assert.ok(run.output.includes(`${subject} does not work with one server for all workers`), run.output);
    }
  });

  test("things need a way to reach the app", async (t) => {
    const baseUrl = "http://127.0.0.1:1";
    for (const [settings, message] of [
      [{ baseUrl, freshData: { NOTES: "test" } }, /"freshData" needs "server" or "app"/],
      [{ baseUrl, catchMail: { port: "auto" } }, /The mail port "auto" needs "server" or "app"/],
      [{ baseUrl, server: SERVER }, /Either both "baseUrl" and the "url" of "server" have \{port\}/],
    ])
      await fails(() => sessionFor(t, settings).visit("/"), "setting", message);
  });
});
