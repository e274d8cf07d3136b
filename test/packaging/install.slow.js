// Installs the package as users do, outside the checkout. The git URL has what is committed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { demoSettings, recipe } from "../docs/examples.js";
import { execute, featureOf, project, ROOT } from "../support/cucumber.js";
import { freePort, serve } from "../support/servers.js";
import { shop } from "../support/shop.js";

const installed = (name) =>
  `${name}@${JSON.parse(fs.readFileSync(path.join(ROOT, "node_modules", name, "package.json"))).version}`;

async function run(cwd, command, ...args) {
  const { code, stdout, output } = await execute(command, args, { cwd });
  assert.equal(code, 0, `${command} ${args.join(" ")}\n${output}`);
  return stdout;
}

const STEP = `Given("I search for {word}", async function (THIS word WORD) {
  await this.session.visit("/");
  await this.session.form().fill({ Search: word }).submit();
  if (!(this instanceof HtmlWorld) || this.url.search !== "?q=" + word || !this.$("body").length) throw new Error("wrong");
});`;
const ESM =
  'import "cucumber-htmldriver/register";\nimport { Given } from "@cucumber/cucumber";\nimport { HtmlWorld } from "cucumber-htmldriver";\n';
const CJS =
  'require("cucumber-htmldriver/register");\nconst { Given } = require("@cucumber/cucumber");\nconst { HtmlWorld } = require("cucumber-htmldriver");\n';
const plain = STEP.replace("THIS word WORD", "word");
const typed = `${STEP.replace("THIS word WORD", "this: HtmlWorld, word: string")}
// @ts-expect-error -- proves that the types are not "any"
export const wrong = (world: HtmlWorld) => world.session.form().fill({ a: Symbol() });`;
const tsconfig = JSON.stringify({
  compilerOptions: { strict: true, module: "nodenext", types: ["node"], rootDir: "src", outDir: "features/support" },
  include: ["src"],
});

const PROJECTS = {
  ESM: { type: "module", files: { "features/support/steps.js": ESM + plain } },
  CommonJS: { type: "commonjs", files: { "features/support/steps.js": CJS + plain } },
  "TypeScript as ESM": { type: "module", files: { "src/steps.ts": ESM + typed, "tsconfig.json": tsconfig } },
  "TypeScript as CommonJS": { type: "commonjs", files: { "src/steps.ts": ESM + typed, "tsconfig.json": tsconfig } },
};

const NEXT_APP = {
  "app/layout.js": "export default function Layout({ children }) { return <html><body>{children}</body></html>; }",
  "app/page.js": `import { redirect } from "next/navigation";
    async function greet(data) { "use server"; redirect("/?name=" + encodeURIComponent(data.get("name"))); }
    export default async function Page({ searchParams }) {
      const { name } = await searchParams;
      return <form action={greet}><p>Hello {name}</p><label>Name <input name="name" /></label><button>Greet</button></form>;
    }`,
  "features/steps.cjs": 'require("cucumber-htmldriver/register");',
  "features/greeting.feature": featureOf({
    one: [
      'I visit "/"',
      'I fill in "Name" with "Zoë"',
      'I press "Greet"',
      'I should see "Hello Zoë"',
      'I should be redirected to "/?name=Zoë"',
    ],
  }),
};

