import assert from "node:assert/strict";
import { test } from "node:test";
import { aroundOwnRequests, featuresDisabledBy } from "../../../build/drivers/browser/playwright-internals.js";

const REFUSAL = { reason: "browser", message: /does not work with playwright-core 1\.\d+/ };

test("a playwright-core that lacks what we use of it is refused", async () => {
  assert.throws(() => aroundOwnRequests({ request: {} }, () => {}), REFUSAL);
  await assert.rejects(featuresDisabledBy({ launch: () => Promise.reject(new Error("It failed.")) }), REFUSAL);
});
