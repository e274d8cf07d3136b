import assert from "node:assert/strict";
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { form } from "../support/servers.js";
import { file, openInChromium, posts, slow } from "./support.js";

const QUICK = { wait: 200 };
const field = (attributes) => `<label>Code <input id=c name=c ${attributes}></label>`;
const REDRAW = "this.replaceWith(Object.assign(this.cloneNode(), { value: this.value }))";
const LONG = "A text that is far too long to be typed key by key.";

/** The page, what is filled in, and what the form then sends. */
const SENT = {
  Inputmask: [
    `${field("")}<script src=/mask.js></script><script>Inputmask("999-9999").mask(c)</script>`,
    "5550123",
    "555-0123",
  ],
  "a mask that reads keydown": [
    field(
      `onkeydown="event.preventDefault(); this.value = ((this.digits = (this.digits ?? '') + event.key) / 100).toFixed(2)"`,
    ),
    "1250",
    "12.50",
  ],
  "a mask that moves the caret late": [
    field(
      `oninput="this.value = this.value.replace(/^(..)(?!-)/, '$1-'); this.setSelectionRange(0, 0); setTimeout(() => this.setSelectionRange(9, 9), 10)"`,
    ),
    "1234",
    "12-34",
  ],
  "a filter": [field(`onkeypress="return event.key < 'A'"`), "1a2b", "12"],
  "a caret that the focus moves": [
    field(`value=1 onfocus="setTimeout(() => this.setSelectionRange(9, 9), 30)"`),
    "250",
    "250",
  ],
  "a field that is drawn anew for each key": [field(`oninput="${REDRAW}; document.forms[0].c.focus()"`), "abc", "abc"],
  "a field that is drawn anew once": [
    field(`oninput="if (!window.done) { window.done = true; ${REDRAW} }"`),
    "abc",
    "abc",
  ],
  "a thief of the focus": [
    `${field(`oninput="window.done ??= setTimeout(() => other.focus(), 5)"`)}<input id=other oninput="this.name = 'stray'">`,
    "abcdef",
    "abcdef",
  ],
  "a long text": [field(""), LONG, LONG],
};
for (const [name, [html, text, sent]] of Object.entries(SENT)) {
  test(`filling in gets through ${name}`, async (t) => {
    const routes = { "/": form(html), "/mask.js": file("inputmask/dist/inputmask.min.js") };
    const { session, last } = await openInChromium(t, routes);
    await session.form().fill({ Code: text }).submit();
    assert.deepEqual([...new URLSearchParams(last().body)], [["c", sent]]);
  });
}

test("boxes for a code take one key each, and a key too many presses no button", async (t) => {
  const box = (n) => `<input aria-label="Digit ${n}" name=d maxlength=1 oninput="this.nextElementSibling.focus()">`;
  const { session, requests } = await openInChromium(t, form([1, 2, 3].map(box).join("")));
  session.fill("Digit 1", "481 ");
  await session.press("Go");
  assert.deepEqual(posts(requests), ["/to d=4&d=8&d=1"]);
});

test("a field that does not take or keep its value fails the step", async (t) => {
  const page = `<label>Sum <input value=5 onkeypress="return event.key < 'A'"></label>
    <label>Name <input value=Bob oninput="clearTimeout(this.t); this.t = setTimeout(() => (this.value = 'Bob'), 200)"></label>
    <label>Town <input onchange="this.replaceWith(Object.assign(this.cloneNode(), { value: '' }))"></label>
    <label>Size <select onchange="this.value = 'S'"><option>S<option>L</select></label>
    <label><input type=checkbox onclick="return false"> Gift</label>
    <label><input type=checkbox onchange="fetch('/no').then(() => (this.checked = false))"> Post</label>`;
  const { session } = await openInChromium(t, { "/": page, "/no": slow(100, "") }, QUICK);
  await fails(() => session.fill("Sum", "abc"), "bad-value", /"Sum" took none of "abc"/);
  await fails(() => session.fill("Name", "Bobby"), "mismatch", /put another value back/);
  await fails(() => session.fill("Town", "Hull"), "mismatch", /emptied it/);
  await fails(() => session.select("L", "Size"), "mismatch", /changed it to "S"/);
  for (const box of ["Gift", "Post"]) await fails(() => session.check(box), "mismatch", /left it unchecked/);
});

