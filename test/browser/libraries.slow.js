// Real libraries, as npm has them, with the default wait. RUNS repeats each test, to look for flakes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { createElement as h, Suspense, use } from "react";
import { renderToPipeableStream } from "react-dom/server";
import { TURBO_LINKS } from "../act/turbo-links.js";
import { redirect } from "../support/servers.js";
import { file, openInChromium, slow } from "./support.js";

const { RUNS = 1 } = process.env;

const query = ({ url }) => new URL(url, "http://localhost").searchParams;

function testWith(name, routes, play) {
  for (let run = 1; run <= RUNS; run++) {
    test(RUNS > 1 ? `${name}, run ${run}` : name, async (t) => play(await openInChromium(t, routes, { wait: 5000 })));
  }
}

/** Reads the page as the action left it, with no check to retry: so the action itself must have waited. */
async function shows(session, selector, text) {
  assert.equal(session.text(selector), text);
  await session.settle();
}

for (const library of ["htmx2", "htmx.org"]) {
  const htmx = "<script src=/htmx.js></script>";
  const row = (name) =>
    `<tr><td>${name}<td><button hx-delete=/rows/${name} hx-confirm="Remove ${name}?" hx-target="closest tr" hx-swap=outerHTML>Remove</button>`;
  const signUp = (problem) =>
    `<form hx-post=/join hx-swap=outerHTML><label>Name <input name=name></label><p id=problem>${problem}</p><button>Join</button></form>`;
  const routes = {
    "/htmx.js": file(`${library}/dist/htmx.min.js`),
    "/": `${htmx}<p id=lazy hx-get=/lazy hx-trigger=load>Loading</p><p hx-get=/clock hx-trigger="every 200ms">0</p>
      <label>Search <input name=q hx-get=/search hx-trigger="keyup changed delay:400ms" hx-target=#found></label><p id=found></p>
      <table>${row("Ann")}${row("Ben")}</table><form><input name=other></form>${signUp("")}<a href=/next hx-boost=true>Next</a>`,
    "/lazy": slow(300, "Lazy"),
    "/clock": (request, response) => response.end(String(Date.now())),
    "/search": (request, response) => slow(300, `Found ${query(request).get("q")}`)(request, response),
    "/rows/Ben": slow(200, ""),
    "/join": (request, response, body) =>
      body === "name="
        ? response.end(signUp("Give a name"))
        : response.writeHead(200, { "hx-redirect": "/welcome" }).end(),
    "/next": "<title>Next</title><h1>Boosted</h1>",
    "/welcome": slow(200, "<h1>Welcome</h1>"),
  };
  testWith(
    `${library}: lazy parts, polling, live search, confirming, swapping and redirects`,
    routes,
    async ({ session }) => {
      await shows(session, "#lazy", "Lazy");
      session.fill("Search", "figs");
      await session.settle();
      await shows(session, "#found", "Found figs");

      session.dismissNextDialog();
      await session.row("Ann").press("Remove");
      await session.row("Ben").press("Remove");
      await shows(session, "table", "Ann Remove");
      session.assertAsked("Remove Ben?");

      await session.form().fill({ Name: "" }).submit();
      await shows(session, "#problem", "Give a name");
      session.fill("Name", "Kim");
      await session.form().submit();
      await shows(session, "h1", "Welcome");

      await session.visit("/");
      await session.follow("Next");
      assert.deepEqual([session.path, session.title, session.text("h1")], ["/next", "Next", "Boosted"]);
    },
  );
}

const turbo = (body) => `<head><script src=/turbo.js></script></head><body>${body}`;
const NEW = "<form method=post action=/notes><label>Note <input name=note></label><button>Save</button></form>";
testWith(
  "Turbo: visits, forms with their status, frames, streams, method links and going back",
  {
    "/turbo.js": file("@hotwired/turbo/dist/turbo.es2017-umd.js"),
    "/": turbo(`<h1>Home</h1><a href=/new>New</a> <a href=/gone>Gone</a><turbo-frame id=side src=/side>Loading</turbo-frame>
      <p id=note>Milk <a href=/notes/1 data-turbo-method=delete data-turbo-confirm="Sure?">Delete</a></p>`),
    "/side": slow(300, "<turbo-frame id=side>Side</turbo-frame>"),
    "/new": slow(200, `<!doctype html>${turbo(`<h1>New</h1>${NEW}`)}`),
    "/gone": { status: 404, body: `<!doctype html>${turbo("<h1>Not found</h1>")}` },
    "/notes": (request, response, body) => {
      if (body === "note=") return slow(200, `<!doctype html>${turbo(`<h1>Empty</h1>${NEW}`)}`, 422)(request, response);
      response.writeHead(303, redirect("/saved").headers).end();
    },
    "/saved": turbo("<h1>Saved</h1>"),
    "/notes/1": {
      headers: { "content-type": "text/vnd.turbo-stream.html" },
      body: "<turbo-stream action=update target=note><template>Deleted</template></turbo-stream>",
    },
  },
  async ({ session }) => {
    await shows(session, "#side", "Side");
    await session.follow("Delete");
    await shows(session, "#note", "Deleted");
    await session.follow("New");
    await session.press("Save");
    assert.deepEqual([session.text("h1"), session.status], ["Empty", 422]);
    await session.form().fill({ Note: "Eggs" }).submit();
    assert.deepEqual([session.text("h1"), session.status, session.path], ["Saved", 200, "/saved"]);
    session.assertRedirect("/saved");
    await session.back();
    await session.back();
    await shows(session, "h1", "Home");
    await session.follow("Gone");
    assert.deepEqual([session.text("h1"), session.status], ["Not found", 404]);
  },
);

