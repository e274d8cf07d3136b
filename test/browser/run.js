// Runs all that needs Chromium, or the parts that are named: npm run test:browser -- libraries same-steps
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";

const filesIn = (folder, ending) =>
  fs
    .readdirSync(`test/${folder}`, { recursive: true })
    .flatMap((name) => (name.endsWith(ending) ? `test/${folder}/${name}` : []));
const nodeTest = (...files) => ["--test", "--test-reporter=spec", "--test-concurrency=1", ...files];
const quickTests = (...folders) => nodeTest(...folders.flatMap((folder) => filesIn(folder, ".test.js")));
const demo = ["node_modules/.bin/cucumber-js", "--profile", "browser", "--format", "progress"];
const everyScenario = ["--world-parameters", JSON.stringify({ realBrowser: { scenarios: "all" } })];

const SCRIPTS = { DRIVER: "scripts" };

/** Node's arguments and environment. Those named "same" are the tests that both drivers must pass. The longest come first. */
const PARTS = {
  "same-api": [quickTests("act", "find", "check", "drivers", "http"), SCRIPTS],
  "same-steps": [nodeTest("test/steps/steps.test.js", "test/cucumber/suites.test.js"), SCRIPTS],
  "same-content": [nodeTest("test/steps/added.test.js"), SCRIPTS],
  "same-requests": [["test/conformance/run.mjs", "--import", "./dist/register.js"], { DRIVER: "no-scripts" }],
  ...Object.fromEntries(filesIn("browser", ".slow.js").map((file) => [file.split(/[/.]/)[2], [nodeTest(file)]])),
  "same-apps": [quickTests("app", "run", "mail", "report"), SCRIPTS],
  "same-features": [[...demo, ...everyScenario]],
  docs: [nodeTest("test/docs/docs.test.js"), { BROWSER_EXAMPLES: "1" }],
  demo: [demo],
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
for (const name of names) assert.ok(Object.hasOwn(PARTS, name), `The parts are: ${Object.keys(PARTS).join(", ")}`);

const failures = new Map();
async function work() {
  for (let name = names.shift(); name; name = names.shift()) {
    const [args, env] = PARTS[name];
    const child = spawn(process.execPath, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
    const [stdout, stderr, [code]] = await Promise.all([
      child.stdout.toArray(),
      child.stderr.toArray(),
      once(child, "close"),
    ]);
    const report = `== ${name}\n${Buffer.concat([...stdout, ...stderr])}`;
    if (code === 0) console.log(report);
    else failures.set(name, report);
  }
}
await Promise.all(Array.from({ length: Math.min(4, os.availableParallelism()) }, work));
// Last, so that the end of a long log has the cause.
for (const report of failures.values()) console.log(report);
assert.deepEqual([...failures.keys()], [], "These parts failed.");
