import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { findExecutable } from "../../build/drivers/browser/launch/executable.js";
import { ADDED_GROUPS } from "../../build/steps/catalogue.js";
import { patternsOf } from "../../build/steps/patterns.js";
import { featureOf, project, runCucumber } from "../support/cucumber.js";
import { eventually } from "../support/failures.js";
import { isRunning } from "../support/processes.js";
import { form, serve } from "../support/servers.js";
import { launchChromium } from "./chromium.js";
import { inChromium, WITH_BROWSER_STEPS } from "./support.js";

const IMPORTS =
  'import assert from "node:assert/strict"; import { Before, Given, setWorldConstructor } from "@cucumber/cucumber"; import { Session } from "cucumber-htmldriver";\n';
const tagged = (scenarios) => featureOf(scenarios).replace(/^Scenario: js/gm, "@javascript\n$&");
const WHICH = "<noscript>Plain</noscript><script>document.write('Scripted')</script>";

async function run(t, routes, { support = "", settings, files, ...options }) {
  const site = await serve(t, routes);
  const all = { "features/support/steps.js": WITH_BROWSER_STEPS + IMPORTS + support, ...files };
  return runCucumber(t, {
    settings: { baseUrl: site.url, ...inChromium({ wait: 300 }), ...settings },
    files: all,
    ...options,
  });
}

/** A path for the browser that notes the id of each process that it starts. */
function notingBrowser(t) {
  const folder = project(t, {
    browser: `#!/bin/sh\necho $$ >> "$(dirname "$0")/starts"\nexec "${findExecutable(chromium)}" "$@"`,
  });
  fs.chmodSync(path.join(folder, "browser"), 0o755);
  const file = path.join(folder, "starts");
  return {
    path: path.join(folder, "browser"),
    starts: () => (fs.existsSync(file) ? fs.readFileSync(file, "utf8").trim().split("\n") : []),
  };
}

test("every step of the group is shown passing and failing", async (t) => {
  const page = `${WHICH}<nav><b onmouseenter="this.append(' over')">Help</b></nav><p class=card onclick="out.append('!')">Card</p><p id=out></p>
    <input aria-label=Town onkeyup="out.append(event.key)"><button onclick="out.append(prompt('Name?'))">Ask</button><iframe title=Pay src=/pay></iframe>`;
  const passing = [
    [
      "I turn JavaScript off",
      'I should see "Scripted"',
      "I reload the page",
      'I should see "Plain"',
      "I turn JavaScript on",
      'I should see "Scripted"',
    ],
    ['I hover over "Help" within "nav"', 'I hover over "Help"', 'I should see "Help over"', "I take a screenshot"],
    [
      'I click the ".card" element',
      'I type "Hu" into "Town"',
      'I press the "Escape" key',
      'I should see text matching "!.*Hu?.*Escape"',
    ],
    [
      'I should not have been asked "Name?"',
      "I dismiss the next dialog",
      'I press "Ask"',
      'I should have been asked "Name?"',
      'I answer the next dialog with "Kim"',
      'I press "Ask"',
      'I should see "nullKim"',
    ],
    ['I switch to the "Pay" frame', 'I should see "Inside"', "I switch to the main page", 'I should not see "Inside"'],
  ];
  const failing = [
    [['I hover over "Hlep"'], /Did you mean "Help"/],
    [['I click the ".crad" element'], /Did you mean ".card"/],
    [['I type "x" into "Twon"'], /Did you mean "Town"/],
    [['I press the "Nope" key'], /no key "Nope"/],
    [['I should have been asked "Name?"'], /no dialog/],
    [['I press "Ask"', 'I should not have been asked "Name?"'], /said "Name\?"/],
    [['I switch to the "Card" frame'], /No frame "Card"/],
  ];
  const lists = [...passing, ...failing.map(([steps]) => steps)].map((steps) => ['I visit "/"', ...steps]);
  const { scenarios } = await run(t, { "/": page, "/pay": "Inside" }, { scenarios: { ...lists } });
  for (const index of passing.keys()) assert.equal(scenarios[index].status, "PASSED", scenarios[index].error);
  for (const [index, [, message]] of failing.entries()) assert.match(scenarios[passing.length + index].error, message);
  const passed = Object.values(scenarios).flatMap(({ steps }) => steps.filter(({ status }) => status === "PASSED"));
  for (const step of ADDED_GROUPS.browser)
    assert.ok(
      passed.some(({ phrase }) => phrase === patternsOf(step)[0]),
      step.phrase,
    );
  assert.deepEqual(
    scenarios[1].attachments.map(({ mediaType }) => mediaType),
    ["image/png"],
  );
});

