import assert from "node:assert/strict";
import { test } from "node:test";
import { caseSite, playInPackage } from "../browser/form-play.js";
import { KEPT, summary } from "../browser/kept.js";

for (const kept of KEPT) {
  test(kept.name, async (t) => {
    const ours = await playInPackage(await caseSite(t), kept, kept.actions, []);
    assert.deepEqual(summary(ours, kept), { sent: kept.sent, text: kept.text });
  });
}
