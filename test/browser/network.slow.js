// What gets in and out of the browser, and what is left afterwards.
import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";
import net from "node:net";
import { once } from "node:events";
import path from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";
import { WebSocketServer } from "ws";
import { findExecutable } from "../../build/drivers/browser/launch/executable.js";
import { execute, project, ROOT } from "../support/cucumber.js";
import { eventually, fails } from "../support/failures.js";
import { form, listen, open, redirect, router, serve, sessionFor } from "../support/servers.js";
import { inChromium, openInChromium } from "./support.js";

const button = (name, script) => `<button onclick="${script}">${name}</button>`;

/** What the page offers, and the calls that use it. */
const REQUESTS = {
  "a visit": ["", ""],
  "a form": [form("<input name=a>"), 'press("Go")'],
  "an upload": [form("<input type=file name=f>", "enctype=multipart/form-data"), 'press("Go")'],
  "a form that redirects": ["<form method=post action=/moved><button>Go</button></form>", 'press("Go")'],
  "a script's POST": [button("Go", "fetch('/to', { method: 'POST' })"), 'press("Go")'],
  "a beacon": [button("Go", "navigator.sendBeacon('/to')"), 'press("Go")'],
  "a request with no answer": [button("Go", "fetch('/never', { method: 'PUT' })"), 'press("Go")'],
  "an event stream": [button("Go", "new EventSource('/events')"), 'press("Go")'],
  "a WebSocket": [button("Go", "new WebSocket('ws://' + location.host)"), 'press("Go")'],
  "a download": ["<a href=/file download>Go</a>", 'follow("Go")'],
  "a request without the browser": ["", 'send("DELETE", "/to")'],
};

test("after each kind of request no connection is left, and the process ends, though the server closes none", async (t) => {
  const pages = Object.values(REQUESTS).map(([html], at) => [`/${at}`, html]);
  const events = (request, response) => response.writeHead(200, { "content-type": "text/event-stream" }).write(":\n\n");
  const routes = {
    ...Object.fromEntries(pages),
    "/moved": redirect("/to", 303),
    "/never": () => {},
    "/events": events,
  };
  routes["/open"] = async (request, response) => {
    // This request's own is the one.
    await eventually(() => site.sockets.size === 1, "the connections closed").catch(() => {});
    response.end(String(site.sockets.size - 1));
  };
  const server = http.createServer({ keepAliveTimeout: 0 }, router(routes));
  new WebSocketServer({ server });
  const site = await listen(t, server);
  const plays = Object.entries(REQUESTS).map(
    ([name, [, call]], at) => `{
    const session = new Session(${JSON.stringify({ baseUrl: site.url, ...inChromium({ wait: 300 }) })});
    await session.visit("/${at}");
    ${call && `await session.${call};`}
    await session.close();
    const [answer] = await once(http.get("${site.url}/open", { agent: false }), "response");
    console.log(${JSON.stringify(name)}, String(await answer.toArray()));
  }`,
  );
  const imports =
    'import { once } from "node:events"; import http from "node:http"; import { Session } from "cucumber-htmldriver";';
  const watchdog =
    "setTimeout(() => { console.log(process.getActiveResourcesInfo()); process.exit(1); }, 15_000).unref();";
  const folder = project(t, { "run.js": [imports, ...plays, watchdog].join("\n") });
  const { code, output } = await execute(process.execPath, [path.join(folder, "run.js")], { cwd: ROOT });
  assert.equal(
    output,
    Object.keys(REQUESTS)
      .map((name) => `${name} 0\n`)
      .join(""),
  );
  assert.equal(code, 0);
});

test("a session keeps one User-Agent", async (t) => {
  const { session, requests } = await open(t, "<script>fetch('/script')</script>");
  await session.turnJavaScriptOn();
  await session.reload();
  await session.send("POST", "/to");
  const agent = await session.browserPage.evaluate("navigator.userAgent");
  assert.deepEqual([...new Set(requests.map(({ headers }) => headers["user-agent"]))], [agent]);
});

test("the proxy serves only its own browser, and Playwright on its behalf", async (t) => {
  const routes = { "/": "", "/out": { status: 407, headers: { "clear-site-data": '"*"' } } };
  const { session, site, requests, last } = await openInChromium(t, routes, {}, { headers: { "X-Key": "k" } });
  const servers = process
    ._getActiveHandles()
    .filter((handle) => handle instanceof net.Server && handle.address().port !== site.port);
  assert.ok(servers.length > 0);
  const host = new URL(site.url).host;
  for (const server of servers) {
    for (const head of [
      `GET ${site.url}/ HTTP/1.1`,
      `CONNECT ${host} HTTP/1.1`,
      `GET ${site.url}/ HTTP/1.1\r\nConnection: upgrade\r\nUpgrade: websocket`,
    ]) {
      const socket = net.connect(server.address().port, "127.0.0.1");
      socket.write(`${head}\r\nHost: ${host}\r\nProxy-Authorization: Basic YTpi\r\n\r\n`);
      assert.match(String(await socket.toArray()), /^HTTP\/1.1 407 /);
    }
  }
  assert.equal(requests.length, 1);

  await session.visit("/out");
  assert.equal(session.status, 407);
  await session.browserPage.request.get(`${site.url}/api`);
  await session.browserPage.route("**/routed", async (route) => route.fulfill({ response: await route.fetch() }));
  await session.visit("/routed");
  assert.deepEqual([last().url, requests.at(-2).url], ["/routed", "/api"]);
  for (const { headers } of requests)
    assert.deepEqual([headers["x-key"], headers["proxy-authorization"]], ["k", undefined]);
});

