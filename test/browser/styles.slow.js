// Holds what style sheets hide to Chromium, with JavaScript off. SHEETS and SEED make a longer or another run.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { snapshot } from "../../build/report/snapshot.js";
import { FRAMEWORK_PAGES } from "../style/frameworks.js";
import { serve, sessionFor } from "../support/servers.js";
import { launchChromium } from "./chromium.js";
import { styledPages } from "./sheets.js";

const { SHEETS = 400, SEED = 1, DIFFERENCES } = process.env;

/** As `innerText` has it, but nothing where the root itself is not shown. */
const TEXT = `(getComputedStyle(document.documentElement).display === "none" ? "" : document.documentElement.innerText)`;
const fold = (text) => text.replace(/\s+/g, " ").trim();

async function newTab(t, options) {
  const browser = await launchChromium();
  t.after(() => browser.close());
  return (await browser.newContext({ javaScriptEnabled: false, ...options })).newPage();
}

test("generated sheets on generated pages show the same text", async (t) => {
  const routes = {};
  const site = await serve(t, routes);
  const session = sessionFor(t, { baseUrl: site.url, styleSheets: true });
  const tab = await newTab(t);
  const protocol = await tab.context().newCDPSession(tab);
  const { id: frameId } = (await protocol.send("Page.getFrameTree")).frameTree.frame;
  const evaluate = async (expression) => (await protocol.send("Runtime.evaluate", { expression })).result.value;

  const differences = [];
  let partlyHidden = 0;
  for (const { html, toggles } of fc.sample(styledPages, { seed: Number(SEED), numRuns: Number(SHEETS) })) {
    routes["/"] = { body: html };
    await session.visit("/");
    await protocol.send("Page.setDocumentContent", { frameId, html });
    const { page } = session.slot.driver;
    const boxes = page.all("input").filter(({ attribs }) => attribs.type === "checkbox");
    const [ours, theirs] = [[session.text()], [fold(await evaluate(TEXT))]];
    for (const position of boxes.length ? toggles.map((toggle) => toggle % boxes.length) : []) {
      page.forms.setChecked(boxes[position], !page.forms.isChecked(boxes[position]));
      ours.push(session.text());
      theirs.push(
        fold(await evaluate(`document.querySelectorAll("[type=checkbox]")[${position}].checked ^= true, ${TEXT}`)),
      );
    }
    const [shown, all] = [theirs[0], html].map((text) => text.match(/w\d/g)?.length ?? 0);
    if (shown > 0 && shown < all) partlyHidden++;
    if (ours.join("|") !== theirs.join("|")) differences.push({ html, toggles, ours, theirs });
  }
  if (DIFFERENCES) fs.writeFileSync(DIFFERENCES, JSON.stringify(differences));
  assert.equal(
    differences.length,
    0,
    `${differences.length} of ${SHEETS} differ:\n${JSON.stringify(differences.slice(0, 3), null, 1)}`,
  );
  assert.ok(partlyHidden > SHEETS / 5);
  t.diagnostic(`${SHEETS} pages, ${partlyHidden} of them partly hidden`);
});

for (const [name, { routes, wide, narrow }] of Object.entries(FRAMEWORK_PAGES)) {
  test(`Chromium shows of ${name} what the quick test expects`, async (t) => {
    const site = await serve(t, routes);
    const tab = await newTab(t);
    await tab.goto(site.url);
    assert.equal(fold(await tab.evaluate(TEXT)), wide);
    await tab.setViewportSize({ width: 390, height: 844 });
    assert.equal(fold(await tab.evaluate(TEXT)), narrow);
  });
}

test("the report's page has the app's looks, and loads nothing", async (t) => {
  const css = (body) => ({ headers: { "content-type": "text/css" }, body });
  const site = await serve(t, {
    "/": "<link rel=stylesheet href=/a.css><body class=app><main data-tone=warm><p>Hello</p></main>",
    "/a.css": css(
      '@import "/b.css" layer(base); body.app{background:url(/loaded) rgb(1, 2, 3)} p::after{content:"</style><img src=/loaded>"}',
    ),
    "/b.css": css(
      "@font-face{font-family:f;src:url(/loaded)} [data-tone=warm]{ & p{@media (width < 9000px){color:rgb(4, 5, 6);font-family:f}}}",
    ),
  });
  const session = sessionFor(t, { baseUrl: site.url, styleSheets: true });
  await session.visit("/");
  const { html, svg } = snapshot(session.slot.driver);
  const asked = site.requests.length;
  const tab = await newTab(t);
  const looks =
    'getComputedStyle(document.querySelector("body")).backgroundColor + getComputedStyle(document.querySelector("p")).color';
  for (const [type, body] of [
    ["text/html", html],
    ["image/svg+xml", svg],
  ]) {
    const report = await serve(t, { "/": { headers: { "content-type": type }, body } });
    await tab.goto(report.url);
    assert.equal(await tab.evaluate(looks), "rgb(1, 2, 3)rgb(4, 5, 6)");
    assert.deepEqual(
      report.requests.map(({ url }) => url).filter((url) => url !== "/favicon.ico"),
      ["/"],
    );
  }
  assert.equal(site.requests.length, asked);
});
