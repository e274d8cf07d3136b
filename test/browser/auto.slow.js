// `scenarios: "auto"`, and pages that move between the drivers after swaps.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { form, open } from "../support/servers.js";
import { libraryRoute, page } from "./hypermedia-sites.js";

async function openAuto(t, library, body, routes, hypermedia = library) {
  const all = { "/": { body: page(body) }, "/library.js": libraryRoute(library), ...routes };
  const { session, requests } = await open(t, all, {
    hypermedia: hypermedia || undefined,
    realBrowser: { scenarios: "auto" },
  });
  const sent = () =>
    requests
      .filter(({ url }) => !/^\/(library.js)?$/.test(url))
      .map(({ method, url, body }) => `${method} ${url} ${body}`.trim());
  return { session, sent };
}

test("a session stays without a browser until a step needs one, which is then done there once", async (t) => {
  const { session, sent } = await openAuto(
    t,
    "htmx2",
    `<p hx-get=/load hx-trigger=load hx-swap=beforeend></p><button hx-get=/more>More</button>
    <form hx-post=/to hx-vals='js:{n:1+1}' hx-swap=none><input aria-label=Name name=a><button>Go</button></form>`,
    { "/load": { body: "Loaded" }, "/more": { body: "Extra" } },
  );
  await session.press("More");
  assert.equal(session.slot.isInBrowser, false);
  await session.form().fill({ Name: "Kim" }).submit();
  assert.equal(session.text(), "Loaded Extra Go");
  assert.deepEqual(sent(), ["GET /load", "GET /more", "POST /to a=Kim&n=2"]);
});

test("calls that are not awaited move it too, and keep their order", async (t) => {
  const body = `<button type=button onclick="this.innerText = confirm('Sure?')">Ask</button>
    <input aria-label=Find name=q hx-get=/q hx-trigger="change[true]" hx-target=#o><p id=o></p>`;
  const asking = await openAuto(t, "htmx2", body, {}, false);
  asking.session.dismissNextDialog();
  await asking.session.press("Ask");
  assert.equal(asking.session.text(), "false");

  const { session, sent } = await openAuto(t, "htmx2", body, { "/q": { body: "Found" } });
  session.fill("Find", "fig");
  session.assertText("Found");
  await session.settle();
  assert.deepEqual(sent(), ["GET /q?q=fig"]);
});

test("a part that needs a script to load is loaded in the browser, and the page is not asked for again", async (t) => {
  const next = page("<p hx-get=/a hx-trigger=load hx-vals='js:{n:2}'></p>");
  const { session, sent } = await openAuto(t, "htmx2", form(""), { "/to": { body: next }, "/a": { body: "Loaded" } });
  await session.form().submit();
  assert.equal(session.text(), "Loaded");
  assert.deepEqual(sent(), ["POST /to", "GET /a?n=2"]);
});

test("a field's request is not sent again when the field goes along into the browser", async (t) => {
  const body = "<input aria-label=Note name=n hx-post=/save hx-swap=none>";
  const { session, sent } = await openAuto(t, "htmx2", body, {});
  session.fill("Note", "x");
  await session.turnJavaScriptOn();
  session.assertValue("Note", "x");
  await session.settle();
  assert.deepEqual(sent(), ["POST /save n=x"]);
});

test("a request that has been sent is never sent again", async (t) => {
  const answer = { headers: { "content-type": "text/vnd.turbo-stream.html" }, body: "<turbo-stream action=confetti>" };
  const { session, sent } = await openAuto(t, "turbo", form(""), { "/to": answer });
  await fails(() => session.form().submit(), "needs-javascript", /confetti/);
  assert.deepEqual(sent(), ["POST /to"]);
});

test("after JavaScript is turned off, htmx is interpreted again and the session stays put", async (t) => {
  const body = "<p hx-get=/load hx-trigger=load></p><button hx-get=/more>More</button>";
  const { session, sent } = await openAuto(t, "htmx4", body, {
    "/load": { body: "Loaded" },
    "/more": { body: "Extra" },
  });
  await session.turnJavaScriptOn();
  await session.turnJavaScriptOff();
  await session.press("More");
  assert.equal(session.text(), "Loaded Extra");
  assert.deepEqual(sent(), ["GET /load", "GET /more"]);
  await fails(() => session.hover("Extra"), "needs-javascript");
});
