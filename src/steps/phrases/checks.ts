import { address, css, json, regexp, Should } from "../step.js";
import { textsIn } from "../tables.js";

const TEXTS = [["Welcome"], ["Your orders"]];
const ROWS = [
  ["Item", "Price"],
  ["Lamp", "12.00"],
];

export const checks = {
  seeText: Should(
    "(I )should see {string}{within}",
    {
      sample: ["Welcome"],
      note: "Visible text, with its letter case. White space is folded. What is in a field is not text.",
    },
    ({ page }, text) => page.assertText(text),
  ),
  seePattern: Should(
    "(I )should see text matching {string}{within}",
    { sample: [regexp("Order #\\d+")], note: "A regular expression; `/…/i` works too." },
    ({ page }, pattern) => page.assertTextMatching(pattern),
  ),
  seeTexts: Should(
    "I should see{within}:",
    { sample: [TEXTS], note: "One text a row. Under `should not`, none of them." },
    ({ page }, table) => page.assertText(textsIn(table)),
  ),
  seeElement: Should(
    "(I )should see a(n) {string} element{within}",
    { sample: [css(".alert")] },
    ({ page }, selector) => page.assertSelector(selector),
  ),
  seeElements: Should(
    "(I )should see {int} {string} element(s){within}",
    { sample: [3, css("li.item")] },
    ({ page }, count, selector) => page.assertSelector(selector, count),
  ),
  seeLink: Should("I should see a link {string}{within}", { sample: ["Home"] }, ({ page }, name) =>
    page.assertLink(name),
  ),
  seeLinkTo: Should(
    "I should see a link {string} to {string}{within}",
    { sample: ["Home", address("/")] },
    ({ page }, name, address) => page.assertLink(name, address),
  ),
  seeButton: Should("I should see a button {string}{within}", { sample: ["Save"] }, ({ page }, name) =>
    page.assertButton(name),
  ),
  seeField: Should("I should see a field {string}{within}", { sample: ["Email"] }, ({ page }, name) =>
    page.assertField(name),
  ),
  hasAttribute: Should(
    "the {string} element should have the attribute {string}{within}",
    { sample: [css("#me"), "href"] },
    ({ page }, selector, name) => page.assertAttribute(selector, name),
  ),
  hasAttributeValue: Should(
    "the {string} element should have the attribute {string} with value {string}{within}",
    { sample: [css("#me"), "href", "/me"] },
    ({ page }, selector, name, value) => page.assertAttribute(selector, name, value),
  ),
  tableContains: Should(
    "the {string} table should contain{within}:",
    {
      sample: ["Orders", ROWS],
      note: "By caption or selector. The first row names the columns. Some rows, in any order. Under `should not`, none of them.",
    },
    ({ page }, table, rows) => page.assertRows(table, rows),
  ),
  tableIs: Should(
    "the {string} table should be{within}:",
    { sample: ["Orders", ROWS], note: "All rows, in order." },
    ({ page }, table, rows) => page.assertTable(table, rows),
  ),
  titleIs: Should("the page title should be {string}", { sample: ["Home"] }, ({ session }, title) =>
    session.assertTitle(title),
  ),

  fieldContains: Should(
    "the {string} field should contain {string}{within}",
    { sample: ["Email", "a@example.com"], note: "Its whole current value." },
    ({ page }, field, value) => page.assertValue(field, value),
  ),
  isChecked: Should("the {string} checkbox should be checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.assertChecked(field),
  ),
  isSelected: Should(
    "{string} should be selected in {string}{within}",
    { sample: ["Red", "Colour"] },
    ({ page }, option, field) => page.assertSelected(option, field),
  ),
  fieldIsDisabled: Should("the {string} field should be disabled{within}", { sample: ["Plan"] }, ({ page }, field) =>
    page.assertDisabled(field),
  ),
  fieldIsInvalid: Should(
    "the {string} field should be invalid{within}",
    { sample: ["Email"], note: "By HTML constraint validation." },
    ({ page }, field) => page.assertInvalid(field),
  ),

  isOn: Should(
    "(I )should be on {string}",
    { sample: [address("/dashboard")], note: "Compares the path; also the query, fragment or origin where given." },
    ({ session }, address) => session.assertPath(address),
  ),
  isRedirected: Should(
    "I should be redirected to {string}",
    { sample: [address("/login")], note: "Whether or not the redirect was followed. Any hop counts." },
    ({ session }, address) => session.assertRedirect(address),
  ),
  statusIs: Should("the response status should be {int}", { sample: [200] }, ({ session }, status) =>
    session.assertStatus(status),
  ),
  headerContains: Should(
    "the response header {string} should contain {string}",
    { sample: ["Content-Type", "html"] },
    ({ session }, name, text) => session.assertHeader(name, text),
  ),
  responseContains: Should(
    "the response should contain {string}",
    { sample: ["<b>"], note: "The raw body." },
    ({ session }, text) => session.assertBody(text),
  ),
  responseIsJson: Should(
    "the response should be JSON:",
    { sample: [json('{ "ok": true }')], note: "Deep equality." },
    ({ session }, text) => session.assertJson(text),
  ),
  downloads: Should("I should download a file named {string}", { sample: ["report.csv"] }, ({ session }, filename) =>
    session.assertDownload(filename),
  ),
  cookieIs: Should(
    "the cookie {string} should be {string}",
    { sample: ["theme", "dark"] },
    ({ session }, name, value) => session.assertCookie(name, value),
  ),
  cookieIsSet: Should("the cookie {string} should be set", { sample: ["sid"] }, ({ session }, name) =>
    session.assertCookie(name),
  ),
};
