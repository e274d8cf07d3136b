import assert from "node:assert/strict";
import { test } from "node:test";
import express from "express";
import { fails } from "../support/failures.js";
import { form, open, redirect, serve, sessionFor } from "../support/servers.js";
import { inChromium, openInChromium } from "./support.js";

const QUICK = { wait: 200 };

test("fields get real events, and each change once", async (t) => {
  const page = `${form("<input name=a value=old><input type=checkbox name=c><select name=s><option>1<option>2</select>")}<p id=log></p>
    <script>for (const type of ["keyup", "change", "click"])
      addEventListener(type, (event) => log.append(\` \${event.target.name}:\${type}\${type === "change" ? "" : ":" + event.isTrusted}\`))</script>`;
  const { session } = await openInChromium(t, page);
  session.fill({ a: "né", c: true, s: "2" });
  await session.settle();
  assert.equal(session.text("#log"), "a:keyup:true a:keyup:true a:change c:click:true c:change s:change");
});

test("typing goes after what is there, also in an editor, and an unknown key is refused", async (t) => {
  const page =
    "<input type=email aria-label=To value=kim><div contenteditable aria-label=Body>Hi</div><input type=checkbox name=c>";
  const { session } = await openInChromium(t, page, QUICK);
  await session.type("@a.b", "To");
  await session.type(" Zoë", "Body");
  await session.pressKey("Backspace");
  assert.deepEqual([session.value("To"), session.text("div")], ["kim@a.b", "Hi Zo"]);
  await fails(() => session.pressKey("Esc ape"), "usage", /no key "Esc ape"/);
  await fails(() => session.type("x", "c"), "bad-value");
});

test("what is covered fails, naming the cover, and what is half covered does not", async (t) => {
  const page = `${form("<input name=a>")}<div id=veil style="position:fixed;inset:0 0 auto;height:80px">We use cookies</div>
    <a href=/half style="position:absolute;top:50px;height:50px">Half</a><style>#veil{z-index:1}</style>`;
  const { session, requests } = await openInChromium(t, page, QUICK);
  await fails(() => session.press("Go"), "disabled", /The button "Go" is covered by "We use cookies"/);
  await fails(() => session.fill("a", "x"), "disabled", /The field "a" is covered/);
  await session.follow("Half");
  assert.deepEqual(
    requests.map(({ url }) => url),
    ["/", "/half"],
  );
});

test("a label is clicked beside its link, and what is off the screen is worked by the keyboard", async (t) => {
  const page = `${form("<input type=checkbox id=c name=c hidden><label for=c>I agree <a href=/terms>to all the terms</a></label>")}
    <a href=/skip style="position:absolute;left:-999px">Skip</a><a href=/no tabindex=-1 style="pointer-events:none">No</a>`;
  const { session } = await openInChromium(t, page, QUICK);
  session.check("I agree");
  session.assertChecked("I agree");
  await fails(() => session.follow("No"), "disabled", /cannot be reached with the mouse or the keyboard/);
  await session.follow("Skip");
  assert.equal(session.path, "/skip");
});

test("buttons that look alike are not one where scripts may tell them apart", async (t) => {
  const { session } = await openInChromium(
    t,
    "<button onclick=a()>Drop</button><button onclick=b()>Drop</button>",
    QUICK,
  );
  await fails(() => session.press("Drop"), "ambiguous");
});

test("open shadow roots are read and worked, each with its own ids", async (t) => {
  const page = `<x-field>Town</x-field><x-field>Land</x-field><x-go>Go</x-go><p id=out></p><script>
    const define = (name, html) => customElements.define(name, class extends HTMLElement {
      constructor() { super(); this.attachShadow({ mode: "open" }).innerHTML = html; } });
    define("x-field", "<label for=i><slot></slot></label><input id=i>");
    define("x-go", \`<button onclick="out.append([...document.querySelectorAll('x-field')].map((f) => f.shadowRoot.lastChild.value))"><slot></slot></button>\`);</script>`;
  const { session } = await openInChromium(t, page);
  session.fill({ Land: "UK", Town: "Hull" });
  await session.press("Go");
  assert.equal(session.text("#out"), "Hull,UK");
});

test("fields named like a form's own properties are no trouble", async (t) => {
  const names = [
    "attributes",
    "childNodes",
    "localName",
    "shadowRoot",
    "matches",
    "popover",
    "noValidate",
    "requestSubmit",
    "getRootNode",
    "id",
    "parentElement",
    "assignedSlot",
    "contains",
    "isConnected",
  ];
  const { session, last } = await openInChromium(
    t,
    `<form method=post>${names.map((name) => `<input name=${name}>`).join("")}<input name=r required></form>`,
  );
  await session.form().fill({ attributes: "1" }).submit();
  assert.match(last().body, /^attributes=1&childNodes=&/);
});

