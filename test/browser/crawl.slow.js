// Crawls the real apps, signed in, and compares each page's visible text with Chromium's.
import assert from "node:assert/strict";
import { test } from "node:test";
import { settingsFor } from "../apps/apps.js";
import { sessionFor } from "../support/servers.js";
import { launchChromium } from "./chromium.js";

const { CRAWL = 60 } = process.env;
const SIGN_IN = { "django-admin": "/admin/", dokuwiki: "/doku.php?do=login" };
/** Links that sign out, change something, or give a page that differs each time. */
const AVOIDED = /logout|sectok|do=(check|edit|export)|feed\.php|lib\/exe|page=(extension|popularity|logviewer)/;

/** What is in a field is not text, and there is no layout to change letter case. */
function visibleText() {
  const { document, Option } = globalThis;
  for (const select of document.querySelectorAll("select")) select.replaceChildren(new Option(""));
  for (const element of document.querySelectorAll("*"))
    element.style?.setProperty("text-transform", "none", "important");
  return document.body.innerText.replace(/\s+/g, " ").trim();
}

/** Pages that differ only in their parameters' values are of one kind, of which a few will do. */
const kindOf = ({ pathname, searchParams }) =>
  pathname.replace(/\d+/g, "") + [...searchParams.keys()] + searchParams.get("do") + searchParams.get("page");

for (const [app, signIn] of Object.entries(SIGN_IN)) {
  test(`${app} shows the same text as in Chromium`, async (t) => {
    const session = sessionFor(t, { ...(await settingsFor(app)), styleSheets: true });
    await session.visit(signIn);
    await session.form().fill({ Username: "admin", Password: "correct-horse-9" }).submit();
    const browser = await launchChromium();
    t.after(() => browser.close());
    const context = await browser.newContext({ javaScriptEnabled: false });
    const { origin } = session.url;
    // Chromium is given the very bytes that the package read, since a page may hold the time or a message shown once.
    await context.route("**", (route) => {
      const request = route.request();
      if (request.isNavigationRequest())
        return route.fulfill({ contentType: session.header("content-type"), body: session.body });
      return request.resourceType() === "stylesheet" && request.url().startsWith(origin)
        ? route.continue()
        : route.abort();
    });
    const tab = await context.newPage();

    const [queue, differences] = [[session.url], []];
    let compared = 0;
    for (const url of queue) {
      if (compared === Number(CRAWL)) break;
      await session.visit(url.href);
      if (!/html/.test(session.header("content-type"))) continue;
      compared++;
      await tab.goto("about:blank");
      await tab.goto(session.url.href);
      const [ours, theirs] = [session.text(), await tab.evaluate(visibleText)];
      const at = `${ours}\n`.split("").findIndex((char, index) => char !== theirs[index]);
      if (ours !== theirs)
        differences.push([url.href, ...[ours, theirs].map((text) => text.slice(Math.max(0, at - 40), at + 60))]);
      for (const { attribs } of session.$("a[href]")) {
        const next = new URL(attribs.href.split("#")[0], session.url);
        const isNew =
          !queue.some(({ href }) => href === next.href) &&
          queue.filter((each) => kindOf(each) === kindOf(next)).length < 3;
        if (next.origin === origin && !AVOIDED.test(next.href) && isNew) queue.push(next);
      }
    }
    assert.deepEqual(differences, []);
    assert.ok(compared >= 20);
    t.diagnostic(`${compared} pages`);
  });
}
