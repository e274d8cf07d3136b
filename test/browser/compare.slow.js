// PAGES, JOURNEYS and SEED in the environment make a longer or another run.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { launchChromium } from "./chromium.js";
import { caseSite, playBoth } from "./form-play.js";
import { journeyCases, journeySites, travelBoth } from "./journeys.js";
import { KEPT, summary } from "./kept.js";
import { pageCases } from "./pages.js";

const { PAGES = 100, JOURNEYS = 12, SEED = 1 } = process.env;

let browser;
before(async () => (browser = await launchChromium()));
after(() => browser?.close());

async function stage(t) {
  const context = await browser.newContext({ javaScriptEnabled: false });
  t.after(() => context.close());
  return [await context.newPage(), [await caseSite(t), await caseSite(t)]];
}

test("Chromium still does what the kept cases say", async (t) => {
  const [tab, sites] = await stage(t);
  for (const kept of KEPT) {
    const { theirs } = await playBoth(tab, sites, kept);
    assert.deepEqual(summary(theirs, kept), { sent: kept.sent, text: kept.text }, kept.name);
  }
});

/** Plays every case before it fails, so that a long run shows all its differences. Returns what Chromium did. */
async function compareAll(cases, count, play) {
  const differences = [];
  const reports = [];
  for (const testCase of fc.sample(cases, { seed: Number(SEED), numRuns: Number(count) })) {
    const result = await play(testCase);
    reports.push(result.theirs);
    if (!isDeepStrictEqual(result.ours, result.theirs)) differences.push(JSON.stringify({ testCase, ...result }));
  }
  assert.equal(differences.length, 0, `${differences.length} of ${count} differ:\n${differences.join("\n")}`);
  return reports;
}

test("generated pages give the same requests, text and validity", async (t) => {
  const [tab, sites] = await stage(t);
  const reports = await compareAll(pageCases, PAGES, (testCase) => playBoth(tab, sites, testCase));
  const submitted = reports.filter(({ sent }) => sent.length).length;
  assert.ok(submitted > PAGES / 4, "enough of the pages were submitted");
  t.diagnostic(`${PAGES} pages, ${submitted} submitted, Chromium ${browser.version()}`);
});

test("generated journeys give the same cookies and headers on every hop", async (t) => {
  const sites = await journeySites(t);
  const requests = (await compareAll(journeyCases, JOURNEYS, (legs) => travelBoth(browser, sites, legs))).flat();
  assert.ok(requests.length >= JOURNEYS);
  t.diagnostic(`${JOURNEYS} journeys, ${requests.length} requests`);
});
