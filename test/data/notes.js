// Runs features against notes-app.js.
import fs from "node:fs";
import path from "node:path";
import { project, REGISTER, runCucumber } from "../support/cucumber.js";

export const APP = path.join(import.meta.dirname, "notes-app.js");
export const SERVER = { command: `node "${APP}" {port} {worker}`, url: "http://127.0.0.1:{port}" };
export const PARALLEL = ["--parallel", "2", "--order", "random"];
export const STEPS = `${REGISTER}import { addSteps } from "cucumber-htmldriver"; addSteps(["data", "email"]);\n`;

export const times = (count, steps) => Object.fromEntries(Array.from({ length: count }, (_, at) => [at, steps]));
export const statusesOf = ({ scenarios }) => Object.values(scenarios).map(({ status }) => status);

/** `starts` has the arguments and the environment of each start of the app. */
export async function runNotes(t, { settings, steps = "", env, ...options }) {
  const log = path.join(project(t, { log: "" }), "log");
  const run = await runCucumber(t, {
    settings: settings?.app ? settings : { server: SERVER, ...settings },
    files: { "features/support/steps.js": STEPS + steps },
    env: { LOG: log, ...env },
    ...options,
  });
  return { ...run, starts: fs.readFileSync(log, "utf8").split("\n").filter(Boolean).map(JSON.parse) };
}
