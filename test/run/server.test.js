import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
import { project, runCucumber } from "../support/cucumber.js";
import { browserless } from "../support/driver.js";
import { eventually, fails } from "../support/failures.js";
import { isRunning } from "../support/processes.js";
import { freePort, serve, sessionFor } from "../support/servers.js";

const APP = `import fs from "node:fs"; import http from "node:http";
const [port, mode] = process.argv.slice(2);
fs.appendFileSync(new URL("starts", import.meta.url), process.pid + "\\n");
console.log("Booting");
if (mode === "die") { console.error("No database"); process.exit(3); }
if (mode === "stubborn") process.on("SIGTERM", () => {});
const answer = ({ url }, response) => {
  if (url === "/crash") { console.error("Out of memory"); process.exit(4); }
  if (url === "/hang") return fs.writeFileSync(new URL("hanging", import.meta.url), "");
  if (url === "/") console.log("Served the home page");
  if (url === "/500") { console.error("KeyError: price\\n" + "  at frame\\n".repeat(40) + "Completed"); response.statusCode = 500; }
  response.end("Hello");
};
if (mode === "mute") setInterval(() => {}, 1000);
else setTimeout(() => http.createServer(answer).listen(port, "127.0.0.1"), 200);`;

async function command(t, mode = "") {
  const folder = project(t, { "app.mjs": APP });
  const port = await freePort();
  const starts = () => fs.readFileSync(path.join(folder, "starts"), "utf8").trim().split("\n");
  const isListening = () => {
    const socket = net.connect(port, "127.0.0.1");
    return once(socket, "connect").then(
      () => Boolean(socket.destroy()),
      () => false,
    );
  };
  // With a second command the app is a child of the shell, as it is under "npm start".
  const server = {
    command: `node "${folder}/app.mjs" ${port} ${mode}; exit $?`,
    url: `http://127.0.0.1:${port}/health`,
  };
  return { folder, server, starts, isListening };
}

const ONCE = browserless("no driver has a part");
const hello = ['I visit "/"', 'I should see "Hello"'];

for (const args of [[], ["--parallel", "3"]]) {
  test(`the command starts once and has stopped when Cucumber ends ${args.join(" ")}`, ONCE, async (t) => {
    const { server, starts, isListening } = await command(t);
    const run = await runCucumber(t, { settings: { server }, scenarios: { a: hello, b: hello }, args });
    assert.equal(run.code, 0, run.output);
    assert.deepEqual([starts().length, await isListening(), isRunning(starts()[0])], [1, false, false]);
  });
}

for (const signal of ["SIGINT", "SIGKILL"]) {
  test(`the command is stopped when Cucumber gets ${signal}`, ONCE, async (t) => {
    const { folder, server, starts } = await command(t);
    const onStart = (child) =>
      eventually(() => fs.existsSync(path.join(folder, "hanging")), "the visit began").then(() => child.kill(signal));
    await runCucumber(t, { settings: { server }, scenarios: { a: ['I visit "/hang"'] }, onStart });
    await eventually(() => !isRunning(starts()[0]), "the app ended");
  });
}

test("a command that dies shows its output in each scenario", ONCE, async (t) => {
  const { server, starts } = await command(t, "die");
  const { scenarios } = await runCucumber(t, { settings: { server }, scenarios: { a: hello, b: hello } });
  for (const { error } of [scenarios.a, scenarios.b])
    assert.match(error, /ended with exit code 3 before it answered.*Booting.*No database/s);
  assert.equal(starts().length, 1);
});

test("a command that never answers shows its output and is stopped", async (t) => {
  const { server, starts } = await command(t, "mute");
  const session = sessionFor(t, { server: { ...server, timeout: 2000 } });
  await fails(() => session.visit("/"), "app", /did not answer at .* within 2000 ms.*Booting/s);
  await session.close();
  assert.equal(isRunning(starts()[0]), false);
});

test("a command that dies during the run shows why", async (t) => {
  const session = sessionFor(t, { server: (await command(t)).server });
  await fails(() => session.visit("/crash"), "app", /ended with exit code 4\..*Out of memory/s);
});

