// What generated sites cannot compare with the real library: refusals, messages and waiting.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Session } from "cucumber-htmldriver";
import { fails } from "../support/failures.js";
import { open, redirect, serve } from "../support/servers.js";
import { openWith, page, part } from "./support.js";

for (const library of ["htmx2", "htmx4"]) {
  test(`${library}: a row is added, edited and removed, and what is typed elsewhere stays`, async (t) => {
    const row = (title) =>
      `<tr hx-target=this hx-target:inherited=this><td>${title}<td><button hx-get=/edit hx-swap=outerHTML>Edit</button>
      <button hx-delete=/gone hx-swap=outerHTML hx-confirm=Sure?>Remove</button>`;
    const { session, sent } = await openWith(
      t,
      library,
      "<form hx-post=/add hx-target=tbody hx-swap=beforeend><label>Title <input name=t></label><button>Add</button></form><table><tbody></table>",
      {
        "/add": part(row("Moss")),
        "/edit": part("<tr><td><input name=n aria-label=Name hx-put=/save hx-target='closest tr' hx-swap=outerHTML>"),
        "/save": part(row("Reed")),
        "/gone": part(""),
      },
    );
    await session.form().fill({ Title: "Moss" }).submit();
    await session.row("Moss").press("Edit");
    session.fill("Name", "Reed");
    session.dismissNextDialog();
    await session.row("Reed").press("Remove");
    session.assertAsked("Sure?");
    await session.press("Remove");
    session.not.assertText("Reed");
    session.assertValue("Title", "Moss");
    assert.deepEqual(sent(), ["POST /add t=Moss", "GET /edit", "PUT /save n=Reed", "DELETE /gone"]);
  });

  test(`${library}: what needs a script is refused before anything is sent or changed`, async (t) => {
    const refused = [
      [`hx-vals='js:{a:1}'`, /hx-vals="js:/],
      [`hx-headers='js:{a:1}'`, /hx-headers/],
      [`hx-trigger='click[ctrlKey], change[x]'`, /hx-trigger="c\w+\[/],
      [`hx-on::config-request='x()'`, /hx-on::config-request/],
      [`hx-on:htmx:before-request='event.preventDefault()'`, /before-request/],
      ["hx-ext=json-enc", /"json-enc"/],
      ["hx-swap=morph", /hx-swap="morph"/],
    ];
    for (const [attribute, message] of refused) {
      const body = `<button hx-post=/a ${attribute}>Go</button><input aria-label=Name hx-post=/a ${attribute}>`;
      const { session, sent } = await openWith(t, library, body);
      await fails(() => session.press("Go"), "needs-javascript", message);
      await fails(() => session.fill("Name", "x"), "needs-javascript", message);
      session.assertValue("Name", "");
      assert.deepEqual(sent(), []);
    }
    const script = "<script>addEventListener('htmx:configRequest', addToken)</script>";
    const { session } = await openWith(t, library, `<button hx-post=/a>Go</button>${script}`);
    await fails(() => session.press("Go"), "needs-javascript", /A script in the page uses htmx:configRequest/);
  });

  test(`${library}: a part that polls is loaded only while a check waits for it`, async (t) => {
    let calls = 0;
    const job = (_, response) => response.end(++calls < 3 ? "Working" : "Done");
    const { session } = await openWith(t, library, "<p hx-get=/job hx-trigger='every 9s'>Begun", { "/job": job });
    session.assertText("Begun");
    assert.equal(calls, 0);
    session.assertText("Done");
    await session.settle();
    assert.equal(calls, 3);
  });

  test(`${library}: what loads on being seen loads on scrolling, or once for a step that finds nothing`, async (t) => {
    const more = (n) => `<p hx-get=/${n} hx-trigger=revealed hx-swap=outerHTML>…</p>`;
    const routes = Object.fromEntries([1, 2, 3].map((n) => [`/${n}`, part(`<p>Item ${n}</p>${more(n + 1)}`)]));
    const { session } = await openWith(t, library, more(1), routes);
    session.not.assertText("Item 1");
    await session.scrollToBottom();
    assert.equal(session.text(), "Item 1 …");
    await fails(() => session.assertText("Item 3"), "missing");
    session.assertText("Item 2");
  });
}

test("what htmx drops in silence is told by a later failure", async (t) => {
  const elsewhere = await serve(t, {});
  const { session } = await openWith(
    t,
    "htmx2",
    `<button hx-post=/invalid hx-on::after-request="this.remove()">Save</button><button hx-get=/oob>More</button>
    <button hx-get=/away>Away</button><button hx-get=/a hx-target=#nowhere>Lost</button>`,
    {
      "/invalid": part("Too short", {}, 422),
      "/oob": part("More<p id=count hx-swap-oob=true>1"),
      "/away": redirect(elsewhere.url),
    },
  );
  for (const button of ["Save", "More", "Away"]) await session.press(button);
  const told =
    /after-request.* was not run[^]*POST \/invalid \(422\) was not shown[^]*"#count" is not on the page[^]*script cannot follow/;
  await fails(() => session.assertText("Too short"), "missing", told);
  await fails(() => session.press("Lost"), "missing", /"#nowhere" is not on the page/);
});

test("under strictSteps, a should not fails after a 5xx answer, until the next click", async (t) => {
  const body = "<button hx-post=/broken>Save</button><button hx-get=/ok>More</button>";
  const { session } = await openWith(t, "htmx2", body, { "/broken": part("", {}, 500) }, { strictSteps: true });
  await session.press("Save");
  await fails(() => session.not.assertText("Error"), "mismatch", /500 POST/);
  await session.press("More");
  session.not.assertText("Error");
});

test("events that raise each other are stopped", async (t) => {
  const body = "<button hx-get=/a hx-swap=none hx-trigger='click, again from:body'>Go</button>";
  const { session, sent } = await openWith(t, "htmx2", body, { "/a": part("", { "hx-trigger": "again" }) });
  await fails(() => session.press("Go"), "redirect", /keep setting off more requests/);
  assert.equal(sent().length, 20);
});

test("a table waits for the options that an earlier row brings, and leaving a field is heard", async (t) => {
  const { session, sent } = await openWith(
    t,
    "htmx2",
    `<form method=post action=/to><select aria-label=Make name=m hx-get=/models hx-target=#k><option>A<option>B</select>
    <select aria-label=Model name=k id=k><option>A1</select>
    <input aria-label=Name name=n hx-get=/check hx-trigger=blur hx-swap=none><button>Go</button></form>`,
    { "/models": part("<option>B1<option>B2") },
  );
  await session.form().fill({ Make: "B", Model: "B2", Name: "x" }).submit();
  assert.deepEqual(sent(), ["GET /models?m=B", "GET /check?n=x", "POST /to m=B&k=B2&n=x"]);
});

test("Enter submits, and a field that is not valid holds back a request that is no submission", async (t) => {
  const body =
    "<form hx-post=/a hx-trigger='submit, change' hx-swap=none><input aria-label=Age name=a type=number max=9></form>";
  const { session, sent } = await openWith(t, "htmx2", body);
  session.fill("Age", "12");
  await fails(() => session.assertText("Saved"), "missing", /htmx sent nothing, as the field "a"/);
  await session.pressEnter("Age");
  assert.deepEqual(sent(), ["POST /a a=12"]);
});

test("style sheets, open parts and $ follow the swaps, and a password that was sent stays secret", async (t) => {
  const { session } = await openWith(
    t,
    "htmx2",
    `<style>.gone { display: none }</style><details><summary>More</summary>Inside</details>
    <form hx-post=/a hx-swap=outerHTML><input type=password name=p value=hunter22><button>Go</button></form>`,
    { "/a": part("<h2>New hunter22</h2><p class=gone>Hidden") },
    { styleSheets: true },
  );
  await session.click("More");
  await session.press("Go");
  assert.equal(session.text(), "More Inside New hunter22");
  assert.equal(session.$("h2").length, 1);
  assert.match(session.html, /^<!DOCTYPE html><html>.*<h2>/s);
  assert.doesNotMatch((await fails(() => session.assertHeading("Old"), "missing")).message, /hunter22/);
});

test("an answer to a dialog that only a script would show is not passed over", async (t) => {
  for (const asking of ["onsubmit='return confirm(1)'", "data-confirm=Sure?"]) {
    const { session, sent } = await openWith(t, "htmx2", `<form method=post ${asking}><button>Remove</button></form>`);
    session.dismissNextDialog();
    await fails(() => session.press("Remove"), "needs-javascript", /confirm/);
    assert.deepEqual(sent(), []);
  }
});

test("a pushed address is what a reload asks for", async (t) => {
  const body = "<a href=/two hx-get=/two hx-push-url=true>Two</a>";
  const { session, last } = await openWith(t, "htmx2", body, { "/two": part(page("Second"), {}, 201) });
  await session.follow("Two");
  session.assertStatus(201);
  session.assertBody("Second");
  await session.reload();
  assert.deepEqual([last().url, last().headers["hx-request"]], ["/two", undefined]);
});

test("without the setting nothing is interpreted, and a failure names the setting", async (t) => {
  const { session } = await open(t, page("<button hx-get=/a>Go</button>"));
  await fails(() => session.press("Go"), "needs-javascript", /set "hypermedia": "htmx2" or "htmx4"/);
  for (const hypermedia of ["htmx", ["htmx2", "htmx4"], true])
    await fails(() => new Session({ hypermedia }), "setting", /"htmx2", "htmx4" or "turbo"/);
});

test("a choice fails where its own request puts another in its place", async (t) => {
  const fields = `<div id=f hx-target=this hx-swap=outerHTML><label>Paid <input type=checkbox name=p hx-post=/f></label>
    <select name=size hx-post=/f><option>S<option>M</select><select name=add hx-post=/f><option><option>Tag</select></div>`;
  const { session } = await openWith(t, "htmx2", fields, { "/f": part(fields) });
  await fails(() => (session.check("Paid"), session.settle()), "mismatch", /"Paid" was clicked, but .* unchecked/);
  await fails(() => (session.select("M", "size"), session.settle()), "mismatch", /changed it to "S"/);
  session.select("Tag", "add");
  await session.settle();
});
