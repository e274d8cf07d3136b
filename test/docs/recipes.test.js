// The recipes for Django, Rails and WordPress run in test:data, and that of Next.js in test:packaging.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runCucumber } from "../support/cucumber.js";
import { serve } from "../support/servers.js";
import { recipe } from "./examples.js";
import { PASSWORDS, serveRecipeApp } from "./recipe-app.js";

for (const title of ["TypeScript", "Making test data", "Signing in once", "Single sign-on"]) {
  test(`the recipe works: ${title}`, async (t) => {
    const baseUrl = await serveRecipeApp(t);
    const files = {};
    for (const { language, code } of recipe(title)) {
      if (language === "json") files["cucumber.json"] = code.replace("http://localhost:3000", baseUrl);
      else if (language === "gherkin") files["features/test.feature"] = `Feature: Recipe\n${code}`;
      else Object.assign(files, { "features/support/steps.js": "", [/^\/\/ (.*)/.exec(code)[1]]: code });
    }
    const run = await runCucumber(t, { feature: "", files, settings: { baseUrl }, env: PASSWORDS });
    assert.match(run.output, /(\d) scenarios? \(\1 passed\)/);
  });
}

test("the recipe's shards run each scenario once between them", async (t) => {
  const site = await serve(t, {});
  const { code } = recipe("CI with shards")[0];
  const scenarios = Object.fromEntries(["a", "b", "c"].map((name) => [name, [`I visit "/${name}"`]]));
  for (const shard of JSON.parse(/shard: (.*)/.exec(code)[1])) {
    const args = /cucumber-js (.*)/.exec(code)[1].replace("${{ matrix.shard }}", shard).split(" ");
    assert.equal((await runCucumber(t, { scenarios, args, settings: { baseUrl: site.url } })).code, 0);
  }
  assert.deepEqual(site.requests.map(({ url }) => url).sort(), ["/a", "/b", "/c"]);
});
