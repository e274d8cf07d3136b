// What generated sites cannot compare with the real library: refusals and messages.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { form, open, redirect } from "../support/servers.js";
import { openWith, page, part } from "./support.js";

const streams = (html) => part(html, { "content-type": "text/vnd.turbo-stream.html" });
const stream = (action, target) =>
  `<turbo-stream action=${action} target=${target}><template>New</template></turbo-stream>`;

test("a form that is answered 200 shows nothing, and a later failure says why", async (t) => {
  const { session } = await openWith(t, "turbo", form("", "data-action=a#b"), { "/to": page("Name is missing") });
  await session.form().submit();
  await fails(
    () => session.assertText("Name is missing"),
    "missing",
    /"a#b" was not run[^]*POST \/to \(200\) was not shown.*redirect/,
  );
});

test("a form's redirect counts as one, and going back brings what was typed", async (t) => {
  const routes = { "/to": redirect("/done", 303), "/done": page("<a href=/>Home</a><input aria-label=Note>") };
  const { session } = await openWith(t, "turbo", form(""), routes);
  await session.form().submit();
  session.assertRedirect("/done");
  session.fill("Note", "kept");
  await session.follow("Home");
  await session.back();
  session.assertValue("Note", "kept");
});

test("a missing frame and a missing target are told", async (t) => {
  const body = `<turbo-frame id=f><a href=/show>Show</a></turbo-frame>${form("")}`;
  const { session } = await openWith(t, "turbo", body, {
    "/show": page("Details"),
    "/to": streams(stream("update", "gone")),
  });
  await session.follow("Show");
  session.assertText("Content missing");
  await session.form().submit();
  await fails(() => session.assertText("Details"), "missing", /has no frame "f"[^]*"gone" is not on the page/);
});

test("an action of the app's own fails before any stream is applied", async (t) => {
  const routes = { "/to": streams(stream("update", "a") + stream("confetti", "a")) };
  const { session } = await openWith(t, "turbo", `<p id=a>Old</p>${form("")}`, routes);
  await fails(() => session.form().submit(), "needs-javascript", /"confetti"/);
  session.assertText("Old");
});

test("a handler that could change a request is refused", async (t) => {
  const { session, sent } = await openWith(t, "turbo", form("", 'data-action="turbo:before-fetch-request->a#b"'));
  await fails(() => session.form().submit(), "needs-javascript", /data-action/);
  assert.deepEqual(sent(), []);
});

test("a lazy frame loads once it is shown, and frames that nest for ever are stopped", async (t) => {
  const lazy = "<details><summary>More</summary><turbo-frame id=f src=/f loading=lazy></turbo-frame></details>";
  const { session, sent } = await openWith(t, "turbo", lazy, {
    "/f": "<turbo-frame id=f>Loaded</turbo-frame>",
    "/deep": page("<turbo-frame id=g><turbo-frame id=g src=/deep?again></turbo-frame></turbo-frame>"),
  });
  assert.deepEqual(sent(), []);
  await session.click("More");
  session.assertText("Loaded");
  await fails(() => session.visit("/deep"), "redirect", /keep setting off more requests/);
});

test("htmx hears a click before Turbo does", async (t) => {
  const body = "<a href=/page hx-get=/part>One</a> <a href=/page>Two</a>";
  const { session, requests } = await openWith(t, ["turbo", "htmx2"], body, { "/part": part("Swapped") });
  await session.follow("One");
  await session.follow("Two");
  const senders = requests
    .slice(1)
    .map(({ url, headers }) => [url, "hx-request" in headers, "x-turbo-request-id" in headers]);
  assert.deepEqual(senders, [
    ["/part", true, false],
    ["/page", false, true],
  ]);
});

test("without the setting, a failure names it", async (t) => {
  const { session } = await open(t, page("<turbo-frame id=f>Old</turbo-frame>"));
  await fails(() => session.assertText("New"), "missing", /set "hypermedia": "turbo"/);
});
