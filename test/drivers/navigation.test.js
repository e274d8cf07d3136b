import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import zlib from "node:zlib";
import { browserless, withoutScripts } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open, redirect, serve, sessionFor } from "../support/servers.js";

const noStore = (body) => ({ body, headers: { "cache-control": "no-store" } });

test("going back shows the page as it was left, without its passwords", async (t) => {
  const { session, requests } = await open(t, form("<input name=a><input type=password name=p>"));
  await session.form().fill({ a: "typed", p: "hunter2" }).submit();
  await session.back();
  assert.deepEqual([session.value("a"), session.value("p"), requests.length], ["typed", "", 2]);
  await session.forward();
  assert.deepEqual([session.path, requests.length], ["/to", 2]);
  await fails(() => session.forward(), "missing");
});

test("a page that may not be stored is asked for again, but a form's answer is not", async (t) => {
  const { session, requests } = await open(t, { "/": noStore(form("<input name=a>")), "/to": noStore("<p>Sent") });
  await session.form().fill({ a: "typed" }).submit();
  await session.back();
  assert.deepEqual([session.value("a"), requests.length], ["typed", 3]);
  await fails(() => session.forward(), "missing", /answered a form/);
  assert.equal(requests.length, 3);
});

test("a reload sends the form again, as the visitor's own act", async (t) => {
  const { session, requests } = await open(t, {
    "/": "<meta http-equiv=refresh content=0;/form>",
    "/form": form("<input name=a value=1>"),
  });
  await session.reload();
  await session.press("Go");
  await session.reload();
  assert.deepEqual(
    requests.map(({ method, headers }) => `${method} ${headers["sec-fetch-user"]}`),
    ["GET ?1", "GET undefined", "GET ?1", "POST ?1", "POST ?1"],
  );
  assert.equal(requests[4].body, "a=1");
});

test("fragments have history but make no requests", async (t) => {
  const { session, requests } = await open(t, "<a href=#a>A</a><input name=q>");
  session.fill("q", "kept");
  await session.follow("A");
  await session.back();
  assert.deepEqual([session.url.hash, session.value("q"), requests.length], ["", "kept", 1]);
});

test("a refresh header is followed, and replaces its page in the history", async (t) => {
  const { session } = await open(t, { "/a": { headers: { refresh: "0; URL='/b'" } } });
  await session.visit("/a");
  session.assertRedirect("/b");
  await session.back();
  assert.equal(session.path, "/");
});

test("downloads are named by their header, their link or their address", async (t) => {
  const zip = { headers: { "content-type": "application/zip" }, body: "PK" };
  const named = {
    headers: { "content-disposition": "attachment; filename=x.csv; filename*=UTF-8''r%C3%A9sum%C3%A9.csv" },
  };
  const { session } = await open(t, {
    "/": "<a href=/h>H</a><a href=/p download=page.html>L</a><a href=/a%20b.zip>A</a><a href=/p>P</a>",
    "/h": named,
    "/a%20b.zip": zip,
  });
  for (const [link, filename] of [
    ["H", "résumé.csv"],
    ["L", "page.html"],
    ["A", "a b.zip"],
  ]) {
    await session.follow(link);
    session.assertDownload(filename);
    await session.back();
  }
  await session.follow("P");
  session.not.assertDownload("p");
});

test(
  "data-turbo-method sends a POST, and data-method of another script is a plain link",
  withoutScripts("the page has no Turbo"),
  async (t) => {
    const { session, last } = await open(
      t,
      "<a href=/a data-turbo-method=patch>T</a><a href=/b data-method=zoomIn>Z</a>",
    );
    await session.follow("T");
    assert.deepEqual([last().method, last().body], ["POST", "_method=patch"]);
    await session.back();
    await session.follow("Z");
    assert.equal(last().method, "GET");
  },
);

test(
  "one connection serves many requests, and proxy variables are ignored",
  browserless("a browser has many"),
  async (t) => {
    const bystander = await serve(t, {});
    process.env.http_proxy = bystander.url;
    t.after(() => delete process.env.http_proxy);
    const { session, site, last } = await open(t, { "/a": redirect("/b") });
    for (let round = 0; round < 5; round++) await session.visit("/a");
    assert.deepEqual([site.connections, bystander.connections], [1, 0]);
    assert.match(last().headers.accept, /^text\/html/);
  },
);

