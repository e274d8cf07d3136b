import assert from "node:assert/strict";
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { form, open } from "../support/servers.js";
import { FRAMEWORK_PAGES } from "./frameworks.js";

const styled = (t, css, html, settings) => open(t, `<style>${css}</style>${html}`, { styleSheets: true, ...settings });

/** Each hides B and leaves A. */
const SHEETS = {
  specificity: "p.a{display:block}.a,.b{display:none}",
  importance: ".b{display:none!important}p.b{display:block}",
  layers:
    "@layer low,high;@layer high{.a{display:block}}@layer low{p.a{display:none}p.b{display:block}}.b{display:none}",
  "important layers": "@layer low{.a{display:block!important}}p{display:none!important}",
  "revert-layer": "@layer low{.b{display:none}}p{display:block}.b{display:revert-layer}",
  nesting: "main{p+p{display:none}.a{@media (width<9px){display:none}}}",
  media:
    "@media print,(max-width:1279px){.a{display:none}}@media not (nope){.a{display:none}}@media (40rem<=width){.b{display:none}}",
  supports:
    "@supports (gap:1rem) and (not (gap:red)){.b{display:none}}@supports (-moz-appearance:none){.a{display:none}}",
  variables: ":root{--d:none}.a{--d:var(--e);--e:var(--d)}p{display:var(--d,block)}",
  "registered variables":
    "@property --d{syntax:'*';inherits:false;initial-value:none}main,.a{--d:block}p{display:var(--d)}",
  "registered variables whose value cannot be worked out":
    "@property --a{syntax:'*';inherits:false;initial-value:none}@property --b{syntax:'none|block';inherits:true;initial-value:block}" +
    "main{--b:none}p{--a:var(--nope);--b:var(--nope)}.a{display:var(--a,block)}.b{display:var(--b,block)}",
  all: "p{display:none}.a{all:unset}",
  visibility: "main{visibility:hidden}.a{visibility:visible}",
  scope: "@scope (main) to (.a){p{display:none}}",
  "error recovery":
    ".a,:nope{display:none}.a{display:nope}@nope{.a{display:none}}}.a{display:none}.b{oops;display:none",
  "container queries": "@container (width>0){.a{display:none}}.b{display:none}",
};
for (const [name, css] of Object.entries(SHEETS)) {
  test(`the cascade: ${name}`, async (t) => {
    assert.equal((await styled(t, css, "<main><p class=a>A<p class=b>B</main>")).session.text(), "A");
  });
}

test("in quirks mode a class has any letter case, and without the setting no sheet counts", async (t) => {
  const body = "<style>.b{display:none}</style><p>A<p class=B>B";
  const texts = [];
  for (const [page, styleSheets] of [
    [{ body }, true],
    [body, true],
    [{ body }, false],
  ]) {
    texts.push((await open(t, { "/": page }, { styleSheets })).session.text());
  }
  assert.deepEqual(texts, ["A", "A B", "A B"]);
});

for (const [name, { routes, wide, narrow }] of Object.entries(FRAMEWORK_PAGES)) {
  test(`${name} works from its real build`, async (t) => {
    const textAt = async (styleSheets) => (await open(t, routes, { styleSheets })).session.text();
    assert.deepEqual([await textAt(true), await textAt({ width: 390, height: 844 })], [wide, narrow]);
  });
}

test("the frameworks' rules follow the visitor", async (t) => {
  const { session: bootstrap } = await open(t, FRAMEWORK_PAGES.Bootstrap.routes, { styleSheets: true });
  bootstrap.fill("Town", "Hull");
  assert.equal(bootstrap.text(), "Shop Menu Thanks Spoken");
  await bootstrap.follow("Shop");
  const { session: tailwind } = await open(t, FRAMEWORK_PAGES.Tailwind.routes, { styleSheets: true });
  tailwind.check("More");
  tailwind.assertText("Extra");
  await tailwind.follow("Settings");
  assert.deepEqual([bootstrap.path, tailwind.path], ["/wide", "/to"]);
});

test("no selector, variable or nesting takes for ever", async (t) => {
  const doubling = Array.from({ length: 60 }, (_, n) => `--v${n + 1}:var(--v${n}) var(--v${n})`).join(";");
  const css = `span ${"div ".repeat(40)}p{display:none} p{--v0:x;${doubling};display:var(--v60)}
    div{${"&&&{".repeat(40)}display:block${"}".repeat(40)}} b~i~i~i~i~i~i,i:has(~i~i~b){display:none}`;
  const { session } = await styled(t, css, `${"<div>".repeat(300)}<p>Seen</p>${"<i></i>".repeat(3000)}`);
  assert.equal(session.text(), "Seen");
});

test("a table that fails leaves what is shown as it was", async (t) => {
  const { session } = await styled(t, ":checked~p{display:none}", form("<input type=checkbox name=c><p>Seen</p>"));
  await fails(() => session.fill({ c: true, nope: "x" }), "missing");
  session.assertText("Seen");
});
