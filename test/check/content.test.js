import assert from "node:assert/strict";
import { test } from "node:test";
import { browserless } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open, redirect, serve } from "../support/servers.js";

const NO_DOM = browserless("a file is read alike in both");

test("a text counts in an order where it first stands by itself", async (t) => {
  const { session } = await open(t, "<li>Item 10<li>Plum jam<li>Item 1<li>Plum<li>Item 10");
  session.assertOrder(["Item 10", "Plum jam", "Item 1", "Plum", "Item 10"]);
  session.not.assertOrder(["Item 1", "Plum jam"]);
  session.not.assertOrder(["Plum", "Item 10"]);
  await fails(() => session.not.assertOrder(["Figs", "Plum"]), "missing", /Figs/);
});

test("what is offered: groups and suggestions too, and a prompt may be left out", async (t) => {
  const { session } = await open(
    t,
    `<select name=s><option value="">Pick<option>S<option hidden>M<option>XL</select><input name=d list=l><datalist id=l><option value=Hull><option value=York></datalist>
    <fieldset><legend>Post</legend><label><input type=radio name=p> Slow</label><label><input type=radio name=p disabled> Fast</label></fieldset>`,
  );
  for (const list of [
    ["S", "XL"],
    ["Pick", "S", "XL"],
  ])
    session.assertOffers("s", list);
  session.assertOffers("d", ["Hull", "York"]);
  session.assertOffers("Post", ["Slow"]);
  session.not.assertOffers("s", "X");
  await fails(() => session.assertOffers("s", ["XL", "S"]), "mismatch", /Offered: +"Pick", "S", "XL"/);
  await fails(() => session.not.assertOffers("s", ["M", "S"]), "mismatch");
});

test("details match whole, and a slip in a name proves no absence", async (t) => {
  const { session } = await open(
    t,
    "<dl><div><dt>Name:<dd>Kim Lee<dd><a href=/>Change</a></div></dl><table><tr><th>Total<td>12.50</table>",
  );
  session.assertDetails({ Name: "Kim Lee", Total: "12.50" });
  session.not.assertDetails({ Name: "Kim", Discount: "5" });
  await fails(() => session.not.assertDetails({ Totl: "12.50" }), "mismatch", /Did you mean "Total"/);
});

test("the nth of radio groups and of dates counts each whole once", async (t) => {
  const block = (
    n,
  ) => `<fieldset><legend>Paid</legend><label><input type=radio name=r${n} value=y> Yes</label><label><input type=radio name=r${n} value=n> No</label></fieldset>
    <fieldset><legend>Born</legend><input name=b${n}[day]><input name=b${n}[year]></fieldset>`;
  const { session, last } = await open(t, form(block(1) + block(2)));
  session.nth(2).fill({ Paid: "No", Born: "2001-03-09" });
  await session.press("Go");
  assert.equal(decodeURIComponent(last().body), "b1[day]=&b1[year]=&r2=n&b2[day]=9&b2[year]=2001");
});

test("JSON at a path is compared exactly, and JSON is sent with the token as a header", async (t) => {
  const other = await serve(t, {});
  const body = '{"id":9007199254740993,"items":[{"n":1.50,"tags":["a"],"none":null}]}';
  const { session, last } = await open(t, {
    "/": "<meta name=csrf-token content=t0k3n>",
    "/api": { headers: { "content-type": "application/json" }, body },
    "/away": redirect(other.url, 307),
  });
  await session.sendJson("post", "/away", {});
  await session.visit("/");
  await session.sendJson("post", "/api", { a: "é" });
  const { "content-type": type, "x-csrf-token": token } = last().headers;
  assert.deepEqual(
    [type, token, last().body, other.requests[0].headers["x-csrf-token"]],
    ["application/json", "t0k3n", '{"a":"\xc3\xa9"}', undefined],
  );
  for (const [path, value] of [
    ["id", "9007199254740993"],
    ["items[0].n", "1.5"],
    ["$.items.0.tags", '["a"]'],
    ["items.0.none", "null"],
  ])
    session.assertJsonAt(path, value);
  session.not.assertJsonAt("id", "9007199254740992");
  await fails(() => session.not.assertJsonAt("itmes.0.n", "2"), "missing", /Did you mean "items"/);
});

