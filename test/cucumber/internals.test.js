import assert from "node:assert/strict";
import { test } from "node:test";
import { runCucumber } from "../support/cucumber.js";

const CHANGES = {
  beforeTestCaseHookDefinitionConfigs: "delete builder.beforeTestCaseHookDefinitionConfigs;",
  getInvocationParameters: `const finalize = builder.finalize.bind(builder);
    builder.finalize = (ids) => ({ ...finalize(ids), stepDefinitions: [{ pattern: "a" }] });`,
};

for (const [member, change] of Object.entries(CHANGES)) {
  test(`a Cucumber without ${member} is refused before any scenario`, async (t) => {
    const support = `import { supportCodeLibraryBuilder as builder } from "@cucumber/cucumber"; ${change}`;
    const run = await runCucumber(t, { scenarios: { one: [] }, files: { "features/support/a.js": support } });
    assert.match(run.output, new RegExp(`does not work with Cucumber \\d+.*\n +Cucumber lacks: .*${member}`));
    assert.deepEqual([run.code, run.scenarios], [1, {}]);
  });
}
