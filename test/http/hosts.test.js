import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import { test } from "node:test";
import { browserless } from "../support/driver.js";
import { eventually, fails } from "../support/failures.js";
import { serve, sessionFor } from "../support/servers.js";

test("ownHosts reach the app with its headers, and count as its own", async (t) => {
  const other = await serve(t, {});
  const app = ({ headers }, response) => response.end(`${headers.host} ${headers["x-key"]} ${headers.authorization}`);
  const settings = { app, ownHosts: ["*.localhost", "Admin.Test"], headers: { "X-Key": "1" }, strictSteps: true };
  const session = sessionFor(t, settings);
  session.useBasicAuthentication("a", "b");
  for (const host of ["acme.localhost", "eu.acme.localhost", "admin.test"]) {
    await session.visit(`http://${host}/home`);
    assert.equal(session.text(), `${host} 1 Basic YTpi`);
    session.assertPath("/home");
  }
  await session.visit(`http://acme.localhost:${other.port}/home`);
  assert.equal(other.requests[0].headers["x-key"], undefined);
  await fails(() => session.assertPath("/home"), "mismatch");
});

test("a host that only ends like one of ownHosts gets no header, and a set Host stays with the first", async (t) => {
  const site = await serve(t, {});
  const headers = { "X-Key": "1", Host: "shop.test" };
  const session = sessionFor(t, { baseUrl: site.url, ownHosts: ["*.shop.localhost"], headers });
  const hosts = ["a.shop.localhost", "ashop.localhost", "shop.localhost"].map((name) => `${name}:${site.port}`);
  for (const host of hosts) await session.visit(`http://${host}/`);
  assert.deepEqual(
    site.requests.map(({ headers }) => [headers.host, headers["x-key"]]),
    hosts.map((host, index) => [host, index ? undefined : "1"]),
  );
  for (const wrong of ["*", "http://a.test", "a.test:80", "a*.test"])
    await fails(() => sessionFor(t, { ownHosts: [wrong] }), "setting", /"ownHosts" must be/);
});

test("localhost finds a server on [::1] alone", async (t) => {
  const server = http.createServer((request, response) => response.end("Hello"));
  if (!(await once(server.listen(0, "::1"), "listening").catch(() => false))) return t.skip("there is no IPv6");
  t.after(() => server.close().closeAllConnections());
  const session = sessionFor(t);
  for (const host of ["localhost", "a.localhost"]) {
    await session.visit(`http://${host}:${server.address().port}`);
    assert.equal(session.text(), "Hello");
  }
});

test(
  "a closed session's connection passes to the next, without its cookies",
  browserless("it has its own"),
  async (t) => {
    const site = await serve(t, { "/": { headers: { "set-cookie": "a=1" } } });
    const [first, second, beside] = [0, 1, 2].map(() => sessionFor(t, { baseUrl: site.url }));
    await first.visit("/");
    await first.close();
    await Promise.all([second.visit("/"), beside.visit("/")]);
    assert.deepEqual([site.connections, site.requests.filter(({ headers }) => headers.cookie)], [2, []]);
    await Promise.all([second.close(), beside.close()]);
    await eventually(() => site.sockets.size === 0, "every socket closed");
  },
);
