import assert from "node:assert/strict";
import { test } from "node:test";
import { REGISTER, runCucumber } from "../support/cucumber.js";
import { fails } from "../support/failures.js";
import { freePort, open, redirect, router, serve, sessionFor } from "../support/servers.js";

const ON = { styleSheets: true };
const css = (body, headers) => ({ headers: { "content-type": "text/css", ...headers }, body });
const hides = (name, headers) => css(`.${name}{display:none}`, headers);
const link = (href, attributes = "") => `<link rel=stylesheet href="${href}" ${attributes}>`;
const words = (...names) => names.map((name) => `<p class=${name}>${name}`).join("");
const asked = (requests, path) => requests.filter(({ url }) => url === path);

test("sheets apply where Chromium applies them", async (t) => {
  const applying = [
    link("/a"),
    `<noscript>${link("/b")}</noscript>`,
    link("/c", "title=One"),
    link("data:text/css,.d%7Bdisplay:none%7D"),
    link("/dir/old"),
    "<svg><style>.f{display:none}</style></svg>",
  ];
  const ignored = [
    link("/z", "media=print"),
    link("/z", "disabled"),
    link("/z", "title=Two"),
    link("/z", "type=text/less"),
    "<link rel='alternate stylesheet' href=/z>",
    `<template>${link("/z")}</template>`,
    link("/html"),
    link("/404"),
    "<style type=text/less>.z{display:none}</style>",
    "<style>p{color:red}@import '/z';</style>",
  ];
  const { session, requests } = await open(
    t,
    {
      "/": [...applying, ...ignored, words(..."abcdefz")].join(""),
      ...Object.fromEntries([..."abcz"].map((name) => [`/${name}`, hides(name)])),
      "/dir/old": redirect("/new/sheet"),
      "/new/sheet": css("@layer one;@import url(e) layer(one) supports(display:grid) screen;@import '/z' print;"),
      "/new/e": hides("e"),
      "/html": hides("z", { "content-type": "text/html" }),
      "/404": { ...hides("z"), status: 404 },
    },
    ON,
  );
  assert.equal(session.text(), "z");
  const { accept, referer, "sec-fetch-dest": destination } = asked(requests, "/a")[0].headers;
  assert.deepEqual([accept, referer, destination], ["text/css,*/*;q=0.1", session.url.href, "style"]);
});

test("a sheet is read in its own encoding, else its page's", async (t) => {
  const latin = (text) => Buffer.from(text, "latin1");
  const { session } = await open(
    t,
    {
      "/": [..."abcd"].map((name) => link(`/${name}`)).join("") + words("aé", "bé", "cé", "dé", "e"),
      "/a": css(latin(".aé{display:none}"), { "content-type": "text/css; charset=iso-8859-1" }),
      "/b": css(latin('@charset "windows-1252";.bé{display:none}')),
      "/c": css(Buffer.from("\ufeff.cé{display:none}", "utf16le")),
      "/d": hides("dé"),
    },
    ON,
  );
  assert.equal(session.text(), "e");
});

test("sheets stay out of the history, the last response and the trail, also in an app", async (t) => {
  const routes = {
    "/": "<p>Home",
    "/old": redirect("/page"),
    "/page": { status: 404, body: link("/moved") + words("a", "b") },
    "/moved": redirect("/a"),
    "/a": hides("a"),
  };
  const session = sessionFor(t, { app: router(routes), ...ON });
  for (const path of ["/", "/old"]) await session.visit(path);
  assert.deepEqual(
    [session.text(), session.status, session.header("content-type")],
    ["b", 404, "text/html; charset=utf-8"],
  );
  session.not.assertRedirect("/a");
  await session.back();
  await session.forward();
  assert.equal(session.text(), "b");
});

test("whether to ask again follows HTTP caching", async (t) => {
  const tagged = ({ headers }, response) =>
    response
      .writeHead(headers["if-none-match"] ? 304 : 200, {
        "content-type": "text/css",
        etag: '"1"',
        "cache-control": "no-cache",
      })
      .end(".c{display:none}");
  const routes = {
    "/": [..."abcd"].map((name) => link(`/${name}`)).join("") + words(..."abcde"),
    "/a": hides("a", { "cache-control": "max-age=99" }),
    "/b": hides("b", { "cache-control": "no-store" }),
    "/c": tagged,
    "/d": hides("d", { "cache-control": "private, max-age=99" }),
  };
  const { session, site, requests } = await open(t, routes, ON);
  await session.visit("/");
  const other = sessionFor(t, { baseUrl: site.url, ...ON });
  await other.visit("/");
  assert.deepEqual([session.text(), other.text()], ["e", "e"]);
  assert.deepEqual(
    [..."abcd"].map((name) => asked(requests, `/${name}`).length),
    [2, 3, 3, 2],
  );
  assert.equal(asked(requests, "/c")[1].headers["if-none-match"], '"1"');
});

test("another session asks whether a sheet has changed, unless it is immutable, and dates are read strictly", async (t) => {
  const hourAgo = new Date(Date.now() - 3_600_000).toUTCString();
  const headers = {
    a: { "cache-control": "max-age=99, immutable" },
    b: { expires: "Fri, 01 Jan 2100 00:00:00 GMT" },
    c: { expires: "2100" },
    d: { expires: "", "last-modified": "Mon, 01 Jan 2001 00:00:00 GMT" },
    e: { "cache-control": "max-age=99", date: hourAgo },
  };
  const names = Object.keys(headers);
  const routes = Object.fromEntries(names.map((name) => [`/${name}`, hides(name, headers[name])]));
  const { session, site, requests } = await open(
    t,
    { "/": names.map((name) => link(`/${name}`)).join(""), ...routes },
    ON,
  );
  await session.visit("/");
  await sessionFor(t, { baseUrl: site.url, ...ON }).visit("/");
  assert.deepEqual(
    names.map((name) => asked(requests, `/${name}`).length),
    [1, 2, 3, 3, 3],
  );
});

