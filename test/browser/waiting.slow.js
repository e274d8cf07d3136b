import assert from "node:assert/strict";
import http from "node:http";
import { test } from "node:test";
import { WebSocketServer } from "ws";
import { fails } from "../support/failures.js";
import { form, listen, sessionFor } from "../support/servers.js";
import { inChromium, openInChromium, slow } from "./support.js";

const load = (path) => `fetch('${path}').then((r) => r.text()).then((text) => out.append(text))`;
const button = (script) => `<button onclick="${script}">Go</button><p id=out></p>`;

const LATE_FAILURES = {
  "a slow answer": button(load("/slow")),
  "an answer that outlasts the wait": button(load("/slower")),
  "a chain of answers": button(`fetch('/slow?1').then(() => fetch('/slow?2')).then(() => ${load("/slow")})`),
  "a timer, then an answer": button(`setTimeout(() => ${load("/slow")}, 400)`),
  "a long timer": button("setTimeout(() => out.append('Failure'), 1200)"),
  "a chain of short timers": button(
    "(async () => { for (const n of [1, 2, 3, 4]) await new Promise((go) => setTimeout(go, 150)); out.append('Failure'); })()",
  ),
  "an interval's first tick": button(
    "const id = setInterval(() => { clearInterval(id); out.append('Failure'); }, 600)",
  ),
  "an animation's end": button("out.animate([{ opacity: 0 }], 600).onfinish = () => out.append('Failure')"),
  "a script that is loaded late": button("import('/late.js')"),
  "a timer that leaves the page": button("setTimeout(() => location = '/slow', 300)"),
  "an answer amid polling": `${button(load("/slow"))}<script>setInterval(() => fetch('/poll'), 50)</script>`,
};
for (const [cause, page] of Object.entries(LATE_FAILURES)) {
  test(`absence is not judged before ${cause}`, async (t) => {
    const script = (request, response) =>
      setTimeout(
        () => response.writeHead(200, { "content-type": "text/javascript" }).end("out.append('Failure')"),
        500,
      );
    const routes = { "/": page, "/slow": slow(400, "Failure"), "/slower": slow(3500, "Failure"), "/late.js": script };
    const { session } = await openInChromium(t, routes);
    await session.press("Go");
    await fails(() => session.not.assertText("Failure"), "mismatch");
  });
}

const NEVER_QUIET = {
  "overlapping polls": "setInterval(() => fetch('/slow?t=' + Date.now()), 50)",
  "a poll that sets its own timer": "(function poll() { fetch('/poll').then(() => setTimeout(poll, 100)); })()",
  "a long poll": "fetch('/never')",
  "an event stream": "new EventSource('/events').onmessage = ({ data }) => (clock.textContent = data)",
  "a clock": "(function tick() { clock.textContent = Date.now(); requestAnimationFrame(tick); })()",
  "an endless animation": "clock.animate([{ opacity: 0 }], { duration: 300, iterations: Infinity })",
  "an image that never comes": "document.write('<img src=/never>')",
};
for (const [cause, script] of Object.entries(NEVER_QUIET)) {
  test(`steps go on despite ${cause}`, async (t) => {
    const events = (request, response) => {
      const timer = setInterval(() => response.write(`data: ${Date.now()}\n\n`), 30);
      response.writeHead(200, { "content-type": "text/event-stream" }).on("close", () => clearInterval(timer));
    };
    const page = `${button("out.append('Done')")}<p id=clock></p><script>${script}</script>`;
    const { session } = await openInChromium(t, {
      "/": page,
      "/slow": slow(200, ""),
      "/never": () => {},
      "/events": events,
    });
    session.not.assertText("Done");
    await session.press("Go");
    assert.equal(session.text("#out"), "Done");
  });
}

test("a notice is seen before its timer takes it away, and a late one is waited for", async (t) => {
  const script = "out.append('Saved'); setTimeout(() => out.replaceChildren('Later'), 3500)";
  const { session } = await openInChromium(t, button(script), { wait: 5000 });
  await session.press("Go");
  assert.equal(session.text("#out"), "Saved");
  session.assertText("Later");
});

