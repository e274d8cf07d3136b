import assert from "node:assert/strict";
import { test } from "node:test";
import { valuesOf, withoutScripts } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open, redirect } from "../support/servers.js";

const asQuery = (pairs) => pairs.map((pair) => pair.join("=")).join("&");
const options = (name, labels, first = 1) =>
  `<select name="${name}">${labels.map((label, index) => `<option value=${first + index}>${label}`).join("")}</select>`;

async function filled(t, controls, values, formOptions) {
  const { session } = await open(t, form(controls));
  return asQuery(await valuesOf(session, session.form(undefined, formOptions).fill(values)));
}

test("fills in, submits and follows the redirects in one go", async (t) => {
  const { session, requests } = await open(t, {
    "/": form("<input name=a><input name=b value=kept>"),
    "/to": redirect("/done"),
  });
  await session.form().fill({ a: 1.5 }).submit();
  assert.equal(requests[1].body, "a=1.5&b=kept");
  assert.equal(session.path, "/done");
  session.assertRedirect("/done");
});

test("submits with a named button and without following", async (t) => {
  const { session, last } = await open(t, {
    "/": form("<button name=do value=a>A</button><button name=do value=b>B</button>"),
    "/to": redirect("/done"),
  });
  await session.form().submit({ button: "B", followRedirects: false });
  assert.deepEqual([last().body, session.status, session.path], ["do=b", 302, "/to"]);
  session.assertRedirect("/done");
});

test("finds a form by each of its names, and narrows by method or finder", async (t) => {
  const page = `<form action=/a method=post><input name=n value=1></form>
    <div class=side><form action=/a method=post name=edit test-selector=t><input type=hidden name=_method value=put><input name=n value=2></form></div>
    <form action="/b?_method=DELETE" method=post class=x aria-label=Leave><input name=n value=3><p>Close your account</p></form>`;
  const { session, site } = await open(t, page);
  const found = (...args) =>
    session
      .form(...args)
      .values()
      .at(-1)[1];
  assert.deepEqual(
    ["edit", "t", "PUT", "PUT /a", ".side form"].map((name) => found(name)),
    Array(5).fill("2"),
  );
  assert.deepEqual(
    ["/b", `${site.url}/b`, "Leave", "form.x", "your account", "DELETE"].map((name) => found(name)),
    Array(6).fill("3"),
  );
  assert.deepEqual(
    [found("/a", { method: "post" }), found(undefined, { finder: ".side" }), found("/a", { position: "last" })],
    ["1", "2", "2"],
  );
  await fails(() => found("/a"), "ambiguous");
  await fails(() => session.form("/a", { method: "PATCH" }), "missing", /No form "\/a" with the method PATCH/);
  await fails(() => session.form("http://localhost/b"), "missing");
});

test("the first form that has the fields is taken, by the best kind of match", async (t) => {
  const { session } = await open(
    t,
    "<form><input name=a placeholder='Email for news'></form><form><input name=b placeholder=Email></form>",
  );
  assert.deepEqual(await valuesOf(session, session.form().fill({ Email: "x" })), [["b", "x"]]);
});

test("a page without forms, a form that was left and a field that the form lacks are errors", async (t) => {
  const { session } = await open(t, form("<input name=a>") + "<input name=outside>");
  const stale = session.form();
  await fails(() => stale.fill({ outside: 1 }), "missing", /No field "outside" in the form POST \/to/);
  await session.visit("/other");
  await fails(() => stale.submit(), "usage", /has been left/);
  await fails(() => session.form(), "missing", /No form on the page/);
});