test("sessions share one command, which the last to close stops, by force if need be", async (t) => {
  const { server, starts, isListening } = await command(t, "stubborn");
  const sessions = [sessionFor(t, { server }), sessionFor(t, { server })];
  await Promise.all(sessions.map((session) => session.visit("/")));
  await sessions[0].close();
  assert.equal(await isListening(), true);
  await sessions[1].close();
  assert.deepEqual([starts().length, await isListening()], [1, false]);
});

test("an old server at the URL is not tested by mistake", async (t) => {
  const { url } = await serve(t, {});
  await fails(() => sessionFor(t, { server: { command: "exit 1", url } }).visit("/"), "app", /already answers/);
});

test("nor is one that is slow to answer", async (t) => {
  const { url } = await serve(t, { "/": () => {} });
  await fails(() => sessionFor(t, { server: { command: "exit 1", url } }).visit("/"), "app", /already answers/);
});

test("a 500 shows what the server printed during that request, under any localhost name", async (t) => {
  const { server } = await command(t);
  const session = sessionFor(t, { server: { ...server, url: server.url.replace("127.0.0.1", "shop.localhost") } });
  await session.visit("/500");
  const { message } = await fails(() => session.assertStatus(200), "mismatch", /printed: +KeyError: price$/);
  assert.doesNotMatch(message, /Booting/);
  await session.visit("/");
  assert.doesNotMatch((await fails(() => session.assertStatus(404), "mismatch")).message, /printed/);
});

test("a long TMPDIR is no obstacle", ONCE, async (t) => {
  const name = "long".repeat(25);
  const env = { TMPDIR: path.join(project(t, { [`${name}/a`]: "" }), name) };
  const settings = { server: (await command(t)).server };
  const run = await runCucumber(t, { settings, scenarios: { a: hello }, env });
  assert.equal(run.code, 0, run.output);
});

const EARLY_HOOKS = `import assert from "node:assert/strict";
import { After, Before, BeforeAll, Then, setWorldConstructor, world } from "@cucumber/cucumber";
import { htmlWorldOf, Session } from "cucumber-htmldriver";
setWorldConstructor(class {});
BeforeAll({ timeout: 30_000 }, async function () {
  const session = new Session(this.parameters);
  await session.visit("/");
  await session.close();
});
Before(function () { return this.session.visit("/"); });
After(function () { return this.session.visit("/"); });
Then("nothing is remembered yet", () => {
  assert.equal(htmlWorldOf(world).expand("\${seen}"), "\${seen}");
  htmlWorldOf(world).remember("seen", "yes");
  assert.equal(htmlWorldOf(world).session, world.session);
});`;

for (const args of [[], ["--parallel", "2"]]) {
  test(
    `hooks that load before ours have a session and share the server ${args.join(" ")}`,
    args.length ? ONCE : {},
    async (t) => {
      const { server, starts, isListening } = await command(t);
      const steps = ['I should see "Hello"', "nothing is remembered yet"];
      const files = { "features/support/a.js": EARLY_HOOKS };
      const run = await runCucumber(t, {
        settings: { server },
        scenarios: { a: steps, b: steps, c: steps },
        files,
        args,
      });
      assert.equal(run.code, 0, run.output);
      assert.deepEqual([starts().length, await isListening()], [1, false]);
    },
  );
}

test("a misspelt key of server gets a hint, and a team's own key none", async (t) => {
  const { server } = await command(t, "die");
  await fails(() => sessionFor(t, { server: { comand: "x", url: server.url } }), "setting", /did you mean "command"/);
  const visit = (more) => sessionFor(t, { server: { ...server, ...more } }).visit("/");
  await fails(() => visit({ timeOut: 1 }), "app", /has "timeOut": did you mean "timeout"/);
  const { message } = await fails(() => visit({ command: "exit 2", owner: "ann" }), "app");
  assert.doesNotMatch(message, /did you mean/);
});
