// All that can be known of the real browser without one.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Session } from "cucumber-htmldriver";
import { ADDED_GROUPS, allSteps, DEFAULT_GROUPS, exampleOf } from "../../build/steps/catalogue.js";
import { matches } from "../../build/steps/patterns.js";
import { featureOf, REGISTER, runCucumber } from "../support/cucumber.js";
import { fails } from "../support/failures.js";
import { serve } from "../support/servers.js";

const IMPORTS =
  'import { Given } from "@cucumber/cucumber"; import { addSteps, registerSteps } from "cucumber-htmldriver";\n';

async function run(t, support, scenarios, { settings, ...options } = {}) {
  const { url } = await serve(t, "<noscript>Plain</noscript><a class=card href=/card>Card</a><b>Bold</b>");
  const feature = featureOf(scenarios).replace(/^Scenario: js/gm, "@javascript\n$&");
  const files = { "features/support/steps.js": IMPORTS + support };
  return runCucumber(t, { feature, settings: { baseUrl: url, ...settings }, files, ...options });
}

test("an added phrase is no default one, and is ambiguous with none", () => {
  assert.equal(allSteps(DEFAULT_GROUPS).length, 135);
  for (const step of allSteps(ADDED_GROUPS)) {
    const text = exampleOf(step)[0].replace(/^\w+ /, "");
    assert.deepEqual(
      allSteps().filter((each) => matches(each, text)),
      [step],
    );
  }
});

test("an undefined step says which group to add, unless it is the team's own", async (t) => {
  const { scenarios } = await run(t, `${REGISTER}Given("I take a screenshot", () => {});`, {
    ours: ['I visit "/"', 'I hover over "Card"'],
    theirs: ["I take a screenshot", "nobody knows this"],
  });
  assert.match(scenarios.ours.error, /its group, "browser", has not been added.*addSteps\(\["browser"\]\)/s);
  assert.deepEqual([scenarios.theirs.status, scenarios.theirs.error], ["UNDEFINED", undefined]);
});

test("a group is added once, less what is omitted, and its steps tell how to get a browser", async (t) => {
  const support = `registerSteps(); addSteps(["browser"], { omit: ["I take a screenshot"] }); addSteps(["browser"]);
    Given("I take a screenshot", () => {});`;
  const needing = [
    'I hover over "Card"',
    'I click the "b" element',
    'I type "a" into "b"',
    'I press the "a" key',
    "I dismiss the next dialog",
    'I should not have been asked "a"',
    "I switch to the main page",
  ];
  const { scenarios } = await run(t, support, {
    js: [
      'I visit "/"',
      'I should see "Plain"',
      "I turn JavaScript off",
      "I take a screenshot",
      'I click the ".card" element',
      'I should be on "/card"',
    ],
    ...needing.map((step) => ['I visit "/"', step]),
  });
  assert.equal(scenarios.js.status, "PASSED", scenarios.js.error);
  for (const index of needing.keys())
    assert.match(scenarios[index].error, /For a browser: +tag the scenario @javascript/);
});

test("mistakes in adding are explained", async (t) => {
  const outputOf = async (support) => (await run(t, support, {})).output;
  assert.match(await outputOf(`${REGISTER}addSteps(["browsr"]);`), /Did you mean "browser"/);
  assert.match(await outputOf('addSteps(["browser"]);'), /Before addSteps\(\), import/);
});

test("a run with no such scenario loads nothing of the browser", async (t) => {
  const support = `${REGISTER}addSteps(["browser"]);
    import { createRequire } from "node:module";
    Given("Playwright is not loaded", () => {
      if (Object.keys(createRequire(import.meta.url).cache).some((file) => file.includes("playwright"))) throw new Error("It is.");
    });`;
  const steps = ['I visit "/"', "Playwright is not loaded"];
  const settings = { realBrowser: { path: "no-such-browser" } };
  const { scenarios } = await run(t, support, { plain: steps, js: steps, after: steps }, { settings });
  assert.equal(scenarios.plain.status, "PASSED");
  assert.match(
    scenarios.js.error,
    /"no-such-browser", but there is no such program.*npx playwright-core install chromium/s,
  );
  assert.match(scenarios.after.error, /It is\./, "the test can tell");
});

test("a missing browser fails with the command that installs it", async (t) => {
  const env = { PATH: "", CHROMIUM_PATH: "", PLAYWRIGHT_BROWSERS_PATH: "no-such-folder" };
  const { scenarios } = await run(t, REGISTER, { js: ['I visit "/"'] }, { settings: { realBrowser: true }, env });
  assert.match(scenarios.js.error, /No Chromium, Chrome or Edge was found.*npx playwright-core install chromium/s);
});

test("a wrong option is named", async () => {
  await fails(() => new Session({ realBrowser: { headless: true } }), "setting", /no option "headless"/);
  await fails(() => new Session({ realBrowser: { wait: "5s" } }), "setting", /"realBrowser.wait" must be a number/);
});
