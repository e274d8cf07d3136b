// Straight from the server to Chromium, without our proxy, which tidies what it passes on.
import assert from "node:assert/strict";
import net from "node:net";
import { test } from "node:test";
import { READ, REFUSED, WITH_NUL } from "../http/odd-responses.js";
import { listen } from "../support/servers.js";
import { launchChromium } from "./chromium.js";

test("Chromium reads and refuses the odd responses that the package does", async (t) => {
  const responses = { ...READ, ...REFUSED, nul: WITH_NUL };
  const server = net.createServer((socket) =>
    socket.on("data", (request) => {
      const response = responses[decodeURIComponent(String(request).split(" ")[1].slice(1))] ?? READ["bare LF"];
      socket.write(response, "latin1");
      if (response.includes("Connection: close")) socket.end();
    }),
  );
  const { url } = await listen(t, server);
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  for (const name of Object.keys(READ)) {
    await page.goto(`${url}/${encodeURIComponent(name)}`);
    assert.equal(await page.textContent("p"), "Zoë", name);
  }
  for (const name of Object.keys(REFUSED))
    await assert.rejects((await browser.newPage()).goto(`${url}/${name}`), /ERR_RESPONSE_HEADERS_MULTIPLE/);
  await assert.rejects(page.goto(`${url}/nul`), /ERR_INVALID_HTTP_RESPONSE/);
});
