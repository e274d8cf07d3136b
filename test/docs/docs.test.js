import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import * as exported from "cucumber-htmldriver";
import { execute, project, ROOT, runCucumber } from "../support/cucumber.js";
import { fails } from "../support/failures.js";
import { sessionFor } from "../support/servers.js";
import { blocksIn, demoSettings as settings, read } from "./examples.js";
import { REFERENCES } from "../../scripts/step-reference.js";

const { BROWSER_EXAMPLES } = process.env;

const PAGES = [
  "README.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page) => blocksIn(read(page));

for (const page of PAGES) {
  const blocks = blocksOf(page);
  for (const [index, { language, code }] of blocks.entries()) {
    const title = `${page}: example ${index + 1}`;
    if (language === "gherkin" && !/recipes|fresh-data/.test(page)) {
      test(`${title} passes on the demo app`, async (t) => {
        // Its steps are in the nearest support file before it, else in the README's, else the demo's own.
        const isSupport = (block) => block.code.startsWith("// features/support/");
        const support = (page === "README.md" ? blocks : blocks.slice(0, index)).findLast(isSupport)?.code;
        const own = read("features/support/club-world.js");
        const files = { "features/support/steps.js": support ?? own };
        if (support?.includes("./club-world.js")) files["features/support/club-world.js"] = own;
        const scenarios = code.split("\n\n").filter((text) => /Scenario|Scénario/.test(text));
        const chosen = scenarios.filter((text) => /@javascript|JavaScript on/.test(text) === Boolean(BROWSER_EXAMPLES));
        if (!chosen.length) return t.skip(BROWSER_EXAMPLES ? "it runs in npm test" : "it runs in test:browser");
        const run = await runCucumber(t, {
          feature: code.startsWith("# language") ? code : `Feature: Example\n${chosen.join("")}`,
          settings,
          files,
        });
        assert.match(run.output, /1 scenario \(1 passed\)/);
      });
    } else if (language === "js" && !code.startsWith("// features/support/")) {
      test(`${title} passes under node:test`, async (t) => {
        const file = path.join(project(t, { "example.test.js": code }), "example.test.js");
        assert.match(
          (await execute(process.execPath, ["--test-reporter=tap", file], { cwd: ROOT })).output,
          /# pass 1\n# fail 0/,
        );
      });
    } else if (language === "json") {
      test(`${title} holds valid settings, and no others`, () => {
        assert.deepEqual(
          new exported.Session(JSON.parse(code).default.worldParameters).slot.state.config.foreignKeys,
          [],
        );
      });
    }
  }
}

test("the README's failure is the real one", async (t) => {
  const session = sessionFor(t, settings);
  await session.visit("/sign-up");
  const { message } = await fails(() => session.form().fill({ Emial: "x" }), "missing");
  assert.equal(`${message}\n`, blocksOf("README.md").find(({ language }) => language === "text").code);
});

test("the step references are current", () => {
  for (const [file, text] of Object.entries(REFERENCES)) assert.ok(text === read(file), 'Run "npm run docs".');
});

test("the exports are the documented ones", () => {
  assert.deepEqual(Object.keys(exported), [
    "HtmlDriverError",
    "HtmlWorld",
    "Session",
    "addSteps",
    "htmlWorldOf",
    "registerSteps",
    "steps",
  ]);
  for (let type = exported.Session.prototype; type !== Object.prototype; type = Object.getPrototypeOf(type)) {
    for (const member of Object.getOwnPropertyNames(type).filter((name) => name !== "constructor")) {
      assert.ok(
        [`\`${member}\``, `\`${member}(`].some((text) => read("docs/reference/api.md").includes(text)),
        member,
      );
    }
  }
});

test("no table cell holds a paragraph", () => {
  for (const page of PAGES) {
    const cells =
      read(page)
        .match(/^\|.*/gm)
        ?.flatMap((row) => row.split(/(?<!\\)\|/)) ?? [];
    for (const cell of cells) assert.ok(cell.replace(/\]\(.*?\)/g, "").trim().length <= 125, `${page}: ${cell}`);
  }
});

test("links between the pages lead somewhere, also in the installed package", () => {
  const shipped = ["README.md", "LICENSE", ...JSON.parse(read("package.json")).files];
  for (const page of [...PAGES, "CONTRIBUTING.md"]) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? path.join(path.dirname(page), file) : page;
      assert.ok(fs.existsSync(path.join(ROOT, target)), `${page}: ${link}`);
      assert.ok(shipped.includes(target.split("/")[0]), `${page}: ${link} is not in the package`);
      if (anchor)
        assert.match(read(target), new RegExp(`^#+ ${anchor.replaceAll("-", ",?[- ]")}$`, "im"), `${page}: ${link}`);
    }
  }
});
