// PAGES, JOURNEYS and SEED in the environment make a longer or another run.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import fc from "fast-check";
import { launchChromium } from "./chromium.js";
import { caseSite, playBoth } from "./form-play.js";
import { journeyCases, journeySites, travelBoth } from "./journeys.js";
import { KEPT, summary } from "./kept.js";
import { pageCases } from "./pages.js";

const { PAGES = 150, JOURNEYS = 25, SEED = 1 } = process.env;
// Shrinking is left out, as each try takes a browser's time.
const runs = (count) => ({ seed: Number(SEED), numRuns: Number(count), endOnFailure: true });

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

test("generated pages give the same requests, text and validity", async (t) => {
  const [tab, sites] = await stage(t);
  let requests = 0;
  const isSame = async (testCase) => {
    const { actions, theirs, ours } = await playBoth(tab, sites, testCase);
    assert.deepEqual({ actions, ...ours }, { actions, ...theirs });
    requests += theirs.sent.length;
  };
  await fc.assert(fc.asyncProperty(pageCases, isSame), runs(PAGES));
  assert.ok(requests > PAGES / 4, "enough of the pages were submitted");
  t.diagnostic(`${PAGES} pages, ${requests} submitted, Chromium ${browser.version()}`);
});

test("generated journeys give the same cookies and headers on every hop", async (t) => {
  const sites = await journeySites(t);
  let requests = 0;
  const isSame = async (legs) => {
    const { theirs, ours } = await travelBoth(browser, sites, legs);
    assert.deepEqual(ours, theirs);
    requests += theirs.length;
  };
  await fc.assert(fc.asyncProperty(journeyCases, isSame), runs(JOURNEYS));
  assert.ok(requests >= JOURNEYS);
  t.diagnostic(`${JOURNEYS} journeys, ${requests} requests`);
});
