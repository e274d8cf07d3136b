import assert from "node:assert/strict";
import { test } from "node:test";
import { hasWholeWords } from "../../build/common/words.js";
import { valuesOf, withoutScripts } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open } from "../support/servers.js";

const STRICT = { strictSteps: true };

test("a word does not end inside an address, a host name or a number", () => {
  const inside = [
    ["jo.kim@example.test", "kim@example.test"],
    ["kim@example.test.uk", "kim@example.test"],
    ["kim+news@example.test", "kim"],
    ["<o'kim@example.test>", "kim@example.test"],
    ["shop.example.test", "example.test"],
    ["my-shop.test", "shop.test"],
    ["plan 2.5", "plan 2"],
    ["£1,250", "250"],
    ["at 10:30", "30"],
    ["2024-01-02", "2024-01"],
    ["10.0.0.12", "10.0.0"],
    ["balance -5", "5"],
  ];
  const whole = [
    ["write to kim@example.test.", "kim@example.test"],
    ["(kim@example.test)", "kim@example.test"],
    ["https://example.test/a", "example.test"],
    ["plan 2. next", "plan 2"],
    ["£1,250", "1,250"],
    ["inv-12", "12"],
    ["report.pdf", "report"],
    ["sign-in", "sign"],
    ["jo.kim@a.test kim@a.test", "kim@a.test"],
  ];
  assert.deepEqual(
    inside.filter((pair) => hasWholeWords(...pair)),
    [],
  );
  assert.deepEqual(
    whole.filter((pair) => !hasWholeWords(...pair)),
    [],
  );
});

test("things are found by what a screen reader calls them", async (t) => {
  const { session } = await open(
    t,
    `${form(`<label for=b>Share</label><button id=b><svg></svg></button><button><i aria-hidden=true>check</i>Keep</button>
      <b id=a>Height</b><input id=h aria-label="in metres" aria-labelledby="a h"><input title="Find a book">
      <label><input type=checkbox> Remind me in <input name=days value=3> days</label>`)}
    <a href=/c><i role=img aria-label=Cart></i></a><a href=/s role=button>Begin</a><div role=button>Fold</div>`,
  );
  for (const name of ["Share", "Keep", "Begin", "Fold"]) session.assertButton(name);
  for (const name of ["Height in metres", "Find a book", "Remind me in 3 days"]) session.assertField(name);
  session.fill("days", "5");
  session.assertField("Remind me in 5 days");
  session.assertLink("Cart", "/c");
  await session.press("Begin");
  assert.equal(session.path, "/s");
});

test("what has only a button's role needs JavaScript", withoutScripts("it can be pressed"), async (t) => {
  const { session } = await open(t, "<div role=button>Fold</div>");
  await fails(() => session.press("Fold"), "needs-javascript");
});

test("a further name never takes the place of a text, even of a part of one", async (t) => {
  const { session } = await open(
    t,
    `<a href=/icon><i role=img aria-label=Cart></i></a><a href=/text>Your cart</a><h2>Address</h2>Rome<address>Oslo</address>
    <dl><dt>Town<dd>Hull</dl><ul><li>Old town</ul>`,
  );
  assert.deepEqual([session.within("Address").text(), session.row("Town").text()], ["Oslo", "Old town"]);
  await session.follow("Cart");
  assert.equal(session.path, "/text");
});

test("required marks and remarks are no part of a name", async (t) => {
  const labels = ["PIN (required)", "Repeat PIN (required)", "* Code", "* Code again"];
  const { session } = await open(
    t,
    form(labels.map((label, n) => `<label>${label} <input name=f${n}></label>`).join("")),
  );
  const values = await valuesOf(session, session.form().fill({ PIN: "1", Code: "2" }));
  assert.deepEqual(
    values.map(([, value]) => value),
    ["1", "", "2", ""],
  );
});

test("a heading names what follows it, up to the next that is as high", async (t) => {
  const { session } = await open(
    t,
    `<main><h2>Billing</h2>By card<h3>Notes</h3><p>None</p><h2>Orders</h2><table><tr><th>No<tr><td>7</table></main>
    <div class=card><div class=card-header><h2>Delivery</h2><a href=/d>Edit</a></div><p>By post</div><footer><a href=/f>Edit</a></footer>`,
  );
  assert.deepEqual(
    ["Billing", "Notes", "Delivery"].map((name) => session.within(name).text()),
    ["Billing By card Notes None", "Notes None", "Delivery Edit By post"],
  );
  session.within("Billing").assertSelector("p", 1);
  session.assertTable("Orders", [["No"], ["7"]]);
  await session.within("Delivery").follow("Edit");
  assert.equal(session.path, "/d");
});

test("a group of options is a scope", async (t) => {
  const groups =
    "<optgroup label=East><option value=1>Newport</optgroup><optgroup label=West><option value=2>Newport</optgroup>";
  const { session } = await open(t, form(`<label>Town <select name=s>${groups}</select></label>`));
  session.within("West").select("Newport", "Town");
  session.within("West").assertSelected("Newport", "Town");
  session.within("East").not.assertSelected("Newport", "Town");
  session.assertValue("Town", "2");
});

test("description lists have rows, wrapped or not", async (t) => {
  const { session } = await open(
    t,
    "<dl><div><dt>Name<dd>Kim<dd><a href=/n>Change</a></div></dl><dl><dt>Town<dt>City<dd>Hull<dd><a href=/t>Change</a><dt>Land<dd>UK</dl>",
  );
  assert.deepEqual(
    ["Name", "City", "UK"].map((name) => session.row(name).text()),
    ["Name Kim Change", "Town City Hull Change", "Land UK"],
  );
  await session.row("Town").follow("Change");
  assert.equal(session.path, "/t");
});

test("a row has the cells that span into it, after its own", async (t) => {
  const { session } = await open(
    t,
    "<table><tr><td rowspan=2>North <a href=/n>Edit</a> <a href=/m>Map</a><td>Kim<tr><td>Lou <a href=/l>Edit</a></table>",
  );
  assert.equal(session.row("Lou").text(), "North Edit Map Lou Edit");
  session.row("Lou").assertLink("Map");
  await session.row("Lou").follow("Edit");
  assert.equal(session.path, "/l");
});

test("under strictSteps a name matches whole", async (t) => {
  const { session } = await open(
    t,
    `${form(`<label><input type=checkbox> Do not call me</label><label>* Town (optional): <input></label>
      <label>Land <select><option>South Sudan</select></label>`)}
    <a href=/p>Edit profile</a> <a href=/t>Change<span class=govuk-visually-hidden> town</span></a> <a href=/x>Show<span class=not-sr-only> all</span></a>
    <table id=t><tr><th>Unit price<tr><td>Dune Messiah</table>`,
    STRICT,
  );
  for (const name of ["do not CALL me", "Do not...", "…call me", "...not call...", "Town", "Town (optional)"])
    session.assertField(name);
  for (const name of ["Call me", "Town (required)", "...Do not"]) session.not.assertField(name);
  for (const name of ["Change", "Change town"]) session.assertLink(name);
  for (const name of ["Edit", "Show"]) session.not.assertLink(name);
  await fails(() => session.select("Sudan", "Land"), "missing");
  await fails(() => session.row("Dune").assertText("Messiah"), "missing");
  await fails(() => session.assertRows("#t", [["price"], ["Dune Messiah"]]), "missing");
  session.row("Dune...").assertText("Messiah");
});
