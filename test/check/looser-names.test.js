// What is found, and what a failure says, with any settings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTransport } from "nodemailer";
import { exceptionsIn } from "../../build/common/exceptions.js";
import { hasWholeWords } from "../../build/common/words.js";
import { withoutScripts } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, freePort, open, redirect } from "../support/servers.js";

const STRICT = { strictSteps: true };
const rows = (...lines) => lines.map((line) => line.split("|"));

test("cells may be shortened, hold their field's value, and be made of roles", async (t) => {
  const { session } = await open(
    t,
    `<table id=t><tr><th>Login<th>Role<tr><td><b><a href=/1>lee</a></b> <a href=/d>Delete</a><td><select><option>A<option selected>Admin</select>
      <tr><td>leo Edit<td><input type=checkbox checked></table><ul><li><div><h3>Figs</h3><p>Ripe</div><a href=/buy>Buy</a></ul>
    <div role=grid aria-label=Stock><div role=rowgroup><div role=row><b role=columnheader>Item</b><b role=columnheader>Left</b></div></div>
      <div role=row><i role=rowheader>Plum</i> <i role=gridcell>3</i></div></div>`,
    STRICT,
  );
  session.assertRows("#t", rows("Login", "le...", "lee..."));
  session.assertTable("#t", rows("Login|Role", "...Delete|Admin", "leo…|yes"));
  session.assertRows("#t", rows("Role", ""));
  session.assertTable("Stock", rows("Item|Left", "Plum|3"));
  session.row("lee").assertLink("Delete");
  session.row("Figs").assertLink("Buy");
  session.row("Plum").assertText("3");
  await fails(() => session.assertRows("#t", rows("Login", "lee...", "lee...")), "mismatch");
  await fails(() => session.not.assertRows("#t", rows("Login", "lee...")), "mismatch");
});

test("a name in a script without spaces is never a part of a word", async (t) => {
  for (const [text, word] of [
    ["非公開", "公開"],
    ["不公开", "公开"],
    ["アンインストール", "インストール"],
    ["ยกเลิก", "ยก"],
  ])
    assert.equal(hasWholeWords(text, word), false, text);
  for (const [text, word] of [
    ["保存する", "保存"],
    ["保存更改", "保存"],
    ["記事を公開", "公開"],
    ["PDF出力", "PDF"],
  ])
    assert.equal(hasWholeWords(text, word), true, text);
  (await open(t, "<p>E&#8209;Mail")).session.assertText("E-Mail");
});

test("an error may stand before its field", async (t) => {
  const field = (name, mark = "", between = "") =>
    `<label for=${name}>${name}</label>${between}<input id=${name} ${mark}>`;
  const error = (text) => `<p class=error>${text}</p>`;
  const marked = "aria-invalid=true";
  for (const [html, a, b] of [
    [field("A") + field("B", "", error("b")), undefined, "b"],
    [field("A") + error("b") + field("B", marked), undefined, "b"],
    [error("a") + field("A", marked) + error("b") + field("B", marked), "a", "b"],
    [field("A", marked) + error("a") + field("B", marked) + error("b"), "a", "b"],
    [field("A") + error("a") + field("B"), "a", undefined],
    [`${field("A", "class=uk-form-danger")}<p class=uk-text-danger>a</p>${field("B")}`, "a", undefined],
  ]) {
    const { session } = await open(t, form(html));
    for (const [name, own, other] of [
      ["A", a, "b"],
      ["B", b, "a"],
    ]) {
      (own ? session : session.not).assertFieldError(name, own);
      session.not.assertFieldError(name, other);
    }
    await session.settle();
  }
  for (const mark of ["uk-form-danger", "is-invalid-input", "form-control-danger", "errored"])
    (await open(t, form(field("A", `class=${mark}`)))).session.assertFieldError("A");
});

