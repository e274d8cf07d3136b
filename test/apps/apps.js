import { freePort } from "../support/servers.js";

const INSTALL_MS = 600_000;

export const APPS = ["django-admin", "dokuwiki"];

/** The settings that run an app. Its `serve` script installs a Debian package if that is missing, which needs root. */
export async function settingsFor(app) {
  const port = await freePort();
  const server = {
    command: `bash test/apps/${app}/serve ${port}`,
    url: `http://127.0.0.1:${port}`,
    timeout: INSTALL_MS,
  };
  return { server, filesPath: `test/apps/${app}/fixtures`, strictSteps: 2 };
}
