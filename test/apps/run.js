// Runs each real app's journeys. Its `serve` script installs a Debian package if that is missing, which needs root.
import { spawnSync } from "node:child_process";
import { driverSettings } from "../support/driver.js";
import { freePort } from "../support/servers.js";

const INSTALL_MS = 600_000;

for (const app of ["django-admin", "dokuwiki"]) {
  const port = await freePort();
  const server = {
    command: `bash test/apps/${app}/serve ${port}`,
    url: `http://127.0.0.1:${port}`,
    timeout: INSTALL_MS,
  };
  const settings = JSON.stringify({ ...driverSettings, server, filesPath: `test/apps/${app}/fixtures` });
  const flags = ["--profile", "bare", "--world-parameters", settings, `test/apps/${app}/journeys.feature`];
  console.log(`\n${app}`);
  const { status } = spawnSync("node_modules/.bin/cucumber-js", flags, { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
