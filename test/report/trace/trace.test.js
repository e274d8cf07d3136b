import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { load } from "cheerio";
import { createTransport } from "nodemailer";
import { page, part } from "../../hypermedia/support.js";
import { browserless } from "../../support/driver.js";
import { freePort } from "../../support/servers.js";
import { runTraced } from "./support.js";

/** Each entry with its words, and each of its pictures as a page to look into. */
function read(html) {
  const $ = load(html);
  const { markups, sheets } = JSON.parse($("#pages").text());
  const entries = $("main > section")
    .toArray()
    .map((section, at) => ({
      kind: $("nav li").eq(at).attr("class"),
      title: $("h2", section).text(),
      text: $(section).text(),
      isOpen: section.attribs.hidden === undefined,
      pages: $(".window", section)
        .toArray()
        .map(({ attribs }) => load(markups[attribs["data-markup"]])),
    }));
  return { $, entries, sheets };
}
const only = ({ traces }) => read(Object.values(traces)[0]);
const marksIn = ($) =>
  $("[data-htmldriver-mark]")
    .toArray()
    .map((mark) => mark.attribs.name ?? $(mark).text());

test("a failed scenario's trace has each step's page, marks and requests, and the terminal stays short", async (t) => {
  const steps = [
    'I visit "/"',
    'I fill in "Name" with "Kim"',
    'I click "More"',
    'I fill in "Password" with "hunter22"',
    'I press "Go"',
    'I should see "Welcome"',
    'I should see "Nope"',
    "I go back",
  ];
  const run = await runTraced(t, {
    scenarios: { failed: steps, passed: ['I visit "/"'] },
    args: ["--format", "progress"],
  });
  const [[file, html], ...others] = Object.entries(run.traces);
  const { entries, sheets } = read(html);
  assert.deepEqual(others, []);
  assert.deepEqual(
    entries.map(({ kind }) => kind),
    [...Array(6).fill("passed"), "failed", "skipped"],
  );
  assert.deepEqual(
    entries.map(({ pages }) => pages.flatMap(marksIn)[0]),
    [undefined, "n", "More", "p", "Go", "Welcome", undefined, undefined],
  );
  assert.deepEqual(
    entries.slice(0, 2).map(({ pages: [$] }) => $("[name=n]").val()),
    ["", "Kim"],
  );
  assert.deepEqual(
    entries.slice(1, 3).map(({ pages }) => pages.at(-1).text().includes("Small print")),
    [false, true],
  );
  assert.match(entries[4].text, /Took \d[^]*302 POST \S+\/to\n +n: Kim\n +p: \[hidden\]\n200 GET/);
  assert.match(entries.find(({ isOpen }) => isOpen).text, /No text "Nope"/);
  assert.equal(sheets.filter((sheet) => sheet.includes("rgb(1,2,3)")).length, 1);
  assert.doesNotMatch(html, /hunter|\/loaded|onerror/);
  assert.ok(run.output.includes(`Trace: reports/traces/${path.basename(file)}`));
  assert.doesNotMatch(run.output, /n: Kim/);
});

test("a team's own step shows its actions, up to the one that failed, and each session its own page", async (t) => {
  const steps = ["I join", 'I switch to the "lee" session', 'I join and miss "Nope"'];
  const { entries } = only(await runTraced(t, { scenarios: { one: steps } }));
  assert.deepEqual(
    entries.map(({ kind, title }) => `${kind}: ${title}`),
    [
      "passed: * I join",
      'passed inner: Visit "/"',
      'passed inner: Fill "Name", "Password"',
      "passed inner: Submit",
      'passed inner: Check that there is no text "Sorry"',
      'passed: * I switch to the "lee" session',
      'failed: * I join and miss "Nope"',
      'passed inner: Visit "/"',
      'failed inner: Check text "Nope"',
    ],
  );
  assert.deepEqual(marksIn(entries[2].pages[0]), ["n", "p"]);
  assert.match(entries[0].text + entries[6].text, /Session: default[^]*Session: lee/);
});

test("each scenario, row and attempt has a file of its own in the folder, whatever its name", async (t) => {
  const feature = `Feature: F
    Scenario Outline: ../../<img src=x>
      * I visit "/"
      * I should see "<text>"
      Examples:
        | text |
        | Name |
        | Nope |
    Scenario: ../../<img src=x>
      * I visit "/"
      * nobody knows this`;
  const run = await runTraced(t, {
    feature,
    settings: { stepTrace: "all" },
    args: ["--parallel", "2", "--retry", "1"],
  });
  const names = Object.keys(run.traces).map((file) => path.basename(file).replace(/-[\da-f]{8}/, ""));
  assert.deepEqual(names.sort(), ["img-src-x-attempt-2.html", ...Array(3).fill("img-src-x.html")]);
  const traces = Object.values(run.traces).map(read);
  assert.ok(traces.every(({ $ }) => !$("img").length));
  assert.ok(
    traces.some(({ entries }) =>
      entries.some(({ isOpen, text }) => isOpen && /nobody knows this.*not defined/s.test(text)),
    ),
  );
});

test(
  "a page that htmx changes is shown as it was at each step",
  browserless("the library is interpreted"),
  async (t) => {
    const routes = {
      "/": page(
        "<p id=n>One</p><button hx-get=/two hx-target=#n>Next</button><a hx-get=/end hx-swap=outerHTML href=#>End</a>",
      ),
      "/two": part("Two"),
      "/end": part("<i>Over</i>"),
    };
    const steps = ['I visit "/"', 'I press "Next"', 'I follow "End"'];
    const { entries } = only(
      await runTraced(t, { routes, scenarios: { one: steps }, settings: { hypermedia: "htmx2", stepTrace: "all" } }),
    );
    assert.deepEqual(
      entries.map(({ pages }) => pages.map(($) => $.text())),
      [["OneNextEnd"], ["OneNextEnd", "TwoNextEnd"], ["TwoNextEnd", "TwoNextOver"]],
    );
  },
);

test("an email is shown at the step that sent it", async (t) => {
  const port = await freePort();
  const mail = { from: "app@example.test", to: "kim@example.test", subject: "Hi", html: "<p>Your code" };
  const routes = {
    "/": (_, response) =>
      createTransport({ host: "127.0.0.1", port })
        .sendMail(mail)
        .then(() => response.end("Sent")),
  };
  const steps = ['I visit "/"', '"kim@example.test" should receive an email'];
  const [entry] = only(
    await runTraced(t, { routes, scenarios: { one: steps }, settings: { catchMail: { port }, stepTrace: "all" } }),
  ).entries;
  assert.match(entry.text, /Email sent To kim@example.test: "Hi"/);
  assert.equal(entry.pages.at(-1).text().trim(), "Your code");
});

test("a very long scenario is cut off with a note, and keeps its failure", browserless("it is too long"), async (t) => {
  const steps = ['I visit "/"', ...Array(1050).fill('I should see "Name"'), 'I should see "Nope"'];
  const { $, entries } = only(await runTraced(t, { scenarios: { one: steps } }));
  assert.match($("header").text(), /cut off/);
  assert.deepEqual(
    [entries.length < 1020, entries[0].pages.length, entries.at(-1).pages.length, entries.at(-1).isOpen],
    [true, 0, 1, true],
  );
});
