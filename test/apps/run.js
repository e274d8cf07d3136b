// Runs each real app's journeys, without its style sheets and with them, and then Django's password reset.
import { spawnSync } from "node:child_process";
import { driverSettings, inBrowser } from "../support/driver.js";
import { freePort } from "../support/servers.js";
import { APPS, settingsFor } from "./apps.js";

async function run(app, feature, settings, flags = [], env = {}) {
  const all = JSON.stringify({ ...driverSettings, ...(await settingsFor(app)), ...settings });
  const args = ["--profile", "bare", "--world-parameters", all, ...flags, `test/apps/${app}/${feature}.feature`];
  console.log(`\n${app}: ${feature} ${JSON.stringify(settings)} ${flags.join(" ")}`);
  const { status } = spawnSync("node_modules/.bin/cucumber-js", args, {
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  if (status !== 0) process.exitCode = 1;
}

for (const app of APPS) {
  for (const styleSheets of inBrowser ? [false] : [false, true]) await run(app, "journeys", { styleSheets });
}
for (const workers of inBrowser ? [[]] : [[], ["--parallel", "2"]]) {
  const port = await freePort();
  const flags = ["--import", "test/apps/steps.js", ...workers];
  await run("django-admin", "password-reset", { catchMail: { port } }, flags, {
    SMTP_PORT: String(port),
  });
}