for (const [args, browsers] of [
  [[], 1],
  [["--parallel", "2"], 2],
]) {
  test(`one file runs partly in a browser, one for each worker, and none is left ${args.join(" ")}`, async (t) => {
    const browser = notingBrowser(t);
    const scripted = ['I visit "/"', 'I should see "Scripted"'];
    const feature = tagged({
      js1: scripted,
      js2: scripted,
      plain: ['I visit "/"', 'I should see "Plain"'],
      js3: scripted,
      jsFails: [...scripted, 'I should see "No"'],
    });
    const { output } = await run(t, WHICH, {
      feature,
      args,
      settings: { realBrowser: { path: browser.path, wait: 300 } },
    });
    assert.match(output, /5 scenarios \((1 failed, 4 passed|4 passed, 1 failed)\)/);
    assert.equal(browser.starts().length, browsers);
    assert.deepEqual(browser.starts().filter(isRunning), []);
  });
}

for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"]) {
  test(`the browser ends with a run that gets ${signal}`, async (t) => {
    const browser = notingBrowser(t);
    let child;
    const routes = {
      "/": "<script>fetch('/stop'); setTimeout(() => { for (;;); })</script>",
      "/stop": () => child.kill(signal),
    };
    const scenarios = { one: ['I visit "/"'], two: ['I visit "/"'] };
    const { code } = await run(t, routes, {
      scenarios,
      settings: inChromium({ path: browser.path }),
      onStart: (started) => (child = started),
    });
    assert.notEqual(code, 0);
    assert.equal(browser.starts().length, 1);
    await eventually(() => !browser.starts().some(isRunning), "the browser ended");
  });
}

