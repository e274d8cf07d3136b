import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { runTraced } from "../report/trace/support.js";
import { launchChromium } from "./chromium.js";

for (const realBrowser of [false, { scenarios: "all", wait: 250 }]) {
  test(`a trace opens from disk at its failure, keys move in it, and nothing loads: ${realBrowser ? "" : "no "}browser`, async (t) => {
    const steps = ['I visit "/"', 'I fill in "Name" with "Kim"', "I join", 'I should see "Nope"'];
    const run = await runTraced(t, {
      scenarios: { one: steps },
      settings: { realBrowser },
      args: ["--format", "html:reports/cucumber.html"],
    });
    const browser = await launchChromium();
    t.after(() => browser.close());
    const context = await browser.newContext({ viewport: { width: 390, height: 844 } });
    const report = await context.newPage();
    await report.goto(pathToFileURL(`${run.folder}/reports/cucumber.html`).href);
    await report.getByText("The requests made").first().click();
    await report.getByText("n: Kim").waitFor();
    assert.doesNotMatch(await report.textContent("#content"), /<!DOCTYPE/);

    const [asked, troubles] = [run.site.requests.length, []];
    context.on("request", (request) => request.url().startsWith("file:") || troubles.push(request.url()));
    context.on("console", (message) => troubles.push(message.text()));
    const [tab] = await Promise.all([
      context.waitForEvent("page"),
      report.getByRole("link", { name: /^traces\// }).click(),
    ]);
    const shown = tab.locator("section:visible");
    const frame = shown.frameLocator("iframe").last();
    assert.match(await shown.innerText(), /No text "Nope"/);
    assert.match(await frame.locator("p").innerText(), /Your password is \[hidden\] <\/script>/);

    await tab.keyboard.press("Home");
    await tab.keyboard.press("ArrowDown");
    const field = frame.locator("[data-htmldriver-mark]");
    assert.equal(await field.inputValue(), "Kim");
    assert.equal(
      await field.evaluate((input) => globalThis.getComputedStyle(input.parentElement).color),
      "rgb(1, 2, 3)",
    );
    await frame.getByRole("button", { name: "Go" }).evaluate((button) => button.focus());
    await tab.keyboard.press("j");
    assert.match(await shown.locator("h2").innerText(), /I join/);
    assert.equal(await tab.evaluate("document.documentElement.scrollWidth"), 390);
    assert.deepEqual([troubles, run.site.requests.length], [[], asked]);
  });
}