test("nested objects, entities, lists and booleans", async (t) => {
  const controls = `<input name=u[a][city]><input name=u[tags][]><input name=u[tags][] value=old><input name=u[items][0][qty]>
    <input type=checkbox name=u[ok]><input type=checkbox name=u[k][] value=1 checked><input type=checkbox name=u[k][] value=2>`;
  const values = { a: { city: "Oslo" }, tags: ["x"], items: [{ qty: 2 }], ok: true, k: [2] };
  const expected = "u[a][city]=Oslo&u[tags][]=x&u[tags][]=old&u[items][0][qty]=2&u[ok]=on&u[k][]=2";
  assert.equal(await filled(t, controls, { u: values }), expected);
  assert.equal(await filled(t, controls, values, { entity: "u" }), expected);
  assert.doesNotMatch(await filled(t, controls, { u: { k: [] } }), /\[k\]/);
});

test("check and uncheck take the entity too", async (t) => {
  const { session } = await open(t, form("<input type=checkbox name=u[a]><input type=checkbox name=u[b] checked>"));
  assert.deepEqual(await valuesOf(session, session.form(undefined, { entity: "u" }).check("a").uncheck("b")), [
    ["u[a]", "on"],
  ]);
});

test("a date spreads over the parts that the form has, however they are named", async (t) => {
  const date = new Date(2011, 8, 23, 0, 5);
  const months = ["Jul", "Aug", "Sep"];
  assert.equal(
    await filled(
      t,
      `<input name="u[on(1i)]">${options("u[on(2i)]", months, 7)}<input name="u[on(4i)]" value=7><input name="u[on(5i)]">`,
      { u: { on: date } },
    ),
    "u[on(1i)]=2011&u[on(2i)]=9&u[on(4i)]=0&u[on(5i)]=05",
  );
  assert.equal(
    await filled(t, `${options("on_month", months, 6)}<input name=on_day>`, { on: { year: 2011, month: 9, day: 23 } }),
    "on_month=8&on_day=23",
  );
  assert.equal(
    await filled(t, "<fieldset><legend>Born</legend><input name=b-day><input name=b-year></fieldset>", {
      Born: "Sept. 23rd, 2011",
    }),
    "b-day=23&b-year=2011",
  );
  assert.equal(
    await filled(t, "<label for=u_b>Born</label><input id=u_b_year name=b[year]><input id=u_b_day name=b[day]>", {
      Born: "2011-09-23",
    }),
    "b[year]=2011&b[day]=23",
  );
  assert.equal(
    await filled(t, "<label>Born <input name=b_month></label><input name=b_day>", { Born: "2011-09-23" }),
    "b_month=9&b_day=23",
  );
  assert.equal(
    await filled(t, "<label>Start <input name=start_day></label>", { Start: "2011-09-23" }),
    "start_day=2011-09-23",
  );
  await fails(
    () => filled(t, "<input name=b[day]><input name=b[month]>", { b: "03/04/2011" }),
    "bad-value",
    /ambiguous/,
  );
  await fails(
    () => filled(t, options("b[year]", ["2010"], 2010), { b: date }),
    "missing",
    /No option for the year 2011/,
  );
});

test("a date fills each native input", async (t) => {
  const types = ["date", "month", "week", "time", "datetime-local", "text"];
  const controls = types.map((type) => `<input type=${type} name=${type}>`).join("");
  const values = Object.fromEntries(types.map((type) => [type, new Date(2021, 0, 3, 14, 30)]));
  assert.equal(
    await filled(t, controls, values),
    "date=2021-01-03&month=2021-01&week=2020-W53&time=14:30&datetime-local=2021-01-03T14:30&text=2021-01-03 14:30",
  );
});

test("what no person could enter is refused", async (t) => {
  const { session } = await open(
    t,
    form(`<input type=number name=n><input type=range name=r max=10><input type=date name=d><input name=t>
    <select name=s><option>a<option disabled>b<option hidden>c</select><input type=file name=f><input type=checkbox name=c><div inert><input name=i></div>`),
  );
  for (const values of [
    { n: "1,5" },
    { r: 11 },
    { d: "2023-02-30" },
    { t: ["a", "b"] },
    { t: null },
    { t: NaN },
    { t: new Date(NaN) },
    { t: new Map() },
    { s: ["a", "a"] },
    { f: ["blob", "dot.png"] },
    { c: "maybe" },
    { t: { filename: "a", content: "" } },
  ]) {
    await fails(() => session.fill(values), "bad-value");
  }
  await fails(() => session.select("b", "s"), "disabled");
  await fails(() => session.select("c", "s"), "hidden");
  await fails(() => session.fill("i", "x"), "disabled", /inert/);
});

