import assert from "node:assert/strict";
import net from "node:net";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { inspect } from "node:util";
import zlib from "node:zlib";
import { Session } from "cucumber-htmldriver";
import { runCucumber } from "../support/cucumber.js";
import { browserless, inBrowser, withoutScripts, withScripts } from "../support/driver.js";
import { eventually, fails } from "../support/failures.js";
import { form, freePort, listen, open, redirect, serve, sessionFor } from "../support/servers.js";

const gzipped = (body) => ({ headers: { "content-encoding": "gzip" }, body });

function drip(request, response) {
  response.writeHead(200, { "content-type": "text/html" });
  const timer = setInterval(() => response.write("."), 20);
  response.on("close", () => clearInterval(timer));
}

const FAULTS = {
  "/reset": [(request) => request.socket.resetAndDestroy(), "network", /was reset before it answered/],
  "/loop": [redirect("/loop"), "redirect", /in a loop.*after 20 redirects/],
  "/refresh-loop": ["<meta http-equiv=refresh content=0>", "redirect", /in a loop/],
  "/to-file": [redirect("file:///no/such/file"), "redirect", /"file:.*no web page/],
  "/to-mail": [redirect("mailto:a@example.com"), "redirect", /"mailto:.*no web page/],
  "/to-script": [redirect("javascript:void(0)"), "redirect", /no web page/],
  "/to-nowhere": [redirect("http://"), "redirect", /not a valid address/],
  "/drip": [drip, "timeout", /within [15]000 ms/],
  "/silent": [() => {}, "timeout", /within [15]000 ms/],
  "/large": [{ body: "x".repeat(3_000_000) }, "too-large", /maxResponseBytes/],
  "/bomb": [gzipped(zlib.gzipSync("x".repeat(3_000_000))), "too-large", /maxResponseBytes/],
  "/cut-gzip": [gzipped(zlib.gzipSync("<p>Hello".repeat(99)).subarray(0, 20)), "network", /cut off/],
  "/cut": [
    (request, response) => response.writeHead(200, { "content-length": 99 }).write("<p>", () => response.destroy()),
    "network",
    /cut off/,
  ],
  "/cut-chunked": [(request, response) => response.write("<p>", () => response.destroy()), "network", /cut off/],
  "/garbled": [(request) => request.socket.end("hello\r\n\r\n"), "network", /not valid HTTP/],
};
const routes = Object.fromEntries(Object.entries(FAULTS).map(([path, [route]]) => [path, route]));
const limits = { timeout: inBrowser ? 5000 : 1000, maxResponseBytes: 2_000_000 };

for (const [path, [, reason, message]] of Object.entries(FAULTS)) {
  test(`${path} fails with its cause, and leaves the session usable and no socket open`, async (t) => {
    const { session, site } = await open(t, routes, {
      ...limits,
      ...(path === "/refresh-loop" && { maxRedirects: 5 }),
    });
    await fails(() => session.visit(path), reason, message);
    await session.visit("/fine");
    await session.close();
    await eventually(() => site.sockets.size === 0, "every socket closed");
  });
}

test("after each fault the next scenario runs, and Cucumber ends by itself", async (t) => {
  const site = await serve(t, routes);
  const scenarios = {
    ...Object.fromEntries(Object.keys(FAULTS).map((path) => [path, [`I visit "${path}"`]])),
    last: ['I visit "/"', 'I should see "ok"'],
  };
  const run = await runCucumber(t, { scenarios, settings: { baseUrl: site.url, ...limits } });
  for (const [path, [, , message]] of Object.entries(FAULTS)) assert.match(run.scenarios[path].error, message);
  assert.deepEqual([run.scenarios.last.status, run.code], ["PASSED", 1]);
});

test("nothing listening", async (t) => {
  const baseUrl = `http://127.0.0.1:${await freePort()}`;
  await fails(
    () => sessionFor(t, { baseUrl }).visit("/"),
    "network",
    /Nothing is listening at http:\/\/127.*Is the app running/,
  );
});

test("the timeout covers all of a navigation's hops", async (t) => {
  const slowHop = (request, response) =>
    setTimeout(300).then(() => response.writeHead(302, { location: "/hop" }).end());
  const { session } = await open(t, { "/hop": slowHop }, { timeout: 3000 });
  await fails(() => session.visit("/hop"), "timeout");
});

test("a POST whose connection is reset is not sent again, and the error holds none of it", async (t) => {
  const { session, requests } = await open(t, {
    "/": form("<input name=card value=4242424242>"),
    "/to": routes["/reset"],
  });
  const error = await fails(() => session.press("Go"), "network", /may have taken effect/);
  assert.equal(requests.filter(({ method }) => method === "POST").length, 1);
  assert.doesNotMatch(inspect(error, { depth: 9, showHidden: true }), /4242/);
});

test("an idle connection that the server closed is no failure", async (t) => {
  const { session, site, requests } = await open(t, new Proxy({}, { get: () => form("") }));
  for (let round = 0; round < 20; round++) {
    site.server.closeIdleConnections();
    await (round % 2 ? session.visit("/") : session.press("Go"));
  }
  assert.equal(requests.length, 21);
});

test("a connection that dies on its next use is no failure for a GET, nor for a POST after a pause", async (t) => {
  const page = form("");
  const oneAnswerEach = net.createServer((socket) =>
    socket.once("data", () => {
      socket.write(`HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: ${page.length}\r\n\r\n${page}`);
      socket.once("data", () => socket.resetAndDestroy());
    }),
  );
  const session = sessionFor(t, { baseUrl: (await listen(t, oneAnswerEach)).url });
  await session.visit("/");
  await session.visit("/again");
  await setTimeout(150);
  await session.press("Go");
  assert.equal(session.path, "/to");
});

test("links to what is no web page", async (t) => {
  const { session } = await open(
    t,
    "<a href=file:///no/such/file>File</a><a href=mailto:a@example.com>Mail</a><a href=javascript:go()>Script</a><a href=http://>Broken</a>",
  );
  await fails(() => session.follow("File"), "usage", /no web page/);
  await fails(() => session.follow("Mail"), "usage", /no web page/);
  if (!withScripts) await fails(() => session.follow("Script"), "needs-javascript");
  await fails(() => session.follow("Broken"), "bad-value");
  await fails(() => session.visit("file:///no/such/file"), "usage");
});

test(
  "200,000 nested elements are refused, and 2,000 are read",
  browserless("Chromium stops nesting at 512"),
  async (t) => {
    const nested = (tag, depth) => `${`<${tag}>`.repeat(depth)}<a href=/ id=x>Deep</a>`;
    const { session } = await open(t, {
      "/": nested("div", 2000),
      "/div": nested("div", 200_000),
      "/b": nested("b", 200_000),
      "/form": nested("form><div></form", 200_000),
    });
    session.within("body").assertText("Deep");
    session.assertHtml("body", "Deep");
    assert.equal(session.$("body:contains(Deep) div #x").text(), "Deep");
    for (const path of ["/div", "/b", "/form"]) {
      await session.visit(path);
      await fails(() => session.not.assertText("x"), "too-large", /more than 2048 deep/);
    }
  },
);

test("a bad selector or pattern fails, also under not", async (t) => {
  const { session } = await open(t, "<p>x");
  for (const selector of ["p[", "p:nope", "p >", ""])
    await fails(() => session.not.assertSelector(selector), "usage", /not a valid CSS selector/);
  await fails(() => session.within("p[").not.assertText("y"), "usage", /not a valid CSS selector/);
  await fails(
    () => session.not.assertTextMatching("(a"),
    "usage",
    /not a valid regular expression: Unterminated group/,
  );
  await fails(
    async () => (await open(t, "<p>x", { hiddenSelectors: ["p["], realBrowser: false })).session.assertText("x"),
    "usage",
    /"p\["/,
  );
});

test("a setting of the wrong type is named, and keys of others are left alone", async () => {
  const wrong = {
    baseUrl: "localhost:3000",
    app: 1,
    server: { command: "x" },
    ownHosts: "*.localhost",
    filesPath: 1,
    pages: [],
    regions: { a: 1 },
    hiddenSelectors: ".a",
    headers: "a",
    ca: true,
    proxy: "socks://a",
    csrf: "no",
    validate: 1,
    ignoreCase: null,
    ambiguous: "last",
    maxRedirects: -1,
    timeout: 0,
    maxResponseBytes: 1.5,
    realBrowser: "yes",
    strictSteps: 1,
    catchMail: 2525,
    styleSheets: "on",
  };
  for (const [key, value] of Object.entries(wrong))
    await fails(() => new Session({ [key]: value }), "setting", new RegExp(`"${key}" must be`));
  await fails(
    () => new Session({ app: "a.js", server: { command: "x", url: "http://localhost" } }),
    "setting",
    /Keep one/,
  );
  await fails(
    () => new Session({ database: 1, baseURL: "http://localhost" }).visit("/"),
    "setting",
    /have "baseURL": did you mean "baseUrl"/,
  );
});

test("a line break in a header, a method or a file's type is refused", async (t) => {
  const { session, requests } = await open(t, form("<input type=file name=f>"));
  await fails(() => session.setHeader("X-A", "a\r\nX-B: b"), "usage", /line break/);
  await fails(() => session.setHeader("X-A\n", "a"), "usage", /not a valid name/);
  await fails(() => new Session({ headers: { "X-A": "a\nb" } }), "usage", /line break/);
  await fails(() => session.send("GET /\n", "/"), "usage");
  await fails(() => session.attach({ filename: "a", contentType: "a\r\nb", content: "" }, "f"), "usage");
  assert.equal(requests.length, 1);
});

test(
  "credentials, set headers and added tokens stay with the app's origin",
  withoutScripts("no script adds the token"),
  async (t) => {
    const other = await serve(t, {});
    const page = `<meta name=csrf-token content=TOKEN>${form("<input name=a value=1>")}<a href=${other.url} data-method=delete data-csrf=TOKEN>Away</a>`;
    const { session, requests } = await open(
      t,
      { "/": page, "/to": redirect(other.url, 307) },
      { headers: { "X-Lasting": "1" } },
    );
    session.useBasicAuthentication("ann", "pw");
    session.setHeader("X-Key", "2");
    await session.press("Go");
    await session.back();
    await session.follow("Away");
    await session.visit(other.url);
    const summary = ({ headers, body }) =>
      [headers.authorization, headers["x-lasting"], headers["x-key"], body].filter(Boolean).join(" ");
    assert.equal(summary(requests[1]), "Basic YW5uOnB3 1 2 a=1&_csrf_token=TOKEN");
    assert.deepEqual(other.requests.map(summary), ["a=1", "_method=delete", ""]);
  },
);
