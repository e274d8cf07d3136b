import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { snapshot } from "../../build/report/snapshot.js";
import { runCucumber } from "../support/cucumber.js";
import { form, open, serve } from "../support/servers.js";
import { launchChromium } from "./chromium.js";
import { pageCases } from "./pages.js";

async function newTab(t) {
  const browser = await launchChromium();
  t.after(() => browser.close());
  return browser.newPage();
}

test("the report shows each step once, and the page without running or loading any of it", async (t) => {
  const site = await serve(t, {
    "/": `${form("<input name=a>")}<script>fetch("/ran")</script><img src=/loaded onerror=alert(1)><style>@import "/loaded";</style>`,
  });
  const steps = ['I visit "/"', "I fill in the form:\n| a | 1 |", 'I should see a ".nope" element'];
  const run = await runCucumber(t, {
    settings: { baseUrl: site.url },
    scenarios: { one: steps },
    args: ["--format", "html:report.html"],
  });
  const tab = await newTab(t);
  const requested = [];
  tab.on("request", (request) => requested.push(request.url())).on("dialog", (dialog) => assert.fail(dialog.message()));

  await tab.goto(pathToFileURL(`${run.folder}/report.html`).href);
  await tab.getByText("The page as it stood").click();
  assert.equal(
    await tab.locator("details img").evaluate((image) => image.decode().then(() => image.naturalWidth)),
    900,
  );
  assert.equal((await tab.innerText("body")).match(/I fill in the form/g).length, 1);
  await tab.setContent(run.scenarios.one.attachments[1].text);
  assert.equal(await tab.inputValue("input"), "1");
  assert.deepEqual([requested.filter((url) => /ran|loaded/.test(url)), site.requests.length], [[], 1]);
});

test("any page makes a picture that a browser can draw", async (t) => {
  const pages = [
    ...fc.sample(pageCases, { seed: 1, numRuns: 100 }).map(({ html }) => html),
    `${"<div>".repeat(2000)}\x01]]>`,
  ];
  const { session } = await open(t, Object.fromEntries(pages.map((html, index) => [`/${index}`, html])));
  const tab = await newTab(t);
  for (const [index, html] of pages.entries()) {
    await session.visit(`/${index}`);
    const draws = (svg) =>
      Object.assign(new globalThis.Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` })
        .decode()
        .then(
          () => true,
          () => false,
        );
    assert.ok(await tab.evaluate(draws, snapshot(session.slot.driver).svg), html);
  }
});

test("a secret that a style writes is blotted out of the screenshot", async (t) => {
  const page = (secret) => `<style>p::after{content:"${secret}";position:absolute;top:99px;font:20px monospace}
    b::before{content:attr(data-key);font:20px monospace}</style><p>Key</p><b data-key=${secret}></b>`;
  const pictures = [];
  for (const secret of ["aaaa1111", "WWWW8888"]) {
    const settings = { realBrowser: { scenarios: "all" }, headers: { "x-api-key": secret } };
    pictures.push(await (await open(t, page(secret), settings)).session.screenshot());
  }
  assert.ok(pictures[0].equals(pictures[1]));
});