test("compressed bodies, large headers and raw bytes in Location are read", async (t) => {
  const packed = (name, pack) => ({
    headers: { "content-encoding": name, "x-large": "x".repeat(20_000) },
    body: pack("<p>Unpacked"),
  });
  const routes = {
    "/gzip": packed("gzip", zlib.gzipSync),
    "/br": packed("br", zlib.brotliCompressSync),
    "/deflate": packed("deflate", zlib.deflateSync),
    "/raw": packed("deflate", zlib.deflateRawSync),
  };
  const { session, last } = await open(t, { ...routes, "/latin": redirect("/\xe9") });
  for (const path of Object.keys(routes)) {
    await session.visit(path);
    assert.equal(session.text(), "Unpacked");
  }
  await session.visit("/latin");
  assert.equal(last().url, "/%E9");
});

test("a request without fields has no content type, and a header is sent as UTF-8", async (t) => {
  const { session, last } = await open(t, {});
  session.setHeader("user-agent", "日本");
  await session.send("post", "/a");
  assert.deepEqual([last().headers["content-type"], last().headers["content-length"]], [undefined, "0"]);
  assert.equal(Buffer.from(last().headers["user-agent"], "latin1").toString(), "日本");
});

test(
  "a URL's password is sent only when it is asked for",
  browserless("Chromium asks again for each folder"),
  async (t) => {
    const guard = ({ headers }, response) =>
      response.writeHead(headers.authorization ? 200 : 401, { "www-authenticate": "Basic" }).end();
    const site = await serve(t, { "/private": guard });
    const session = sessionFor(t);
    for (const path of ["/", "/private", "/after"]) await session.visit(site.url.replace("//", "//a:b@") + path);
    assert.deepEqual(
      site.requests.map(({ headers }) => headers.authorization),
      [undefined, undefined, "Basic YTpi", "Basic YTpi"],
    );
  },
);

test("cookies that Chromium drops are dropped, and the rest keep its order", async (t) => {
  const set = (...cookies) => ({ headers: { "set-cookie": cookies } });
  const dropped = ["n=1; SameSite=None", "__secure-x=1", `big=${"x".repeat(4096)}`, "p=1; Partitioned"];
  const { session, last } = await open(t, {
    "/": set("a=1", "b=1", "c=1; Path=/caf%C3%A9", ...dropped),
    "/again": set("a=2", "b=1"),
  });
  await session.visit("/again");
  await session.visit("/café");
  assert.equal(last().headers.cookie, "c=1; b=1; a=2");
  assert.deepEqual([session.cookie("a"), session.cookieJar.getCookiesSync(session.url.origin).length], ["2", 2]);
});

test("Max-Age counts from receipt, and Expires by the server's clock", async (t) => {
  const headers = {
    date: "Mon, 01 Jan 2001 00:00:00 GMT",
    "set-cookie": ["short=1; Max-Age=100", "frozen=1; Expires=Tue, 02 Jan 2001 00:00:00 GMT"],
  };
  const { session, last } = await open(t, { "/": { headers } });
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  for (const expected of ["short=1; frozen=1", "frozen=1"]) {
    t.mock.timers.tick(60_000);
    await session.visit("/a");
    assert.equal(last().headers.cookie, expected);
  }
});

test("a forgotten await is an error, not a check of the page before", async (t) => {
  const { session } = await open(t, "<a href=/a>Go</a>");
  const loading = session.follow("Go");
  await fails(() => session.not.assertText("Error"), "usage", /await/);
  await loading;
});

test("a long history keeps no DOM but the current one", async (t) => {
  v8.setFlagsFromString("--expose-gc");
  const { session } = await open(t, new Proxy({}, { get: () => form("<input name=a>") }));
  const documents = [];
  for (let page = 0; page < 60; page++) {
    await session.visit(`/${page}`);
    session.fill("a", page);
    await session.settle();
    documents.push(new WeakRef(session.$.root()[0]));
  }
  await setTimeout();
  vm.runInNewContext("gc")();
  assert.ok(documents.filter((document) => document.deref()).length <= 2);
  await session.back();
  assert.equal(session.value("a"), "58");
});

test("a redirect's referrer policy changes Referer but not Origin", async (t) => {
  const { session, site, last } = await open(t, {
    "/": form(""),
    "/to": redirect("/end", 307, { "referrer-policy": "no-referrer" }),
  });
  await session.press("Go");
  assert.deepEqual([last().headers.origin, last().headers.referer], [site.url, undefined]);
});

test("a reload after a refresh refers to the page that refreshed", async (t) => {
  const routes = {};
  const { session, site, last } = await open(t, routes);
  const other = await serve(t, { "/": redirect(`${site.url}/end`, 302, { "referrer-policy": "origin" }) });
  routes["/start"] = `<meta http-equiv=refresh content="0; url=${other.url}">`;
  await session.visit("/start");
  assert.equal(last().headers.referer, `${site.url}/`);
  await session.reload();
  assert.equal(last().headers.referer, `${site.url}/start`);
});
