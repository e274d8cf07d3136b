import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";
import { findExecutable } from "../../build/driver/browser/launch/executable.js";

const args = ["--disable-background-networking", "--disable-quic"];

/** Chromium under plain Playwright, to compare the package with. */
export function launchChromium() {
  return chromium.launch({ executablePath: findExecutable(chromium), args });
}

/** Playwright at its fastest: Debian's `chromium-headless-shell` if it is on PATH, else Playwright's own. */
export function launchHeadlessShell() {
  const candidates = process.env.PATH.split(path.delimiter).map((folder) =>
    path.join(folder, "chromium-headless-shell"),
  );
  return chromium.launch({ executablePath: candidates.find((file) => fs.existsSync(file)), args });
}
