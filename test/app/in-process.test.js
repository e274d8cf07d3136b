import assert from "node:assert/strict";
import http from "node:http";
import { test } from "node:test";
import { getConnInfo } from "@hono/node-server/conninfo";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import Koa from "koa";
import { runCucumber } from "../support/cucumber.js";
import { browserless, inBrowser } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, serve, sessionFor } from "../support/servers.js";

// Each app shows a form, answers it with two cookies and a redirect, and then shows the cookies.
const PAGE = form("<input name=a>");
const cookiesFor = (body) => [`size=${body.length}`, "b=2"];
const read = async (request) => Buffer.concat(await request.toArray());

async function listener(request, response) {
  if (request.method === "POST")
    response.writeHead(303, { location: "/", "set-cookie": cookiesFor(await read(request)) }).end();
  else response.writeHead(200, { "content-type": "text/html" }).end(request.headers.cookie ?? PAGE);
}

const hono = () =>
  new Hono()
    .get("/", (context) => context.html(context.req.header("cookie") ?? PAGE))
    .post("/to", async (context) => {
      for (const cookie of cookiesFor(await context.req.text())) context.header("set-cookie", cookie, { append: true });
      return context.redirect("/", 303);
    });

const fastify = () =>
  Fastify()
    .addContentTypeParser("application/x-www-form-urlencoded", { parseAs: "string" }, async (request, body) => body)
    .get("/", (request, reply) => reply.type("text/html").send(request.headers.cookie ?? PAGE))
    .post("/to", (request, reply) => reply.header("set-cookie", cookiesFor(request.body)).redirect("/", 303));

const APPS = {
  "a request listener": listener,
  "an http.Server": http.createServer(listener),
  Express: express()
    .get("/", (request, response) => response.send(request.headers.cookie ?? PAGE))
    .post("/to", express.text({ type: "*/*", limit: "1mb" }), (request, response) =>
      response.set("set-cookie", cookiesFor(request.body)).redirect(303, "/"),
    ),
  Koa: new Koa().use(async (context) => {
    if (context.method === "GET") return (context.body = context.get("cookie") || PAGE);
    context.set("set-cookie", cookiesFor(await read(context.req)));
    context.redirect("/");
  }),
  Fastify: fastify(),
  Hono: hono(),
  "a fetch handler": hono().fetch,
  "a fetch handler with a context": (request, context) => hono().fetch(request, context),
  "a function that makes an app": async () => fastify(),
};

for (const [name, app] of Object.entries(APPS)) {
  test(`${name} runs without a port`, async (t) => {
    const session = sessionFor(t, { app });
    await session.visit("/");
    await session
      .form()
      .fill({ a: "x".repeat(300_000) })
      .submit();
    assert.equal(session.text(), "size=300002; b=2");
    // A real browser needs a port for its gateway.
    assert.ok(inBrowser || !process.getActiveResourcesInfo().some((resource) => resource.startsWith("TCP")));
  });
}

test("baseUrl gives an app its host and scheme, and other origins go to the network", async (t) => {
  const other = await serve(t, "<p>Elsewhere");
  const app = express().get("/", (request, response) =>
    response.send(`${request.protocol} ${request.host} ${request.ip} <a href=${other.url}>Out</a>`),
  );
  const session = sessionFor(t, { app, baseUrl: "https://shop.localhost" });
  await session.visit("/");
  assert.equal(session.text(), "https shop.localhost 127.0.0.1 Out");
  await session.follow("Out");
  assert.equal(session.text(), "Elsewhere");
});

test("an app that throws, hangs or never ends fails with its cause", async (t) => {
  const boom = () => {
    throw new Error("Boom");
  };
  for (const app of [
    (request, response) => boom(response),
    async (request, response) => boom(response),
    http.createServer(async () => boom()),
    { fetch: boom },
  ]) {
    await fails(
      () => sessionFor(t, { app }).visit("/"),
      "app",
      /threw an error instead of answering\.\n +Error: +Error: Boom/,
    );
  }
  await fails(() => sessionFor(t, { app: boom }).visit("/"), "app", /threw an error as it started.*Boom/s);
  await fails(() => sessionFor(t, { app: { fetch: () => new Promise(() => {}) }, timeout: 200 }).visit("/"), "timeout");
  const endless = () => new Response(new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(9999)) }));
  await fails(() => sessionFor(t, { app: endless, maxResponseBytes: 100_000 }).visit("/"), "too-large");
  await fails(() => sessionFor(t, { app: { port: 1 } }).visit("/"), "setting", /no app that can run/);
  await fails(() => sessionFor(t, { app: "no-such-app.js" }).visit("/"), "setting", /no such file/);
});

test("Hono's getConnInfo works", async (t) => {
  const session = sessionFor(t, { app: new Hono().get("/", (c) => c.text(getConnInfo(c).remote.address)) });
  await session.visit("/");
  assert.equal(session.text(), "127.0.0.1");
});

test("a listener's own TypeError is the one reported", async (t) => {
  const app = (request, response) => response.setHeader("a", "b").end(request.user.name);
  await fails(() => sessionFor(t, { app }).visit("/"), "app", /reading 'name'/);
});

test("an app that listens, even late and with no export, lets the run end, and is told of", async (t) => {
  const source = `import express from "express"; const app = express().get("/", (_, response) => response.send("Hello"));
    app.listen(0, "127.0.0.1"); setTimeout(() => app.listen(0, "127.0.0.1"), 20);`;
  const scenarios = { one: ['I visit "/"', 'I should see "Hello"'] };
  const run = await runCucumber(t, { files: { "app.js": source }, settings: { app: "app.js" }, scenarios });
  assert.equal(run.code, 0, run.output);
  assert.match(run.output, /The app "app.js" calls listen\(\)/);
});

test("an app that keeps the process alive otherwise is told of", browserless("no driver has a part"), async (t) => {
  const files = { "app.js": "setInterval(() => {}, 1000); export default (request, response) => response.end();" };
  const onStart = (child) => child.stderr.on("data", (text) => text.includes("--force-exit") && child.kill());
  const run = await runCucumber(t, { files, settings: { app: "app.js" }, scenarios: { a: ['I visit "/"'] }, onStart });
  assert.match(run.output, /1 passed.*the process goes on/s);
});

const MODULES = {
  "app.mjs": 'export default (request, response) => response.end("Hello");',
  "app.cjs": 'module.exports = (request, response) => response.end("Hello");',
  "compiled.cjs": 'exports.__esModule = true; exports.default = () => (request, response) => response.end("Hello");',
  "named.mjs": 'export const app = (request, response) => response.end("Hello"); export default { port: 1 };',
  "named.cjs": 'module.exports = { handler: (request, context) => new Response("Hello") };',
  "app.ts":
    'import { Hono } from "hono";\nenum Word { Hello = "Hello" }\nexport default new Hono().get("/", (context): Response => context.text(Word.Hello));',
};
for (const [app, source] of Object.entries(MODULES)) {
  test(`the setting names a module: ${app}`, browserless("no driver has a part"), async (t) => {
    const run = await runCucumber(t, {
      files: { [app]: source },
      settings: { app },
      scenarios: { one: ['I visit "/"', 'I should see "Hello"'] },
    });
    assert.equal(run.scenarios.one.status, "PASSED", run.output);
  });
}
