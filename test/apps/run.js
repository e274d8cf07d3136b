// Runs each real app's journeys, without its style sheets and with them.
import { spawnSync } from "node:child_process";
import { driverSettings, inBrowser } from "../support/driver.js";
import { APPS, settingsFor } from "./apps.js";

for (const app of APPS) {
  for (const styleSheets of inBrowser ? [false] : [false, true]) {
    const settings = JSON.stringify({ ...driverSettings, ...(await settingsFor(app)), styleSheets });
    const flags = ["--profile", "bare", "--world-parameters", settings, `test/apps/${app}/journeys.feature`];
    console.log(`\n${app}${styleSheets ? ", with style sheets" : ""}`);
    const { status } = spawnSync("node_modules/.bin/cucumber-js", flags, { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
