import assert from "node:assert/strict";
import { test } from "node:test";
import { featureOf, runCucumber } from "../../support/cucumber.js";
import { form, open, serve } from "../../support/servers.js";

const PAGE = `<h1>L’été “chaud” 5&nbsp;kg</h1>${form("<label>Prénom usuel <input name=a></label><select name=b aria-label=Ville><option>Genève<option>Zürich</select><textarea name=c></textarea><input type=file name=f>")}`;
const CLEAN = featureOf({
  one: [
    'I visit "/"',
    'I should see "L’été “chaud” 5 kg"',
    'I fill in "c" with:\n"""\nx\ny\n"""',
    "I submit the form with:\n| field | value |\n| Prénom usuel | Ann |\n| Ville | Zürich |\n| f | résumé 2.csv |",
  ],
});
const SAVED = {
  "a byte order mark and CRLF": `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
  "decomposed accents": CLEAN.normalize("NFD"),
  "no-break spaces": CLEAN.replace("5 kg", "5\u00a0kg")
    .replace("Prénom usuel", "\u00a0Prénom\u202fusuel")
    .replace("é 2", "é\u00a02"),
  "straight quotes": CLEAN.replace("’", "'").replace(/[“”]/g, '\\"'),
  "empty rows": CLEAN.replace("| field", "|  |  |\n| field").replace("| Ville", "| | \u00a0 |\n| Ville"),
};
const filesPath = `${process.cwd()}/test/conformance/files`;

for (const [name, feature] of Object.entries(SAVED)) {
  test(`a feature with ${name} sends what a clean one does`, async (t) => {
    const site = await serve(t, PAGE);
    const run = await runCucumber(t, { feature, settings: { baseUrl: site.url, filesPath } });
    assert.equal(run.code, 0, run.output);
    assert.equal(site.requests[1].body, "a=Ann&b=Z%C3%BCrich&c=x%0D%0Ay&f=r%C3%A9sum%C3%A9+2.csv");
  });
}

test("what is typed is sent unaltered", async (t) => {
  const { session, last } = await open(t, PAGE);
  await session.form().fill({ a: " e\u0301\u00a0’ " }).submit();
  assert.match(last().body, /^a=\+e%CC%81%C2%A0%E2%80%99\+&/);
});

test("a step that only looks right says why it is undefined", async (t) => {
  const { scenarios } = await runCucumber(t, {
    scenarios: { curly: ["I visit “/”"], space: ['I\u00a0visit "/"'], other: ["I dance\u00a0a jig"] },
  });
  assert.match(scenarios.curly.error, /curly quotes.*I visit "\/"/s);
  assert.match(scenarios.space.error, /no-break space/);
  assert.deepEqual([scenarios.other.status, scenarios.other.error], ["UNDEFINED", undefined]);
});

test("a step that Gherkin would take for a description fails its scenario, and no other", async (t) => {
  const feature =
    "Feature: F\nScenario: lost\nThen\u00a0it fails\n* I follow redirects\nScenario: described\nM.\u00a0Dupont asked for it.\n* I follow redirects";
  const { scenarios } = await runCucumber(t, { feature });
  assert.match(scenarios.lost.error, /would not run.*no-break space.*Then it fails/s);
  assert.equal(scenarios.described.status, "PASSED");
  const withoutSteps = await runCucumber(t, { feature: "Feature: F\nScenario: lost\nThen\u00a0it fails" });
  assert.deepEqual([withoutSteps.code, /would not run/.test(withoutSteps.output)], [1, true]);
});

test("pages in other encodings read the same", async (t) => {
  const page = (body, charset) => ({
    body,
    headers: { "content-type": `text/html${charset ? `; charset=${charset}` : ""}` },
  });
  const latin = Buffer.from("<p>Caf\xe9 \x80", "latin1");
  const routes = {
    "/header": page(latin, '"Latin1"'),
    "/undeclared": page(latin),
    "/utf-16": page(Buffer.from("\ufeff<p>Café €", "utf16le")),
    "/decomposed": page("<p>Cafe\u0301 €", "utf-8"),
    "/late-meta": page(`<head><!--${"-x".repeat(900)}--><meta charset=utf-8></head><p>Café €`),
    "/bogus": page("<meta charset=utf-8><p>Café €", "bogus"),
  };
  const { session } = await open(t, routes);
  for (const path of Object.keys(routes)) {
    await session.visit(path);
    assert.equal(session.text().normalize(), "Café €", path);
    session.assertText("Café €");
  }
});

test("a feature saved as windows-1252 fails before it sends a garbled letter", async (t) => {
  const site = await serve(t, PAGE);
  const steps = ['I visit "/"', "I submit the form with:\n| a | Zoë |"];
  const feature = Buffer.from(`# Zoë\n${featureOf({ garbled: steps, plain: ['I visit "/"'] })}`, "latin1");
  const { scenarios } = await runCucumber(t, { feature, settings: { baseUrl: site.url } });
  assert.match(scenarios.garbled.error, /test.feature" is not saved as UTF-8/);
  assert.deepEqual([scenarios.plain.status, site.requests.length], ["PASSED", 1]);
});

test("a feature whose scenarios Cucumber cannot see fails the run, if it is part of the run", async (t) => {
  const files = {
    "specs/mac.feature": CLEAN.replaceAll("\n", "\r"),
    "specs/de.feature": Buffer.from("# language: de\nFunktion: A\nSzenario: B\nGüter\n", "latin1"),
    "other.json": JSON.stringify({
      default: {},
      all: { paths: ["specs/m*.feature"], import: ["features/support/*.js"], parallel: 2 },
    }),
  };
  const run = (...args) => runCucumber(t, { feature: CLEAN.split("\n")[0], files, args });
  const [apart, byProfile] = await Promise.all([run(), run("--config", "other.json", "-p", "all")]);
  assert.deepEqual([apart.code, byProfile.code], [0, 1]);
  assert.match(byProfile.output, /"specs.mac.feature" end in a bare CR/);
  assert.match(byProfile.output, /"specs.de.feature" is not saved as UTF-8/);
});