test("absence fails, naming the request, where an action's answer never comes", async (t) => {
  const { session } = await openInChromium(
    t,
    { "/": button(load("/never")), "/never": () => {} },
    { wait: 300 },
    { timeout: 4000 },
  );
  await session.press("Go");
  await fails(() => session.not.assertText("Failure"), "timeout", /Waiting for: +GET http.*\/never/);
});

test("a button is waited for until it is there, enabled and uncovered", async (t) => {
  const page = `<form method=post action=/to></form><div id=veil style="position:fixed;inset:0">Wait</div><script>
    setTimeout(() => (document.forms[0].innerHTML = "<button id=go disabled>Go</button>"), 1100);
    setTimeout(() => (go.disabled = false), 1400); setTimeout(() => veil.remove(), 1700)</script>`;
  const { session } = await openInChromium(t, page, { wait: 5000 });
  await session.press("Go");
  assert.equal(session.path, "/to");
});

test("an answer over a WebSocket is waited for, from a port and from an app", async (t) => {
  const page = `${button("socket.send('Hi')")}<script>const socket = new WebSocket("ws://" + location.host);
    socket.onmessage = ({ data }) => out.append(data)</script>`;
  const app = http.createServer((request, response) =>
    response.writeHead(200, { "content-type": "text/html" }).end(page),
  );
  new WebSocketServer({ server: app }).on("connection", (socket, { headers }) =>
    socket.on("message", (text) => setTimeout(() => socket.send(`${text} ${headers["x-key"]}`), 300)),
  );
  for (const where of [{ app }, { baseUrl: (await listen(t, app)).url }]) {
    const session = sessionFor(t, { ...inChromium(), ...where, headers: { "X-Key": "you" } });
    await session.visit("/");
    await session.press("Go");
    assert.equal(session.text("#out"), "Hi you");
  }
});

test("a script that never ends fails at the timeout, and the session goes on", async (t) => {
  const routes = { "/": button("for (;;);"), "/stuck": "<script>for (;;);</script>", "/fine": form("") };
  const { session } = await openInChromium(t, routes, {}, { timeout: 3000 });
  await fails(() => session.press("Go"), "timeout", /within 3000 ms/);
  await fails(() => session.visit("/stuck"), "timeout");
  await session.visit("/fine");
  session.assertButton("Go");
});

test("absence waits for work that cannot be watched, only where a page has begun some", async (t) => {
  const show = "document.body.append('Late')";
  const worker = `new Worker(URL.createObjectURL(new Blob(["onmessage = () => { for (const end = Date.now() + 80; Date.now() < end; ); postMessage(1) }"])))`;
  const pages = {
    "/worker": `<button onclick="w.postMessage(1)">Go</button><script>const w = ${worker}; w.onmessage = () => ${show}</script>`,
    "/channel": `<button onclick="end = Date.now() + 80; c.port2.postMessage(1)">Go</button>
      <script>const c = new MessageChannel(); c.port1.onmessage = () => Date.now() < end ? c.port2.postMessage(1) : ${show}</script>`,
    "/frames": `<button onclick="end = Date.now() + 80; step()">Go</button>
      <script>function step() { document.body.dataset.n = Date.now(); Date.now() < end ? requestAnimationFrame(step) : ${show} }</script>`,
    "/body": `<button onclick="fetch('/text').then((answer) => answer.text()).then(() => ${show})">Go</button>`,
  };
  pages["/module"] = `<button onclick="import('/late.js')">Go</button>`;
  const module = { headers: { "content-type": "text/javascript" }, body: `${"0;".repeat(200_000)}${show}` };
  const { session } = await openInChromium(t, { ...pages, "/late.js": module }, { wait: 500 });
  for (const path of Object.keys(pages)) {
    await session.visit(path);
    await session.press("Go");
    await fails(() => session.not.assertText("Late"), "mismatch");
  }
});