test("Turbo sends for each method link what the package takes it to", async (t) => {
  const pages = Object.fromEntries(
    TURBO_LINKS.map(([html], n) => [`/app/${n}`, `<script src=/turbo.js></script>${html}`]),
  );
  const { session, requests } = await openInChromium(t, {
    "/turbo.js": file("@hotwired/turbo/dist/turbo.es2017-umd.js"),
    ...pages,
  });
  for (const [n, [html, expected]] of TURBO_LINKS.entries()) {
    await session.visit(`/app/${n}`);
    await session.click("Go");
    const { method, url, body } = requests.findLast((request) => request.url.startsWith("/to"));
    assert.equal(`${method} ${url.replace(/\?$/, "")} ${body}`, expected, html);
    requests.length = 0;
  }
});

testWith(
  "Alpine: models, transitions, templates and debouncing",
  {
    "/alpine.js": file("alpinejs/dist/cdn.min.js"),
    "/": `<script defer src=/alpine.js></script><form method=post action=/to x-data="{ gift: false, name: '', size: 'S', tags: [] }">
      <label><input type=checkbox x-model=gift> Gift</label>
      <div x-show=gift x-transition.duration.300ms><label>For <input name=for x-model.debounce.300ms=name></label></div>
      <template x-if="name"><label>Size <select name=size x-model=size><option>S<option>L</select></label></template>
      <p id=sum x-text="name + ' ' + size + ' ' + tags.join()"></p>
      <button type=button @click="tags.push('red')">Add</button><span @click="tags = []">Clear</span><button>Go</button></form>`,
  },
  async ({ session, last }) => {
    session.not.assertField("For");
    session.fill({ Gift: true, For: "Zoë", Size: "L" });
    await session.press("Add");
    await shows(session, "#sum", "Zoë L red");
    await session.click("Clear");
    await shows(session, "#sum", "Zoë L");
    session.uncheck("Gift");
    await session.settle();
    assert.doesNotMatch(session.text(), /For/);
    await session.press("Go");
    assert.equal(last().body, "for=Zo%C3%AB&size=L");
  },
);

testWith(
  "Bootstrap: modals, menus, tabs, tooltips, styled controls and validation",
  {
    "/b.css": file("bootstrap/dist/css/bootstrap.min.css"),
    "/b.js": file("bootstrap/dist/js/bootstrap.bundle.min.js"),
    "/": `<link rel=stylesheet href=/b.css><script src=/b.js></script>
      <div class=dropdown><button data-bs-toggle=dropdown>Menu</button><ul class=dropdown-menu><li><a href=/settings>Settings</a></ul></div>
      <b id=tip title="A hint">Help</b><script>new bootstrap.Tooltip(tip)</script>
      <div class=nav role=tablist><button class=active data-bs-toggle=tab data-bs-target=#one role=tab>One</button><button data-bs-toggle=tab data-bs-target=#two role=tab>Two</button></div>
      <div class=tab-content><p id=one class="tab-pane fade show active">First<p id=two class="tab-pane fade">Second</div>
      <div style="height:2000px"></div><button data-bs-toggle=modal data-bs-target=#m>Order</button>
      <div id=m class="modal fade" tabindex=-1><div class=modal-dialog><div class=modal-content>
        <form method=post action=/to novalidate onsubmit="this.classList.add('was-validated'); return this.checkValidity()">
          <div class=form-floating><input id=e name=e class=form-control placeholder=x required><label for=e>Email</label><p class=invalid-feedback>Give your email</div>
          <input type=checkbox id=f name=fast class=btn-check><label class=btn for=f>Fast</label>
          <button type=button data-bs-dismiss=modal>Close</button><button>Send</button></form></div></div></div>`,
  },
  async ({ session, last }) => {
    session.not.assertLink("Settings");
    await session.press("Menu");
    session.assertLink("Settings");
    await session.pressKey("Escape");
    await session.hover("Help");
    await shows(session, ".tooltip", "A hint");
    await session.press("Two");
    await shows(session, ".tab-content", "Second");

    await session.press("Order");
    await session.press("Close");
    assert.doesNotMatch(session.text(), /Email/);
    await session.press("Order");
    session.not.assertText("Give your email");
    await session.press("Send");
    await shows(session, ".invalid-feedback", "Give your email");
    await session.form().fill({ Email: "a@b.c", Fast: true }).submit();
    assert.equal(last().body, "e=a%40b.c&fast=on");
  },
);

function streamReact(request, response) {
  const Late = ({ text }) => h("p", null, use(text));
  const part = (ms, text) =>
    h(Suspense, { fallback: h("p", null, "Loading") }, h(Late, { text: setTimeout(ms, text) }));
  const page = h(
    "html",
    null,
    h(
      "body",
      null,
      h("h1", null, "Shell"),
      h("a", { href: "/?again" }, "Again"),
      h("main", null, part(300, "Soon"), part(500, "Admin")),
    ),
  );
  const { pipe } = renderToPipeableStream(page, {
    onShellReady: () => pipe(response.writeHead(200, { "content-type": "text/html" })),
  });
}
testWith("React: a streamed page is read once all of it is shown", { "/": streamReact }, async ({ session }) => {
  await shows(session, "main", "Soon Admin");
  await session.follow("Again");
  await shows(session, "main", "Soon Admin");
  session.assertBody('<div hidden id="S:0">');
});