/** A browser that notes its arguments, and keeps a log of its network. */
function loggingBrowser(t) {
  const run = `"${findExecutable(chromium)}" --no-sandbox --log-net-log="$here/net.json" "$@"`;
  const folder = project(t, { browser: `#!/bin/sh\nhere=$(dirname "$0")\necho "$@" > "$here/args"\nexec ${run}` });
  fs.chmodSync(path.join(folder, "browser"), 0o755);
  return { path: path.join(folder, "browser"), read: (name) => fs.readFileSync(path.join(folder, name), "utf8") };
}

/** Chromium writes its log in pieces, and a part of one may look like an end. */
function isWholeJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

test("Chromium contacts no host of its own accord, and keeps Playwright's disabled features", async (t) => {
  const browser = loggingBrowser(t);
  const asked = [];
  const relay = await serve(t, { "http://web.test/": form("<input name=email><input type=password name=password>") });
  relay.server.on("connect", ({ url }, socket) => asked.push(url) && socket.destroy());
  const session = sessionFor(t, {
    ...inChromium({ path: browser.path }),
    baseUrl: "http://web.test",
    proxy: relay.url,
  });
  await session.visit("/");
  await session.form().fill({ email: "kim@example.test", password: "turn-the-page" }).submit();
  await setTimeout(4000);
  await session.close();
  await eventually(() => isWholeJson(browser.read("net.json")), "the browser ended");
  assert.deepEqual([...asked, ...relay.requests.map(({ url }) => url)], ["http://web.test/", "http://web.test/to"]);

  const { constants, events } = JSON.parse(browser.read("net.json"));
  const ofType = (name) => events.filter(({ type, params }) => type === constants.logEventTypes[name] && params);
  const addresses = ofType("TCP_CONNECT_ATTEMPT").flatMap(({ params }) => params.address ?? []);
  assert.deepEqual([...new Set(addresses.map((address) => address.replace(/:\d+$/, "")))], ["127.0.0.1"]);
  assert.deepEqual(
    ofType("HOST_RESOLVER_MANAGER_JOB").flatMap(({ params }) => params.host ?? []),
    [],
  );

  const [theirs, ours] = [...browser.read("args").matchAll(/--disable-features=(\S+)/g)].map(([, list]) =>
    list.split(","),
  );
  assert.deepEqual(
    theirs.filter((feature) => !ours.includes(feature)),
    [],
  );
  assert.match(browser.read("args"), /--no-sandbox/);
});

test("sandbox keeps Chromium's sandbox on", async (t) => {
  const browser = loggingBrowser(t);
  await openInChromium(t, "", { path: browser.path, sandbox: true });
  assert.doesNotMatch(browser.read("args"), /--no-sandbox/);
});

test("on a plain-HTTP host, images and frames are not taken for pages", async (t) => {
  const many = (markup) => Array.from({ length: 110 }, (_, at) => markup(at)).join("");
  const move = `fetch('/next').then(() => { out.innerHTML = '${many((at) => `<img src=/image?${at}>`)}'; setTimeout(() => history.pushState(0, '', '/next'), 500); })`;
  const app = router({
    "/": {
      status: 203,
      body: `<iframe title=Inner src=/moved></iframe><div id=out></div>${button("Go", move)}${many((at) => `<iframe src=/frame?${at}></iframe>`)}`,
    },
    "/moved": redirect("/inner"),
    "/inner": "<p>Arrived",
    "/next": { status: 202, body: "<p>Next" },
  });
  const session = sessionFor(t, { ...inChromium({ wait: 20_000 }), app, baseUrl: "http://web.test" });
  session.followsRedirects = false;
  await session.visit("/");
  assert.equal(session.status, 203);
  await session.press("Go");
  assert.equal(session.status, 202);
  await session.switchToFrame("Inner");
  assert.equal(session.text(), "Arrived");
  await session.visit("/moved");
  assert.equal(session.status, 302);
});

test("a WebSocket goes through proxy in a tunnel", async (t) => {
  const page =
    "<p id=out></p><script>new WebSocket('ws://web.test/live').onmessage = ({ data }) => out.append(data)</script>";
  const relay = await serve(t, { "http://web.test/": page });
  const sockets = http.createServer();
  new WebSocketServer({ server: sockets }).on("connection", (socket, { url }) => socket.send(url));
  const connecting = once(relay.server, "connect");
  relay.server.on("connect", (request, socket) => {
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    sockets.emit("connection", socket);
  });
  const session = sessionFor(t, { ...inChromium(), baseUrl: "http://web.test", proxy: relay.url });
  await session.visit("/");
  assert.equal(session.text(), "/live");
  assert.equal((await connecting)[0].url, "web.test:80");
});

test("a script reads a control character in a header as it was sent, and its request fails on a 101", async (t) => {
  const raw = (head) => (request) => request.socket.write(`HTTP/1.1 ${head}\r\nContent-Length: 0\r\n\r\n`);
  const show = (path) =>
    `fetch('${path}').then(({ headers }) => escape(headers.get('x-a')), () => 'failed').then((text) => out.append(text))`;
  const page = `<p id=out></p>${button("Odd", show("/odd"))}${button("Switch", show("/switch"))}<form method=post action=/switch><button>Go</button></form>`;
  const { session } = await openInChromium(t, {
    "/": page,
    "/odd": raw("200 OK\r\nX-A: a\x01b"),
    "/switch": raw("101 Go"),
  });
  await session.press("Odd");
  await session.press("Switch");
  assert.equal(session.text("#out"), "a%01bfailed");
  await fails(() => session.press("Go"), "network", /101/);
});
