import assert from "node:assert/strict";
import { HtmlDriverError } from "cucumber-htmldriver";
import { runQueues } from "./driver.js";

/** Asserts that the action fails with our error, for this reason and with a message like this. Returns the error. */
export async function fails(action, reason, pattern = /./) {
  let error;
  await runQueues();
  try {
    await action();
    await runQueues();
  } catch (thrown) {
    error = thrown;
  }
  assert.ok(error, `It should have failed as ${reason}: ${action}`);
  if (!(error instanceof HtmlDriverError)) throw error;
  assert.equal(error.reason, reason, error.message);
  assert.match(error.message, pattern);
  return error;
}

/** Waits for something that another process or a socket's close brings about. */
export async function eventually(isDone, what) {
  for (let tries = 0; tries < 1000; tries++) {
    if (await isDone()) return;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  assert.fail(`It never happened that ${what}.`);
}
