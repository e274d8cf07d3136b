import { css, json, regexp, Then } from "../step.js";
import { textsIn } from "../tables.js";

const TEXTS = [["Welcome"], ["Your orders"]];
const ROWS = [
  ["Item", "Price"],
  ["Lamp", "12.00"],
];

export const checks = {
  seeText: Then(
    "(I )should see {string}{within}",
    {
      sample: ["Welcome"],
      note: "Visible text, with its letter case. White space is folded. What is in a field is not text.",
    },
    ({ page }, text) => page.assertText(text),
  ),
  seeTextNegated: Then("(I )should not see {string}{within}", { sample: ["Welcome"] }, ({ page }, text) =>
    page.not.assertText(text),
  ),
  seePattern: Then(
    "(I )should see text matching {string}{within}",
    { sample: [regexp("Order #\\d+")], note: "A regular expression; `/…/i` works too." },
    ({ page }, pattern) => page.assertTextMatching(pattern),
  ),
  seePatternNegated: Then(
    "(I )should not see text matching {string}{within}",
    { sample: [regexp("Order #\\d+")] },
    ({ page }, pattern) => page.not.assertTextMatching(pattern),
  ),
  seeTexts: Then(
    "I should see{within}:",
    { sample: [TEXTS], note: "One text a row. Under `should not`, none of them." },
    ({ page }, table) => page.assertText(textsIn(table)),
  ),
  seeTextsNegated: Then("I should not see{within}:", { sample: [TEXTS] }, ({ page }, table) =>
    page.not.assertText(textsIn(table)),
  ),
  seeElement: Then("(I )should see a(n) {string} element{within}", { sample: [css(".alert")] }, ({ page }, selector) =>
    page.assertSelector(selector),
  ),
  seeElementNegated: Then(
    "(I )should not see a(n) {string} element{within}",
    { sample: [css(".alert")] },
    ({ page }, selector) => page.not.assertSelector(selector),
  ),
  seeElements: Then(
    "(I )should see {int} {string} element(s){within}",
    { sample: [3, css("li.item")] },
    ({ page }, count, selector) => page.assertSelector(selector, count),
  ),
  seeElementsNegated: Then(
    "(I )should not see {int} {string} element(s){within}",
    { sample: [3, css("li.item")] },
    ({ page }, count, selector) => page.not.assertSelector(selector, count),
  ),
  seeLink: Then("I should see a link {string}{within}", { sample: ["Home"] }, ({ page }, name) =>
    page.assertLink(name),
  ),
  seeLinkNegated: Then("I should not see a link {string}{within}", { sample: ["Home"] }, ({ page }, name) =>
    page.not.assertLink(name),
  ),
  seeLinkTo: Then(
    "I should see a link {string} to {string}{within}",
    { sample: ["Home", "/"] },
    ({ page }, name, address) => page.assertLink(name, address),
  ),
  seeLinkToNegated: Then(
    "I should not see a link {string} to {string}{within}",
    { sample: ["Home", "/"] },
    ({ page }, name, address) => page.not.assertLink(name, address),
  ),
  seeButton: Then("I should see a button {string}{within}", { sample: ["Save"] }, ({ page }, name) =>
    page.assertButton(name),
  ),
  seeButtonNegated: Then("I should not see a button {string}{within}", { sample: ["Save"] }, ({ page }, name) =>
    page.not.assertButton(name),
  ),
  seeField: Then("I should see a field {string}{within}", { sample: ["Email"] }, ({ page }, name) =>
    page.assertField(name),
  ),
  seeFieldNegated: Then("I should not see a field {string}{within}", { sample: ["Email"] }, ({ page }, name) =>
    page.not.assertField(name),
  ),
  hasAttribute: Then(
    "the {string} element should have the attribute {string}{within}",
    { sample: [css("#me"), "href"] },
    ({ page }, selector, name) => page.assertAttribute(selector, name),
  ),
  hasAttributeNegated: Then(
    "the {string} element should not have the attribute {string}{within}",
    { sample: [css("#me"), "href"] },
    ({ page }, selector, name) => page.not.assertAttribute(selector, name),
  ),
  hasAttributeValue: Then(
    "the {string} element should have the attribute {string} with value {string}{within}",
    { sample: [css("#me"), "href", "/me"] },
    ({ page }, selector, name, value) => page.assertAttribute(selector, name, value),
  ),
  hasAttributeValueNegated: Then(
    "the {string} element should not have the attribute {string} with value {string}{within}",
    { sample: [css("#me"), "href", "/me"] },
    ({ page }, selector, name, value) => page.not.assertAttribute(selector, name, value),
  ),
  tableContains: Then(
    "the {string} table should contain{within}:",
    {
      sample: ["Orders", ROWS],
      note: "By caption or selector. The first row names the columns. Some rows, in any order. Under `should not`, none of them.",
    },
    ({ page }, table, rows) => page.assertRows(table, rows),
  ),
  tableContainsNegated: Then(
    "the {string} table should not contain{within}:",
    { sample: ["Orders", ROWS] },
    ({ page }, table, rows) => page.not.assertRows(table, rows),
  ),
  tableIs: Then(
    "the {string} table should be{within}:",
    { sample: ["Orders", ROWS], note: "All rows, in order." },
    ({ page }, table, rows) => page.assertTable(table, rows),
  ),
  tableIsNegated: Then(
    "the {string} table should not be{within}:",
    { sample: ["Orders", ROWS] },
    ({ page }, table, rows) => page.not.assertTable(table, rows),
  ),
  titleIs: Then("the page title should be {string}", { sample: ["Home"] }, ({ session }, title) =>
    session.assertTitle(title),
  ),
  titleIsNegated: Then("the page title should not be {string}", { sample: ["Home"] }, ({ session }, title) =>
    session.not.assertTitle(title),
  ),

  fieldContains: Then(
    "the {string} field should contain {string}{within}",
    { sample: ["Email", "a@example.com"], note: "Its whole current value." },
    ({ page }, field, value) => page.assertValue(field, value),
  ),
  fieldContainsNegated: Then(
    "the {string} field should not contain {string}{within}",
    { sample: ["Email", "a@example.com"] },
    ({ page }, field, value) => page.not.assertValue(field, value),
  ),
  isChecked: Then("the {string} checkbox should be checked{within}", { sample: ["Terms"] }, ({ page }, field) =>
    page.assertChecked(field),
  ),
  isCheckedNegated: Then(
    "the {string} checkbox should not be checked{within}",
    { sample: ["Terms"] },
    ({ page }, field) => page.not.assertChecked(field),
  ),
  isSelected: Then(
    "{string} should be selected in {string}{within}",
    { sample: ["Red", "Colour"] },
    ({ page }, option, field) => page.assertSelected(option, field),
  ),
  isSelectedNegated: Then(
    "{string} should not be selected in {string}{within}",
    { sample: ["Red", "Colour"] },
    ({ page }, option, field) => page.not.assertSelected(option, field),
  ),
  fieldIsDisabled: Then("the {string} field should be disabled{within}", { sample: ["Plan"] }, ({ page }, field) =>
    page.assertDisabled(field),
  ),
  fieldIsDisabledNegated: Then(
    "the {string} field should not be disabled{within}",
    { sample: ["Plan"] },
    ({ page }, field) => page.not.assertDisabled(field),
  ),
  fieldIsInvalid: Then(
    "the {string} field should be invalid{within}",
    { sample: ["Email"], note: "By HTML constraint validation." },
    ({ page }, field) => page.assertInvalid(field),
  ),
  fieldIsInvalidNegated: Then(
    "the {string} field should not be invalid{within}",
    { sample: ["Email"] },
    ({ page }, field) => page.not.assertInvalid(field),
  ),

  isOn: Then(
    "(I )should be on {string}",
    { sample: ["/dashboard"], note: "Compares the path; also the query, fragment or origin where given." },
    ({ session }, address) => session.assertPath(address),
  ),
  isOnNegated: Then("(I )should not be on {string}", { sample: ["/dashboard"] }, ({ session }, address) =>
    session.not.assertPath(address),
  ),
  isRedirected: Then(
    "I should be redirected to {string}",
    { sample: ["/login"], note: "Whether or not the redirect was followed. Any hop counts." },
    ({ session }, address) => session.assertRedirect(address),
  ),
  isRedirectedNegated: Then("I should not be redirected to {string}", { sample: ["/login"] }, ({ session }, address) =>
    session.not.assertRedirect(address),
  ),
  statusIs: Then("the response status should be {int}", { sample: [200] }, ({ session }, status) =>
    session.assertStatus(status),
  ),
  statusIsNegated: Then("the response status should not be {int}", { sample: [200] }, ({ session }, status) =>
    session.not.assertStatus(status),
  ),
  headerContains: Then(
    "the response header {string} should contain {string}",
    { sample: ["Content-Type", "html"] },
    ({ session }, name, text) => session.assertHeader(name, text),
  ),
  headerContainsNegated: Then(
    "the response header {string} should not contain {string}",
    { sample: ["Content-Type", "html"] },
    ({ session }, name, text) => session.not.assertHeader(name, text),
  ),
  responseContains: Then(
    "the response should contain {string}",
    { sample: ["<b>"], note: "The raw body." },
    ({ session }, text) => session.assertBody(text),
  ),
  responseContainsNegated: Then("the response should not contain {string}", { sample: ["<b>"] }, ({ session }, text) =>
    session.not.assertBody(text),
  ),
  responseIsJson: Then(
    "the response should be JSON:",
    { sample: [json('{ "ok": true }')], note: "Deep equality." },
    ({ session }, text) => session.assertJson(text),
  ),
  responseIsJsonNegated: Then(
    "the response should not be JSON:",
    { sample: [json('{ "ok": true }')] },
    ({ session }, text) => session.not.assertJson(text),
  ),
  downloads: Then("I should download a file named {string}", { sample: ["report.csv"] }, ({ session }, filename) =>
    session.assertDownload(filename),
  ),
  downloadsNegated: Then(
    "I should not download a file named {string}",
    { sample: ["report.csv"] },
    ({ session }, filename) => session.not.assertDownload(filename),
  ),
  cookieIs: Then("the cookie {string} should be {string}", { sample: ["theme", "dark"] }, ({ session }, name, value) =>
    session.assertCookie(name, value),
  ),
  cookieIsNegated: Then(
    "the cookie {string} should not be {string}",
    { sample: ["theme", "dark"] },
    ({ session }, name, value) => session.not.assertCookie(name, value),
  ),
  cookieIsSet: Then("the cookie {string} should be set", { sample: ["sid"] }, ({ session }, name) =>
    session.assertCookie(name),
  ),
  cookieIsSetNegated: Then("the cookie {string} should not be set", { sample: ["sid"] }, ({ session }, name) =>
    session.not.assertCookie(name),
  ),
};
