#!/usr/bin/env node
// Serves each case on a loopback port of its own, runs its steps with the cucumber-js installed in the
// current folder, and compares what the server received with what Chromium sent. See README.md.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { driverSettings, withScripts } from "../support/driver.js";

const here = path.dirname(fileURLToPath(import.meta.url));
const { values: options } = parseArgs({
  options: {
    import: { type: "string" },
    cases: { type: "string", default: path.join(here, "cases.json") },
    only: { type: "string", default: "" },
  },
});
if (!options.import) throw new Error("usage: run.mjs --import STEPS_MODULE [--only REGEX] [--cases FILE]");

const HEADERS = ["content-type", "cookie", "origin", "referer", "sec-fetch-site", "authorization"];
const BLANK = { body: "<!doctype html><p>ok</p>" };
const all = JSON.parse(fs.readFileSync(options.cases, "utf8"));
const cases = all.filter((c) => new RegExp(options.only).test(c.name));
if (withScripts) throw new Error("The cases were recorded with JavaScript off.");
if (!cases.length) throw new Error(`no case matches ${options.only}`);

/** A request with its port and multipart boundary made constant. Bodies are read byte for byte. */
function describe(request, bytes, port) {
  const boundary = /boundary="?([^";]+)/.exec(request.headers["content-type"] ?? "")?.[1];
  const steady = (text) => (boundary ? text.replaceAll(boundary, "BOUNDARY") : text).replaceAll(`:${port}`, ":PORT");
  const seen = { method: request.method, url: steady(`http://${request.headers.host}${request.url}`) };
  for (const name of HEADERS) if (request.headers[name]) seen[name] = steady(request.headers[name]);
  if (bytes.length) seen.body = steady(bytes.toString("latin1"));
  return seen;
}

async function serve(source) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const bytes = Buffer.concat(await request.toArray());
    if ((request.headers["sec-fetch-dest"] ?? "document") !== "document") return response.writeHead(404).end();
    requests.push(describe(request, bytes, port));
    const route = source.routes[request.url.split("?")[0]] ?? BLANK;
    const { status = 200, headers, body = "", base64 } = JSON.parse(withPort(JSON.stringify(route)));
    response.writeHead(status, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store", ...headers });
    response.end(base64 ? Buffer.from(base64, "base64") : Buffer.from(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const withPort = (text) => text.replaceAll(":PORT", `:${port}`);
  const steps = ['I visit "http://127.0.0.1:PORT/"', ...source.steps];
  return { requests, scenario: `Scenario: ${source.name}\n${steps.map((s) => `* ${withPort(s)}\n`).join("")}` };
}

async function runCucumber(scenarios) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "conformance-"));
  const [feature, report, config] = ["cases.feature", "report.json", "cucumber.json"].map((f) => path.join(folder, f));
  fs.writeFileSync(feature, `Feature: conformance\n${scenarios.join("\n")}`);
  fs.writeFileSync(
    config,
    JSON.stringify({ default: { worldParameters: { ...driverSettings, filesPath: path.join(here, "files") } } }),
  );
  const flags = ["--config", path.relative(".", config), "--import", options.import, "--format", `json:${report}`];
  await once(
    spawn("node_modules/.bin/cucumber-js", [...flags, feature], { stdio: ["ignore", "ignore", "inherit"] }),
    "exit",
  );
  const [{ elements }] = JSON.parse(fs.readFileSync(report, "utf8"));
  fs.rmSync(folder, { recursive: true });
  return new Map(elements.map((e) => [e.name, e.steps.filter((s) => !s.hidden).slice(1)]));
}

const served = await Promise.all(cases.map(serve));
const results = await runCucumber(served.map((s) => s.scenario));
let failed = 0;
for (const [index, source] of cases.entries()) {
  const steps = results.get(source.name);
  const stop = steps.find((s) => s.result.status !== "passed");
  const outcome = !stop
    ? "passed"
    : stop === steps.at(-1)
      ? `last step ${stop.result.status}`
      : `"${stop.name}" ${stop.result.status}`;
  const { requests } = served[index];
  const comparable = (list) =>
    list.map((r) => (source.anyFieldOrder && r.body ? { ...r, body: r.body.split("&").sort() } : r));
  const sameRequests = isDeepStrictEqual(comparable(requests), comparable(source.requests));
  if (sameRequests && outcome === (source.lastStepFails ? "last step failed" : "passed")) continue;
  failed++;
  console.log(`FAIL ${source.name}: ${outcome}${source.lastStepFails ? " (its last step must fail)" : ""}`);
  if (stop?.result.error_message) console.log(`  ${stop.result.error_message.split("\n")[0].slice(0, 300)}`);
  if (!sameRequests)
    console.log(
      `  expected ${JSON.stringify(source.requests.slice(1))}\n  received ${JSON.stringify(requests.slice(1))}`,
    );
}
console.log(`${cases.length - failed} passed, ${failed} failed`);
process.exit(failed ? 1 : 0);