test("after a crashed page or browser, the next scenario runs", async (t) => {
  const browser = notingBrowser(t);
  const support = `Given("{word} is sent", async function (command) {
    const page = this.session.browserPage;
    const gone = new Promise((resolve) => page.on("crash", resolve).on("close", resolve));
    (await page.context().newCDPSession(page)).send(command).catch(() => {});
    await gone;
  });`;
  const fine = ['I visit "/"', 'I should see "Scripted"'];
  const crash = (command) => ['I visit "/"', `${command} is sent`, 'I should not see "Error"'];
  const { scenarios } = await run(t, WHICH, {
    support,
    settings: inChromium({ path: browser.path }),
    scenarios: { page: crash("Page.crash"), second: fine, browser: crash("Browser.crash"), last: fine },
  });
  assert.match(scenarios.page.error, /crashed the browser's tab/);
  assert.match(scenarios.browser.error, /closed or crashed/);
  assert.deepEqual([scenarios.second.status, scenarios.last.status], ["PASSED", "PASSED"]);
  assert.deepEqual(browser.starts().filter(isRunning), []);
});

test("teams' own steps, hooks and sessions work unchanged, and nothing that they check is skipped", async (t) => {
  const early = 'import { Before } from "@cucumber/cucumber"; Before(function () { return this.session.visit("/"); });';
  const support = `
    Given("a session of my own checks wrongly", async function () {
      const own = new Session(this.parameters);
      await own.visit("/");
      own.assertText("Plain");
    });
    Given("two sessions take turns", async function () {
      this.session.assertText("Scripted");
      this.session.not.assertText("Posted");
      const other = this.switchSession("other");
      await other.visit("/");
      assert.equal(await other.browserPage.evaluate("1 + 1"), 2);
    });`;
  const feature = tagged({
    jsEarly: ['I should see "Scripted"'],
    jsOwn: ["a session of my own checks wrongly", 'I visit "/"'],
    jsTurns: ["two sessions take turns"],
  });
  const { scenarios } = await run(t, WHICH, {
    feature,
    support,
    settings: { realBrowser: { wait: 300 } },
    files: { "features/support/early.js": early },
  });
  assert.deepEqual([scenarios.jsEarly.status, scenarios.jsTurns.status], ["PASSED", "PASSED"]);
  assert.match(scenarios.jsOwn.error, /No text "Plain"/);
  assert.equal(scenarios.jsOwn.steps.at(-1).status, "SKIPPED");
});

test("a step that Cucumber's limit cuts short still has its cause and a screenshot in the report", async (t) => {
  const support = 'Given("I follow a typo", { timeout: 500 }, function () { return this.session.follow("Hmoe"); });';
  const options = {
    support,
    settings: inChromium({ wait: 2000 }),
    scenarios: { one: ['I visit "/"', "I follow a typo"] },
  };
  const [cause, picture] = (await run(t, "<a href=/>Home</a>", options)).scenarios.one.attachments;
  assert.match(cause.text, /No link "Hmoe".*Did you mean "Home"/);
  assert.equal(picture.mediaType, "image/png");
});

test("browserPage is there before the first visit", async (t) => {
  const support = 'Given("the clock is set", function () { return this.session.browserPage.clock.setFixedTime(0); });';
  const scenarios = { one: ["the clock is set", 'I visit "/"', 'I should see "1970"'] };
  const { output, code } = await run(t, "<script>document.write(new Date().getUTCFullYear())</script>", {
    support,
    scenarios,
  });
  assert.equal(code, 0, output);
});

test("a failure has a screenshot without secrets, the requests and the scripts' errors", async (t) => {
  const page = `<style>body{margin:0;color:red;font-size:40px} input,select{color:red;font-size:40px} #safe{color:blue}</style>
    <p id=safe>Public</p><input name=key id=key style="border:0;outline:0"><p id=echo></p><p id=split></p><iframe id=f></iframe>
    <script>key.oninput = () => { echo.textContent = "Key " + key.value; split.innerHTML = \`<b>\${key.value.slice(0, 3)}</b><i>\${key.value.slice(3)}</i>\`;
      f.contentDocument.body.innerHTML = "<h1 style=color:red>" + key.value; };
      fetch("/api", { method: "POST", body: new URLSearchParams({ a: 1, password: "SECRET2" }) }); null.boom</script>${form("").replace("<button>Go</button>", "")}`;
  const { scenarios } = await run(t, page, {
    scenarios: { one: ['I visit "/"', 'I fill in "key" with "${env.KEY}"', 'I should see "Nope"'] },
    env: { KEY: "SECRET1" },
  });
  const { error, attachments } = scenarios.one;
  assert.match(error, /Script errors: +TypeError.*boom/);
  assert.deepEqual(
    attachments.map(({ mediaType }) => mediaType),
    ["image/png", "application/xhtml+xml", "text/plain; charset=utf-8"],
  );
  assert.match(attachments[2].text, /200 POST .*\/api\n +a: 1\n +password: \[hidden\]/);
  assert.doesNotMatch([error, attachments[1].text, attachments[2].text].join(), /SECRET\d/);

  const browser = await launchChromium();
  t.after(() => browser.close());
  const colours = await (
    await browser.newPage()
  ).evaluate(async (base64) => {
    const image = await globalThis.createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const context = new globalThis.OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
    return { red: pixels.includes(0xff0000ff), blue: pixels.includes(0xffff0000) };
  }, attachments[0].body);
  assert.deepEqual(colours, { red: false, blue: true }, "what is red is secret, and what is blue is not");
});