// A getter is not tried again, so these show that the action itself has waited.
test("an action waits for what follows from it when the page is next drawn", async (t) => {
  const done = "() => out.append('Done')";
  const request = (then, type = "") =>
    `{ const r = new XMLHttpRequest(); r.open('GET', '/text'); r.responseType = '${type}'; r.onload = ${then}; r.send(); }`;
  const later = (script) => button(`setTimeout(() => { ${script} }, 30)`);
  // The new text scrolls the page again, so the handler may run twice.
  const scrolledPage = (owner) => `${later("window.scrollTo(0, 500)")}<p style="height:3000px">
    <script>${owner}.onscroll = () => (out.textContent = 'Done')</script>`;
  const scrolledBox = (attribute = "") =>
    `${later("box.scrollTop = 50")}<div id=box ${attribute} style="height:20px;overflow:auto"><p style="height:300px"></div>`;
  const pages = {
    "/answer": button(request(`() => requestAnimationFrame(${done})`)),
    "/answers": button(request(`() => ${request(done)}`)),
    "/blob": button(request(done, "blob")),
    "/fetch": button(`fetch('/text').then(() => requestAnimationFrame(${done}))`),
    "/timer": later(`requestAnimationFrame(${done})`),
    "/transition": `${later("out.style.opacity = 0.5")}<style>#out { transition: 20ms }</style>
      <script>out.ontransitionend = ${done}</script>`,
    "/size": `${later("out.style.width = '9px'")}
      <script>new ResizeObserver(() => out.offsetWidth === 9 && (out.textContent = 'Done')).observe(out)</script>`,
    "/scroll": scrolledPage("window"),
    "/scroll-body": scrolledPage("document.body"),
    "/scroll-property": `${scrolledBox()}<script>box.onscroll = ${done}</script>`,
    "/scroll-attribute": scrolledBox(`onscroll="out.append('Done')"`),
    "/scroll-shadow": `${later("host.shadowRoot.firstChild.scrollTop = 50")}<div id=host><template shadowrootmode=open><div
      onscroll="out.append('Done')" style="height:20px;overflow:auto"><p style="height:300px"></div></template></div>`,
    "/autofocus": `${later("document.activeElement.blur(); out.after(field.content)")}
      <template id=field><input autofocus onfocus="out.append('Done')"></template>`,
  };
  const { session } = await openInChromium(t, { ...pages, "/text": "Some text" });
  for (const path of Object.keys(pages)) {
    await session.visit(path);
    await session.press("Go");
    assert.equal(session.text("#out"), "Done", path);
  }
});

test("a change of colour is waited for if a script follows it", async (t) => {
  const done = "() => out.append('Done')";
  const fade = (script) =>
    `${button(`out.style.color = 'red'; ${script}`)}<style>#out { transition: color 0.3s }</style>`;
  const pages = {
    "/property": fade(`out.ontransitionend = ${done}`),
    "/listener": fade(`window.addEventListener('transitionend', ${done})`),
    "/element": fade(`out.getAnimations()[0].finished.then(${done})`),
    "/document": fade(`document.getAnimations()[0].onfinish = ${done}`),
  };
  const { session } = await openInChromium(t, pages);
  for (const path of Object.keys(pages)) {
    await session.visit(path);
    await session.press("Go");
    assert.equal(session.text("#out"), "Done", path);
  }
});

test("typing waits for what a script does when the focus moves, however the script listens", async (t) => {
  const clear = "setTimeout(() => (b.value = ''), 80)";
  const fields = (first, second, script = "") =>
    form(`<input name=a ${first}><input name=b id=b ${second}>`) + `<script>${script}</script>`;
  const pages = {
    "/blur": fields(`onblur="${clear}"`, ""),
    "/focus": fields("", `onfocus="${clear}"`),
    "/focusin": fields("", "", `addEventListener("focusin", () => ${clear})`),
    "/focusout": fields(
      "",
      "",
      `document.forms[0].addEventListener("focusout", ({ target }) => target !== b && ${clear})`,
    ),
    "/capture": fields("", "", `document.addEventListener("focus", () => ${clear}, true)`),
  };
  const { session } = await openInChromium(t, pages);
  for (const path of Object.keys(pages)) {
    await session.visit(path);
    session.fill({ a: "one", b: "two" });
    await session.settle();
    assert.equal(session.value("b"), "two", path);
  }
});
