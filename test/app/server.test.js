import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
import { project, runCucumber } from "../support/cucumber.js";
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

const hello = ['I visit "/"', 'I should see "Hello"'];

for (const args of [[], ["--parallel", "3"]]) {
  test(`the command starts once and has stopped when Cucumber ends ${args.join(" ")}`, async (t) => {
    const { server, starts, isListening } = await command(t);
    const run = await runCucumber(t, { settings: { server }, scenarios: { a: hello, b: hello }, args });
    assert.equal(run.code, 0, run.output);
    assert.deepEqual([starts().length, await isListening(), isRunning(starts()[0])], [1, false, false]);
  });
}

for (const signal of ["SIGINT", "SIGKILL"]) {
  test(`the command is stopped when Cucumber gets ${signal}`, async (t) => {
    const { folder, server, starts } = await command(t);
    const onStart = (child) =>
      eventually(() => fs.existsSync(path.join(folder, "hanging")), "the visit began").then(() => child.kill(signal));
    await runCucumber(t, { settings: { server }, scenarios: { a: ['I visit "/hang"'] }, onStart });
    await eventually(() => !isRunning(starts()[0]), "the app ended");
  });
}

test("a command that dies shows its output in each scenario", async (t) => {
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