test("validate follows a script's own verdict on a field", async (t) => {
  const page = `${form("<input name=a>")}<script>document.forms[0].a.setCustomValidity("Taken")</script>`;
  const { session } = await openInChromium(t, page, QUICK, { validate: true });
  session.assertInvalid("a");
  await fails(() => session.press("Go"), "invalid", /"a" is refused by the page: "Taken"/);
});

test("a new tab is followed, and going back or its closing returns to the opener", async (t) => {
  const { session } = await openInChromium(t, {
    "/": "<h1>Home</h1><a href=/old target=_blank>Tab</a><button onclick=\"window.open('/pop')\">Pop</button><a href=/f.csv target=_blank>File</a>",
    "/old": redirect("/tab"),
    "/tab": { status: 404, body: "<h1>Tab</h1>" },
    "/pop": "<button onclick=\"opener.document.querySelector('h1').append(' again'); window.close()\">Done</button>",
    "/f.csv": { headers: { "content-type": "text/csv" }, body: "a,b" },
  });
  await session.follow("Tab");
  assert.deepEqual([session.text("h1"), session.status], ["Tab", 404]);
  session.assertRedirect("/tab");
  await session.back();
  await session.press("Pop");
  await session.press("Done");
  assert.deepEqual([session.text("h1"), session.status], ["Home again", 200]);
  await session.follow("File");
  session.assertDownload("f.csv");
});

test("a file that a script makes is a download, and going back returns to the page as it is", async (t) => {
  const script =
    "Object.assign(document.createElement('a'), { href: window.URL.createObjectURL(new Blob(['é,b'])), download: 'made.csv' }).click(); this.append('ed')";
  const { session } = await openInChromium(t, `<button onclick="${script}">Export</button>`);
  await session.press("Export");
  assert.equal(session.body.toString(), "é,b");
  session.assertDownload("made.csv");
  await session.back();
  assert.equal(session.text(), "Exported");
});

test("frames nest and cross origins, and one that has gone is said to have", async (t) => {
  const other = await serve(t, {
    "/": "<p>Bank</p><iframe name=inner src=/card style='margin:40px;border:9px solid'></iframe>",
    "/card": `${form("<input name=card>")}`,
    "/to": "<p>Paid</p><button onclick=\"top.postMessage('', '*')\">Close</button>",
  });
  const page = `<p style="height:1500px">Shop</p><iframe title=Payment width=600 height=400 src=${other.url.replace("127.0.0.1", "localhost")}></iframe>
    <script>onmessage = () => document.querySelector("iframe").remove()</script>`;
  const { session } = await openInChromium(t, page, QUICK);
  await fails(() => session.switchToFrame("Paymnet"), "missing", /Did you mean "Payment"/);
  await session.switchToFrame("Payment");
  await session.switchToFrame("inner");
  await session.form().fill({ card: "42" }).submit();
  assert.deepEqual([session.text("p"), session.path, other.requests.at(-1).body], ["Paid", "/to", "card=42"]);
  await session.press("Close");
  await fails(() => session.not.assertText("Error"), "missing", /frame is no longer/);
  await session.switchToMainPage();
  assert.equal(session.text(), "Shop");
});

test("a prompt takes its answer, else its default", async (t) => {
  const { session } = await openInChromium(
    t,
    "<button onclick=\"out.append(prompt('Who is 12?', 'Ann'))\">Ask</button><p id=out></p>",
    QUICK,
  );
  await fails(() => session.assertAsked("Who"), "mismatch", /no dialog/);
  session.answerNextDialog("Kim");
  await session.press("Ask");
  await session.press("Ask");
  assert.equal(session.text("#out"), "KimAnn");
  session.not.assertAsked("Who is 1");
});

test("queued work keeps its order, a getter waits for none, and close runs it", async (t) => {
  const { session } = await openInChromium(
    t,
    { "/": "<input name=a><script>document.cookie = 'k=old'</script>" },
    QUICK,
  );
  session.assertCookie("k", "old");
  session.setCookie("k", "new");
  session.fill("a", "x");
  assert.throws(() => session.value("a"), /await session\.settle\(\)/);
  assert.throws(() => session.browserPage, /await session\.settle\(\)/);
  await session.settle();
  assert.equal(await session.browserPage.evaluate("document.cookie + document.querySelector('input').value"), "k=newx");
  session.assertText("Nope");
  await assert.rejects(session.close(), { stack: /No text "Nope"[^]*\n {4}at .*acting\.slow\.js/ });
});

test("html and $ are the page as scripts have made it, and the body is as it was served", async (t) => {
  const { session } = await openInChromium(
    t,
    "<p>Old</p><template><i>T</i></template><script>document.querySelector('p').append('er')</script>",
  );
  assert.match(session.html, /<p>Older<\/p><template><i>T<\/i><\/template>/);
  assert.deepEqual([session.$("p").text(), session.$("i").length], ["Older", 0]);
  assert.match(session.body.toString(), /<p>Old<\/p>/);
});

