import assert from "node:assert/strict";
import { test } from "node:test";
import { HtmlDriverError } from "cucumber-htmldriver";
import fc from "fast-check";
import { browserless } from "../support/driver.js";
import { serve, sessionFor } from "../support/servers.js";

const ONE_FINDER = browserless("both drivers share the checks");
const RUN = { seed: 9, numRuns: 150 };

// Few words, so that names often fit, and often fit more than one thing.
const word = fc.constantFrom("Edit", "edit", "all", "Red", "2", "2.5", "kim@a.test", "yes");
const name = fc.array(word, { minLength: 1, maxLength: 2 }).map((words) => words.join(" "));
const thing = fc
  .tuple(fc.nat(12), name, name, fc.constantFrom("", "", "hidden", "disabled", "checked", "required"))
  .map(
    ([kind, a, b, flag]) =>
      [
        `<p class=x title="${b}" ${flag}>${a}</p>`,
        `<a href="/${b}" ${flag}>${a}</a>`,
        `<button ${flag}>${a}</button>`,
        `<label>${a} <input value="${b}" ${flag}></label>`,
        `<label>${a} <input type=checkbox ${flag}></label>`,
        `<label>${a} <select ${flag}><option>${b}<option value="${b}">${a}</select></label>`,
        `<label>${a} <select multiple><option selected>${b}<option selected>${a}</select></label>`,
        `<table ${flag}><tr><th>${a}<th>${b}<tr><td>${b}<td>${a}</table>`,
        `<table><tr><th>${a}<td>${b}<tr><th>${b}<td>${a}</table>`,
        `<h2>${a}</h2><img alt="${b}">`,
        `<div><label>${a} <input></label><p class=error>${b}</p></div>`,
        `<button disabled>${a}</button>`,
        `<title>${a}</title><iframe src=/f></iframe>`,
      ][kind],
  );

const CHECKS = {
  assertText: (a, b) => [[a], [[a, b]]],
  assertTextMatching: (a) => [[a], [`/^${a}/im`]],
  assertTitle: (a) => [[a]],
  assertSelector: () => [[".x"], [".x", 0], ["a", 1]],
  assertAttribute: (a) => [
    [".x", "title"],
    [".x", "title", a],
    [".x", "id"],
  ],
  assertHtml: (a) => [[".x", a]],
  assertLink: (a, b) => [[a], [a, `/${b}`]],
  assertButton: (a) => [[a]],
  assertField: (a) => [[a]],
  assertValue: (a, b) => [
    [a, b],
    [a, a],
  ],
  assertChecked: (a) => [[a]],
  assertSelected: (a, b) => [
    [a, a],
    [b, a],
  ],
  assertDisabled: (a) => [[a]],
  assertInvalid: (a) => [[a]],
  assertTable: (a, b) => [
    [
      "table",
      [
        [a, b],
        [b, a],
      ],
    ],
    ["table", [[a], [b]]],
  ],
  assertRows: (a, b) => [
    [
      "table",
      [
        [a, b],
        [b, a],
      ],
    ],
    ["table", [[a], [a], [b]]],
    ["table", [[a, a]]],
  ],
  assertTitleContains: (a) => [[a]],
  assertOrder: (a, b) => [[[a, b]], [[b, a]]],
  assertTextCount: (a) => [[a, 1]],
  assertHeading: (a) => [[a]],
  assertImage: (a) => [[a]],
  assertDetails: (a, b) => [
    [[[a, b]]],
    [
      [
        [a, a],
        [b, a],
      ],
    ],
  ],
  assertButtonDisabled: (a) => [[a]],
  assertFieldError: (a, b) => [[a], [a, b]],
  assertOffers: (a, b) => [
    [a, b],
    [a, [b, a]],
    [a, "none"],
  ],
  assertParameter: (a) => [["q"], ["q", a]],
  assertJsonAt: (a) => [
    ["0", a],
    ["0", "x"],
  ],
  assertCsv: (a) => [[[["Word"], [a]]]],
  assertCsvRows: (a) => [[[["Word"], [a]]]],
  assertPath: (a) => [["/"], [`/${a}`]],
  assertPathMatching: (a) => [["/"], [a]],
  assertRedirect: (a) => [["/"], [`/${a}`]],
  assertStatus: () => [[200], [500]],
  assertHeader: (a) => [["x-word", a]],
  assertBody: (a) => [[a]],
  assertJson: (a) => [[[a]]],
  assertDownload: (a) => [[a]],
  assertCookie: (a) => [["k"], ["k", a], ["j"]],
};