const SOURCES = {
  "a tarball": async (t) => {
    const folder = project(t, {}, tmpdir());
    await run(ROOT, "npm", "pack", "--pack-destination", folder);
    return path.join(folder, fs.readdirSync(folder)[0]);
  },
  "a git URL": () => `git+${pathToFileURL(ROOT)}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`installed from ${name}`, async (t) => {
    const { url } = await serve(t, shop);
    const home = project(t, { "package.json": "{}" }, tmpdir());
    const bin = (tool) => path.join(home, "node_modules/.bin", tool);
    const tools = ["@cucumber/cucumber", "typescript", "@types/node"].map(installed);
    await run(home, "npm", "install", "--save-dev", "--prefer-offline", await source(t), ...tools);

    await t.test("init leads to a passing feature", async () => {
      await run(home, "npx", "--no", "cucumber-htmldriver", "init", url);
      assert.match(await run(home, "npx", "--no", "cucumber-js"), /1 scenario \(1 passed\)/);
      const glue = JSON.parse(fs.readFileSync(path.join(home, ".vscode/settings.json")))["cucumber.glue"].at(-1);
      assert.match(
        fs.readFileSync(path.join(home, glue.replace("*", "navigation")), "utf8"),
        /Given\("I visit \{string\}"/,
      );
    });

    await t.test("init leads to a passing feature in French, with steps that an editor can read", async () => {
      const folder = project(t, {}, home);
      await run(folder, bin("cucumber-htmldriver"), "init", url, "--language", "fr");
      assert.match(await run(folder, bin("cucumber-js")), /1 scenario \(1 passed\)/);
      const glue = JSON.parse(fs.readFileSync(path.join(folder, ".vscode/settings.json")))["cucumber.glue"].at(-1);
      assert.match(fs.readFileSync(path.join(home, glue.replace("*", "phrases")), "utf8"), /je me rends sur/);
    });

    // Both sources install the same files.
    if (name === "a git URL") return;

    for (const [kind, { type, files }] of Object.entries(PROJECTS)) {
      await t.test(`a custom step runs in ${kind}`, async (t) => {
        const common = {
          "package.json": JSON.stringify({ type }),
          "cucumber.json": JSON.stringify({ default: { worldParameters: { baseUrl: url } } }),
          "features/search.feature": featureOf({ one: ["I search for lamps", 'I should see "q=lamps"'] }),
        };
        const folder = project(t, { ...common, ...files }, home);
        if (files["tsconfig.json"]) await run(folder, bin("tsc"));
        assert.match(await run(folder, bin("cucumber-js")), /1 scenario \(1 passed\)/);
      });
    }

    for (const type of ["module", "commonjs"]) {
      await t.test(`init beside a tsconfig.json runs TypeScript at once, in a project of type ${type}`, async (t) => {
        const files = {
          "package.json": JSON.stringify({ type }),
          "tsconfig.json": "{}",
          "features/own.ts": ESM + typed,
          "features/search.feature": featureOf({
            one: ["I search for lamps", 'I should see "Lumps"'],
            other: [`I visit "http://127.0.0.1:${await freePort()}"`],
          }),
        };
        const cwd = project(t, files, home);
        await run(cwd, bin("cucumber-htmldriver"), "init", url);
        const { output } = await execute(bin("cucumber-js"), ["--parallel", "2"], { cwd });
        // With a second copy of the package, a failure would lack its details.
        assert.match(output, /Nothing is listening.*\n +Request: GET/);
        assert.match(output, /No text "Lumps".*Page: +200 GET \S+q=lamps.*3 scenarios \(2 failed, 1 passed\)/s);
      });
    }

    await t.test("freshData names the driver that is missing", async (t) => {
      for (const [driver, scheme] of Object.entries({ pg: "postgres", mysql2: "mysql" })) {
        const freshData = { DATABASE_URL: `${scheme}://127.0.0.1:${await freePort()}/shop` };
        const files = {
          "cucumber.json": JSON.stringify({ default: { worldParameters: { app: "app.js", freshData } } }),
          "features/steps.cjs": 'require("cucumber-htmldriver/register");',
          "features/home.feature": featureOf({ one: ['I visit "/"'] }),
        };
        const { output } = await execute(bin("cucumber-js"), [], { cwd: project(t, files, home) });
        assert.match(output, new RegExp(`is not installed.*npm install --save-dev ${driver}`, "s"));
      }
    });

    const cucumber = bin("cucumber-js");
    const inChromium = ["--world-parameters", JSON.stringify({ realBrowser: { scenarios: "all" } })];
    const nextApp = project(t, NEXT_APP, home);
    const runNextApp = async (...args) =>
      (await execute(cucumber, args, { cwd: nextApp, env: { NEXT_TELEMETRY_DISABLED: "1" } })).output;

    await t.test("the recipe for Next.js submits to a server action, which redirects", async () => {
      await run(home, "npm", "install", "--prefer-offline", "next@16", installed("react"), installed("react-dom"));
      await execute(bin("next"), ["build"], { cwd: nextApp, env: { NEXT_TELEMETRY_DISABLED: "1" } });
      fs.writeFileSync(path.join(nextApp, "cucumber.json"), recipe("Next.js")[0].code);
      assert.match(await runNextApp(), /1 scenario \(1 passed\)/);
    });

    // All the above runs, and compiles, without playwright-core.
    await t.test("a tagged scenario says what to install, and then runs in Chromium against htmx", async (t) => {
      const files = {
        "cucumber.json": JSON.stringify({ default: { worldParameters: demoSettings } }),
        "features/catalogue.feature": fs.readFileSync(path.join(ROOT, "features/catalogue.feature")),
        "features/support/world.mjs": fs.readFileSync(path.join(ROOT, "features/support/club-world.js")),
      };
      const cwd = project(t, files, home);
      const { output } = await execute(cucumber, [], { cwd });
      assert.match(
        output,
        /npm install --save-dev playwright-core.*4 scenarios \((1 failed, 3 passed|3 passed, 1 failed)\)/s,
      );
      await run(home, "npm", "install", "--save-dev", "--prefer-offline", installed("playwright-core"));
      assert.match(await run(cwd, cucumber), /4 scenarios \(4 passed\)/);
    });

    await t.test("a server action's redirect is one in Chromium too", async () => {
      assert.match(await runNextApp(...inChromium), /1 scenario \(1 passed\)/);
    });

    await t.test(
      "the Django admin's features run in Chromium against a server of its own, and the run ends",
      async (t) => {
        const [app, port] = [path.join(ROOT, "test/apps/django-admin"), await freePort()];
        const server = spawn("bash", [path.join(app, "serve"), String(port)], { stdio: "ignore" });
        t.after(() => server.kill());
        const baseUrl = `http://127.0.0.1:${port}`;
        while (!(await fetch(baseUrl).catch(() => false))) {
          assert.equal(server.exitCode, null, "The server ended.");
          await setTimeout(200);
        }
        const files = {
          "cucumber.json": JSON.stringify({
            default: { worldParameters: { baseUrl, filesPath: path.join(app, "fixtures"), strictSteps: 2 } },
          }),
          "features/admin.feature": fs.readFileSync(path.join(app, "journeys.feature")),
          "features/steps.cjs": `require("cucumber-htmldriver/register");
          require("@cucumber/cucumber").AfterAll(() => void setTimeout(() => process.exit(9), 20_000).unref());`,
        };
        assert.match(await run(project(t, files, home), cucumber, ...inChromium), /(\d+) scenarios \(\1 passed\)/);
      },
    );
  });
}
