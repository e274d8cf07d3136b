// Responses that break the standard. test/browser/responses.slow.js holds the same ones to Chromium itself.
import assert from "node:assert/strict";
import net from "node:net";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import zlib from "node:zlib";
import { fails } from "../support/failures.js";
import { listen, sessionFor } from "../support/servers.js";
import { READ, REFUSED, WITH_NUL } from "./odd-responses.js";

/** Answers by path with raw bytes, and leaves the connection open unless they say otherwise. */
async function rawSession(t, responses, write = (socket, bytes) => socket.write(bytes)) {
  const server = net.createServer({ noDelay: true }, (socket) =>
    socket.on("data", async (request) => {
      const path = decodeURIComponent(String(request).split(" ")[1].slice(1));
      const response = responses[path] ?? READ["bare LF"];
      await write(socket, Buffer.from(response, "latin1"));
      if (response.includes("Connection: close")) socket.end();
    }),
  );
  return sessionFor(t, { baseUrl: (await listen(t, server)).url, timeout: 10_000 });
}

async function readAll(session) {
  for (const name of Object.keys(READ)) {
    await session.visit(`/${encodeURIComponent(name)}`);
    assert.deepEqual([name, session.status, session.text("p")], [name, 200, "Zoë"]);
  }
}

test("what Chromium reads is read", async (t) => readAll(await rawSession(t, READ)));

test("also when a head comes a few bytes at a time", async (t) => {
  const names = ["bare LF in chunks", "folded headers", "an interim response"];
  const session = await rawSession(t, READ, async (socket, bytes) => {
    for (let at = 0; at < bytes.length; at += 3) await setTimeout(1, socket.write(bytes.subarray(at, at + 3)));
  });
  for (const name of names) {
    await session.visit(`/${encodeURIComponent(name)}`);
    assert.equal(session.text("p"), "Zoë");
  }
});

test("what Chromium refuses is refused", async (t) => {
  const session = await rawSession(t, REFUSED);
  for (const name of Object.keys(REFUSED))
    await fails(() => session.visit(`/${name}`), "network", new RegExp(`two different ${name} headers`));
});

test("a NUL in a header, and a 101 that was not asked for, fail at once", async (t) => {
  const upgrade = "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n";
  const session = await rawSession(t, { nul: WITH_NUL, upgrade, bare: "HTTP/1.1 101 Go\r\n\r\n" });
  await fails(() => session.visit("/nul"), "network", /NUL character/);
  for (const path of ["/upgrade", "/bare"]) await fails(() => session.visit(path), "network", /101.*not asked for/);
  await session.visit("/");
  assert.equal(session.text("p"), "Zoë");
});

test("a gzip header's optional parts are passed over", async (t) => {
  const plain = zlib.gzipSync("<p>Hello");
  const header = Buffer.from(plain.subarray(0, 10)).fill(4 | 8 | 16, 3, 4);
  const body = Buffer.concat([header, Buffer.from("\x02\0abname\0comment\0"), plain.subarray(10)]).toString("latin1");
  const head = `HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Encoding: gzip\r\nContent-Length: ${body.length}`;
  const session = await rawSession(t, { a: `${head}\r\n\r\n${body}` });
  await session.visit("/a");
  assert.equal(session.text(), "Hello");
});

test("a download's name may be in the words of mail", async (t) => {
  const names = {
    "=?UTF-8?B?csOpc3Vtw6kuY3N2?=": "résumé.csv",
    "=?iso-8859-1?Q?Zo=EB_1?= =?utf-8?q?=C3=A9.csv?=": "Zoë 1é.csv",
  };
  const headFor = (name) => `HTTP/1.1 200 OK\r\nContent-Disposition: attachment; filename="${name}"`;
  const responses = Object.keys(names).map((name) => `${headFor(name)}\r\nContent-Length: 1\r\n\r\nx`);
  const session = await rawSession(t, responses);
  for (const [index, name] of Object.values(names).entries()) {
    await session.visit(`/${index}`);
    session.assertDownload(name);
    await session.settle();
  }
});
