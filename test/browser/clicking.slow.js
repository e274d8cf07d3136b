import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fails } from "../support/failures.js";
import { form } from "../support/servers.js";
import { openInChromium, posts } from "./support.js";

const QUICK = { wait: 200 };
const COVER = '<div id=cover hidden style="position:fixed;inset:0">Cover</div>';
const once = (script) => `if (!window.done) { window.done = true; ${script} }`;

test("a row of a virtual list is found again after scrolling", async (t) => {
  const page = `<ul id=list style="height:120px;overflow:auto;position:relative"><div style="height:3000px"></div></ul><script>
    list.insertAdjacentHTML("beforeend", '<li style="position:absolute;height:30px"><b></b> <button>Delete</button></li>'.repeat(15));
    list.onclick = ({ target }) => fetch("/delete", { method: "POST", body: target.previousElementSibling.textContent });
    list.onscroll = () => list.querySelectorAll("li").forEach((row, at) => {
      const index = Math.floor(list.scrollTop / 30) + at;
      [row.style.top, row.firstChild.textContent] = [index * 30 + "px", "Item " + index];
    });
    list.onscroll()</script>`;
  const { session, requests } = await openInChromium(t, page);
  await session.row("Item 11").press("Delete");
  assert.deepEqual(posts(requests), ["/delete Item 11"]);
});

const UNDER_THE_POINTER = {
  "is drawn anew on the press": `onmousedown="${once("this.replaceWith(this.cloneNode(true))")}"`,
  "moves on the press": `onmousedown="${once("this.style.marginTop = '90px'")}"`,
  "moves when it is hovered over": `onmouseenter="${once("setTimeout(() => (this.style.marginTop = '90px'), 30)")}"`,
};
for (const [what, attribute] of Object.entries(UNDER_THE_POINTER)) {
  test(`a button that ${what} gets one click`, async (t) => {
    const page = `<form method=post action=/to><button ${attribute}>Send</button></form>
      <p><button ${attribute} onclick="out.append('!')">Add</button><p id=out><script>onclick = () => delete window.done</script>`;
    const { session, requests } = await openInChromium(t, page);
    await session.press("Add");
    assert.equal(session.text("#out"), "!");
    await session.press("Send");
    assert.deepEqual(posts(requests), ["/to"]);
  });
}

test("a button that moves or is covered just as the press arrives gets one click, or the step fails", async (t) => {
  // What is under the pointer is always new, so the browser sends a "mouseover" ahead of the press.
  const page = (change) => `<p><button id=add onclick="out.append('!')"><b>Add</b></button><p id=out></p>
    ${COVER}<script>
    add.onmouseover = ({ buttons }) => {
      if (buttons) { ${once(change)} }
      else if (!window.done) add.innerHTML = "<b>Add</b>";
    }</script>`;
  const routes = { "/moves": page("add.style.marginTop = '90px'"), "/covers": page("cover.hidden = false") };
  const { session } = await openInChromium(t, routes, QUICK);
  await session.visit("/moves");
  await session.press("Add");
  assert.equal(await session.browserPage.evaluate("window.done"), true);
  assert.equal(session.text("#out"), "!");
  await session.visit("/covers");
  await fails(() => session.press("Add"), "disabled", /covered by "Cover"/);
  assert.equal(session.text("#out"), "");
});

/** Leaves time between the press and the release, as a busy machine may. */
function holdEachPress({ browserPage: { mouse } }, delay = 80) {
  const up = mouse.up.bind(mouse);
  const click = mouse.click.bind(mouse);
  mouse.up = (options) => setTimeout(delay).then(() => up(options));
  mouse.click = (x, y, options) => click(x, y, { ...options, delay });
}

test("a button that a timer takes away between the press and the release fails", async (t) => {
  const page = (change) => `<button id=add onclick="out.append('!')">Add</button><p id=out></p>${COVER}<script>
    document.onmousedown = () => {};
    const timer = setInterval(() => add.matches(":active") && (${change}, clearInterval(timer)), 5)</script>`;
  const routes = { "/covers": page("cover.hidden = false"), "/hides": page("add.hidden = true") };
  const { session } = await openInChromium(t, routes, QUICK);
  holdEachPress(session);
  await session.visit("/covers");
  await fails(() => session.press("Add"), "disabled", /covered by "Cover"/);
  await session.visit("/hides");
  await fails(() => session.press("Add"), "hidden", /"Add"/);
  assert.equal(session.text("#out"), "");
});

test("a button that is covered in a frame that was asked for before the press fails", async (t) => {
  // The press is slow, so that the frame is due as soon as it has been handled.
  const page = `<button id=add onclick="out.append('!')">Add</button><p id=out></p>${COVER}<script>
    document.onmousedown = () => { for (const end = Date.now() + 150; Date.now() < end; ); };
    const draw = () => (add.matches(":active") ? (cover.hidden = false) : requestAnimationFrame(draw));
    draw()</script>`;
  const { session } = await openInChromium(t, { "/": page }, QUICK);
  holdEachPress(session, 300);
  await session.visit("/");
  await fails(() => session.press("Add"), "disabled", /covered by "Cover"/);
  assert.equal(session.text("#out"), "");
});

