// Prints every figure in docs/reference/performance.md. Name parts to run only those: npm run bench -- journey memory
import assert from "node:assert/strict";
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import { setTimeout } from "node:timers/promises";
import { Session } from "cucumber-htmldriver";
import { settingsFor } from "../test/apps/apps.js";
import { launchChromium } from "../test/browser/chromium.js";
import { htmxInTheBrowser, htmxWithPlaywright } from "./htmx-journeys.js";
import { handingOver, inTheBrowser, travel, withPackage, withPlaywright } from "./journeys.js";
import { htmxScenario, node, runSuite, SCENARIO, writeSuite } from "./suites.js";
import { median, medians } from "./timing.js";

const ms = (number) => `${number.toFixed(number < 100 ? 1 : 0)} ms`;
const times = (a, b) => `${(a / b).toFixed(a / b < 20 ? 2 : 0)}×`;

const JOURNEYS = 101;
const PROCESSES = 7;

const apps = [];

/** Returns its URL. */
async function startProcess(file, args = []) {
  const app = fork(new URL(file, import.meta.url), args);
  apps.push(app);
  return `http://127.0.0.1:${(await once(app, "message"))[0]}`;
}

const startApp = (...args) => startProcess("app.js", args);

/** For each journey at its URL, the median of a new process's first journeys. The processes take turns. */
async function fromCold(...journeys) {
  const results = journeys.map(() => []);
  for (let round = 0; round < PROCESSES; round++) {
    for (const [index, journey] of journeys.entries()) {
      const runner = fork(new URL("runner.js", import.meta.url), journey);
      runner.send(JOURNEYS);
      results[index].push(median((await once(runner, "message"))[0]));
      runner.disconnect();
      await once(runner, "exit");
    }
  }
  return results.map(median);
}

