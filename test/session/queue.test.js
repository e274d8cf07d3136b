import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { HtmlDriverError } from "cucumber-htmldriver";
import { page } from "../hypermedia/support.js";
import { execute, project } from "../support/cucumber.js";
import { fails } from "../support/failures.js";
import { serve, sessionFor } from "../support/servers.js";

const LAZY = page("<p hx-get=/more hx-trigger=revealed>Loading");

async function underNodeTest(t, ending) {
  const { url } = await serve(t, LAZY);
  const code = `import { test } from "node:test";
    import { Session } from "cucumber-htmldriver";
    test("one", async () => {
      const session = new Session({ baseUrl: "${url}", hypermedia: "htmx2" });
      await session.visit("/");
      ${ending}
    });`;
  return execute(process.execPath, ["--test", path.join(project(t, { "one.test.js": code }), "one.test.js")]);
}

test("a check that is still queued when the process ends fails it, at the caller's line", async (t) => {
  const { code, output } = await underNodeTest(t, 'session.assertText("absent");');
  assert.equal(code, 1);
  assert.match(output, /still queued and has never run.*\n.* at .*one\.test\.js:6:/);
});

test("a queued check that has run leaves nothing behind", async (t) => {
  const { code, output } = await underNodeTest(t, 'session.assertText("ok"); await session.settle();');
  assert.equal(code, 0, output);
});

test("disposing of a session runs what is queued", async (t) => {
  const session = sessionFor(t, { baseUrl: (await serve(t, LAZY)).url, hypermedia: "htmx2" });
  await session.visit("/");
  session.assertText("absent");
  await assert.rejects(session[Symbol.asyncDispose](), { reason: "missing" });
});

test("a queued call fills in the values as they were when it was made", async (t) => {
  const routes = page("<label>Name <input name=name hx-post=/check></label>");
  const { url, requests } = await serve(t, routes);
  const session = sessionFor(t, { baseUrl: url, hypermedia: "htmx2" });
  await session.visit("/");
  const values = { Name: "Ann" };
  session.fill(values);
  values.Name = "Ben";
  session.fill(values);
  values.Name = "Cat";
  await session.settle();
  assert.deepEqual(
    requests.slice(1).map(({ body }) => body),
    ["name=Ann", "name=Ben"],
  );
});

test("a team's own code can make an HtmlDriverError", async () => {
  const cause = new Error("first");
  const error = new HtmlDriverError("boom\nsecond line", { reason: "app", cause });
  assert.deepEqual([error.message, error.reason, error.cause], ["boom\nsecond line", "app", cause]);
  await fails(() => Promise.reject(new HtmlDriverError("boom")), "mismatch", /^boom$/);
});