test("a sheet that depends on cookies does not cross sessions, even if it does not say so", async (t) => {
  const themed = ({ headers }, response) =>
    response
      .writeHead(200, { "content-type": "text/css", "cache-control": "max-age=99" })
      .end(`.${headers.cookie.slice(2)}{display:none}`);
  const site = await serve(t, { "/": link("/theme") + words("a", "b"), "/theme": themed });
  const texts = [];
  for (const theme of ["a", "b"]) {
    const session = sessionFor(t, { baseUrl: site.url, ...ON });
    session.setCookie("t", theme);
    await session.visit("/");
    texts.push(session.text());
  }
  assert.deepEqual(texts, ["b", "a"]);
});

test("another origin's sheet gets no credentials, and one that is silent costs one wait", async (t) => {
  const other = await serve(t, { "/a": hides("a", { "set-cookie": "theirs=1" }) });
  const silent = await serve(t, new Proxy({}, { get: () => () => {} }));
  const page =
    [`${other.url}/a`, "/away", `${silent.url}/1`, `${silent.url}/2`].map((href) => link(href)).join("") +
    words("a", "b");
  const routes = {
    "/": { headers: { "set-cookie": "sid=12345" }, body: `<!doctype html>${page}` },
    "/away": redirect(`${other.url}/a`),
  };
  const { session, site } = await open(t, routes, {
    ...ON,
    strictSteps: true,
    timeout: 2000,
    headers: { Authorization: "Bearer k" },
  });
  await sessionFor(t, { baseUrl: site.url, ...ON }).visit("/");
  session.not.assertText("a");
  assert.deepEqual(
    other.requests.flatMap(({ headers }) => headers.cookie ?? headers.authorization ?? []),
    [],
  );
  // The first visit asks for both at once, and the second asks for neither.
  assert.deepEqual([silent.requests.length, session.cookie("theirs")], [2, undefined]);
});

test("a sheet that does not load fails no visit, is named in later failures, and fails a strict check", async (t) => {
  const endless = ({ url }, response) =>
    response.writeHead(200, { "content-type": "text/css" }).end(`@import "${url}x";`);
  const sheets = {
    "/missing": [{ status: 404 }, /answered 404/],
    "/typed": [hides("a", { "content-type": "text/plain" }), /came as text\/plain/],
    "/slow": [() => {}, /did not come in time/],
    "/huge": [css(" ".repeat(11_000_000)), /larger than 10 MB/],
    "/deep": [css("a{".repeat(100_000)), /nested too deep/],
    "/loop": [redirect("/loop"), /redirects more than 20/],
    "/reset": [(request) => request.socket.resetAndDestroy(), /was reset/],
    "/endless": [endless, /over 500 sheets/],
  };
  for (const [path, [route, cause]] of Object.entries(sheets)) {
    const routes = { "/": link(`${path}?`) + words("a"), [path]: route };
    const timeout = path === "/slow" ? 1000 : 30_000;
    const { session } = await open(t, routes, { ...ON, timeout });
    session.assertText("a");
    const { message } = await fails(() => session.follow("Nope"), "missing", /Style sheets missing: +\//);
    assert.match(message, path === "/endless" ? /endless/ : cause);
    const strict = await open(t, routes, { ...ON, timeout, strictSteps: true });
    await fails(() => strict.session.assertText("a"), "missing", /style sheet .*did not load/);
  }
});

test("a sheet that imports itself, or is noise, is read as far as it goes", async (t) => {
  const noise = Buffer.from(
    Array.from({ length: 20_000 }, (_, n) => (n * n * 31 + n) % 256).filter(
      (byte) => !"{([".includes(String.fromCharCode(byte)),
    ),
  );
  const routes = {
    "/": link("/a") + link("/noise") + link(`http://127.0.0.1:${await freePort()}/`) + words("a", "b", "c"),
    "/a": css("@import '/b';@import '/a';.a{display:none}"),
    "/b": css("@import '/a';.b{display:none}"),
    "/noise": css(noise),
  };
  (await open(t, routes, { ...ON, strictSteps: true })).session.assertTextMatching("^c$");
});

test("the report has the sheets without their secrets, and a run without the setting loads none of this", async (t) => {
  const routes = {
    "/": { headers: { "set-cookie": "sid=SECRET1" }, body: link("/a") + words("a") },
    "/a": css(".a{color:teal;content:'SECRET1';background:url(/x)}"),
  };
  const site = await serve(t, routes);
  const support = `${REGISTER}import { Given } from "@cucumber/cucumber"; import { Session } from "node:inspector";
    Given("I list what is loaded", function () {
      const [inspector, files] = [new Session(), []];
      inspector.connect();
      inspector.on("Debugger.scriptParsed", ({ params }) => files.push(params.url)).post("Debugger.enable");
      inspector.disconnect();
      this.log(String(files.some((file) => /css-tree|dist.style.|sheets.loader/.test(file))));
    });`;
  const run = (styleSheets) =>
    runCucumber(t, {
      settings: { baseUrl: site.url, styleSheets },
      files: { "features/support/steps.js": support },
      scenarios: { one: ['I visit "/"', "I list what is loaded", 'I should see "Nope"'] },
    });
  const [on, off] = (await Promise.all([run(true), run(false)])).map(({ scenarios }) =>
    scenarios.one.attachments.map(({ text }) => text),
  );
  assert.deepEqual([on[0], off[0]], ["true", "false"]);
  for (const page of on.slice(1, 3)) assert.match(page, /\.a\{color:teal;content:'\[hidden\]';background:none\}/);
});
