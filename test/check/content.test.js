import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { browserless } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open, redirect, serve } from "../support/servers.js";

const NO_DOM = browserless("a file is read alike in both");
const field = (name) => `<label for=${name}>${name}</label><input id=${name}>`;
const DJANGO = "<ul class=errorlist><li>Wrong</ul>";

/** In each, B has the error "Wrong", and A and C have none. */
const MARKUP = {
  "Django's as_p": `<ul class="errorlist nonfield"><li>All</ul><p>${field("A")}</p>${DJANGO}<p>${field("B")}</p><p>${field("C")}<span class=helptext>Hint</span></p>`,
  "Django's as_table": `<table>${["A", "B", "C"].map((name) => `<tr><th><label for=${name}>${name}</label><td>${name === "B" ? DJANGO : ""}<input id=${name}>`).join("")}</table>`,
  Rails: `<div id=error_explanation>1 error</div><div>${field("A")}</div><div><div class=field_with_errors><label for=B>B</label></div><div class=field_with_errors><input id=B></div><span class=error>Wrong</span></div><div>${field("C")}</div>`,
  Laravel: `<div>${field("A")}</div><div>${field("B")}<ul class="text-sm text-red-600"><li>Wrong</ul></div><div><label>C <b class=text-red-500>needed</b><input id=C class=invalid:ring></label></div>`,
  "Phoenix, with no wrappers": `${field("A")}${field("B")}<span class=invalid-feedback>Wrong</span>${field("C")}<button>Save</button><p class=error>Session ended</p>`,
  Bootstrap: `<div>${field("A")}<div class=form-text>Hint</div></div><div><label for=B>B</label><div class=input-group><span>@</span><input id=B></div><div class=invalid-feedback>Wrong</div></div><div>${field("C")}<div class=invalid-feedback hidden>No</div></div>`,
  ARIA: `<p id=e>Wrong</p><p id=h>Hint</p><input aria-label=A id=A aria-describedby=h><input aria-label=B id=B aria-invalid=true aria-errormessage=e><input aria-label=C id=C aria-invalid=false aria-errormessage=e>`,
};
for (const [name, markup] of Object.entries(MARKUP)) {
  test(`a field's error, and no neighbour's: ${name}`, async (t) => {
    const { session } = await open(t, `<form>${markup}</form>`);
    session.assertFieldError("B", "Wrong");
    for (const other of ["#A", "#C"]) session.not.assertFieldError(other);
  });
}

test("errors are found in every one of GOV.UK Frontend's own examples, and hints are not", NO_DOM, async (t) => {
  const routes = {};
  const { session } = await open(t, routes);
  const seen = [0, 0];
  for (const component of [
    "input",
    "textarea",
    "select",
    "radios",
    "checkboxes",
    "date-input",
    "file-upload",
    "password-input",
    "character-count",
  ]) {
    const { fixtures } = JSON.parse(
      fs.readFileSync(`node_modules/govuk-frontend/dist/govuk/components/${component}/fixtures.json`),
    );
    for (const { name, html, options } of fixtures) {
      const error = options.errorMessage?.text;
      if (options.items?.some((item) => item?.conditional) || (options.errorMessage && !error)) continue;
      routes["/"] = form(`${html}<div class=govuk-form-group>${field("Other")}</div>`);
      await session.visit("/");
      const id = session.$("input:not([type=hidden]), textarea, select").first().attr("id");
      if (!id || id === "Other") continue;
      // With no fieldset, nothing ties a date's error to its parts.
      if (component === "date-input" && !options.fieldset) continue;
      assert.doesNotThrow(
        () => (error ? session : session.not).assertFieldError(`#${id}`, error),
        `${component}: ${name}`,
      );
      session.not.assertFieldError("#Other");
      seen[Number(Boolean(error))]++;
    }
  }
  assert.ok(seen[0] > 100 && seen[1] > 20, String(seen));
});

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
  await fails(() => session.not.assertCsvRows(rows), "mismatch", /names no encoding, so "Иван" cannot be sought/);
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
