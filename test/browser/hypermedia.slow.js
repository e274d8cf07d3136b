// Generated htmx and Turbo apps, played without a browser and with the real library. SITES and SEED make another run.
import assert from "node:assert/strict";
import { test } from "node:test";
import { HtmlDriverError } from "cucumber-htmldriver";
import fc from "fast-check";
import { serve, sessionFor } from "../support/servers.js";
import { htmxSite, turboSite } from "./hypermedia-sites.js";

const { SITES = 3, SEED = 1 } = process.env;
const STEPS = 7;
const COMPARED_HEADERS = /^(hx-|turbo-frame|x-token|x-csrf|accept$|content-type|origin|referer|sec-fetch-(mode|dest))/;

function seeded(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 20_000 }).values();
  return () => numbers.next().value / 10_000;
}

/** Requests that a browser sends side by side have no order. */
function takeRequests(site) {
  const requests = site.requests.splice(0).filter(({ url }) => !/^\/(library\.js|favicon)/.test(url));
  const described = requests.map(({ method, url, headers, body }) => {
    // After a redirect, Turbo may load a frame before it has corrected the address.
    const isCompared = (name) => COMPARED_HEADERS.test(name) && !(name === "referer" && headers["turbo-frame"]);
    const compared = Object.entries(headers).filter(([name]) => isCompared(name));
    return `${method} ${url} ${JSON.stringify(compared.sort())} ${body}`.replace(/WebKitFormBoundary\w+/g, "");
  });
  return described.sort();
}

async function take(session, site, [method, ...args]) {
  const failure = await (async () => {
    await session[method](...args);
    await session.settle();
  })().catch((error) => error);
  if (failure && !(failure instanceof HtmlDriverError)) throw failure;
  const { url, title, status } = session;
  return { failure, requests: takeRequests(site), url: url.href, title, status, text: session.text() };
}

for (const [library, generate] of [
  ["htmx2", htmxSite],
  ["htmx4", htmxSite],
  ["turbo", turboSite],
]) {
  for (let number = 0; number < Number(SITES); number++) {
    test(`${library}, site ${number}: each step sends and shows the same both ways`, async (t) => {
      const random = seeded(Number(SEED) * 1000 + number);
      const { routes, steps } = generate(library, random);
      // On going back, Chromium would take from its cache what the package asks for again.
      for (const route of Object.values(routes)) route.headers = { ...route.headers, "cache-control": "no-store" };
      const site = await serve(t, routes);
      const plain = sessionFor(t, { baseUrl: site.url, hypermedia: library });
      const real = sessionFor(t, { baseUrl: site.url, realBrowser: { scenarios: "all", wait: 1000 } });
      const taken = [];
      let step = ["visit", "/"];
      while (step && taken.push(step) <= STEPS) {
        const { failure, ...ours } = await take(plain, site, step);
        // A step that is refused passes nothing wrongly, but the two can no longer be compared.
        if (/needs JavaScript|nowhere to show/.test(failure?.summary))
          return t.diagnostic(`refused: ${failure.summary}`);
        const { failure: theirFailure, ...theirs } = await take(real, site, step);
        assert.equal(failure?.reason, theirFailure?.reason, (failure ?? theirFailure)?.message);
        try {
          assert.deepEqual(ours, theirs);
        } catch (error) {
          t.diagnostic(`after ${JSON.stringify(taken)}`);
          throw error;
        }
        t.diagnostic(`agreed, with ${ours.requests.length} requests`);
        const possible = steps.filter(([, label]) => plain.html.includes(label));
        const mayGoBack = plain.url.href !== `${site.url}/` && random() < 0.4;
        step = mayGoBack ? ["back"] : possible[Math.floor(random() * possible.length)];
      }
    });
  }
}
