import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";
import type { BrowserType } from "playwright-core";
import { HtmlDriverError } from "../../../common/errors.js";
import { quote } from "../../../common/message.js";
import type { BrowserOptions } from "../../../settings/settings.js";
import { shellsBeside } from "../playwright-internals.js";

/** Chromium without its own windows, which starts a tab in far less time. */
const SHELL_NAMES = ["chromium-headless-shell", "chrome-headless-shell"];
const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "microsoft-edge",
  "microsoft-edge-stable",
  "msedge",
];
/** Where installers put a browser without adding it to PATH. */
const INSTALLED = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];
const TO_INSTALL = "npx playwright-core install chromium";

type Choice = Partial<Pick<BrowserOptions, "path" | "headed">>;

export async function loadPlaywright(): Promise<BrowserType> {
  try {
    return (await import("playwright-core")).chromium;
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    throw new HtmlDriverError("browser", "A real browser needs the package playwright-core, which is not installed.", {
      "To install it": "npm install --save-dev playwright-core",
    });
  }
}

/** The setting's path, else `CHROMIUM_PATH`, else the headless shell, else a browser on PATH, else Playwright's own. */
export function findExecutable(chromium: BrowserType, { path: setting, headed }: Choice = {}): string {
  const named = setting ?? process.env.CHROMIUM_PATH;
  if (named && isProgram(named)) return path.resolve(named);
  if (named) {
    const source = setting ? 'The setting "realBrowser"' : "CHROMIUM_PATH";
    throw new HtmlDriverError("browser", `${source} names the browser ${quote(named)}, but there is no such program.`, {
      "To install one": TO_INSTALL,
    });
  }
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  const ending = process.platform === "win32" ? ".exe" : "";
  const onPath = (name: string): string[] => folders.map((folder) => path.join(folder, name + ending));
  const shells = headed ? [] : [...SHELL_NAMES.flatMap(onPath), ...shellsBeside(chromium.executablePath(), ending)];
  const found = [...shells, ...NAMES.flatMap(onPath), chromium.executablePath(), ...INSTALLED].find(isProgram);
  if (found) return found;
  throw new HtmlDriverError("browser", "No Chromium, Chrome or Edge was found.", {
    "To install one": TO_INSTALL,
    "To name yours": 'set CHROMIUM_PATH, or "path" in the setting "realBrowser"',
  });
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
