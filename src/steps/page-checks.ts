import { css, regexp, Then } from "./step.js";
import { textsIn } from "./tables.js";

const TEXTS = [["Welcome"], ["Your orders"]];
const ROWS = [
  ["Item", "Price"],
  ["Lamp", "12.00"],
];

export const pageChecks = [
  Then(
    "(I )should see {string}{within}",
    {
      sample: ["Welcome"],
      note: "Visible text, with its letter case. White space is folded. What is in a field is not text.",
    },
    ({ page }, text) => page.assertText(text),
  ),
  Then("(I )should not see {string}{within}", { sample: ["Welcome"] }, ({ page }, text) => page.not.assertText(text)),
  Then(
    "(I )should see text matching {string}{within}",
    { sample: [regexp("Order #\\d+")], note: "A regular expression; `/…/i` works too." },
    ({ page }, pattern) => page.assertTextMatching(pattern),
  ),
  Then("(I )should not see text matching {string}{within}", { sample: [regexp("Order #\\d+")] }, ({ page }, pattern) =>
    page.not.assertTextMatching(pattern),
  ),
  Then("I should see{within}:", { sample: [TEXTS], note: "One text a row." }, ({ page }, table) =>
    page.assertText(textsIn(table)),
  ),
  Then("I should not see{within}:", { sample: [TEXTS], note: "None of them." }, ({ page }, table) =>
    page.not.assertText(textsIn(table)),
  ),
  Then("(I )should see a(n) {string} element{within}", { sample: [css(".alert")] }, ({ page }, selector) =>
    page.assertSelector(selector),
  ),
  Then("(I )should not see a(n) {string} element{within}", { sample: [css(".alert")] }, ({ page }, selector) =>
    page.not.assertSelector(selector),
  ),
  Then(
    "(I )should see {int} {string} element(s){within}",
    { sample: [3, css("li.item")] },
    ({ page }, count, selector) => page.assertSelector(selector, count),
  ),
  Then(
    "(I )should not see {int} {string} element(s){within}",
    { sample: [3, css("li.item")] },
    ({ page }, count, selector) => page.not.assertSelector(selector, count),
  ),
  Then("I should see a link {string}{within}", { sample: ["Home"] }, ({ page }, name) => page.assertLink(name)),
  Then("I should not see a link {string}{within}", { sample: ["Home"] }, ({ page }, name) => page.not.assertLink(name)),
  Then("I should see a link {string} to {string}{within}", { sample: ["Home", "/"] }, ({ page }, name, address) =>
    page.assertLink(name, address),
  ),
  Then("I should not see a link {string} to {string}{within}", { sample: ["Home", "/"] }, ({ page }, name, address) =>
    page.not.assertLink(name, address),
  ),
  Then("I should see a button {string}{within}", { sample: ["Save"] }, ({ page }, name) => page.assertButton(name)),
  Then("I should not see a button {string}{within}", { sample: ["Save"] }, ({ page }, name) =>
    page.not.assertButton(name),
  ),
  Then("I should see a field {string}{within}", { sample: ["Email"] }, ({ page }, name) => page.assertField(name)),
  Then("I should not see a field {string}{within}", { sample: ["Email"] }, ({ page }, name) =>
    page.not.assertField(name),
  ),
  Then(
    "the {string} element should have the attribute {string}{within}",
    { sample: [css("#me"), "href"] },
    ({ page }, selector, name) => page.assertAttribute(selector, name),
  ),
  Then(
    "the {string} element should not have the attribute {string}{within}",
    { sample: [css("#me"), "href"] },
    ({ page }, selector, name) => page.not.assertAttribute(selector, name),
  ),
  Then(
    "the {string} element should have the attribute {string} with value {string}{within}",
    { sample: [css("#me"), "href", "/me"] },
    ({ page }, selector, name, value) => page.assertAttribute(selector, name, value),
  ),
  Then(
    "the {string} element should not have the attribute {string} with value {string}{within}",
    { sample: [css("#me"), "href", "/me"] },
    ({ page }, selector, name, value) => page.not.assertAttribute(selector, name, value),
  ),
  Then(
    "the {string} table should contain{within}:",
    {
      sample: ["Orders", ROWS],
      note: "By caption or selector. The first row names the columns. Some rows, in any order.",
    },
    ({ page }, table, rows) => page.assertRows(table, rows),
  ),
  Then(
    "the {string} table should not contain{within}:",
    { sample: ["Orders", ROWS], note: "None of the rows." },
    ({ page }, table, rows) => page.not.assertRows(table, rows),
  ),
  Then(
    "the {string} table should be{within}:",
    { sample: ["Orders", ROWS], note: "All rows, in order." },
    ({ page }, table, rows) => page.assertTable(table, rows),
  ),
  Then("the {string} table should not be{within}:", { sample: ["Orders", ROWS] }, ({ page }, table, rows) =>
    page.not.assertTable(table, rows),
  ),
  Then("the page title should be {string}", { sample: ["Home"] }, ({ session }, title) => session.assertTitle(title)),
  Then("the page title should not be {string}", { sample: ["Home"] }, ({ session }, title) =>
    session.not.assertTitle(title),
  ),
];
