// What both drivers make of style sheets.
import assert from "node:assert/strict";
import { test } from "node:test";
import { browserless, inBrowser } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open } from "../support/servers.js";

const styled = (t, css, html) =>
  open(
    t,
    {
      "/": `<link rel=stylesheet href=/a.css>${html}`,
      "/a.css": { headers: { "content-type": "text/css" }, body: css },
    },
    { styleSheets: true },
  );

test("one row of a table reveals the next", async (t) => {
  const css = "[name=gift]:not(:checked)~p,[name=to]:invalid~label{display:none}";
  const { session, last } = await styled(
    t,
    css,
    form("<input type=checkbox name=gift><p><input name=to required><label>Note <input name=n></label></p>"),
  );
  await session.form().fill({ gift: true, to: "Kim", Note: "Hi" }).submit();
  assert.equal(last().body, "gift=on&to=Kim&n=Hi");
});

test("a fragment, going back and an opened section restyle the page", async (t) => {
  const css = "section:not(:target),details[open]+p{display:none}";
  const { session } = await styled(
    t,
    css,
    "<a href=#p>Go</a><section id=p>Panel</section><details><summary>More</summary></details><p>Teaser",
  );
  await session.follow("Go");
  assert.equal(session.text(), "Go Panel More Teaser");
  await session.back();
  await session.click("More");
  assert.equal(session.text(), "Go More");
});

test("what hovering would reveal is not seen, but can be used", async (t) => {
  const menu = "<ul><li>Account<ul><li>More<ul><li><a href=/s>Settings</a></ul></ul></ul><a href=/p>Privacy</a>";
  const { session } = await styled(
    t,
    "li ul,.never{display:none}li:hover>ul{display:block}",
    `${menu}<ul class=never><li>X<ul><li><a href=/n>Never</a></ul></ul>`,
  );
  session.not.assertLink("Settings");
  session.not.assertText("More");
  await fails(() => session.follow("Never"), "hidden");
  await session.follow("Settings");
  assert.equal(session.path, "/s");
});

test("what the focus would reveal can be filled in", browserless("the browser only hovers"), async (t) => {
  const css = ".more{visibility:hidden}form:focus-within .more,b:focus+.more{visibility:visible}";
  const { session, last } = await styled(
    t,
    css,
    `${form("<p class=more><input name=a></p>")}<b>No focus</b><input class=more name=b>`,
  );
  session.not.assertField("a");
  await fails(() => session.fill("b", "x"), "hidden");
  await session.form().fill({ a: "1" }).submit();
  assert.equal(last().body, "a=1");
});

test("a hidden thing's failure names the rule and its sheet", async (t) => {
  const { session } = await styled(
    t,
    "main .modal,.x{display:none}",
    `<main><div class=modal><b>Sure?</b>${form("<input name=a>", "id=f")}</div></main>`,
  );
  const named = inBrowser ? /hidden/ : /Hidden by: +the rule "main .modal" in \/a.css/;
  for (const action of [
    () => session.press("Go"),
    () => session.assertText("Sure?"),
    () => session.assertSelector("b"),
    () => session.form("#f"),
  ])
    await fails(action, "hidden", named);
});

test("a link that a sheet has disabled cannot be followed", async (t) => {
  const { session } = await styled(
    t,
    ".disabled{pointer-events:none}",
    "<p class=disabled><a href=/n tabindex=-1>Next</a>",
  );
  await fails(() => session.follow("Next"), "disabled");
});