test("uploads from a path or from memory", async (t) => {
  const { session, last } = await open(t, form("<input type=file name=f multiple>", "enctype=multipart/form-data"));
  await session
    .form()
    .fill({
      f: [
        "blob",
        { filename: 'a"b.xml', content: "é" },
        { filename: "c", contentType: "x/y", content: Buffer.from([0]) },
      ],
    })
    .submit();
  assert.deepEqual(last().body.match(/filename=.*\r\nContent-Type: .*/g), [
    'filename="blob"\r\nContent-Type: application/octet-stream',
    'filename="a%22b.xml"\r\nContent-Type: text/xml',
    'filename="c"\r\nContent-Type: x/y',
  ]);
  assert.match(last().body, /\r\n\r\n\xc3\xa9\r\n/);
});

test("what is typed is kept beside the markup, and :checked knows of it", async (t) => {
  const { session } = await open(
    t,
    form("<input name=a value=old><input type=checkbox name=c><template><input></template><p>é</p>"),
  );
  session.fill({ a: "new", c: true });
  await session.settle();
  assert.deepEqual(
    [session.$("input").length, session.$("[name=a]").attr("value"), session.value("a"), session.$("p").html()],
    [2, "old", "new", "é"],
  );
  session.assertSelector("input:checked", 1);
});

test("validate refuses what a browser would, unless the form or button opts out", async (t) => {
  const page = form(
    "<label>Age <input type=number name=a min=18 value=3></label><input name=b required><button formnovalidate>Draft</button>",
  );
  const { session, requests } = await open(t, page, { validate: true });
  await fails(() => session.press("Go"), "invalid", /"Age" is below its minimum, 18\.\n +"b" is required/);
  await session.press("Draft");
  assert.equal(requests.length, 2);
});

test("the meta token is added only where none was given", withoutScripts("a page's own script adds it"), async (t) => {
  const meta = "<meta name=csrf-token content=META>";
  const sentBy = async (controls, prepare, settings) => {
    const { session, last } = await open(t, meta + form(controls), settings);
    await prepare?.(session);
    await session.settle();
    if (session.path === "/") await session.press("Go");
    return last().body;
  };
  assert.equal(await sentBy(""), "_csrf_token=META");
  assert.equal(await sentBy("", undefined, { csrf: false }), "");
  assert.equal(await sentBy("<input type=hidden name=csrfmiddlewaretoken value=own>"), "csrfmiddlewaretoken=own");
  assert.equal(
    await sentBy("<input type=hidden name=_token value=own>", (session) => session.setHiddenField("_token", "")),
    "_token=",
  );
  assert.equal(await sentBy("", (session) => session.setHeader("X-CSRF-Token", "mine")), "");
  assert.equal(await sentBy("", (session) => session.send("DELETE", "/to")), "_csrf_token=META");
  assert.equal(await sentBy("", (session) => session.send("PUT", "/to", { _csrf_token: "mine" })), "_csrf_token=mine");
});

test("dialogs and popovers that markup alone opens", async (t) => {
  const { session, requests } = await open(
    t,
    `<button commandfor=d command=show-modal>Ask</button><button popovertarget=p>Help</button>
    <p id=p popover>Tip</p><dialog id=d>Sure?<form method=dialog><button>No</button></form></dialog>`,
  );
  await session.press("Ask");
  session.assertText("Sure?");
  await fails(() => session.press("Help"), "disabled", /behind a dialog/);
  await session.press("No");
  await session.press("Help");
  assert.deepEqual([session.text(), requests.length], ["AskHelp Tip", 1]);
});
