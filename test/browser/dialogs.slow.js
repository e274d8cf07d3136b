// Dialogs, tabs and downloads, where one action has several.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { redirect } from "../support/servers.js";
import { openInChromium, slow } from "./support.js";

const QUICK = { wait: 200 };
const button = (script) => `<button onclick="${script}">Go</button><p id=out></p><a href=#top>Top</a>`;

test("answers go to dialogs in turn, and each dialog of the action counts until it is checked", async (t) => {
  const { session } = await openInChromium(
    t,
    button("out.append([prompt('Town?'), confirm('Sure?'), prompt('Street?')])"),
    QUICK,
  );
  session.answerNextDialog("Oslo");
  session.dismissNextDialog();
  session.answerNextDialog("Storgata");
  await session.press("Go");
  assert.equal(session.text("#out"), "Oslo,false,Storgata");
  await fails(() => session.not.assertAsked("Sure?"), "mismatch");
  session.assertAsked("Town?");
  session.assertAsked("Town?");
  await session.follow("Top");
  session.assertAsked("Street?");
  await fails(() => session.assertAsked("Town?"), "mismatch");
});

test("dismissing beforeunload stays on the page, however it was being left", async (t) => {
  const page =
    "<input aria-label=Note><a href=/next>Next</a><script>onbeforeunload = (event) => event.preventDefault()</script>";
  const { session } = await openInChromium(t, { "/": "<a href=/edit>Edit</a>", "/edit": page }, {}, { timeout: 8000 });
  await session.follow("Edit");
  session.fill("Note", "kept");
  for (const leave of [
    () => session.reload(),
    () => session.visit("/next"),
    () => session.back(),
    () => session.follow("Next"),
  ]) {
    session.dismissNextDialog();
    await leave();
    assert.deepEqual([session.path, session.value("Note")], ["/edit", "kept"]);
  }
  await session.follow("Next");
  assert.equal(session.path, "/next");
});

test("of several new tabs, the last one opened is in front, with its own redirects", async (t) => {
  const { session } = await openInChromium(t, {
    "/": button("window.open('/bill'); window.open('/old')"),
    "/bill": slow(400, "<p>Bill", 402),
    "/old": redirect("/label"),
    "/label": "<p>Label",
  });
  await session.press("Go");
  assert.deepEqual([session.text(), session.status], ["Label", 200]);
  session.assertRedirect("/label");
  session.not.assertRedirect("/old");
  session.not.assertRedirect("/bill");
  await session.back();
  assert.deepEqual([session.text(), session.status], ["Bill", 402]);
});

test("each of several downloads can be checked, and then read", async (t) => {
  const save =
    "Object.assign(document.createElement('a'), { href: window.URL.createObjectURL(new Blob([name])), download: name + '.csv' }).click()";
  const csv = (body) => ({ headers: { "content-type": "text/csv" }, body });
  const routes = {
    "/": button(`for (const name of ['a', 'b']) ${save}`),
    "/tabs": button("window.open('/a.csv'); window.open('/b.csv')"),
    "/a.csv": csv("a"),
    "/b.csv": csv("b"),
  };
  const { session } = await openInChromium(t, routes);
  for (const path of ["/", "/tabs"]) {
    await session.visit(path);
    await session.press("Go");
    for (const name of ["a", "b", "a"]) {
      session.assertDownload(`${name}.csv`);
      await session.settle();
      assert.equal(session.body.toString(), name);
    }
  }
  await fails(() => session.assertDownload("c.csv"), "mismatch", /downloads are named "[ab].csv" and "[ab].csv"/);
});
