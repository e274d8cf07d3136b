import { test } from "node:test";
import { fails } from "../support/failures.js";
import { open } from "../support/servers.js";

test("flags work, and other languages' syntax is refused by name", async (t) => {
  const { session } = await open(t, "<h1>Log</h1><p>Fault 12 in /a/id</p><p>École");
  for (const pattern of [
    "/fault/gi",
    "/^Fault \\d+/m",
    "Log\\nFault",
    "(?i)FAULT",
    "/a/id",
    "\\u{c9}cole",
    "[+*]*\\\\?Fault",
    /fault/gi,
  ])
    session.assertTextMatching(pattern);
  for (const pattern of ["^Fault", "/^12/m", "/users/new", "\\\\A"]) session.not.assertTextMatching(pattern);
  const refused = {
    "\\AFault": /has \\A.*Write \^/,
    "École\\z": /has \\z/,
    "Fault [[:digit:]]+": /has \[:digit:\]/,
    "Fault\\h12": /has \\h/,
    "(?P<n>Fault)": /has \(\?P</,
    "\\d++": /has \+\+/,
    "\\d{,2} in": /has \{,2\}/,
    "\\pL": /has \\p/,
    "/Fault \\s 12/x": /the flag x/,
    "#fault#i": /delimiters/,
    "Fault\\t12": /single spaces/,
    "\\bÉcole": /only ASCII/,
  };
  for (const [pattern, cause] of Object.entries(refused))
    await fails(() => session.not.assertTextMatching(pattern), "usage", cause);
});

test("a pattern for the URL may be for all of it, and takes no flag for a folder", async (t) => {
  const { session } = await open(t, {});
  await session.visit("/Admin");
  for (const pattern of ["^http://127.*/Admin$", "(?i)/admin", "/^\\/admin/gi"]) session.assertPathMatching(pattern);
  await fails(() => session.not.assertPathMatching("/admin/i"), "usage", /flag i/);
});

test("direction marks are no part of a text or a name", async (t) => {
  const { session } = await open(t, "<p>Hello, &#x2068;Kim&#x2069;! <a href=/a>&#x202b;שלום&#x202c; &#x61c;5</a>");
  session.assertText("Hello, Kim!");
  session.assertText(/Hello, Kim!/);
  session.assertLink("שלום 5");
});

test("ignoreCase folds letter case in full", async (t) => {
  const page = "<p>İZİN YOK, GROSSE TASSE, ΟΔΟΣΤΡΩΜΑ, ISI <a href=/a>STRASSE</a>";
  const { session } = await open(t, page, { ignoreCase: true });
  session.assertText(["izin yok", "Große Tasse", "ΟΔΟΣ", "οδος", "ısı"]);
  session.assertTextMatching("Große \\w+");
  const { session: exact } = await open(t, page);
  exact.assertLink("Straße");
  await fails(() => exact.assertText("Große Tasse"), "letter-case");
});

test("a text that a style sheet puts in other letters is seen in either spelling", async (t) => {
  const page = `<style>.up{text-transform:uppercase} .cap{text-transform:capitalize}</style>
    <p class=up>sold <b>out</b> <i style="text-transform:none">today</i> <button>buy</button></p>
    <p class=cap>it's half<b>way</b> there</p><p class=up lang=tr>bitti</p>`;
  const { session } = await open(t, page, { styleSheets: true });
  session.assertText(["sold out today", "SOLD OUT today buy", "It's Halfway There", "BİTTİ"]);
  session.assertText(/SOLD \w+/);
  session.not.assertText(["TODAY", "BUY", "Sold Out"]);
  await fails(() => session.not.assertText("SOLD OUT"), "mismatch");
});
