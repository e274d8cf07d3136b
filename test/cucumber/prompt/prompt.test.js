import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { CUCUMBER, execute, project, REGISTER, ROOT } from "../../support/cucumber.js";
import { eventually } from "../../support/failures.js";
import { form, freePort, serve } from "../../support/servers.js";

const COMMAND = `${ROOT}/dist/cli/main.js`;
const ON_LINUX = { skip: process.platform !== "linux" && "it uses util-linux's script" };
const PAGE = `<title>Join</title><p>Hello <a href=/about>About us</a>${form("<label>Name <input name=n></label><label>Bio <textarea name=b></textarea></label>")}`;
const SUPPORT = `${REGISTER}import { Before, Given, world } from "@cucumber/cucumber"; import { addSteps } from "cucumber-htmldriver";
  addSteps(["authoring"]);
  Before(function () { this.home = "/"; });
  Given("I am at home", () => world.session.visit(world.home));
  Given("I trip", (done) => done(new Error("Tripped")));`;

function projectWith(t, worldParameters, files) {
  const config = {
    default: { worldParameters, tags: "@never", parallel: 2, format: ["html:report.html"] },
    plain: { worldParameters },
  };
  return project(t, { "cucumber.json": JSON.stringify(config), "features/support/steps.js": SUPPORT, ...files });
}

/** Runs Node in a real terminal. `type` waits for what should appear in answer. */
function inTerminal(t, cwd, args, env) {
  const child = spawn(
    "script",
    ["-qec", `stty cols 200; exec "$NODE" "$PROGRAM" ${args.slice(1).join(" ")}`, "/dev/null"],
    {
      cwd,
      env: { ...process.env, CI: "", TERM: "xterm", NODE: process.execPath, PROGRAM: args[0], ...env },
    },
  );
  t.after(() => child.kill());
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (output += text));
  async function type(keys, pattern) {
    output = "";
    child.stdin.write(keys);
    await eventually(() => pattern.test(stripVTControlCharacters(output)), String(pattern)).catch(() =>
      assert.match(output, pattern),
    );
  }
  return { type, code: once(child, "close").then(([code]) => code) };
}

test("try starts the server, runs what is piped in, goes on after a failure, and prints what passed", async (t) => {
  const port = await freePort();
  const server = `require("http").createServer((_, r) => r.setHeader("content-type", "text/html").end(${JSON.stringify(PAGE)})).listen(${port})`;
  const cwd = projectWith(
    t,
    { server: { command: "node server.cjs", url: `http://localhost:${port}` } },
    { "server.cjs": server },
  );
  const input = `Scenario: Pasted
    I am at home
    .text
    I pres "Go"
    I trip
    I fill in the form:
      | Name | Kim |
    I fill in "Bio" with:
      """
      Hi
      """
    But I should see "Nope"
    And the "Name" field should contain "Kim"
    .forms`;
  const { stdout, code } = await execute(process.execPath, [COMMAND, "try"], { cwd, input });
  assert.match(stdout, /✓ 200 GET \S+, "Join"\n> .text\nHello About us\n/);
  assert.match(stdout, /nearest built-in one is: I press "Go".*✗ Tripped.*✗ No text "Nope".*\| Name \| Kim \|/s);
  const scenario = `Scenario: Tried at the prompt
  Given I am at home
  When I fill in the form:
    | Name | Kim |
  And I fill in "Bio" with:
    """
    Hi
    """
  And the "Name" field should contain "Kim"\n`;
  assert.equal(stdout.slice(-scenario.length), scenario);
  assert.equal(code, 1);
  await assert.rejects(fetch(`http://localhost:${port}`));
  assert.equal((await execute(process.execPath, [COMMAND, "try"], { cwd, input: "I am at home" })).code, 0);
});

test("try explains a folder with no steps, support code that is broken, and a hook that fails", async (t) => {
  for (const [support, message] of [
    ["", /No support file here imports/],
    ["oops(", /support code could not be loaded/],
    [`${SUPPORT}Before(() => { throw new Error("No database"); });`, /A hook failed: No database/],
  ]) {
    const cwd = projectWith(t, {}, { "features/support/steps.js": support });
    const { output, code } = await execute(process.execPath, [COMMAND, "try"], { cwd, input: "" });
    assert.match(output, message);
    assert.equal(code, 1);
  }
});

test("in a terminal, Tab completes phrases and the page's names", ON_LINUX, async (t) => {
  const site = await serve(t, PAGE);
  const { type, code } = inTerminal(t, projectWith(t, { baseUrl: site.url }), [COMMAND, "try"]);
  await type("", /> $/);
  for (const [keys, answer] of [
    ["Given I am at", /at$/],
    ["\t", /home/],
    ["\r", /✓ 200 GET[^]*> $/],
    ["I submit the form with:\r", /… $/],
    ["| Name | Kim |\r\r", /✓ 200 POST[^]*> $/],
    ["I go back\r", /✓[^]*> $/],
    ['I follow "ab', /ab$/],
    ["\t", /bout us"/],
    ["\r", /✓ 200 GET \S+\/about[^]*> $/],
    ["\x04", /Given I am at home[^]*And I follow "About us"/],
  ])
    await type(keys, answer);
  assert.equal(await code, 0);
});

test("I pause opens the prompt on the scenario's session, but only for a person", ON_LINUX, async (t) => {
  const site = await serve(t, PAGE);
  const feature = 'Feature: F\nScenario: S\n* I visit "/"\n* I pause\n* I should be on "/about"\n* I pause';
  const cwd = projectWith(t, { baseUrl: site.url }, { "features/a.feature": feature });
  const args = [CUCUMBER, "--profile", "plain", "--format", "progress"];
  const { type, code } = inTerminal(t, cwd, args);
  await type("", /paused[^]*"Join"[^]*> $/);
  await type('I follow "About us"\r', /✓ 200 GET \S+\/about[^]*> $/);
  await type(".exit\r", /When I follow "About us"[^]*paused[^]*> $/);
  await type("\x03", /1 scenario \(1 passed\)/);
  assert.equal(await code, 0);

  await inTerminal(t, cwd, args, { CI: "true" }).type("", /Not pausing, as this is a CI run/);
  await inTerminal(t, cwd, [...args, "--parallel", "2"]).type("", /Not pausing, as the scenarios run in parallel/);
  assert.match((await execute(process.execPath, args, { cwd, env: { CI: "" } })).output, /there is no terminal/);
});
