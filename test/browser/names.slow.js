// Holds the accessible names to Chromium's accessibility tree. NAMES and SEED make a longer or another run.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { spokenName } from "../../build/find/spoken-names.js";
import { serve, sessionFor } from "../support/servers.js";
import { launchChromium } from "./chromium.js";

const { NAMES = 400, SEED = 1 } = process.env;

const word = fc.constantFrom("Save", "all", "Cart", "3", "town");
const maybe = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant("") }, arbitrary);
const attribute = (name, value = word) => maybe(value.map((text) => ` ${name}="${text}"`));
const joined = (...parts) => fc.tuple(...parts).map((each) => each.join(""));
const hiding = maybe(
  fc.constantFrom(" hidden", " aria-hidden=true", " style=display:none", " style=visibility:hidden"),
);
const text = joined(fc.constantFrom("", " "), word, fc.constantFrom("", " "));
const icon = fc.oneof(
  fc.tuple(attribute("alt"), attribute("title"), hiding).map((each) => `<img src=/dot.svg${each.join("")}>`),
  fc.tuple(word, hiding).map(([label, hidden]) => `<i role=img aria-label="${label}"${hidden}></i>`),
  fc.tuple(word, hiding).map(([title, hidden]) => `<svg${hidden}><title>${title}</title></svg>`),
);
const field = fc.oneof(
  word.map((value) => `<input value="${value}">`),
  word.map((value) => `<select><option>no<option selected>${value}</select>`),
);
function content(leaves, depth = 2) {
  const wrapped = () =>
    fc
      .tuple(fc.constantFrom("span", "b", "div"), hiding, attribute("aria-label"), content(leaves, depth - 1))
      .map(([tag, hidden, label, inner]) => `<${tag}${hidden}${label}>${inner}</${tag}>`);
  const node = fc.oneof(text, text, fc.constant("<br>"), ...leaves, ...(depth ? [wrapped()] : []));
  return fc.array(node, { maxLength: 3 }).map((nodes) => nodes.join(""));
}
const own = joined(
  attribute("aria-label"),
  attribute("title"),
  attribute("aria-labelledby", fc.constantFrom("r", "r s", "s it", "none")),
);
const subject = fc.oneof(
  fc
    .tuple(fc.constantFrom("button", "a href=/", "div role=button"), own, content([icon]))
    .map(([tag, attributes, inner]) => `<${tag} id=it${attributes}>${inner}</${tag.split(" ")[0]}>`),
  fc
    .tuple(fc.constantFrom("text", "checkbox", "submit"), own, attribute("value"))
    .map(([type, ...rest]) => `<input id=it type=${type}${rest.join("")}>`),
  joined(fc.constant("<textarea id=it"), own, attribute("placeholder"), fc.constant("></textarea>")),
);
const pages = fc
  .tuple(
    subject,
    fc.constantFrom("none", "for", "around"),
    content([icon, field]),
    hiding,
    content([icon, field]),
    word,
  )
  .map(([it, how, label, hidden, referenced, second]) => {
    const labelled = {
      none: it,
      for: `<label for=it>${label}</label>${it}`,
      around: `<label for=it>${label}${it} end</label>`,
    }[how];
    return `<div id=r${hidden}>${referenced}</div><p id=s>${second}</p>${labelled}`;
  });

test("generated controls have the names that Chromium gives them", async (t) => {
  const routes = {
    "/dot.svg": {
      headers: { "content-type": "image/svg+xml" },
      body: '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    },
  };
  const site = await serve(t, routes);
  const session = sessionFor(t, { baseUrl: site.url });
  const browser = await launchChromium();
  t.after(() => browser.close());
  const tab = await browser.newPage();
  const protocol = await tab.context().newCDPSession(tab);
  await tab.goto(site.url);

  const differences = [];
  let named = 0;
  let spacedOtherwise = 0;
  for (const html of fc.sample(pages, { seed: Number(SEED), numRuns: Number(NAMES) })) {
    routes["/"] = html;
    await session.visit("/");
    const { page } = session.slot.driver;
    const ours = spokenName(page, page.dom.ids.get("it"));
    const expression = `document.body.innerHTML = ${JSON.stringify(html)}, document.getElementById("it")`;
    const { objectId } = (await protocol.send("Runtime.evaluate", { expression })).result;
    const { nodes } = await protocol.send("Accessibility.getPartialAXTree", { objectId, fetchRelatives: false });
    const theirs = (nodes[0].name?.value ?? "").replace(/\s+/g, " ").trim();
    if (theirs) named++;
    // Whether Chromium puts a space beside an icon depends on which wrappers its tree happens to keep.
    if (ours.replaceAll(" ", "") !== theirs.replaceAll(" ", ""))
      differences.push(JSON.stringify({ html, ours, theirs }));
    else if (ours !== theirs) spacedOtherwise++;
  }
  differences.sort((a, b) => a.length - b.length);
  assert.equal(
    differences.length,
    0,
    `${differences.length} of ${NAMES} differ:\n${differences.slice(0, 25).join("\n")}`,
  );
  assert.ok(named > NAMES / 2 && spacedOtherwise <= NAMES / 200, `${spacedOtherwise} are spaced otherwise`);
  t.diagnostic(`${NAMES} names, ${spacedOtherwise} spaced otherwise`);
});
