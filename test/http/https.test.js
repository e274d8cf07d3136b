import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
import { project, runCucumber } from "../support/cucumber.js";
import { eventually, fails } from "../support/failures.js";
import { listen, redirect, router, serve, sessionFor } from "../support/servers.js";

async function secureSite(t) {
  const folder = project(t, {});
  const [key, ca] = ["key.pem", "cert.pem"].map((name) => path.join(folder, name));
  const flags =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", [...flags.split(" "), "-keyout", key, "-out", ca], { stdio: "ignore" });
  const requests = [];
  const routes = { "/": redirect("/in", 302, { "set-cookie": "s=1; Secure" }) };
  const server = https.createServer({ key: fs.readFileSync(key), cert: fs.readFileSync(ca) }, router(routes, requests));
  return Object.assign(await listen(t, server, "https"), { ca, requests });
}

test("HTTPS with a private certificate keeps its cookies and its connection", async (t) => {
  const site = await secureSite(t);
  await sessionFor(t, { baseUrl: site.url, ca: site.ca }).visit("/");
  assert.deepEqual([site.requests[1].headers.cookie, site.connections], ["s=1", 1]);
});

test("a certificate that is not trusted, or is another host's, is refused", async (t) => {
  const site = await secureSite(t);
  await fails(() => sessionFor(t, { baseUrl: site.url }).visit("/"), "certificate", /"ca".*self.signed/s);
  await fails(
    () => sessionFor(t, { baseUrl: `https://localhost:${site.port}`, ca: site.ca }).visit("/"),
    "certificate",
    /altnames/,
  );
  await fails(() => sessionFor(t, { baseUrl: site.url, ca: "no-such.pem" }).visit("/"), "setting", /no such file/);
  await fails(
    () => sessionFor(t, { baseUrl: site.url, ca: "package.json" }).visit("/"),
    "setting",
    /no PEM certificate/,
  );
  assert.equal(site.requests.length, 0);
  await eventually(() => site.sockets.size === 0, "every socket closed");
});

test("a proxy gets HTTP requests whole, and tunnels HTTPS", async (t) => {
  const [plain, secure] = [await serve(t, {}), await secureSite(t)];
  const seen = [];
  const note = ({ method, url, headers }) => seen.push(`${method} ${url} ${headers["proxy-authorization"]}`);
  const server = http.createServer((request, response) => response.end(String(note(request))));
  server.on("connect", (request, socket) => {
    note(request);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    const upstream = net.connect(secure.port, "127.0.0.1").on("error", () => {});
    socket.pipe(upstream).pipe(socket);
  });
  const proxy = (await listen(t, server)).url.replace("//", "//a:b@");
  const session = sessionFor(t, { proxy, ca: secure.ca });
  await session.visit(`${plain.url}/a?b`);
  await session.visit(secure.url);
  assert.deepEqual(seen, [`GET ${plain.url}/a?b Basic YTpi`, `CONNECT 127.0.0.1:${secure.port} Basic YTpi`]);
  assert.deepEqual(
    [plain.connections, secure.requests[1].headers.cookie, secure.requests[1].headers["proxy-authorization"]],
    [0, "s=1", undefined],
  );
});

test("ca adds to the authorities of NODE_EXTRA_CA_CERTS", async (t) => {
  const [one, other] = [await secureSite(t), await secureSite(t)];
  const scenarios = { both: [`I visit "${one.url}"`, `I visit "${other.url}"`] };
  const run = await runCucumber(t, { scenarios, settings: { ca: one.ca }, env: { NODE_EXTRA_CA_CERTS: other.ca } });
  assert.equal(run.scenarios.both.status, "PASSED", run.output);
});