const PARTS = {
  async journey() {
    for (const size of [10, 100]) {
      const url = await startApp(size);
      const [ours, floor] = await fromCold(["withPackage", url], ["atTheFloor", url]);
      const browser = await launchChromium();
      const [playwright] = await medians([() => withPlaywright(url, browser)], 15, 2).finally(() => browser.close());
      console.log(`Journey at ${size} KB: package ${ms(ours)}, floor ${ms(floor)}, Playwright ${ms(playwright)}`);
      console.log(`  ${times(playwright, ours)} as fast as Playwright, ${times(ours, floor)} the floor`);
    }
  },

  async htmx() {
    const url = await startProcess("htmx-app.js");
    const [ours] = await fromCold(["htmxWithPackage", url]);
    const browser = await launchChromium();
    const [playwright] = await medians([() => htmxWithPlaywright(url, browser)], 15, 2).finally(() => browser.close());
    console.log(`htmx journey: package ${ms(ours)}, Playwright's headless shell ${ms(playwright)}`);
    console.log(`  ${times(playwright, ours)} as fast as Playwright`);
  },

  async suite() {
    const parameters = { baseUrl: await startApp(10) };
    for (const [count, rounds] of [
      [1, 15],
      [500, 5],
    ]) {
      const folder = writeSuite(count, Array(count).fill(SCENARIO));
      const run = (steps) => () => runSuite(folder, steps, parameters);
      const [ours, floor] = await medians([run("package"), run("floor")], rounds, 0);
      console.log(`cucumber-js, ${count} at 10 KB: package ${ms(ours)}, floor ${ms(floor)}, ${times(ours, floor)}`);
    }
  },

  async mixed() {
    const [baseUrl, htmxUrl] = [await startApp(10), await startProcess("htmx-app.js")];
    const folder = writeSuite(
      "mixed",
      Array.from({ length: 100 }, (_, at) => (at % 4 === 3 ? htmxScenario(htmxUrl) : SCENARIO)),
    );
    const ours = (settings) => () => runSuite(folder, "package", { baseUrl, ...settings });
    const theirs = (workers) => () => node("bench/playwright-suite.js", baseUrl, htmxUrl, "100", String(workers));
    const [interpreted] = await medians([ours({ hypermedia: "htmx2" })], 3, 0);
    const [tagged, ...others] = await medians([ours({ realBrowser: true }), theirs(1), theirs(2)], 1, 0);
    const playwright = Math.min(...others);
    console.log(`100 scenarios, 25 of them htmx: with hypermedia ${ms(interpreted)}, with the browser ${ms(tagged)}`);
    console.log(`  Playwright with one worker and with two: ${others.map(ms).join(" and ")}`);
    console.log(
      `  ${times(playwright, interpreted)} and ${times(playwright, tagged)} as fast as Playwright at its best`,
    );
  },

  async django() {
    const { server, ...settings } = await settingsFor("django-admin");
    const holder = new Session({ server });
    await holder.visit("/admin/");
    const results = [[], []];
    for (let round = 0; round < 3; round++) {
      for (const [at, styleSheets] of [false, true].entries()) {
        const parameters = { baseUrl: server.url, ...settings, styleSheets };
        results[at].push(runSuite("test/apps/django-admin/journeys.feature", "package", parameters));
      }
    }
    await holder.close();
    const [plain, styled] = results.map(median);
    console.log(`The Django admin's features: ${ms(plain)}, with styleSheets ${ms(styled)}, ${times(styled, plain)}`);
  },

  async trace() {
    for (const [size, count, realBrowser] of [
      [10, 200, false],
      [100, 100, false],
      [10, 6, { scenarios: "all" }],
    ]) {
      const baseUrl = await startApp(size);
      const folder = writeSuite(`trace-${count}`, Array(count).fill(SCENARIO));
      const results = [[], []];
      for (let round = 0; round < 5; round++) {
        for (const [at, stepTrace] of [undefined, "failed"].entries())
          results[at].push(runSuite(folder, "package", { baseUrl, realBrowser, stepTrace }) / count);
      }
      const [plain, traced] = results.map(median);
      const where = `${size} KB, ${realBrowser ? "in the" : "no"} browser`;
      console.log(
        `A passing scenario at ${where}: ${ms(plain)}, with stepTrace ${ms(traced)}, ${times(traced, plain)}`,
      );
    }
  },

  async browser() {
    for (const [name, url, theirs, ...ours] of [
      ["htmx", await startProcess("htmx-app.js"), htmxWithPlaywright, htmxInTheBrowser],
      ["10 KB", await startApp(10), withPlaywright, inTheBrowser, handingOver],
      ["100 KB", await startApp(100), withPlaywright, inTheBrowser, handingOver],
    ]) {
      const batches = [theirs, ...ours].map(() => []);
      // Back to back and in batches, so that the window which the package makes ahead costs its own journeys' time.
      for (let round = 0; round < 9; round++) {
        const browser = await launchChromium();
        batches[0].push(...(await medians([() => theirs(url, browser)], 5, 2).finally(() => browser.close())));
        for (const [at, journey] of ours.entries())
          batches[at + 1].push(...(await medians([() => journey(url)], 5, 2)));
        // The package closes its browser after an idle second.
        await setTimeout(2000);
      }
      const [playwright, ...others] = batches.map(median);
      const results = others.map((time, at) => `${ours[at].name} ${ms(time)} (${times(time, playwright)})`);
      console.log(`In the browser, ${name}: Playwright ${ms(playwright)}, ${results.join(", ")}`);
    }
  },

  async styles() {
    for (const size of [10, 100]) {
      const [plain, cached, asked] = await fromCold(
        ["withPackage", await startApp(size)],
        ["withStyleSheets", await startApp(size, "max-age=31536000")],
        ["withStyleSheets", await startApp(size, "no-cache")],
      );
      console.log(
        `Bootstrap at ${size} KB: without ${ms(plain)}, with ${ms(cached)}, revalidated on each page ${ms(asked)}`,
      );
      console.log(`  ${times(cached, plain)} and ${times(asked, plain)}`);
    }
    // Each visit has a sheet of its own, so that none is compiled already. Every rule hides an element.
    let visits = 0;
    const visit = (count) => async () => {
      const each = (write) => Array.from({ length: count }, (_, n) => write(n)).join("");
      const html = `<!doctype html><style>/*${visits++}*/${each((n) => `main .c${n}>.g${n}{display:none}`)}</style><main>${each((n) => `<p class=c${n}>Seen<i class=g${n}>Gone</i></p>`)}`;
      const session = new Session({
        app: (request, response) => response.setHeader("content-type", "text/html").end(html),
        styleSheets: true,
      });
      await session.visit("/");
      session.not.assertText("Gone");
      await session.close();
    };
    const [small, large] = await medians([visit(1000), visit(10_000)], 7, 2);
    console.log(
      `Growth of page and sheet together: 1,000 rules ${ms(small)}, 10,000 rules ${ms(large)}, ${times(large, small)}`,
    );
  },

  data() {
    execFileSync("test/data/with-databases", [process.execPath, "bench/fresh-data.js"], { stdio: "inherit" });
  },

  async growth() {
    const baseUrl = await startApp(0);
    const fillATenth = (count) => async () => {
      const session = new Session({ baseUrl });
      await session.visit(`/fields/${count}`);
      await session
        .form()
        .fill(Array.from({ length: count / 10 }, (_, n) => [`Field ${n * 10}`, "x"]))
        .submit();
      session.assertText(`${count / 10} filled`);
      await session.close();
    };
    const [small, large] = await medians([fillATenth(1000), fillATenth(10_000)], 21, 5);
    console.log(`Growth: 1,000 fields ${ms(small)}, 10,000 fields ${ms(large)}, ${times(large, small)}`);
  },

  async memory() {
    const baseUrl = await startApp(10);
    const lasting = new Session({ baseUrl });
    const heapAfter = async (count, journey) => {
      for (let done = 0; done < count; done++) await journey();
      globalThis.gc();
      return process.memoryUsage().heapUsed / 2 ** 20;
    };
    for (const [name, journey] of [
      ["a session each", () => withPackage(baseUrl)],
      ["one session", () => travel(lasting)],
    ]) {
      const [early, late] = [await heapAfter(1000, journey), await heapAfter(9000, journey)];
      console.log(
        `Heap, ${name}: ${early.toFixed(1)} MB after 1,000 journeys, ${late.toFixed(1)} MB after 10,000, ${times(late, early)}`,
      );
    }
    await lasting.close();
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
for (const name of names) assert.ok(Object.hasOwn(PARTS, name), `The parts are: ${Object.keys(PARTS).join(", ")}`);
console.log(
  `${os.availableParallelism()} × ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
for (const name of names) await PARTS[name]();
for (const app of apps) app.disconnect();