test("an app under an https address, with basic authentication, has a page for its 401", async (t) => {
  const app = express().use((request, response) => {
    if (!request.headers.authorization) response.status(401).set("www-authenticate", "Basic");
    response.send(
      `<p id=p>${request.protocol} ${request.host}</p><a href=/>Retry</a><script>p.append(" " + isSecureContext)</script>`,
    );
  });
  const session = sessionFor(t, { ...inChromium(), app, baseUrl: "https://shop.localhost" });
  await session.visit("/");
  assert.deepEqual([session.status, session.text("p")], [401, "https shop.localhost true"]);
  session.useBasicAuthentication("ann", "pw");
  await session.follow("Retry");
  assert.equal(session.status, 200);
});

test("a page from the browser's cache keeps its response", async (t) => {
  const fresh = { status: 203, headers: { "cache-control": "max-age=99" }, body: "<p>Fresh" };
  const tagged = ({ headers }, response) =>
    response
      .writeHead(headers["if-none-match"] ? 304 : 200, { etag: '"1"', "content-type": "text/html" })
      .end("<p>Tagged");
  const { session } = await openInChromium(t, {
    "/fresh": fresh,
    "/tagged": tagged,
    "/moved": redirect("/fresh", 301),
  });
  for (let round = 0; round < 2; round++) {
    await session.visit("/tagged");
    assert.deepEqual([session.status, session.body.toString()], [200, "<p>Tagged"]);
    await session.visit("/moved");
    assert.deepEqual([session.status, session.body.toString()], [203, "<p>Fresh"]);
    session.assertRedirect("/fresh");
  }
});

test("a handover takes cookies, headers, the page and what was typed, both ways, and asks for nothing", async (t) => {
  const fields = `<input name=a><input type=password name=p><input type=checkbox name=c><select name=s><option>1<option>2</select>
    <input type=file name=f multiple><details><summary>More</summary><input name=d></details><input name=echo>`;
  const page = `<form></form>${form(fields, "enctype=multipart/form-data")}<script>
    const { a, echo } = document.forms[1]; a.oninput = () => (echo.value = a.value + "!");
    document.forms[1].prepend(Object.assign(document.createElement("input"), { name: "made", value: "m" }));
    document.cookie = "js=é"</script>`;
  const { session, requests, last } = await open(t, {
    "/": form(""),
    "/to": { status: 422, headers: { "set-cookie": "sid=12345; HttpOnly" }, body: page },
  });
  session.setHeader("X-Key", "k");
  await session.press("Go");
  await session.click("More");
  session.fill({ a: "typed", p: "hunter2", c: true, s: "2", f: "notes.txt", d: "deep" });

  await session.turnJavaScriptOn();
  assert.deepEqual(
    [session.status, session.value("echo"), session.value("d"), requests.length],
    [422, "typed!", "deep", 2],
  );
  session.attach({ filename: "b.txt", content: "second" }, "f");
  await session.turnJavaScriptOff();
  assert.equal(requests.length, 2);
  await session.form().submit();

  const { body, headers } = last();
  const values = [...body.matchAll(/ name="(\w+)"(?:; filename="(.*)"\r\n.*)?\r\n\r\n(.*)/g)].map(
    ([, name, file, value]) => `${name}=${file ?? value}`,
  );
  assert.equal(values.join(" "), "made=m a=typed p=hunter2 c=on s=2 f=notes.txt f=b.txt d=deep echo=typed!");
  assert.match(body, /\r\n\r\nsecond\r\n/);
  assert.deepEqual([Buffer.from(headers.cookie, "latin1").toString(), headers["x-key"]], ["sid=12345; js=é", "k"]);
});

test("a page that was handed over is reloaded by the request that brought it", async (t) => {
  const { session, requests } = await open(t, form("<input name=a value=1>"));
  await session.press("Go");
  await session.turnJavaScriptOn();
  await session.reload();
  assert.deepEqual(
    requests.map(({ method, body }) => method + body),
    ["GET", "POSTa=1", "POSTa=1"],
  );
});

test("odd cookies go into the browser and back as they were", async (t) => {
  const cookies = [
    "nameless",
    "__Host-a=1; Secure; Path=/",
    "__Secure-b=1; Secure",
    'q="a b,c"',
    "e=",
    "far=1; Max-Age=999999999",
    "d=1; Domain=127.0.0.1",
    "n=1; SameSite=None; Secure",
    "p=1; Path=/to",
    "l=\xe9",
  ];
  const { session, last } = await open(t, { "/": { headers: { "set-cookie": cookies } } });
  const sent = [];
  for (const move of [() => {}, () => session.turnJavaScriptOn(), () => session.turnJavaScriptOff()]) {
    await move();
    await session.visit("/to");
    sent.push(Buffer.from(last().headers.cookie, "latin1").toString().replace(/l=.*/, "l"));
  }
  assert.deepEqual(sent, Array(3).fill('p=1; nameless; __Host-a=1; __Secure-b=1; q="a b,c"; e=; far=1; d=1; n=1; l'));
});
