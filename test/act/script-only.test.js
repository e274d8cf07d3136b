import assert from "node:assert/strict";
import { test } from "node:test";
import { pageAsGherkin } from "../../build/report/gherkin.js";
import { withoutScripts } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { open } from "../support/servers.js";
import { TURBO_LINKS } from "./turbo-links.js";

const NO_SCRIPTS = withoutScripts("the scripts decide");

test("what only htmx could work fails, naming htmx", NO_SCRIPTS, async (t) => {
  const pages = [
    "<form hx-post=/to><button>Go</button></form>",
    "<form action=/to data-hx-post=/to><button>Go</button></form>",
    "<form hx-get=/search><button>Go</button></form>",
    "<form hx-action=/to hx-method=put><button>Go</button></form>",
    "<form method=post action=/to><button hx-delete=/to>Go</button></form>",
    "<form method=post action=/to><button hx-post=/preview>Go</button></form>",
    "<a href=# hx-delete=/to>Go</a>",
    "<a hx-get=/to>Go</a>",
    "<button hx-get=/to>Go</button>",
    "<div hx-get=/to>Go</div>",
  ];
  const { session, requests } = await open(t, { ...Object.fromEntries(pages.map((page, n) => [`/${n}`, page])) });
  for (const n of pages.keys()) {
    await session.visit(`/${n}`);
    await fails(() => session.click("Go"), "needs-javascript", /htmx/);
  }
  assert.equal(requests.length, pages.length + 1);
});

test("what works without htmx too still works", NO_SCRIPTS, async (t) => {
  const pages = {
    "<form method=post action=/to hx-post=/part><button>Go</button></form>": "POST /to",
    "<form method=post hx-post=/part><button>Go</button></form>": "POST /",
    "<form action=/to hx-get=/part><button>Go</button></form>": "GET /to?",
    "<form action=/to hx-post=/check hx-trigger=change><button>Go</button></form>": "GET /to?",
    "<form method=post action=/to><button hx-post=/to>Go</button></form>": "POST /to",
    "<a href=/to hx-get=/part>Go</a>": "GET /to",
  };
  for (const [page, sent] of Object.entries(pages)) {
    const { session, last } = await open(t, page);
    await session.click("Go");
    assert.equal(`${last().method} ${last().url}`, sent, page);
  }
});

test("inspect says what only htmx could work, and offers no step for it", NO_SCRIPTS, async (t) => {
  const { session } = await open(
    t,
    "<form hx-post=/to><input name=a><button>Go</button></form><a href=# hx-delete=/to>Remove</a>",
  );
  const gherkin = session.slot.read(pageAsGherkin);
  assert.equal(gherkin.match(/# Only htmx/g).length, 2);
  assert.doesNotMatch(gherkin, /^ *(When|And|Then)/m);
});

test("method links follow Turbo's rules", NO_SCRIPTS, async (t) => {
  for (const [page, expected] of TURBO_LINKS) {
    const { session, last } = await open(t, page);
    await session.click("Go");
    // As turbo-rails sends it: a POST that names its method.
    const fields = new URLSearchParams(last().body);
    const method = fields.get("_method")?.toUpperCase() ?? last().method;
    fields.delete("_method");
    assert.equal(`${method} ${last().url.replace(/\?$/, "")} ${fields}`, expected, page);
  }
});

test("a link that takes neither pointer nor keyboard cannot be followed", async (t) => {
  const { session } = await open(
    t,
    `<p style="pointer-events:none"><a href=/n tabindex=-1>Next</a> <a href=/k>Keys</a></p><a href=/p tabindex=-1>Pointer</a>`,
  );
  await fails(() => session.follow("Next"), "disabled", /cannot be reached with the mouse or the keyboard/);
  await session.follow("Pointer");
  await session.back();
  await session.follow("Keys");
  assert.equal(session.path, "/k");
});

test("under strictSteps a link that only a script could work fails", NO_SCRIPTS, async (t) => {
  const page = `<a href=# onclick=wipe()>Wipe</a><a href=#pane data-bs-toggle=tab>Tab</a><a href="" @click=x>Alpine</a>
    <a href=#pane onclick=track()>Jump</a><a href=#>Top</a><p id=pane>`;
  await (await open(t, page)).session.follow("Wipe");
  const { session } = await open(t, page, { strictSteps: true });
  for (const link of ["Wipe", "Tab", "Alpine"]) await fails(() => session.follow(link), "needs-javascript");
  for (const link of ["Top", "Jump"]) await session.follow(link);
  assert.equal(session.url.hash, "#pane");
});
