import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { driverSettings } from "./driver.js";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const CUCUMBER = path.join(ROOT, "node_modules/.bin/cucumber-js");
export const REGISTER = 'import "cucumber-htmldriver/register";\n';

/** A folder with these files, until the test ends. Inside the checkout, the package can import itself by name. */
export function project(t, files, parent = path.join(ROOT, ".tmp")) {
  fs.mkdirSync(parent, { recursive: true });
  const folder = fs.mkdtempSync(path.join(parent, "project-"));
  t.after(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Not synchronous, since the servers that the program visits are in this process. */
export async function execute(command, args, { cwd, env, onStart, input } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, NODE_TEST_CONTEXT: undefined, FORCE_COLOR: "0", ...env },
  });
  if (input !== undefined) child.stdin.end(input);
  onStart?.(child);
  const [stdout, stderr, [code]] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    once(child, "close"),
  ]);
  return { code, stdout: Buffer.concat(stdout).toString(), output: Buffer.concat([...stdout, ...stderr]).toString() };
}

/** Scenarios by name, each a list of steps. */
export function featureOf(scenarios) {
  const text = Object.entries(scenarios).map(
    ([name, steps]) => `Scenario: ${name}\n${steps.map((step) => `* ${step}\n`).join("")}`,
  );
  return `Feature: Under test\n${text.join("\n")}`;
}

/** Runs cucumber-js on a project of its own. */
export async function runCucumber(
  t,
  { scenarios, feature = featureOf(scenarios), settings, files, args = [], env, onStart },
) {
  const folder = project(t, {
    "cucumber.json": JSON.stringify({ default: { worldParameters: { ...driverSettings, ...settings } } }),
    "features/test.feature": feature,
    "features/support/patience.js":
      'import { setDefaultTimeout } from "@cucumber/cucumber"; setDefaultTimeout(30_000);',
    "features/support/steps.js": REGISTER,
    ...files,
  });
  const run = await execute(process.execPath, [CUCUMBER, "--format", "message:messages.ndjson", ...args], {
    cwd: folder,
    env,
    onStart,
  });
  const file = path.join(folder, "messages.ndjson");
  const lines = fs.existsSync(file) ? fs.readFileSync(file, "utf8").split("\n").slice(0, -1) : [];
  return { ...run, folder, scenarios: readResults(lines.map((line) => JSON.parse(line))) };
}

/** By name, for each scenario's last attempt: its `status`, first `error`, `steps` and `attachments`. */
function readResults(messages) {
  const all = (type) => messages.flatMap((message) => message[type] ?? []);
  const byId = (type) => new Map(all(type).map((each) => [each.id, each]));
  const [pickles, cases, definitions] = ["pickle", "testCase", "stepDefinition"].map(byId);
  const results = {};
  for (const { id, testCaseId } of all("testCaseStarted")) {
    const { pickleId, testSteps } = cases.get(testCaseId);
    const own = (type) => all(type).filter(({ testCaseStartedId }) => testCaseStartedId === id);
    const steps = own("testStepFinished").map(({ testStepId, testStepResult: { status, message, exception } }) => ({
      phrase: definitions.get(testSteps.find((step) => step.id === testStepId).stepDefinitionIds?.[0])?.pattern.source,
      status,
      error: exception?.message ?? message,
    }));
    results[pickles.get(pickleId).name] = {
      status: steps.find((step) => step.status !== "PASSED")?.status ?? "PASSED",
      error: steps.find((step) => step.error)?.error,
      steps: steps.filter((step) => step.phrase),
      attachments: own("attachment").map(({ mediaType, body, contentEncoding }) => ({
        mediaType,
        body,
        text: contentEncoding === "BASE64" ? Buffer.from(body, "base64").toString() : body,
      })),
    };
  }
  return results;
}
