// Prints every figure in docs/performance.md. Name parts to run only those: npm run bench -- journey memory
import assert from "node:assert/strict";
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { setTimeout } from "node:timers/promises";
import { Session } from "cucumber-htmldriver";
import { launchChromium } from "../test/browser/chromium.js";
import { handingOver, inTheBrowser, travel, withPackage, withPlaywright } from "./journeys.js";
import { median, medians } from "./timing.js";

const ms = (number) => `${number.toFixed(number < 100 ? 1 : 0)} ms`;
const times = (a, b) => `${(a / b).toFixed(a / b < 20 ? 2 : 0)}×`;
const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" });

const BATCHES = 15;
const SCENARIO = `
    Given I visit "/login"
    When I submit the form with:
      | Email    | ann@example.com |
      | Password | secret          |
    Then I should see "Welcome back"
    When I follow "Item 7"
    And I submit the form with:
      | Name  | Lamp  |
      | Notes | Brass |
    Then I should see "The item was saved"`;

/** The median for each journey at its URL. Each has a process, and they take turns in batches. */
async function inTurns(kind, ...journeys) {
  const runners = journeys.map((journey) => fork(new URL("runner.js", import.meta.url), journey));
  const batches = journeys.map(() => []);
  for (let round = 0; round < 2 * BATCHES; round++) {
    for (const [index, runner] of runners.entries()) {
      runner.send(kind === "10KB" ? 50 : 10);
      batches[index].push((await once(runner, "message"))[0]);
    }
  }
  for (const runner of runners) runner.disconnect();
  // The first half is the warm-up.
  return batches.map((each) => median(each.slice(BATCHES).flat()));
}

const PARTS = {
  async journey(origin) {
    for (const kind of ["10KB", "100KB", "100KB-dense"]) {
      const url = `${origin}/${kind}`;
      const [ours, floor] = await inTurns(kind, ["withPackage", url], ["atTheFloor", url]);
      const browser = await launchChromium();
      const [playwright] = await medians([() => withPlaywright(url, browser)], 15, 2).finally(() => browser.close());
      console.log(`Journey at ${kind}: package ${ms(ours)}, floor ${ms(floor)}, Playwright ${ms(playwright)}`);
      console.log(`  ${times(playwright, ours)} as fast as Playwright, ${times(ours, floor)} the floor`);
    }
  },

  async browser(origin) {
    for (const kind of ["10KB", "100KB"]) {
      const url = `${origin}/${kind}`;
      const batches = [[], [], []];
      // Back to back and in batches, so that the window which the package makes ahead costs its own journeys' time.
      for (let round = 0; round < 3; round++) {
        const browser = await launchChromium();
        batches[0].push(...(await medians([() => withPlaywright(url, browser)], 7, 2).finally(() => browser.close())));
        batches[1].push(...(await medians([() => inTheBrowser(url)], 7, 2)));
        batches[2].push(...(await medians([() => handingOver(url)], 7, 2)));
        // The package closes its browser after an idle second.
        await setTimeout(2000);
      }
      const [playwright, ours, handed] = batches.map(median);
      console.log(
        `In the browser at ${kind}: package ${ms(ours)}, handing over ${ms(handed)}, Playwright ${ms(playwright)}`,
      );
      console.log(`  ${times(ours, playwright)} and ${times(handed, playwright)} Playwright's time`);
    }
  },

  async styles(origin) {
    for (const kind of ["10KB", "100KB"]) {
      const styled = (sheet) => ["withStyleSheets", `${origin}/${kind}-${sheet}`];
      const [plain, cached, asked] = await inTurns(
        kind,
        ["withPackage", `${origin}/${kind}`],
        styled("bootstrap"),
        styled("revalidated"),
      );
      console.log(
        `Bootstrap at ${kind}: without ${ms(plain)}, with ${ms(cached)}, revalidated on each page ${ms(asked)}`,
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

  async growth(baseUrl) {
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

  async memory(origin) {
    const baseUrl = `${origin}/10KB`;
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

  async startup() {
    // Steps can be registered only while Cucumber is loading support code, which `reset` stands for.
    const script = `const start = performance.now();
      const { supportCodeLibraryBuilder } = await import("@cucumber/cucumber");
      const alone = performance.now() - start;
      supportCodeLibraryBuilder.reset(process.cwd(), () => "id");
      await import("cucumber-htmldriver/register");
      console.log(JSON.stringify([alone, performance.now() - start]));`;
    const runs = Array.from({ length: 21 }, () => JSON.parse(node("--input-type=module", "--eval", script)));
    const [alone, both] = [0, 1].map((column) => median(runs.map((run) => run[column])));
    console.log(`Import: Cucumber ${ms(alone)}, with register ${ms(both)}, ${times(both, alone)}`);
  },

  async suite(origin) {
    // Not one file, since Cucumber sends a worker the whole feature with each scenario.
    const feature = `Feature: Bench\n${`  Scenario: Editing an item${SCENARIO}\n`.repeat(10)}`;
    fs.mkdirSync(".tmp/bench", { recursive: true });
    for (let file = 0; file < 50; file++) fs.writeFileSync(`.tmp/bench/${file}.feature`, feature);
    const flags = [
      "--profile",
      "bare",
      "--world-parameters",
      JSON.stringify({ baseUrl: `${origin}/10KB` }),
      ".tmp/bench",
    ];
    const run =
      (...more) =>
      () =>
        assert.match(node("node_modules/.bin/cucumber-js", ...flags, ...more), /500 passed/);
    const [serial, parallel] = await medians([run(), run("--parallel", "2")], 3, 0);
    console.log(
      `500 scenarios: ${(serial / 1000).toFixed(1)} s serial, ${(parallel / 1000).toFixed(1)} s with --parallel 2`,
    );
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
for (const name of names) assert.ok(Object.hasOwn(PARTS, name), `The parts are: ${Object.keys(PARTS).join(", ")}`);
console.log(
  `${os.availableParallelism()} × ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
const app = fork(new URL("app.js", import.meta.url));
const [port] = await once(app, "message");
for (const name of names) await PARTS[name](`http://127.0.0.1:${port}`);
app.disconnect();
