import assert from "node:assert/strict";
import { test } from "node:test";
import { browserless } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open, serve, sessionFor } from "../support/servers.js";

test("reads text, attributes, HTML and the address", async (t) => {
  const { session, site } = await open(
    t,
    "<title> A  shop </title><meta name=m content=c><h1 lang=en>Hi <b>you</b><i hidden>!</i></h1>",
  );
  assert.deepEqual(
    [
      session.text("h1"),
      session.attribute("h1", "LANG"),
      session.attribute("meta", "content"),
      session.attribute("h1", "id"),
    ],
    ["Hi you", "en", "c", undefined],
  );
  assert.deepEqual(
    [session.title, session.path, session.url.href, session.header("Content-Type")],
    ["A shop", "/", `${site.url}/`, "text/html; charset=utf-8"],
  );
  assert.equal(session.html, session.body.toString());
  assert.match(session.html, /<i hidden>/);
});

test("a name is text, never a selector or a pattern", async (t) => {
  const { session, last } = await open(
    t,
    `<a href=/1>a[b]"c</a><a href=/2>(x+)*</a><button>Go</button><address>Oslo</address><fieldset><legend>Address</legend>Rome</fieldset>`,
  );
  session.assertLink('a[b]"c', "/1");
  session.not.assertButton("Button");
  session.not.assertLink(".*");
  session.within("Address").assertText("Rome");
  session.within("address").assertText("Oslo");
  await fails(() => session.assertSelector("<p>"), "usage");
  await session.follow("(x+)*");
  assert.equal(last().url, "/2");
});

test("a row is the innermost that shows the text, and a whole cell beats a part of one", async (t) => {
  const { session } = await open(
    t,
    `<table><tr><td><table><tr><td>Dune Messiah<td>1<tr><td>Dune<td>2<tr><td>Order 12<td>3</table></table><ul><li>東京都<ul><li>Inner</ul></ul>`,
  );
  assert.deepEqual(
    ["Dune", "messiah", "Inner", "東京都"].map((text) => session.row(text).text()),
    ["Dune 2", "Dune Messiah 1", "Inner", "東京都 Inner"],
  );
  await fails(() => session.row("Order 1").text(), "missing");
});

test("a scope that matches twice fails, unless the first is asked for", async (t) => {
  const page = "<p class=a>One</p><p class=a>Two</p><a href=/1>Edit</a><a href=/2>Edit</a>";
  await fails(async () => (await open(t, page)).session.within(".a").not.assertText("Two"), "ambiguous");
  const { session, last } = await open(t, page, { ambiguous: "first", ignoreCase: true });
  session.within(".a").assertText(["ONE", "one"]);
  session.assertText(/TWO/);
  await session.follow("Edit");
  assert.equal(last().url, "/1");
});

test("like buttons are one, and unlike ones are not", async (t) => {
  const { session } = await open(
    t,
    form(
      "<input type=submit value=Save><button>Save</button><button name=a value=1>Vote</button><button name=a value=2>Vote</button>",
    ),
  );
  await fails(() => session.press("Vote"), "ambiguous");
  await session.press("Save");
  assert.equal(session.path, "/to");
});

test("a link is found by its href before one that only has its path", async (t) => {
  const { session, last } = await open(
    t,
    "<a href='/books?page=2'>Next</a><a href=/books>All</a><a href=//localhost/books>Away</a>",
  );
  session.not.assertLink("Away", "/books");
  await session.follow("/books");
  assert.equal(last().url, "/books");
});

test("hiddenSelectors hide what style sheets would", browserless("a browser has the sheets"), async (t) => {
  const { session } = await open(t, "<div class=d-none>Secret <a href=/x>Go</a></div>", {
    hiddenSelectors: [".d-none"],
  });
  session.not.assertText("Secret");
  await fails(() => session.follow("Go"), "hidden");
});

test("tables: spans, hidden rows, nested tables and repeated rows", async (t) => {
  const { session } = await open(
    t,
    `<div id=w><table><thead><tr><th rowspan=2>Day<th colspan=2>Hours<tr><th>From<th>To</thead>
    <tr><td rowspan=2>Mon<td>9<td>12<tr><td colspan=2>Shut<tr hidden><td>Tue<tr><td>Wed<td><table><tr><td>8</table><td></table></div>`,
  );
  session.assertTable("#w", [
    ["Day", "From", "to"],
    ["Mon", "9", "12"],
    ["Mon", "Shut", "Shut"],
    ["Wed", "8", ""],
  ]);
  await fails(() => session.assertRows("#w", [["Day"], ["Wed"], ["Wed"]]), "mismatch");
  await fails(() => session.not.assertRows("#w", [["Day"], ["Wed"], ["Sun"]]), "mismatch");
  await fails(() => session.not.assertRows("#w", [["Dya"], ["Sun"]]), "missing", /Did you mean "Day"/);
});

test("checks that could never fail are refused", async (t) => {
  const { session } = await open(t, { "/": "<p>x", "/image": { headers: { "content-type": "image/png" }, body: "x" } });
  for (const check of [
    () => session.assertText(""),
    () => session.assertText([]),
    () => session.assertBody(" "),
    () => session.not.assertLink(""),
    () => session.not.assertSelector("p", -1),
  ])
    await fails(check, "usage");
  await session.visit("/image");
  await fails(() => session.not.assertText("Error"), "no-page", /image\/png/);
});

test("JSON is compared exactly, and is never read as markup", async (t) => {
  const { session } = await open(t, {
    "/": { headers: { "content-type": "application/json" }, body: '{"id":9007199254740993,"a":["<b>é</b>"]}' },
  });
  session.assertText("<b>é</b>");
  session.assertJson('{"a":["<b>é</b>"],"id":9007199254740993}');
  await fails(
    () => session.assertJson('{"a":["<b>é</b>"],"id":9007199254740992}'),
    "mismatch",
    /\$\.id should be 9007199254740992, but is 9007199254740993/,
  );
  await fails(() => session.not.assertJson("{oops"), "usage");
});

test("paths are under the base URL, and are compared however they are spelt", async (t) => {
  const site = await serve(t, {});
  const session = sessionFor(t, { baseUrl: `${site.url}/app/` });
  await session.visit("/café?b=1+2&a=é#x");
  assert.equal(site.requests[0].url, "/app/caf%C3%A9?b=1+2&a=%C3%A9");
  for (const address of ["/café", "/cafe\u0301", "/app/caf%c3%a9", "/café?a=é&b=1%202", `${site.url}/app/café#x`])
    session.assertPath(address);
  for (const address of ["/café/", "/café?a=é", "/café?", "/café#y", "http://localhost/app/café"])
    session.not.assertPath(address);
  session.assertPathMatching(/café\?b/);
});

test("links are named by their images, icons and areas", async (t) => {
  const { session } = await open(
    t,
    "<a href=/1><svg><title>Icon</title></svg></a><a href=/2><img alt=Cart> 3</a><map><area href=/3 alt=Wing></map>",
  );
  for (const [index, name] of ["Icon", "Cart 3", "Wing"].entries()) session.assertLink(name, `/${index + 1}`);
  await session.settle();
  assert.equal(session.text(), "3");
});

test("an argument of the wrong type is refused", async (t) => {
  const { session } = await open(t, "<select name=s><option>1</select>");
  const calls = [
    () => session.visit(),
    () => session.follow(),
    () => session.not.assertText(42),
    () => session.select(1, "s"),
    () => session.not.assertStatus("200"),
  ];
  for (const call of calls) await fails(call, "usage");
});