test("a field that the page uses up, or whose row goes, has had its value", async (t) => {
  const page = `<label>Scan <input onchange="out.append(this.value); this.value = ''"></label><p id=out></p>
    <label>Tag <select onchange="out.append(this.value); this.value = ''"><option><option>red</select></label>
    <ul><li><span id=item>Milk</span> <input type=checkbox aria-label=Done onchange="item.textContent = 'Eggs'; this.checked = false"></ul>`;
  const { session } = await openInChromium(t, page, QUICK);
  session.fill({ Scan: "42", Tag: "red", Done: true });
  session.assertText("42red Tag Eggs");
});

test("change fires once for a changed value, and never for the same", async (t) => {
  const told = (more = "") => `onchange="${more} out.append(' ' + this.value)"`;
  const page = `<input aria-label=Tidied ${told("this.value = this.value.toUpperCase();")}><input aria-label=Same value=25 ${told()}>
    <input aria-label=Due type=date value=2030-04-05 ${told()}><div id=host></div><input aria-label=Last><p id=out></p>
    <script>host.attachShadow({ mode: "open" }).innerHTML = \`<input aria-label=Inner ${told()}>\`</script>`;
  const { session } = await openInChromium(t, page);
  session.fill({ Tidied: "ab", Same: "25", Due: "2030-04-05", Inner: "in", Last: "x" });
  session.fill("Inner", "out");
  await session.type("!", "Inner");
  await session.pressKey("Tab");
  assert.equal(session.text("#out"), "AB in out out!");
});

test("a field is left for the next action and for a check of its error, but not for its suggestions", async (t) => {
  const page = `<form method=post action=/to>
    <div><label>Town <input name=t oninput="hints.hidden = false" onblur="hints.hidden = true"></label></div>
    <ul id=hints hidden><li onmousedown="document.forms[0].t.value = 'Hull'">Hull</ul>
    <div><label>Email <input name=e onblur="problem.hidden = this.value.includes('@'); go.disabled = !problem.hidden"></label>
    <p id=problem class=error hidden>Bad address</div><button id=go disabled>Go</button></form>`;
  const { session, requests } = await openInChromium(t, page, QUICK);
  session.fill("Town", "Hu");
  session.not.assertText("Paris");
  await session.click("Hull");
  session.fill("Email", "x");
  await fails(() => session.not.assertFieldError("Email"), "mismatch", /Bad address/);
  await session.pressKey("Shift+y");
  session.assertValue("Email", "xY");
  session.fill("Email", "a@b");
  await session.press("Go");
  assert.deepEqual(posts(requests), ["/to t=Hull&e=a%40b"]);
});

test("what typing shows or hides by CSS alone is seen, however the rule is written", async (t) => {
  const body = "<input name=q placeholder=Search><p>Hint</p>";
  const pages = [
    "<style>input:not(:placeholder-shown)+p{display:none}</style>",
    "<style>@media screen{body:has(:focus){--shown:none}}p{display:var(--shown,block)}</style>",
    "<style>input{&:focus+p{visibility:hidden}}</style>",
    `<style>p{}</style><script>oninput = () => (document.styleSheets[0].cssRules[0].style.display = "none")</script>`,
    `<style></style><script>oninput = () => document.styleSheets[0].insertRule("p{display:none}")</script>`,
  ];
  const { session } = await openInChromium(t, Object.fromEntries(pages.map((head, at) => [`/${at}`, head + body])));
  for (const at of pages.keys()) {
    await session.visit(`/${at}`);
    assert.equal(session.text(), "Hint");
    session.fill("q", "x");
    await session.settle();
    assert.equal(session.text(), "", pages[at]);
  }
});

test("a field gets each key if any script listens for keys, wherever it does", async (t) => {
  const count = "(event) => (document.title += event.key)";
  const listeners = [
    `addEventListener("keyup", ${count})`,
    `document.onkeydown = ${count}`,
    `document.body.addEventListener("keypress", ${count})`,
  ];
  const pages = Object.fromEntries(listeners.map((code, at) => [`/${at}`, `<input name=q><script>${code}</script>`]));
  const { session } = await openInChromium(t, pages);
  for (const path of Object.keys(pages)) {
    await session.visit(path);
    session.fill("q", "abc");
    await session.settle();
    assert.equal(session.title, "abc", path);
  }
});
