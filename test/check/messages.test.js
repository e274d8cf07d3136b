import assert from "node:assert/strict";
import { test } from "node:test";
import { withScripts } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open, redirect } from "../support/servers.js";

const signUp = `<title>Create your account</title><h1>Join the Club</h1><p hidden>Welcome back</p>
<form id=signup action=/signup method=post><label>Email <input name=e value=ann@example.com></label><label>Password <input type=password name=p></label>
  <label>Plan <input name=plan disabled></label><input name=code readonly><input type=hidden name=token>
  <details><summary>More</summary><input name=nick></details><button>Join</button><button type=button>Check</button></form>
<table id=t><tr><th>Item<th>Price<tr><td>Lamp<td>12<a href=/1 title=Edit></a><tr><td>Desk<td>80<a href=/2 title=Edit></a></table><span onclick=x()>Menu</span>`;
const FIELDS = '  Fields: "Email", "Password", "Plan" (disabled), "code" (read-only)';
const TEXT = '  Text: "Join the Club Email Password Plan More JoinCheck Item Price Lamp 12 Desk 80 Menu"';
const BROWSER =
  '  For a browser: tag the scenario @javascript and set "realBrowser": true, or use the step: I turn JavaScript on';

const MESSAGES = [
  [
    (page) => page.form("#signup").fill({ Emial: "x" }),
    "missing",
    'No field "Emial" in the form #signup. Did you mean "Email"?',
    FIELDS,
  ],
  [
    (page) => page.fill("nick", "x"),
    "hidden",
    'The field "nick" is hidden. It is in a closed section: click "More" first.',
    FIELDS,
  ],
  [
    (page) => page.fill("token", "x"),
    "hidden",
    'The field "token" is a hidden one, which nobody can see or fill in. To change it on purpose, use: I set the hidden field "token" to "…".',
  ],
  [(page) => page.fill("Plan", "x"), "disabled", 'The field "Plan" is disabled.'],
  [(page) => page.fill("code", "x"), "read-only", 'The field "code" is read-only.'],
  [
    (page) => page.press("Check"),
    "needs-javascript",
    'The button "Check" needs JavaScript: it does not submit a form.',
    BROWSER,
  ],
  [
    (page) => page.click("Menu"),
    "needs-javascript",
    '"Menu" is no real link or button: it needs JavaScript to work.',
    BROWSER,
  ],
  [
    (page) => page.follow("Join"),
    "missing",
    'No link "Join" on the page. Something else has that name: try I click "Join".',
  ],
  [
    (page) => page.within("#t").press("Join"),
    "missing",
    'No button "Join" within "#t". There is one elsewhere on the page.',
    "  Buttons: none",
  ],
  [
    (page) => page.form("#sigup"),
    "missing",
    'No form "#sigup" on the page. Did you mean "signup"?',
    '  Forms: "#signup"',
  ],
  [
    (page) => page.follow("Edit"),
    "ambiguous",
    '"Edit" is ambiguous: 2 links on the page match it. Name it more exactly, or add a scope: within "…", or in the "…" row.',
    '  Matches: "" to URL/1 in the row "Lamp 12"',
    '           "" to URL/2 in the row "Desk 80"',
  ],
  [
    (page) => page.assertText("join the club"),
    "letter-case",
    'The text "join the club" is on the page only in another letter case: "Join the Club".',
    TEXT,
  ],
  [(page) => page.assertText("Welcome back"), "hidden", 'The text "Welcome back" is on the page, but hidden.', TEXT],
  [
    (page) => page.assertText("Join a Club"),
    "missing",
    'No text "Join a Club" on the page. The nearest is "Join the Club".',
    TEXT,
  ],
  [
    (page) => page.assertText("ann@example.com"),
    "missing",
    'No text "ann@example.com" on the page. It is in a field or on a button, which does not count as text.',
    TEXT,
  ],
  [
    (page) => page.within("h1").not.assertText("Club"),
    "mismatch",
    'The text "Club" should not be shown within "h1", but it is.',
    '  Text: "Join the Club"',
  ],
  [
    (page) => page.assertValue("Email", "ann"),
    "mismatch",
    'The field "Email" should contain "ann", but it contains "ann@example.com".',
  ],
  [(page) => page.assertSelector("p", 1), "hidden", 'The element "p" is hidden.'],
  [
    (page) => page.assertSelector("td", 3),
    "mismatch",
    'There should be 3 "td" elements on the page, but there are 4.',
    '  Found: "Lamp", "12", "Desk", "80"',
  ],
  [(page) => page.assertStatus(200), "mismatch", "The response status should be 200, but it is 422."],
  [
    (page) =>
      page.assertTable("#t", [
        ["Item", "Price"],
        ["Lamp", "12"],
        ["Desk", "85"],
      ]),
    "mismatch",
    'The table "#t" should be as given, but it differs: - is missing from the page, + is only on the page.',
    "  Rows:   | Item | Price |",
    "          | Lamp | 12    |",
    "        - | Desk | 85    |",
    "        + | Desk | 80    |",
  ],
  [
    (page) => page.fill({ Email: "x", Emial: "x", Plan: "x" }),
    "missing",
    "2 fields could not be filled in, so none was.",
    '  Problems: No field "Emial" on the page. Did you mean "Email"?',
    '            The field "Plan" is disabled.',
    FIELDS,
  ],
];

