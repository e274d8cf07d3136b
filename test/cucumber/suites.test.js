import assert from "node:assert/strict";
import { test } from "node:test";
import { execute, REGISTER, runCucumber } from "../support/cucumber.js";
import { browserless } from "../support/driver.js";
import { serve } from "../support/servers.js";
import { shop } from "../support/shop.js";

const IMPORTS = `import assert from "node:assert/strict";
import { Before, Given, setDefaultTimeout, setWorldConstructor, world } from "@cucumber/cucumber";
import { HtmlWorld, htmlWorldOf, registerSteps, Session } from "cucumber-htmldriver";\n`;

async function runWith(t, support, steps, { files, routes = shop } = {}) {
  const { url } = await serve(t, routes);
  const run = await runCucumber(t, {
    settings: { baseUrl: url },
    scenarios: { one: steps },
    files: { "features/support/steps.js": IMPORTS + support, ...files },
  });
  return { ...run, ...run.scenarios.one };
}

async function passes(...args) {
  const { status, output } = await runWith(...args);
  assert.equal(status, "PASSED", output);
}

test("a subclass has the session's jar, DOM and URL, even if it was set before the steps were registered", (t) =>
  passes(
    t,
    `setWorldConstructor(class extends HtmlWorld { heading() { return this.$("h1").text(); } });
    Given("mine", function () {
      assert.deepEqual([this.heading(), this.url.pathname], ["Welcome", "/"]);
      assert.equal(this.cookieJar.getCookieStringSync(this.url.href), "sid=abcdef123");
    });`,
    ['I visit "/"', "mine"],
    { files: { "features/support/z.js": REGISTER } },
  ));

test("a World of one's own is lent the session", (t) =>
  passes(
    t,
    `setWorldConstructor(class { count = 1; }); registerSteps();
    Given("mine", function () { this.session.assertText("Welcome"); htmlWorldOf(this).remember("n", String(this.count + 41)); });`,
    ['I visit "/"', "mine", 'I should see "Order #${n}"'],
  ));

test("a World's own Session is the one that the steps use", (t) =>
  passes(
    t,
    `setWorldConstructor(class { constructor({ parameters }) { this.session = new Session(parameters); } }); registerSteps();
    Given("mine", function () { return this.session.visit("/about"); });`,
    ["mine", 'I should see "About the shop"'],
  ));

test("a World that means something else by session keeps it", (t) =>
  passes(
    t,
    `registerSteps(); Before(function () { this.session = "mine"; });
    Given("mine", function () { assert.equal(this.session, "mine"); htmlWorldOf(this).session.assertText("Welcome"); });`,
    ['I visit "/"', "mine"],
  ));

test("steps that collide are left out, by phrase, by example or by group", (t) =>
  passes(
    t,
    `registerSteps({ omit: ["I should see {string}", 'I press "Save"', "mink"] });
    for (const phrase of ["I should see {string}", "I press {string}", "I am on {string}"]) Given(phrase, (text) => assert.equal(text, "mine"));`,
    ['I visit "/"', 'I should see "mine"', 'I press "mine"', 'I am on "mine"', 'I should not see "Goodbye"'],
  ));

test("custom steps take scopes and remembered values", (t) =>
  passes(
    t,
    `${REGISTER}Given("I discard it{scoped}", (scope) => scope.press("Delete"));
    Given("{expanded} is {string}", (actual, expected) => assert.deepEqual([actual, world.expand("\${item}")], [expected, "Dune"]));`,
    [
      'I visit "/"',
      'I remember the text of "td:first-child" as "item" in the "9.00" row',
      '"a \\"${item}\\"" is \'a "Dune"\'',
      'I discard it in the "${item}" row within "Orders"',
      'I should see "id=2"',
    ],
  ));

test("Cucumber's own time limit is neither changed nor applied to a visit", async (t) => {
  const routes = { "/": (request, response) => setTimeout(() => response.end("Late"), 1500) };
  const support =
    'setDefaultTimeout(1000); registerSteps(); Given("slow", () => new Promise((resolve) => setTimeout(resolve, 1500)));';
  const { steps } = await runWith(t, support, ['I visit "/"', "slow"], { routes });
  assert.deepEqual(
    steps.map(({ status }) => status),
    ["PASSED", "FAILED"],
  );
});

test("mistakes in registering are explained", async (t) => {
  assert.match(
    (await runWith(t, 'registerSteps({ omit: ["I vist {string}"] });', [])).output,
    /Did you mean "I visit \{string\}"/,
  );
  assert.match((await runWith(t, `${REGISTER}registerSteps();`, [])).output, /registered twice/);
  const { output } = await execute(process.execPath, ["--input-type=module", "--eval", REGISTER]);
  assert.match(output, /not running.*--install-links/s);
});

test(
  "--parallel, --shard and --retry give the results of a serial run, and scenarios share nothing",
  browserless("the browser has a shorter test of --parallel"),
  async (t) => {
    const site = await serve(t, shop);
    const fresh = [
      'I visit "/echo?${unique}"',
      'I should see "cookie: none accept-language: en-US"',
      'I visit "/old"',
      'I should see "About"',
      'I should not see "${heading}"',
    ];
    const untidy = [
      'I remember the text of "h1" as "heading"',
      'I visit "/"',
      'I set the "Accept-Language" header to "de"',
      "I do not follow redirects",
      'I switch to the "bob" session',
      'I visit "/"',
    ];
    const scenarios = {
      ...Array.from({ length: 6 }, (_, n) => [...fresh, ...untidy, `I should see "${n % 3 ? "Welcome" : "Goodbye"}"`]),
    };
    const results = async (...args) => {
      const run = await runCucumber(t, { settings: { baseUrl: site.url }, scenarios, args });
      return Object.fromEntries(
        Object.entries(run.scenarios).map(([name, { steps, error }]) => [
          name,
          [steps.map(({ status }) => status), error],
        ]),
      );
    };
    const serial = await results();
    assert.deepEqual(
      Object.values(serial).map(([statuses]) => statuses.indexOf("FAILED")),
      [11, -1, -1, 11, -1, -1],
    );
    assert.deepEqual(await results("--parallel", "2"), serial);
    assert.deepEqual(await results("--retry", "1"), serial);
    assert.deepEqual({ ...(await results("--shard", "1/2")), ...(await results("--shard", "2/2")) }, serial);
    const tokens = site.requests.map(({ url }) => url).filter((url) => url.startsWith("/echo"));
    assert.deepEqual([tokens.length, new Set(tokens).size], [26, 26]);
  },
);
