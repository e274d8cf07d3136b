import assert from "node:assert/strict";
import { test } from "node:test";
import { withoutScripts } from "../support/driver.js";
import { form, open, redirect, serve, sessionFor } from "../support/servers.js";

const set = (cookie) => ({ headers: { "set-cookie": cookie } });

test("a URL's password beats one that is remembered or set", async (t) => {
  const gate = ({ headers }, response) =>
    response
      .writeHead(headers.authorization === `Basic ${btoa("kim:right")}` ? 200 : 401, { "www-authenticate": "Basic" })
      .end("x");
  const { session, site } = await open(t, { "/gate": gate });
  async function statusWith(password) {
    await session.visit(`${site.url.replace("//", `//kim:${password}@`)}/gate`);
    return session.status;
  }
  assert.deepEqual([await statusWith("right"), await statusWith("wrong"), await statusWith("right")], [200, 401, 200]);
  session.useBasicAuthentication("kim", "right");
  assert.equal(await statusWith("wrong"), 401);
  await session.visit("/gate");
  assert.equal(session.status, 200);
});

test("a host's cookie and a domain's are two", async (t) => {
  const site = await serve(t, {
    "/host": set("k=host"),
    "/domain": set("k=domain; Domain=app.localhost"),
    "/end": set("k=; Max-Age=0"),
  });
  const session = sessionFor(t, { baseUrl: `http://app.localhost:${site.port}` });
  for (const path of ["/host", "/domain", `http://www.app.localhost:${site.port}/`, "/end", "/"])
    await session.visit(path);
  assert.deepEqual(
    site.requests.slice(2).map(({ headers }) => headers.cookie),
    ["k=domain", "k=host; k=domain", "k=domain"],
  );
  assert.deepEqual(
    (await session.cookieJar.getCookies(session.url.href)).map(({ value }) => value),
    ["domain"],
  );
});

test("cookies, Origin and Referer follow a set Host", async (t) => {
  const { session, last } = await open(t, { "/in": set("k=1; Secure"), "/form": form("") });
  session.setHeader("Host", "one.example.test");
  await session.visit("/in");
  await session.visit("/form");
  await session.press("Go");
  const { cookie, origin, referer } = last().headers;
  assert.deepEqual(
    [cookie, origin, referer, session.cookie("k")],
    ["k=1", "http://one.example.test", "http://one.example.test/form", "1"],
  );
  session.setHeader("Host", "two.example.test");
  await session.visit("/");
  assert.deepEqual([last().headers.cookie, session.cookie("k")], [undefined, undefined]);
});

test(
  "an added token is also a header, for its own origin only",
  withoutScripts("no script adds it to a form"),
  async (t) => {
    const other = await serve(t, {});
    const { session, last } = await open(t, {
      "/": "<meta name=csrf-token content=t0k3n>",
      "/spring": "<meta name=_csrf content=spr1ng><meta name=_csrf_header content=X-Guard>",
      "/sly": "<meta name=_csrf content=evil><meta name=_csrf_header content=Cookie>",
      "/own": `<meta name=csrf-token content=t0k3n>${form("<input type=hidden name=_token value=forged>")}`,
      "/away": redirect(other.url, 307),
    });
    async function sentFrom(page, path = "/to") {
      await session.visit(page);
      await session.send("DELETE", path);
      return last();
    }
    assert.equal((await sentFrom("/")).headers["x-csrf-token"], "t0k3n");
    const spring = await sentFrom("/spring");
    assert.deepEqual([spring.headers["x-guard"], spring.body], ["spr1ng", "_csrf=spr1ng"]);
    assert.equal((await sentFrom("/sly")).headers.cookie, undefined);
    await sentFrom("/", "/away");
    assert.equal(other.requests[0].headers["x-csrf-token"], undefined);
    await session.visit("/own");
    await session.press("Go");
    assert.equal(last().headers["x-csrf-token"], undefined);
  },
);

test("a connection that carried credentials does not serve the next session", async (t) => {
  const sockets = [];
  const site = await serve(t, { "/": ({ socket }, response) => response.end(String(sockets.push(socket))) });
  for (const headers of [{ authorization: "NTLM abcd" }, {}]) {
    const session = sessionFor(t, { baseUrl: site.url, headers });
    await session.visit("/");
    await session.close();
  }
  assert.notEqual(sockets[0], sockets[1]);
});
