import { positionOf } from "../ordinals.js";
import { json, regexp, Then, When } from "../step.js";
import { textsIn } from "../tables.js";

const FRUIT = [["Figs"], ["Plums"]];
const SIZES = [["S"], ["XL"]];
const DETAILS = [["Name", "Kim"]];
const ROWS = [
  ["Item", "Price"],
  ["Lamp", "12.00"],
];

export const content = [
  Then("I should see the heading {string}{within}", { sample: ["Orders"] }, ({ page }, name) =>
    page.assertHeading(name),
  ),
  Then("I should not see the heading {string}{within}", { sample: ["Orders"] }, ({ page }, name) =>
    page.not.assertHeading(name),
  ),
  Then(
    "I should see the image {string}{within}",
    { sample: ["Floor plan"], note: "By what it says, or by its file's name." },
    ({ page }, name) => page.assertImage(name),
  ),
  Then("I should not see the image {string}{within}", { sample: ["Floor plan"] }, ({ page }, name) =>
    page.not.assertImage(name),
  ),
  Then("the page title should contain {string}", { sample: ["Error"] }, ({ session }, text) =>
    session.assertTitleContains(text),
  ),
  Then("the page title should not contain {string}", { sample: ["Error"] }, ({ session }, text) =>
    session.not.assertTitleContains(text),
  ),
  Then(
    "I should see {string} before {string}{within}",
    { sample: ["Figs", "Plums"], note: "A text that is absent fails, also under `should not`." },
    ({ page }, first, second) => page.assertOrder([first, second]),
  ),
  Then("I should not see {string} before {string}{within}", { sample: ["Figs", "Plums"] }, ({ page }, first, second) =>
    page.not.assertOrder([first, second]),
  ),
  Then("I should see{within} in this order{within}:", { sample: [FRUIT] }, ({ page }, table) =>
    page.assertOrder(textsIn(table)),
  ),
  Then("I should not see{within} in this order{within}:", { sample: [FRUIT] }, ({ page }, table) =>
    page.not.assertOrder(textsIn(table)),
  ),
  Then("I should see {string} {int} time(s){within}", { sample: ["Paid", 2] }, ({ page }, text, times) =>
    page.assertTextCount(text, times),
  ),
  Then("I should not see {string} {int} time(s){within}", { sample: ["Paid", 2] }, ({ page }, text, times) =>
    page.not.assertTextCount(text, times),
  ),
  Then(
    "the {string} field should have the error {string}{within}",
    { sample: ["Email", "Enter an address"], note: "Visible text that is tied to the field as an error." },
    ({ page }, field, text) => page.assertFieldError(field, text),
  ),
  Then(
    "the {string} field should not have the error {string}{within}",
    { sample: ["Email", "Enter an address"] },
    ({ page }, field, text) => page.not.assertFieldError(field, text),
  ),
  Then("the {string} field should have an error{within}", { sample: ["Email"] }, ({ page }, field) =>
    page.assertFieldError(field),
  ),
  Then("the {string} field should not have an error{within}", { sample: ["Email"] }, ({ page }, field) =>
    page.not.assertFieldError(field),
  ),
  Then(
    "the {string} field should offer {string}{within}",
    { sample: ["Size", "XL"], note: "What a person could choose, in a select, group or datalist." },
    ({ page }, field, option) => page.assertOffers(field, option),
  ),
  Then("the {string} field should not offer {string}{within}", { sample: ["Size", "XL"] }, ({ page }, field, option) =>
    page.not.assertOffers(field, option),
  ),
  Then(
    "the {string} field should offer{within}:",
    { sample: ["Size", SIZES], note: "The whole list, in order. Under `should not`, none of them." },
    ({ page }, field, table) => page.assertOffers(field, textsIn(table)),
  ),
  Then("the {string} field should not offer{within}:", { sample: ["Size", SIZES] }, ({ page }, field, table) =>
    page.not.assertOffers(field, textsIn(table)),
  ),
  Then("the {string} button should be disabled{within}", { sample: ["Pay"] }, ({ page }, button) =>
    page.assertButtonDisabled(button),
  ),
  Then("the {string} button should not be disabled{within}", { sample: ["Pay"] }, ({ page }, button) =>
    page.not.assertButtonDisabled(button),
  ),
  Then(
    "I should see the details{within}:",
    {
      sample: [DETAILS],
      note: "From description lists, or rows with a heading at the side. Under `should not`, none of them.",
    },
    ({ page }, table) => page.assertDetails(table),
  ),
  Then("I should not see the details{within}:", { sample: [DETAILS] }, ({ page }, table) =>
    page.not.assertDetails(table),
  ),
  Then("the URL/url should have the parameter {string}", { sample: ["q"] }, ({ session }, name) =>
    session.assertParameter(name),
  ),
  Then("the URL/url should not have the parameter {string}", { sample: ["q"] }, ({ session }, name) =>
    session.not.assertParameter(name),
  ),
  Then(
    "the URL/url should have the parameter {string} with value {string}",
    { sample: ["q", "a b"] },
    ({ session }, name, value) => session.assertParameter(name, value),
  ),
  Then(
    "the URL/url should not have the parameter {string} with value {string}",
    { sample: ["q", "a b"] },
    ({ session }, name, value) => session.not.assertParameter(name, value),
  ),
  Then(
    "the JSON at {string} should be {string}",
    { sample: ["items.0.name", "Lamp"], note: "A path that leads nowhere fails, also under `should not`." },
    ({ session }, path, value) => session.assertJsonAt(path, value),
  ),
  Then(
    "the JSON at {string} should not be {string}",
    { sample: ["items.0.name", "Lamp"] },
    ({ session }, path, value) => session.not.assertJsonAt(path, value),
  ),
  Then("the CSV should contain:", { sample: [ROWS], note: "As the table steps, on a download." }, ({ session }, rows) =>
    session.assertCsvRows(rows),
  ),
  Then("the CSV should not contain:", { sample: [ROWS] }, ({ session }, rows) => session.not.assertCsvRows(rows)),
  Then("the CSV should be:", { sample: [ROWS] }, ({ session }, rows) => session.assertCsv(rows)),
  Then("the CSV should not be:", { sample: [ROWS] }, ({ session }, rows) => session.not.assertCsv(rows)),

  When(
    "I follow the {word} {string} link{within}",
    { sample: ["2nd", "Edit"], note: "Also `second` and `last`." },
    ({ page }, position, link) => page.nth(positionOf(position)).follow(link),
  ),
  When("I press the {word} {string} button{within}", { sample: ["last", "Remove"] }, ({ page }, position, button) =>
    page.nth(positionOf(position)).press(button),
  ),
  When(
    "I fill in the {word} {string} field with {string}{within}",
    { sample: ["second", "Tag", "x"] },
    ({ page }, position, field, value) => page.nth(positionOf(position)).fill(field, value),
  ),
  When("I check the {word} {string} checkbox/field{within}", { sample: ["2nd", "Gift"] }, ({ page }, position, field) =>
    page.nth(positionOf(position)).check(field),
  ),
  When(
    "I uncheck the {word} {string} checkbox/field{within}",
    { sample: ["2nd", "Gift"] },
    ({ page }, position, field) => page.nth(positionOf(position)).uncheck(field),
  ),
  When(
    "I select {string} from the {word} {string} field{within}",
    { sample: ["XL", "2nd", "Size"] },
    ({ page }, option, position, field) => page.nth(positionOf(position)).select(option, field),
  ),
  When(
    "I send a(n) {word} request to {string} with JSON:",
    { sample: ["POST", "/things", json('{ "name": "Lamp" }')] },
    ({ session }, method, address, text) => session.sendJson(method, address, text),
  ),
  When(
    "I reload the page until I see {string}{within}",
    { sample: ["Ready"], note: "For background jobs, within `timeout`. Never repeats a POST." },
    ({ page }, text) => page.reloadUntil(text),
  ),
  When(
    "I remember the text matching {string} as {string}{within}",
    { sample: [regexp("code is (\\d+)"), "code"], note: "The first group, else the whole match." },
    async ({ world, session, page }, pattern, name) => {
      // A real browser waits for the text in a check, and not in a getter.
      page.assertTextMatching(pattern);
      await session.settle();
      world.remember(name, page.textMatching(pattern));
    },
  ),
];
