// The mixed suite in Playwright: one browser, and a new context for each test. Every fourth is the htmx journey.
import { launchChromium } from "../test/browser/chromium.js";
import { htmxWithPlaywright } from "./htmx-journeys.js";
import { withPlaywright } from "./journeys.js";

const [plainUrl, htmxUrl, count, workers] = process.argv.slice(2);
const browser = await launchChromium();
let started = 0;

async function work() {
  while (started < Number(count))
    await (++started % 4 ? withPlaywright(plainUrl, browser) : htmxWithPlaywright(htmxUrl, browser));
}
await Promise.all(Array.from({ length: Number(workers) }, work));
await browser.close();