test("a button whose own menu covers it before the release is pressed once", async (t) => {
  const opens = {
    "/press": 'onmousedown="cover.hidden = false"',
    "/prevented": 'onpointerdown="cover.hidden = false; return false"',
    "/focus": 'onfocus="cover.hidden = false"',
    "/later": `aria-expanded=false onmousedown="setTimeout(() => { cover.hidden = false; this.ariaExpanded = true }, 20)"`,
  };
  const counter = "<script>presses = 0; onpointerdown = () => void presses++</script>";
  const pages = Object.entries(opens).map(([path, how]) => [path, `<button ${how}>Open</button>${COVER}${counter}`]);
  const { session } = await openInChromium(t, Object.fromEntries(pages), QUICK);
  holdEachPress(session);
  for (const path of Object.keys(opens)) {
    await session.visit(path);
    await session.press("Open");
    assert.deepEqual(await session.browserPage.evaluate("[presses, cover.hidden]"), [1, false], path);
  }
});

test("what a style does when the pointer comes sends no click astray", async (t) => {
  const page = (style) => `<style>#cover { display: none; position: absolute; inset: 0 } ${style}</style>
    <div id=box style="position:relative;height:200px"><button id=add onclick="out.append('Add')">Add</button>
    <button id=cover onclick="out.append('Cover')" onmousedown="out.append('Cover')">Cover</button></div><p id=out>`;
  const routes = {
    "/moves": page("#box:hover #add { margin-top: 90px }"),
    "/covers": page("#box:hover #cover { display: block }"),
  };
  const { session } = await openInChromium(t, routes, QUICK);
  await session.visit("/moves");
  await session.press("Add");
  assert.equal(session.text("#out"), "Add");
  await session.visit("/covers");
  await fails(() => session.press("Add"), "disabled", /covered by "Cover"/);
  assert.equal(session.text("#out"), "");
});

test("a click waits for what a script does when the pointer comes or goes, however the script listens", async (t) => {
  const arm = "setTimeout(() => (window.armed = 'Armed'), 60)";
  const page = (first, second, script = "") => `<p ${first}><button>First</button></p>
    <p><button id=second ${second} onclick="out.append(window.armed)">Second</button></p><p id=out><script>${script}</script>`;
  const whenAtSecond = `({ target }) => target === second && ${arm}`;
  const pages = {
    "/enter": page("", `onpointerenter="${arm}"`),
    "/leave": page(`onmouseleave="${arm}"`, ""),
    "/over": page("", "", `document.addEventListener("mouseover", ${whenAtSecond})`),
    "/move": page("", "", `onmousemove = ${whenAtSecond}`),
  };
  const { session } = await openInChromium(t, pages);
  for (const path of Object.keys(pages)) {
    await session.visit(path);
    await session.press("First");
    await session.browserPage.evaluate("window.armed = 'Early'");
    await session.press("Second");
    assert.equal(session.text("#out"), "Armed", path);
  }
});

test("each kind of click is the same to the page, whether or not a script hears the pointer move", async (t) => {
  const page = (script) => `<button>Go</button><p id=out><script>${script}
    for (const type of ["mousedown", "mouseup", "click", "dblclick", "contextmenu"])
      addEventListener(type, ({ detail }) => out.append(type + (type === "contextmenu" ? "" : detail) + " "))</script>`;
  const { session } = await openInChromium(t, { "/unheard": page(""), "/heard": page("onmousemove = () => {};") });
  const expected = {
    click: "mousedown1 mouseup1 click1",
    doubleClick: "mousedown1 mouseup1 click1 mousedown2 mouseup2 click2 dblclick2",
    rightClick: "mousedown1 contextmenu mouseup1",
  };
  for (const path of ["/unheard", "/heard"]) {
    for (const [method, events] of Object.entries(expected)) {
      await session.visit(path);
      await session[method]("Go");
      assert.equal(session.text("#out"), events, `${method} at ${path}`);
    }
  }
});

test("a row that becomes another's on the press gets no click", async (t) => {
  const swap = once("[a.textContent, b.textContent] = [b.textContent, a.textContent]");
  const row = (id, name) =>
    `<li><b id=${id}>${name}</b> <button onmousedown="${swap}" onclick="out.append(${id}.textContent)">Drop</button>`;
  const { session } = await openInChromium(t, `<ul>${row("a", "Ann")}${row("b", "Ben")}</ul><p id=out>`);
  await session.row("Ann").press("Drop");
  assert.equal(session.text("#out"), "Ann");
});