test("each kind of failure has its own words", async (t) => {
  const { session, site } = await open(t, { "/": { status: 422, body: signUp } });
  const unpadded = (text) => text.replace(/^( {2}\w+:) +/gm, "$1 ");
  for (const [action, reason, ...lines] of MESSAGES) {
    if (withScripts && reason === "needs-javascript") continue;
    const { message } = await fails(() => action(session), reason);
    assert.equal(
      unpadded(message.replaceAll(site.url, "URL")),
      unpadded([...lines, '  Page: 422 GET URL/, "Create your account"'].join("\n")),
    );
  }
  assert.equal(session.value("Email"), "ann@example.com", "the table with bad rows changed nothing");
});

test("a server error's heading is quoted, after the redirects that led to it", async (t) => {
  const broken = { status: 500, body: "<title>Oops</title><h1>KeyError at /pay</h1>" };
  const { session, site } = await open(t, { "/": form(""), "/to": redirect("/pay", 303), "/pay": broken });
  await session.press("Go");
  const { message, stack } = await fails(() => session.assertPath("/thanks"), "mismatch");
  assert.equal(
    message,
    `The page should be "/thanks", but it is "/pay".
  Page:      500 GET ${site.url}/pay, "Oops"
  It says:   "KeyError at /pay"
  Redirects: POST /to (303) → GET /pay (500)`,
  );
  assert.match(
    stack.slice(stack.indexOf("\n    at ")),
    /^\n {4}at .*messages\.test\.js/,
    "the first frame is the caller's",
  );
});

test("a page that names no encoding is said to be the cause", async (t) => {
  const { session } = await open(t, { "/": { headers: { "content-type": "text/html" }, body: "<p>Café" } });
  await fails(() => session.assertText("Café"), "missing", /is in UTF-8 but does not say so/);
});

test("a message fits one screen however large the page, and cannot steer the terminal", async (t) => {
  const long = `\x1b[2J${"word ".repeat(60)}`;
  const rows = Array.from(
    { length: 2000 },
    (_, n) => `<tr><td>${long}<a href=/${n}>Edit</a><input name=f${n} aria-label="${long}${n}">`,
  );
  const { session } = await open(t, `<title>${long}</title><table><tr><th>A${rows.join("")}</table>`);
  const manyBad = Object.fromEntries(rows.slice(0, 100).map((_, n) => [`nothing${n}`, "x"]));
  for (const action of [
    () => session.fill("nope", "x"),
    () => session.follow("Edit"),
    () => session.assertText("z".repeat(9999)),
    () => session.assertTable("table", [["A"], ["x"]]),
    () => session.fill(manyBad),
    () => session.assertBody("nope"),
  ]) {
    const lines = await (async () => {
      await action();
      await session.settle();
    })().then(assert.fail, ({ message }) => message.split("\n"));
    assert.ok(lines.length <= 20 && lines.join("").length < 3200, lines.join("\n"));
    assert.ok(!lines.join("").includes("\x1b"));
  }
});
