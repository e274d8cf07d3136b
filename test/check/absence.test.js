import assert from "node:assert/strict";
import { test } from "node:test";
import { runCucumber } from "../support/cucumber.js";
import { withoutScripts, withScripts } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { open, redirect, serve } from "../support/servers.js";

const STRICT = { strictSteps: true };

test("a mistyped region is no selector", async (t) => {
  const regions = { "the problem": ".problem", "flash-message": ".flash" };
  const { session } = await open(t, "<p class=problem>Bad", { regions });
  for (const [name, hint] of [
    ["the problems", /Did you mean "the problem"/],
    ["flash-mesage", /"flash-message"/],
    ["alert", /no "alert" elements/],
  ]) {
    await fails(() => session.not.assertSelector(name), "missing", hint);
    await fails(() => session.assertSelector(name, 0), "missing", hint);
  }
  for (const selector of ["video", "nav a", "my-widget", ".alert", "flash-message"])
    session.not.assertSelector(selector);
});

test("a frame does not read as empty, and one beside a page's text is no trouble", async (t) => {
  const { session } = await open(t, {
    "/": "<p>Shop</p><div id=pay><iframe src=/f></iframe></div>",
    "/f": "Refused",
    "/set": "<frameset><frame src=/f></frameset>",
  });
  const reason = withScripts ? "missing" : "needs-javascript";
  session.not.assertText("Error");
  for (const scope of ["iframe", "#pay"])
    await fails(() => session.within(scope).not.assertText("Refused"), reason, /frame/);
  await session.visit("/set");
  await fails(() => session.not.assertLink("Refused"), reason, /frame/);
});

test("a Turbo frame that has yet to load does not read as empty", withoutScripts("Turbo would load it"), async (t) => {
  const { session } = await open(t, "<h1>Shop</h1><turbo-frame id=cart src=/cart>Loading</turbo-frame>");
  await fails(() => session.within("#cart").not.assertText("Lamp"), "needs-javascript", /frame/);
});

test("a status, header or cookie that cannot be meant is refused", async (t) => {
  const { session } = await open(t, { "/": { headers: { "set-cookie": "SID=12345" } } });
  await fails(() => session.not.assertStatus(4004), "usage");
  await fails(() => session.not.assertHeader("Content-Type:", "html"), "usage");
  await fails(() => session.not.assertCookie("sid"), "letter-case", /"SID"/);
});

test("under strictSteps a server error shows no absence, until its status is checked", async (t) => {
  const routes = { "/": { status: 500, body: "<h1>It broke</h1>" } };
  (await open(t, routes)).session.not.assertText("Admin");
  const { session } = await open(t, routes, STRICT);
  const checks = [
    () => session.not.assertText("Admin"),
    () => session.assertSelector("a", 0),
    () => session.not.assertBody("Admin"),
    () => session.not.assertTitle("Admin"),
  ];
  session.not.assertStatus(200);
  for (const check of checks) await fails(check, "mismatch", /server error \(500\)/);
  session.assertStatus(500);
  for (const check of checks) check();
  await session.reload();
  await fails(checks[0], "mismatch");
});

test("under strictSteps a streamed page, a button's caption and another site's path show no absence", async (t) => {
  const other = await serve(t, {});
  const { session } = await open(
    t,
    {
      "/": "<input type=submit value=Delete>",
      "/stream": '<body><!--$?--><template id="B:0"></template>Loading<!--/$-->',
      "/in": redirect(`${other.url}/login`),
    },
    STRICT,
  );
  await fails(() => session.not.assertText("Delete"), "mismatch");
  await session.visit("/stream");
  await fails(() => session.not.assertText("Admin"), "needs-javascript");
  await session.visit("/in");
  await fails(() => session.assertPath("/login"), "mismatch", new RegExp(other.url));
  await fails(() => session.assertRedirect("/login"), "mismatch");
  session.assertPath(`${other.url}/login`);
});

test("a mistyped remembered name or Outline column fails a should not", async (t) => {
  const site = await serve(t, "<b>A7</b>");
  const outline = (name, steps, columns) =>
    `Scenario Outline: ${name}\n* I visit "/"\n${steps.map((step) => `* ${step}\n`).join("")}Examples:\n| ${columns} |\n| Z |\n`;
  const remember = 'I remember the text of "b" as "ticket"';
  const feature = `Feature: Slips\n${[
    outline("name", [remember, 'I should not see "${tiket} <a>"'], "a"),
    outline("cell", [remember, "I should not see:\n| ${tiket} <a> |"], "a"),
    outline("column", ['I should not see "<colour>"', 'I should not see "<color>"'], "colour"),
    outline("renamed", ['I should not see "<name>"'], "user"),
    outline(
      "fine",
      ['I should not see "${other} <user>"', 'the response should not contain "<script>"', 'I should not see "<none>"'],
      "user",
    ),
  ].join("")}`;
  const run = (settings) => runCucumber(t, { feature, settings: { baseUrl: site.url, ...settings } });
  const [{ scenarios }, strict] = await Promise.all([run(), run(STRICT)]);
  for (const name of ["name", "cell"])
    assert.match(scenarios[name].error, /remembered as "tiket". Did you mean "ticket"/);
  assert.match(scenarios.column.error, /no column "color". Did you mean "colour"/);
  assert.match(scenarios.renamed.error, /no column "name"/);
  assert.equal(scenarios.fine.status, "PASSED", scenarios.fine.error);
  assert.match(strict.scenarios.fine.error, /Nothing is remembered as "other"/);
});
