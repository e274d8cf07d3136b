import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parse, serialize } from "parse5";
import { descendants } from "../../build/common/dom.js";
import { Secrets } from "../../build/common/secrets.js";
import { formatDate, formatFor, isAmbiguousDate, parseDate } from "../../build/form/dates.js";
import { toNumber } from "../../build/form/numbers.js";
import { parseDisposition } from "../../build/http/disposition.js";
import { innerHtml, parseHtml } from "../../build/page/parse.js";
import { parseRefresh } from "../../build/page/refresh.js";
import { escapeSelector, loadCheerio, select } from "../../build/page/selectors.js";
import { parseInlineStyle } from "../../build/style/inline.js";

const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 500 });
const oneOf = fc.constantFrom;
const space = oneOf("", " ", "  ", "\t");
const instants = fc.date({ min: new Date("1000-01-01"), max: new Date("9999-12-01"), noInvalidDate: true });
const dayOf = (date) => ({ year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() });
const anyText = fc.string({ unit: "grapheme", minLength: 1 });

test("a date is read back from the ways that Intl writes it", () =>
  holds(instants, oneOf("en-GB", "en-US"), oneOf("long", "medium"), (date, locale, dateStyle) => {
    assert.deepEqual(parseDate(date.toLocaleDateString(locale, { dateStyle, timeZone: "UTC" })), dayOf(date));
  }));

test("a time is read back on either clock, and survives formatting", () =>
  holds(instants, fc.boolean(), (date, hour12) => {
    const time = date.toLocaleTimeString(hour12 ? "en-US" : "en-GB", { timeZone: "UTC" });
    const parts = parseDate(`${date.toISOString().slice(0, 10)} ${time}`);
    assert.deepEqual(parts, {
      ...dayOf(date),
      hour: date.getUTCHours(),
      minute: date.getUTCMinutes(),
      second: date.getUTCSeconds(),
    });
    assert.deepEqual({ second: 0, ...parseDate(formatDate(parts)) }, parts);
  }));

test("a day is taken just when it is on the calendar, and with the year last only if it reads one way", () =>
  holds(
    fc.integer({ min: 1900, max: 2400 }),
    fc.nat(13),
    fc.integer({ min: 27, max: 32 }),
    oneOf("/", ".", "-"),
    (year, month, day, mark) => {
      const isReal = month >= 1 && month <= 12 && day <= new Date(Date.UTC(year, month, 0)).getUTCDate();
      assert.equal(parseDate(`${year}-${month}-${day}`) !== undefined, isReal);
      for (const oneWay of [[day, month, year].join(mark), [month, day, year].join(mark)])
        assert.deepEqual(parseDate(oneWay), isReal ? { year, month, day } : undefined);
      const twoWays = [(month % 11) + 1, 12, year].join(mark);
      assert.deepEqual([parseDate(twoWays), isAmbiguousDate(twoWays)], [undefined, true]);
    },
  ));

test("a date's week has its Thursday within three days", () =>
  holds(instants, (date) => {
    const thursday = toNumber("week", formatFor("week", dayOf(date))) * 7;
    assert.ok(Math.abs(thursday - Math.floor(date / 86_400_000)) <= 3);
  }));

test("in an inline style the last important declaration wins, else the last, whatever stands between", () => {
  const declaration = fc.record({
    value: oneOf("none", "block", "INLINE", "bogus"),
    isImportant: fc.boolean(),
    gap: oneOf("", " ", "/*;*/", "\n"),
  });
  const decoy = oneOf(
    "",
    "color:red",
    "content:';display:none;'",
    'content:"\\";display:none"',
    "background:url(a;display:none;)",
    "/*display:none*/",
    "x-display:none",
  );
  holds(fc.array(fc.tuple(declaration, decoy)), (pairs) => {
    const text = pairs
      .map(
        ([{ value, isImportant, gap }, other]) =>
          `${gap}display${gap}:${gap}${value}${isImportant ? `!${gap}important` : ""};${other}`,
      )
      .join(";");
    const valid = pairs.map(([each]) => each).filter(({ value }) => value !== "bogus");
    assert.equal(
      parseInlineStyle(text).display,
      (valid.findLast((each) => each.isImportant) ?? valid.at(-1))?.value.toLowerCase(),
    );
  });
});

test("a refresh is read however it is spaced and quoted", () =>
  holds(
    fc.nat(999),
    oneOf("", ".5"),
    oneOf(";", ",", " "),
    space,
    oneOf("", "url=", "URL = "),
    oneOf("", "'", '"'),
    fc.webPath(),
    (seconds, fraction, mark, gap, key, quote, path) => {
      const target = `/${path.replaceAll("'", "")}`;
      assert.deepEqual(parseRefresh(`${gap}${seconds}${fraction}${gap}${mark}${gap}${key}${quote}${target}${quote}`), {
        seconds,
        target,
      });
      for (const invalid of [`${key}${target}`, `-${seconds}`, `${seconds}x;${target}`])
        assert.equal(parseRefresh(invalid), undefined);
    },
  ));

test("a file's name is read back quoted or extended, and the extended one wins", () =>
  holds(anyText, space, fc.boolean(), (filename, gap, isFirst) => {
    const quoted = `filename${gap}=${gap}"${Buffer.from(filename.replace(/["\\]/g, "\\$&").replaceAll("%", "%25")).toString("latin1")}"`;
    assert.deepEqual(parseDisposition(`Attachment${gap};x="a;filename=b";${gap}${quoted}`), {
      isAttachment: true,
      filename,
    });
    const both = [`FILENAME*=utf-8'en'${encodeURIComponent(filename)}`, "filename=plain"];
    assert.deepEqual(parseDisposition(`inline;${(isFirst ? both : both.reverse()).join(";")}`), {
      isAttachment: false,
      filename,
    });
  }));

