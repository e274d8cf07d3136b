import { chromium } from "playwright-core";
import { findExecutable } from "../../build/drivers/browser/launch/executable.js";

const args = ["--disable-background-networking", "--disable-quic"];

/** The package's browser under plain Playwright, to compare with. It is the headless shell where that is installed. */
export function launchChromium() {
  return chromium.launch({ executablePath: findExecutable(chromium), args });
}
