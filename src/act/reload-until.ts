import { setTimeout } from "node:timers/promises";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { FIRST_RELOAD_PAUSE_MS, LONGEST_RELOAD_PAUSE_MS } from "../common/timings.js";
import type { Driver } from "../drivers/driver.js";
import { isSafe } from "../http/request.js";

/** Reloads until `check` holds, within `timeout`. */
export async function reloadUntil(driver: Driver, check: () => void): Promise<void> {
  const { timeout } = driver.config;
  const deadline = performance.now() + timeout;
  await driver.settle();
  for (let pause = FIRST_RELOAD_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_RELOAD_PAUSE_MS)) {
    const failure = outcomeOf(check);
    if (!failure) return;
    const { reason, summary, details } = failure;
    if (reason === "usage") throw failure;
    const { request } = driver.page.response;
    if (!isSafe(request)) {
      throw new HtmlDriverError(
        reason,
        `${summary} The page was not reloaded, as that would send its ${request.method} again.`,
        details,
      );
    }
    if (performance.now() + pause > deadline) {
      throw new HtmlDriverError(
        reason,
        `${summary} The page was reloaded for ${timeout} ms, the setting "timeout".`,
        details,
      );
    }
    await setTimeout(pause);
    await driver.traverse(0);
  }
}
