import { css, json, regexp, Then } from "../step.js";
import { textsIn } from "../tables.js";

const TEXTS = [["Welcome"], ["Your orders"]];
const ROWS = [
  ["Item", "Price"],
  ["Lamp", "12.00"],
];

export const checks = [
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
  Then(
    "I should see{within}:",
    { sample: [TEXTS], note: "One text a row. Under `should not`, none of them." },
    ({ page }, table) => page.assertText(textsIn(table)),
  ),
  Then("I should not see{within}:", { sample: [TEXTS] }, ({ page }, table) => page.not.assertText(textsIn(table))),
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
      note: "By caption or selector. The first row names the columns. Some rows, in any order. Under `should not`, none of them.",
    },
    ({ page }, table, rows) => page.assertRows(table, rows),
  ),
  Then("the {string} table should not contain{within}:", { sample: ["Orders", ROWS] }, ({ page }, table, rows) =>
    page.not.assertRows(table, rows),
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

  Then(
    "the {string} field should contain {string}{within}",
    { sample: ["Email", "a@example.com"], note: "Its whole current value." },
    ({ page }, field, value) => page.assertValue(field, value),
  ),
  Then(
    "the {string} field should not contain {string}{within}",
    { sample: ["Email", "a@example.com"] },
    ({ page }, field, value) => page.not.assertValue(field, value),
  ),
  Then("the {string} checkbox should be checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.assertChecked(field),
  ),
  Then("the {string} checkbox should not be checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.not.assertChecked(field),
  ),
  Then("{string} should be selected in {string}{within}", { sample: ["Red", "Colour"] }, ({ page }, option, field) =>
    page.assertSelected(option, field),
  ),
  Then(
    "{string} should not be selected in {string}{within}",
    { sample: ["Red", "Colour"] },
    ({ page }, option, field) => page.not.assertSelected(option, field),
  ),
  Then("the {string} field should be disabled{within}", { sample: ["Plan"] }, ({ page }, field) =>
    page.assertDisabled(field),
  ),
  Then("the {string} field should not be disabled{within}", { sample: ["Plan"] }, ({ page }, field) =>
    page.not.assertDisabled(field),
  ),
  Then(
    "the {string} field should be invalid{within}",
    { sample: ["Email"], note: "By HTML constraint validation." },
    ({ page }, field) => page.assertInvalid(field),
  ),
  Then("the {string} field should not be invalid{within}", { sample: ["Email"] }, ({ page }, field) =>
    page.not.assertInvalid(field),
  ),

  Then(
    "(I )should be on {string}",
    { sample: ["/dashboard"], note: "Compares the path; also the query, fragment or origin where given." },
    ({ session }, address) => session.assertPath(address),
  ),
  Then("(I )should not be on {string}", { sample: ["/dashboard"] }, ({ session }, address) =>
    session.not.assertPath(address),
  ),
  Then(
    "I should be redirected to {string}",
    { sample: ["/login"], note: "Whether or not the redirect was followed. Any hop counts." },
    ({ session }, address) => session.assertRedirect(address),
  ),
  Then("I should not be redirected to {string}", { sample: ["/login"] }, ({ session }, address) =>
    session.not.assertRedirect(address),
  ),
  Then("the response status should be {int}", { sample: [200] }, ({ session }, status) => session.assertStatus(status)),
  Then("the response status should not be {int}", { sample: [200] }, ({ session }, status) =>
    session.not.assertStatus(status),
  ),
  Then(
    "the response header {string} should contain {string}",
    { sample: ["Content-Type", "html"] },
    ({ session }, name, text) => session.assertHeader(name, text),
  ),
  Then(
    "the response header {string} should not contain {string}",
    { sample: ["Content-Type", "html"] },
    ({ session }, name, text) => session.not.assertHeader(name, text),
  ),
  Then("the response should contain {string}", { sample: ["<b>"], note: "The raw body." }, ({ session }, text) =>
    session.assertBody(text),
  ),
  Then("the response should not contain {string}", { sample: ["<b>"] }, ({ session }, text) =>
    session.not.assertBody(text),
  ),
  Then(
    "the response should be JSON:",
    { sample: [json('{ "ok": true }')], note: "Deep equality." },
    ({ session }, text) => session.assertJson(text),
  ),
  Then("the response should not be JSON:", { sample: [json('{ "ok": true }')] }, ({ session }, text) =>
    session.not.assertJson(text),
  ),
  Then("I should download a file named {string}", { sample: ["report.csv"] }, ({ session }, filename) =>
    session.assertDownload(filename),
  ),
  Then("I should not download a file named {string}", { sample: ["report.csv"] }, ({ session }, filename) =>
    session.not.assertDownload(filename),
  ),
  Then("the cookie {string} should be {string}", { sample: ["theme", "dark"] }, ({ session }, name, value) =>
    session.assertCookie(name, value),
  ),
  Then("the cookie {string} should not be {string}", { sample: ["theme", "dark"] }, ({ session }, name, value) =>
    session.not.assertCookie(name, value),
  ),
  Then("the cookie {string} should be set", { sample: ["sid"] }, ({ session }, name) => session.assertCookie(name)),
  Then("the cookie {string} should not be set", { sample: ["sid"] }, ({ session }, name) =>
    session.not.assertCookie(name),
  ),
];