test("what acts on the press is pressed once, and a row with a clock can be clicked", async (t) => {
  const page = `<p id=out></p><button onmousedown="out.append('Tab')">Move</button>
    <button onpointerdown="veil.hidden = false">Open</button><div id=veil hidden style="position:fixed;inset:0" onclick="this.remove()">Menu</div>
    <ul><li>Dune <i id=clock></i> <button onclick="out.append('!')">Bid</button></ul>`;
  const { session } = await openInChromium(t, page);
  await session.press("Move");
  await session.press("Open");
  await session.click("Menu");
  await session.browserPage.evaluate(
    "void setInterval(() => (clock.textContent = performance.now().toFixed(1).padStart(9, 0)), 1)",
  );
  await session.row("Dune").press("Bid");
  assert.equal(session.text("#out"), "Tab!");
});

test("a submit that the browser drops fails", async (t) => {
  const page = `<form id=a method=post><button onclick="this.disabled = true">Go</button></form>
    <form id=b method=post><input aria-label=Find></form><div style="position:fixed;inset:25px 0 0;background:white">Time is up</div>`;
  const { session, requests } = await openInChromium(t, page, QUICK);
  await fails(() => session.form("a").submit(), "bad-value", /was not submitted/);
  await fails(() => session.form("b").submit(), "disabled", /covered by "Time is up"/);
  assert.deepEqual(posts(requests), []);
});

const CLOSED = {
  "a drawer on the left": "position:fixed;left:0;top:0;transform:translateX(-100%)",
  "a drawer on the right": "position:absolute;right:0;top:0;transform:translateX(100%)",
  "a sheet below the window": "position:fixed;top:100%",
  "a section of no height": "max-height:0;overflow:hidden",
  "a transparent modal": "position:fixed;inset:0;opacity:0;pointer-events:none",
};
for (const [name, style] of Object.entries(CLOSED)) {
  test(`nothing in ${name} is worked, or competes for a name`, async (t) => {
    const page = `<body style="overflow-x:hidden"><div style="${style}"><form method=post action=/closed>
        <label>Name <input name=n></label><label>Note <input></label><button>Go</button><button>Quit</button><a href=/no>Cart</a></form></div>
      <a href=#cart>Cart with two books</a>${form("<label>Name <input name=n></label>")}`;
    const { session, requests } = await openInChromium(t, page, QUICK);
    await fails(() => session.press("Quit"), "hidden", /closed/);
    await fails(() => session.fill("Note", "x"), "hidden", /closed/);
    await session.follow("Cart");
    assert.equal(session.url.hash, "#cart");
    await session.form().fill({ Name: "Kim" }).submit();
    assert.deepEqual(posts(requests), ["/to n=Kim"]);
  });
}

test("a modal dialog and its menu beat the page behind, which is not worked", async (t) => {
  const button = (name) => `<button onclick="out.append(this.parentNode.id)">${name}</button>`;
  const page = `<body style="pointer-events:none"><p id=page>${button("Delete")}${button("Red")}${button("Quit")}<input aria-label=Note></p>
    <div id=dialog role=dialog aria-modal=true style="position:fixed;inset:99px;pointer-events:auto">${button("Delete it")}<p id=out></p></div>
    <div id=menu style="position:absolute;top:200px;left:200px;pointer-events:auto">${button("Red")}</div>`;
  const { session } = await openInChromium(t, page, QUICK);
  await session.press("Delete");
  await session.press("Red");
  await fails(() => session.press("Quit"), "disabled", /behind a dialog/);
  await fails(() => session.fill("Note", "x"), "disabled", /behind a dialog/);
  assert.equal(session.text("#out"), "dialogmenu");
});

test("what the focus, the pointer or scrolling brings in can be used", async (t) => {
  const page = `<style>nav{position:absolute;left:-999px} nav:focus-within{left:0} li span{opacity:0;pointer-events:none} li:hover span{opacity:1;pointer-events:auto}</style>
    <nav><a href=#main>Skip</a></nav><ul><li>Dune <span><button onclick="out.append('Row')">Edit</button></span></ul><p id=out style="height:3000px"></p>
    <button id=late>Add</button><iframe title=Pay loading=lazy src=/pay style="margin-top:6000px"></iframe>
    <script>new IntersectionObserver(([seen]) => seen.isIntersecting && setTimeout(() => (late.onclick = () => out.append("Late")), 150)).observe(late)</script>`;
  const pay = "<p>Declined</p><button onclick='frameElement.hidden = true'>Close</button>";
  const { session } = await openInChromium(t, { "/": page, "/pay": pay }, QUICK);
  await session.follow("Skip");
  await session.press("Edit");
  await session.press("Add");
  assert.deepEqual([session.url.hash, session.text("#out")], ["#main", "RowLate"]);
  await session.switchToFrame("Pay");
  await session.press("Close");
  session.not.assertText("Declined");
  await fails(() => session.assertText("Declined"), "hidden");
  await fails(() => session.press("Close"), "hidden");
});
