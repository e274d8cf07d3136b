import assert from "node:assert/strict";
import { test } from "node:test";
import { ESLint } from "eslint";
import { parser } from "typescript-eslint";
import { noImportCircles } from "../../scripts/no-import-circles.js";
import { project } from "../support/cucumber.js";

test("the linter refuses a circle of imports, also through a type and a late import", async (t) => {
  const cwd = project(t, {
    "a.ts": 'import type { B } from "./b.js"; import "./c.js";',
    "b.ts": 'export const late = () => import("./a.js");',
    "c.ts": "export {};",
  });
  const plugins = { local: { rules: { circles: noImportCircles } } };
  const overrideConfig = { files: ["*.ts"], languageOptions: { parser }, plugins, rules: { "local/circles": "error" } };
  const results = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles(".");
  assert.deepEqual(
    results.flatMap(({ messages }) => messages.map(({ message }) => message)),
    ["This import leads back here: b.ts → a.ts", "This import leads back here: a.ts → b.ts"],
  );
});
