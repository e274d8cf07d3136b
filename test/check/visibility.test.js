import assert from "node:assert/strict";
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { form, open } from "../support/servers.js";

const styled = async (t, html) => (await open(t, html, { styleSheets: true })).session;

/** Each shows A and hides B. */
const PAGES = {
  "SVG's attributes": `<style>.on{visibility:visible}</style><svg><g visibility=hidden><text y=20 class=on>A</text><text y=40>B</text></g><text display=none>B</text></svg>`,
  "until-found": "<style>div{display:block}</style><span hidden=until-found>A</span><div hidden=until-found>B</div>",
  "a scope without a root": "<p>A</p><div><style>@scope{p{display:none}}</style><p>B</div>",
  "a scope with only a limit": "<div><style>@scope to (.a){p{display:none}}</style><p>B</p><p class=a>A</div>",
  "::details-content": `<style>.a::details-content{content-visibility:visible}.b::details-content{display:none}</style>
    <details class=a><summary></summary>A</details><details class=b open><summary></summary>B</details>`,
  "newer units": `<style>@media (width=100dvw) and (height=100svmin) and (width>10rlh) and (width=clamp(1px,100cqi,9999px)){b{display:none}}</style>A<b>B</b>`,
};
for (const [name, html] of Object.entries(PAGES)) {
  test(`what is seen: ${name}`, async (t) => assert.equal((await styled(t, html)).text(), "A"));
}

test("text that a style puts in capitals counts in either spelling, in every check", async (t) => {
  const session = await styled(
    t,
    `<style>.up{text-transform:uppercase}</style><p class=up>straße sold<p>Then SOLD<dl><dt>State<dd class=up>paid</dl>
    <table><tr><th>Item<th>State<tr><td>Lamp<td class=up>late</table><input id=a><span class="up error">too low</span>`,
  );
  for (const spell of [(text) => text, (text) => text.toUpperCase()]) {
    session.assertOrder([spell("straße"), "Then", spell("paid")]);
    session.assertDetails({ State: spell("paid") });
    session.assertFieldError("a", spell("too low"));
    const rows = [
      ["Item", "State"],
      ["Lamp", spell("late")],
    ];
    session.assertTable("table", rows);
    await fails(() => session.not.assertRows("table", rows), "mismatch");
  }
  session.assertTextCount("SOLD", 2);
  session.not.assertRows("table", [["Item"], ["LAMP"]]);
});

test("a name's words are parted by inline blocks, and a slider in it counts by its value", async (t) => {
  const session = await styled(
    t,
    `<style>i{display:inline-block}</style><a href=/x><i>Red</i><i>Lamp</i></a>
    <label><input type=checkbox> Keep <span role=slider aria-valuenow=7></span> days</label>`,
  );
  session.assertLink("Red Lamp");
  session.assertField("Keep 7 days");
});

test("what is hidden is called hidden, and not missing", async (t) => {
  const session = await styled(
    t,
    `<p>Here<div hidden>${form("<h2>Sign up</h2><input name=n>")}<p>One</p><p>Two</p></div><a href=/x>Go <b hidden>on</b></a>
    <div id=box>Box<table hidden></table></div><table id=t><tr><th>Item<th hidden>Price<tr><td>Lamp<td hidden>5</table>`,
  );
  for (const step of [
    () => session.form(),
    () => session.form("Sign up"),
    () => session.within("Sign up").assertText("One"),
    () => session.assertText("One Two"),
    () => session.assertText(/Tw\w/),
    () => session.follow("on"),
    () => session.assertRows("#box", [["Item"], ["Lamp"]]),
    () => session.assertRows("#t", [["Price"], ["5"]]),
  ])
    await fails(step, "hidden", /hidden/);
});
