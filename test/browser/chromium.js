import { chromium } from "playwright-core";
import { findExecutable } from "../../build/driver/browser/launch/executable.js";

/** Chromium under plain Playwright, to compare the package with. */
export function launchChromium() {
  const args = ["--disable-background-networking", "--disable-quic"];
  return chromium.launch({ executablePath: findExecutable(chromium), args });
}