test("CSV is read as spreadsheets write it", NO_DOM, async (t) => {
  const semicolons = 'Name;Price\r\n"Zoë ""A""; B";12,50\r\n';
  const files = [
    semicolons,
    `\ufeff${semicolons};\r\n\r\n`,
    `sep=;\r\n${semicolons}`,
    `Report, 2024;\r\n\r\n${semicolons}`,
    semicolons.replaceAll("\r\n", "\r"),
    Buffer.from(semicolons, "latin1"),
    Buffer.from(semicolons, "utf16le"),
    Buffer.from('\ufeffName\tPrice\nZoë "A"; B\t12,50', "utf16le").swap16(),
    'Name, Price\n"Zoë ""A""; B", "12,50"',
  ];
  const routes = Object.fromEntries(
    files.map((body, n) => [
      `/${n}`,
      { headers: { "content-type": n % 2 ? "text/csv" : "application/vnd.ms-excel" }, body },
    ]),
  );
  const { session } = await open(t, routes);
  await fails(() => session.not.assertCsvRows([["Name"], ["x"]]), "mismatch", /web page/);
  for (const n of files.keys()) {
    await session.visit(`/${n}`);
    session.assertCsv([
      ["Price", "Name"],
      ["12,50", 'Zoë "A"; B'],
    ]);
  }
  await fails(
    () => session.not.assertCsvRows([["Prise"], ["1"]]),
    "missing",
    /No column "Prise" in the CSV. Did you mean "Price"/,
  );
});

test("a CSV in a code page that it does not name proves no absence", NO_DOM, async (t) => {
  const body = Buffer.from("Name\n\xc8\xe2\xe0\xed", "latin1");
  const { session } = await open(t, {
    "/": { headers: { "content-type": "text/csv" }, body },
    "/named": { headers: { "content-type": "text/csv; charset=windows-1251" }, body },
    "/marked": { headers: { "content-type": "text/csv" }, body: Buffer.from("\ufeffName\nИван", "utf16le") },
  });
  const rows = [["Name"], ["Иван"]];
  await fails(() => session.not.assertCsvRows(rows), "mismatch", /names no encoding, so "Иван" cannot be looked for/);
  for (const path of ["/named", "/marked"]) {
    await session.visit(path);
    session.assertCsv(rows);
  }
});

test("reloading ends at the timeout", NO_DOM, async (t) => {
  const { session, requests } = await open(t, "Queued", { timeout: 1500 });
  await fails(() => session.reloadUntil("Ready"), "missing", /reloaded for 1500 ms/);
  assert.ok(requests.length > 1);
});

const file = (type, body) => ({ "/": { headers: { "content-type": type }, body } });

test("a CSV file whose columns have slipped, or whose quote stays open, fails either way", NO_DOM, async (t) => {
  const rows = [
    ["Name", "Town"],
    ["Lamp", "Hull"],
  ];
  for (const [body, cause] of [
    ["Name,Town\nLamp,Hull, East\n", /3 cells, but there are only 2 headings/],
    ['Name,Town\nLamp,"Hull\n', /quote that is never closed/],
    ['Name,Town\n"Lamp,Hull\n"Fig",York\n', /quote that is never closed/],
  ]) {
    const { session } = await open(t, file("text/csv", body));
    for (const checks of [session, session.not]) await fails(() => checks.assertCsvRows(rows), "mismatch", cause);
  }
  (await open(t, file("text/csv", "Name,Town\nLamp,Hull,\n"))).session.assertCsv(rows);
  const quoted = await open(t, file("text/csv", 'Note,Town\n"""Hi\nthere""",Hull'));
  quoted.session.assertCsv([["Note"], ['"Hi there"']]);
});

test("a JSON path takes brackets, and a text may have its quotes", NO_DOM, async (t) => {
  const json = { role: "admin", age: 5, errors: { "a.0": ["Required"], "user[name]": "Short", 'q"': 1 } };
  const { session } = await open(t, file("application/json", JSON.stringify(json)));
  for (const path of ['errors["a.0"][0]', "$['errors']['a.0'].0"]) session.assertJsonAt(path, "Required");
  session.assertJsonAt("errors.user[name]", "Short");
  session.assertJsonAt('errors["q\\""]', "1");
  session.assertJsonAt("[role]", '"admin"');
  session.not.assertJsonAt("age", '"5"');
  await fails(() => session.not.assertJsonAt("role", '"admin"'), "mismatch");
});

test("a count leaves out what is part of a longer number", async (t) => {
  const { session } = await open(t, "<li>€5.00<li>15.00<li>5.005<li>1,5.00<li>5.00kg<li>Item 1<li>Item 10<li>Item 1.");
  session.assertTextCount("5.00", 2);
  session.assertTextCount("Item 1", 2);
});

test("a date in numbers is taken if it can be read only one way", async (t) => {
  const { session } = await open(t, "<input type=date name=d>");
  for (const [text, value] of [
    ["23.03.1990", "1990-03-23"],
    ["3/23/1990", "1990-03-23"],
    ["05-05-1990", "1990-05-05"],
  ]) {
    session.fill("d", text);
    await session.settle();
    assert.equal(session.value("d"), value);
  }
  for (const text of ["03/04/1990", "23.03.90"]) await fails(() => session.fill("d", text), "bad-value", /ambiguous/);
  await fails(() => session.fill("d", "31.02.1990"), "bad-value", /cannot take/);
});