function passes(check) {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof HtmlDriverError) return false;
    throw error;
  }
}

test("should and should not never both pass", ONE_FINDER, async (t) => {
  const routes = { "/old": { status: 302, headers: { location: "/?q=Edit" } } };
  const site = await serve(t, routes);
  const declared = Object.getOwnPropertyNames(Object.getPrototypeOf(sessionFor(t).not)).filter((key) =>
    key.startsWith("assert"),
  );
  // Dialogs, emails, data and the focus need more than a page, and are negated in their own tests.
  assert.deepEqual(
    Object.keys(CHECKS).sort(),
    declared.filter((key) => !/Asked|Focused|Email|Sender|Attachment|Database/.test(key)).sort(),
  );
  const seen = new Set();
  const settings = fc.record({
    strictSteps: fc.constantFrom(false, true, 2),
    ignoreCase: fc.boolean(),
    ambiguous: fc.constantFrom("fail", "first"),
  });
  const kind = fc.constantFrom("page", "page", "page", "page", "error", "json", "file");

  await fc.assert(
    fc.asyncProperty(
      fc.array(thing, { minLength: 4, maxLength: 8 }),
      word,
      settings,
      kind,
      async (things, own, chosen, type) => {
        const headers = { "x-word": own, "set-cookie": `k=${own}` };
        if (type === "file") headers["content-disposition"] = `attachment; filename="${own}"`;
        const body = { json: JSON.stringify([own]), file: `Word\n${own}` }[type] ?? things.join("");
        routes["/"] = {
          status: type === "error" ? 500 : 200,
          headers,
          body,
        };
        const session = sessionFor(t, { baseUrl: site.url, ...chosen });
        await session.visit("/old");
        const names = [own, ...things.join("").matchAll(/>([^<>]+?) ?</g)]
          .map((each) => (each === own ? own : each[1]))
          .slice(0, 4);
        for (const [method, argumentsFor] of Object.entries(CHECKS)) {
          for (const args of names.flatMap((a, at) => argumentsFor(a, names.at(at - names.length + 1)))) {
            const [should, shouldNot] = [session, session.not].map((checks) => passes(() => checks[method](...args)));
            assert.ok(!(should && shouldNot), `${method} ${JSON.stringify(args)}`);
            if (should || shouldNot) seen.add(`${method} ${should}`);
          }
        }
        await session.close();
      },
    ),
    { ...RUN, numRuns: 80 },
  );
  const untried = Object.keys(CHECKS)
    .flatMap((method) => [`${method} true`, `${method} false`])
    .filter((each) => !seen.has(each));
  assert.deepEqual(untried, [], "each check passed both ways on some page");
});

test("under strictSteps a name never finds a longer one", ONE_FINDER, async (t) => {
  const routes = {};
  const session = sessionFor(t, { baseUrl: (await serve(t, routes)).url, strictSteps: true });
  const finders = [
    (text) => session.assertLink(text),
    (text) => session.assertButton(text),
    (text) => session.assertField(text),
    (text) => session.select(text, "s"),
    (text) => session.form(text),
    (text) => session.within(text).text(),
    (text) => session.row(text).text(),
    (text) => session.assertRows("#t", [[text], ["x"]]),
  ];
  const joint = fc.constantFrom(" ", "", "-", ", ", ": ", ".", "/", " & ");
  await fc.assert(
    fc.asyncProperty(name, word, joint, fc.boolean(), async (short, more, between, isBefore) => {
      const long = isBefore ? more + between + short : short + between + more;
      routes["/"] =
        `<a href=/a>${long}</a><form aria-label="${long}"><label>${long} <input></label><select name=s><option>${long}</select>
        <button>${long}</button></form><h2>${long}</h2><table id=t><tr><th>${long}<th>Other<tr><td>x<td>y</table>`;
      await session.visit("/");
      for (const find of finders)
        assert.deepEqual([passes(() => find(long)), passes(() => find(short))], [true, false], String(find));
    }),
    RUN,
  );
});
