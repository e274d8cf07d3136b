import { stripVTControlCharacters } from "node:util";
import type { Browser } from "playwright-core";
import { HtmlDriverError, messageOf } from "../../../common/errors.js";
import type { BrowserOptions } from "../../../settings/settings.js";
import { featuresDisabledBy, SIGNALS } from "../playwright-internals.js";
import { findExecutable, loadPlaywright } from "./executable.js";
import { proxyCertificate } from "../network/certificate.js";

/** Besides those that Playwright turns off. */
const DISABLED_FEATURES = [
  // These call Google, some through the session's own proxy. Older versions of Playwright leave them on.
  "AutofillServerCommunication",
  "AimEnabled",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PreconnectToSearch",
  "Translate",
  // Parts of the window that nobody sees, and that take half the time of making one.
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
];

export async function launch({ path, headed, sandbox }: BrowserOptions): Promise<Browser> {
  const chromium = await loadPlaywright();
  const executablePath = findExecutable(chromium, { path, headed });
  const features = new Set([...(await featuresDisabledBy(chromium)), ...DISABLED_FEATURES]);
  const args = [
    `--disable-features=${[...features].join()}`,
    `--ignore-certificate-errors-spki-list=${proxyCertificate().fingerprint}`,
    // Keeps a tab's frames in one process, so that one listener hears of all their navigations.
    "--disable-site-isolation-trials",
    // Pages go through a session's proxy, which finds their hosts. So only Chromium's own calls are left with no way out.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost, EXCLUDE *.localhost",
  ];
  try {
    const browser = await chromium.launch({
      executablePath,
      headless: !headed,
      chromiumSandbox: sandbox,
      args,
      ...SIGNALS,
    });
    process.once("SIGINT", exitIfUnhandled);
    return browser.on("disconnected", () => process.off("SIGINT", exitIfUnhandled));
  } catch (error) {
    const lines = stripVTControlCharacters(messageOf(error)).split("\n");
    const printed = lines.filter((line) => line.includes("[err]")).map((line) => line.replace(/.*\[err\] /, ""));
    throw new HtmlDriverError("browser", `The browser ${executablePath} did not start.`, {
      Cause: { lines: printed.length ? [...new Set(printed)] : lines.slice(0, 1) },
    });
  }
}

/** By an exit and not by the signal, so that Playwright removes the browser's temporary files. */
function exitIfUnhandled(): void {
  if (process.listeners("SIGINT").every((listener) => listener === exitIfUnhandled)) process.exit(130);
}