test("Clear-Site-Data removes the cookies, if it names them", async (t) => {
  const clear = (types) => redirect("/me", 303, { "clear-site-data": types });
  const { session, requests } = await open(t, {
    "/in": redirect("/me", 303, { "set-cookie": "sid=1" }),
    "/a": clear('"storage", cookies'),
    "/b": clear('"storage", "cookies"'),
  });
  for (const path of ["/in", "/a", "/b"]) await session.visit(path);
  assert.deepEqual(
    requests.filter(({ url }) => url === "/me").map(({ headers }) => headers.cookie),
    ["sid=1", "sid=1", undefined],
  );
  session.not.assertCookie("sid");
});

test("a download also has the name that Chromium saves it under", async (t) => {
  const files = [
    ["/export", "text/csv", "", "export.csv"],
    ["/get", "application/pdf", "", "get.pdf"],
    ["/notes.md", "text/plain", "", "notes.md"],
    ["/blob", "application/octet-stream", "", "blob"],
    ["/a", "text/csv", '; filename="12:30 a/b.csv"', "12_30 a_b.csv"],
  ];
  const answer = ([path, type, name]) => [
    path,
    { body: "a,b", headers: { "content-type": type, "content-disposition": `attachment${name}` } },
  ];
  const { session } = await open(t, Object.fromEntries(files.map(answer)));
  for (const [path, , , saved] of files) {
    await session.visit(path);
    session.assertDownload(saved);
  }
});

test("a failure leads to the cure", async (t) => {
  const menu = `<nav>${Array.from({ length: 30 }, (_, at) => `<button>Menu ${at}</button>`).join("")}</nav>`;
  const long = `Length must be under ${"twenty ".repeat(40)}metres`;
  const controls = `<label>Length <input aria-invalid=true aria-describedby=m></label><p id=m>${long}</p><button>Remove member</button>`;
  const { session } = await open(t, `${menu}<p role=status>Draft kept</p><main>${form(controls)}</main>`, STRICT);
  const { message } = await fails(() => session.assertText("Saved"), "missing", /Messages: +"Draft kept"/);
  assert.ok(message.replace(/\s+/g, " ").includes(long));
  await fails(() => session.press("Add member"), "missing", /Buttons: "Remove member", "Go", "Menu 0"/);
  await fails(() => session.press("Remove"), "missing", /only a part of "Remove member".*Write: +"Remove\.\.\."/s);
});

test("a hidden field beside a script points to the browser", withoutScripts("the scripts have run"), async (t) => {
  const { session } = await open(t, `${form("<label hidden>Login <input></label>")}<script></script>`);
  await fails(() => session.fill("Login", "kim"), "hidden", /@javascript/);
});

test("a 500 is told by its exception", async (t) => {
  for (const [body, message] of [
    ["<h1>KeyError at /</h1><pre class=exception_value>'price'</pre>", /It says: +"KeyError at \/"\n +"'price'"/],
    [
      "<h1>NoMethodError in Books#new</h1><p>Showing new.erb<pre><code>undefined method a</code></pre>",
      /undefined method a/,
    ],
    ["<p>Welcome<p><b>Fatal error</b>: Uncaught PDOException: no such table", /It says: +"Fatal error: Uncaught PDO/],
  ]) {
    const { session } = await open(t, { "/": { status: 500, body } });
    await fails(() => session.assertStatus(200), "mismatch", message);
  }
  const routine = [
    "Internal Server Error: /",
    "Traceback (most recent call last):",
    "    raise ValueError (a)",
    '  File "a.py", line 3, in b',
    "    c()",
  ];
  for (const line of [
    "shop.Missing: no book",
    "NoMethodError (undefined method a):",
    "TypeError: a is not b",
    "** (RuntimeError) no",
    "panic: no",
  ])
    assert.deepEqual(exceptionsIn([...routine, line, '"GET / HTTP/1.1" 500']), [line]);
});

test("a mailer that insists on STARTTLS is named", async (t) => {
  const port = await freePort();
  const { session } = await open(t, "Hello", { catchMail: { port, wait: 200 } });
  await assert.rejects(
    createTransport({ host: "127.0.0.1", port, requireTLS: true }).sendMail({ to: "kim@example.test" }),
  );
  await fails(() => session.assertEmail("kim@example.test"), "missing", /insisted on STARTTLS/);
});
