// Libraries that take over Node's HTTP, for an app's own requests.
import assert from "node:assert/strict";
import { test } from "node:test";
import { execute, project } from "../support/cucumber.js";
import { browserless } from "../support/driver.js";
import { redirect, serve } from "../support/servers.js";

const MOCKS = {
  msw: `import { http, HttpResponse } from "msw"; import { setupServer } from "msw/node";
    setupServer(http.get(api + "/price", () => HttpResponse.text("Mocked"))).listen({ onUnhandledRequest: "error" });`,
  nock: `import nock from "nock"; nock.disableNetConnect(); nock(api).get("/price").reply(200, "Mocked");`,
};

for (const [name, mock] of Object.entries(MOCKS)) {
  test(`${name} answers the app's requests, and not the visitor's`, browserless("a program of its own"), async (t) => {
    const site = await serve(t, { "/": redirect("/in", 302, { "set-cookie": "a=1" }) });
    const program = `import { Session } from "cucumber-htmldriver"; const api = process.argv[2]; ${mock}
      const session = new Session({ app: async (request, response) => response.end(await (await fetch(api + "/price")).text()) });
      for (const address of ["/", api]) console.log(await session.visit(address).then(() => session.text()));
      await session.close();`;
    const { output } = await execute(process.execPath, ["a.js", site.url], { cwd: project(t, { "a.js": program }) });
    assert.equal(output, "Mocked\nok\n");
    assert.equal(site.requests[1].headers.cookie, "a=1");
  });
}
