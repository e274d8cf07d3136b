// Generated pages that move, redraw and mask their fields while they are worked. RESTLESS and SEED make another run.
import assert from "node:assert/strict";
import { test } from "node:test";
import { HtmlDriverError } from "cucumber-htmldriver";
import fc from "fast-check";
import { restlessPage } from "./restless-page.js";
import { openInChromium } from "./support.js";

const { RESTLESS = 12, SEED = 1 } = process.env;
const ITEMS = ["Ash", "Box", "Elm", "Fir"];

const mask = fc.constantFrom("none", "capitals", "dashes");
const page = fc.record({
  items: fc.constant(ITEMS),
  masks: fc.record({ Phone: mask, Name: mask }),
  disturbances: fc.subarray(["move", "redraw", "redraw without focus", "recycle"], { minLength: 1 }),
  period: fc.constantFrom(0, 0, 130, 370),
  chance: fc.constantFrom(0.1, 0.25, 0.5),
  seed: fc.integer({ min: 1, max: 2 ** 30 }),
});
const step = fc.oneof(
  fc.record({ pick: fc.constantFrom(...ITEMS) }),
  fc.record({ field: fc.constantFrom("Phone", "Name"), text: fc.stringMatching(/^[a-z\d]{1,8}$/) }),
  fc.record({ gift: fc.boolean() }),
  fc.record({ size: fc.constantFrom("S", "M", "L") }),
  fc.constant({ send: true }),
);
const plays = fc.sample(fc.tuple(page, fc.array(step, { minLength: 6, maxLength: 6 })), {
  numRuns: Number(RESTLESS),
  seed: Number(SEED),
  unbiased: true,
});

function take(session, { pick, field, text, gift, size }) {
  if (pick) return session.row(pick).press("Pick");
  if (field) session.fill(field, text);
  else if (size) session.select(size, "Size");
  else if (gift !== undefined) session.fill("Gift", gift);
  else return session.press("Send");
  return session.settle();
}

/** What the step must do to a page whose model is this. */
function expected({ pick, field, text, gift, size }, { masks }, model) {
  const masked = { none: text, capitals: text?.toUpperCase(), dashes: text?.match(/.{1,3}/g).join("-") };
  const values = field ? { ...model.values, [field]: masked[masks[field]] } : model.values;
  if (pick) return { values, effects: [`pick ${pick}`] };
  if (size) return { values, effects: size === model.size ? [] : [`size ${size}`] };
  if (gift !== undefined) return { values, effects: gift === model.gift ? [] : [`gift ${gift}`] };
  return { values, effects: field ? [] : ["send"] };
}

const tally = { passed: 0, failed: 0 };
for (const [number, [options, steps]] of plays.entries()) {
  test(`on restless page ${number}, each step has exactly its effect or fails`, async (t) => {
    const { session } = await openInChromium(t, `<body><script>(${restlessPage})(${JSON.stringify(options)})</script>`);
    const read = () => session.browserPage.evaluate("({ model, effects: effects.splice(0) })");
    for (const each of steps) {
      const before = await read();
      const failure = await take(session, each).catch((error) => error);
      if (failure && !(failure instanceof HtmlDriverError)) throw failure;
      const { model, effects } = await read();
      const wanted = expected(each, options, before.model);
      // A step that fails may have typed a part of its text, but it must have done nothing else.
      const values = each.field ? { ...wanted.values, [each.field]: model.values[each.field] } : wanted.values;
      const context = JSON.stringify({ each, options, failure: failure?.message });
      assert.deepEqual({ values: model.values, effects }, failure ? { values, effects: [] } : wanted, context);
      tally[failure ? "failed" : "passed"]++;
    }
  });
}

test("nearly all of those steps had their effect", (t) => {
  t.diagnostic(JSON.stringify(tally));
  assert.ok(tally.passed >= 9 * tally.failed, JSON.stringify(tally));
});
