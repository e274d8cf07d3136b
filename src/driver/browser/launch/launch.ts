import { stripVTControlCharacters } from "node:util";
import type { Browser } from "playwright-core";
import { HtmlDriverError, messageOf } from "../../../common/errors.js";
import type { BrowserOptions } from "../../../settings.js";
import { findExecutable, loadPlaywright } from "./executable.js";
import { proxyCertificate } from "../network/certificate.js";

const DISABLED_FEATURES = [
  // These call Google, through the session's own proxy.
  "AutofillServerCommunication",
  "AimEnabled",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PreconnectToSearch",
  // Parts of the window that nobody sees, and that take half the time of making one.
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  // Playwright turns these off too, but Chromium heeds only the last such list.
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "PaintHolding",
  "ThirdPartyStoragePartitioning",
  "Translate",
  "msForceBrowserSignIn",
];

export async function launch({ path, headed }: BrowserOptions): Promise<Browser> {
  const chromium = await loadPlaywright();
  const executablePath = findExecutable(chromium, path);
  const args = [
    `--disable-features=${DISABLED_FEATURES.join()}`,
    `--ignore-certificate-errors-spki-list=${proxyCertificate().fingerprint}`,
    // Keeps a tab's frames in one process, so that one listener hears of all their navigations.
    "--disable-site-isolation-trials",
  ];
  try {
    // Playwright's handlers would let the run go on. Chromium ends by itself when its pipe to us closes.
    const signals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
    const browser = await chromium.launch({ executablePath, headless: !headed, args, ...signals });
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