test("no text makes a parser throw", () =>
  holds(fc.string({ unit: oneOf(..."0123456789-:/ ;,='\"*%\\()aup.é", "filename", "display", "may") }), (text) => {
    for (const parse of [parseDate, parseInlineStyle, parseRefresh, parseDisposition])
      assert.doesNotThrow(() => parse(text));
  }));

test("an escaped text selects just itself", () =>
  holds(fc.string({ minLength: 1 }), (text) => {
    const { document, elements } = parseHtml("<p></p><p id=other title=other>");
    const target = elements.at(-2);
    Object.assign(target.attribs, { id: text, title: text });
    const $ = loadCheerio(document, { isChecked: () => false });
    for (const selector of [`#${escapeSelector(text)}`, `[title="${escapeSelector(text)}"]`])
      assert.deepEqual(select($, document, selector), [target]);
  }));

test("a secret is hidden in each of its spellings", () =>
  holds(anyText, (middle) => {
    const secret = `abc${middle}xyz`;
    const secrets = new Secrets();
    secrets.add(secret);
    const spellings = [
      secret,
      encodeURIComponent(secret),
      new URLSearchParams([["", secret]]).toString().slice(1),
      JSON.stringify(secret).slice(1, -1),
      secret.replace(/[<>&"]/g, (char) => `&#${char.charCodeAt(0)};`),
    ];
    for (const spelling of spellings) assert.equal(secrets.hide(`(${spelling})`), "([hidden])");
  }));

test("the quick paths build parse5's own tree, and index it in document order", () => {
  const tags = "p b a div table tr td caption input template svg title textarea pre head body html h1 col".split(" ");
  const attributes = [
    "",
    "",
    ' id="x"',
    ' a="1" a="2" b-c="<>= \'"',
    ' a="&amp;"',
    ' a="\r\n"',
    " A=b",
    ' viewbox="1"',
    "/",
  ];
  const tag = fc
    .tuple(oneOf("<", "<", "</"), oneOf(...tags, "P"), oneOf(...attributes))
    .map((parts) => `${parts.join("")}>`);
  const text = oneOf(
    "a b",
    " ",
    "\n",
    "\r\n",
    "\0",
    "&amp;",
    "&not",
    "<",
    "😀",
    "\ud800",
    "é",
    "<!--",
    "-->",
    "y".repeat(70_000),
  );
  holds(fc.array(fc.oneof(tag, tag, text), { maxLength: 40, size: "max" }), (pieces) => isAsParse5(pieces.join("")));
});

test("so does markup that is nearly tidy", () => {
  const names = `span label q a a b i code br img div div p p ul ol dl table section h1 h2 li dt dd tbody tr td th
    button form pre svg foreignObject template caption object noscript nobr hr textarea font`.split(/\s+/);
  const attributes = oneOf(
    "",
    "",
    ' id="x"',
    '\n a="&lt;" a="2" constructor /',
    ' a=">"',
    ' a="&copy"',
    " a='b'",
    ' a=""b',
  );
  const text = oneOf(
    "",
    "a",
    "a b",
    " ",
    "\n ",
    "&amp;lt;",
    "&nbsp;",
    "&#39;",
    "&not",
    "\r\n",
    "😀",
    "<",
    "</>",
    "<!---->",
  );
  const usual = { table: ["tbody", "tr"], tbody: ["tr"], tr: ["td"], ul: ["li"], dl: ["dt", "dd"] };
  const choice = fc.record({ name: oneOf(...names), attributes, text, slip: fc.nat(39), move: fc.nat(4) });
  const choices = fc.array(choice, { maxLength: 60, size: "max" });
  const property = fc.property(oneOf("<!doctype html>x", "x", ""), choices, (html, choices) => {
    const open = [];
    for (const { name, attributes, text, slip, move } of choices) {
      const parts = slip > 3 ? usual[open.at(-1)] : undefined;
      const tag = parts?.[slip % parts.length] ?? (slip % 7 ? name : "table");
      if (move < 2) html += `</${open.pop() ?? name}>`.repeat(slip ? 1 : 0);
      else html += `<${tag}${slip % 3 ? "" : attributes}>`;
      if (move >= 2 && !/^(br|img|hr)$/.test(tag)) open.push(tag);
      html += slip % 5 && usual[open.at(-1)] ? " ".repeat(slip % 2) : text;
    }
    isAsParse5(
      html +
        open
          .reverse()
          .map((name) => `</${name}>`)
          .join(""),
    );
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 3000) });
});

function isAsParse5(html) {
  const { document, elements } = parseHtml(html);
  const options = { scriptingEnabled: false };
  assert.equal(innerHtml(document), serialize(parse(html, options), options));
  const inOrder = descendants(document);
  assert.ok(elements.length === inOrder.length && elements.every((element, at) => element === inOrder[at]));
  for (const parent of inOrder) {
    for (const [at, child] of parent.children.entries()) {
      const [prev = null, next = null] = [parent.children[at - 1], parent.children[at + 1]];
      assert.ok(child.parent === parent && child.prev === prev && child.next === next);
      assert.ok(child.type !== "text" || next?.type !== "text");
    }
  }
}
