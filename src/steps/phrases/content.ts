import { address, json, ordinal, regexp, Should, When } from "../step.js";
import { textsIn } from "../tables.js";

const FRUIT = [["Figs"], ["Plums"]];
const SIZES = [["S"], ["XL"]];
const DETAILS = [["Name", "Kim"]];
const ROWS = [
  ["Item", "Price"],
  ["Lamp", "12.00"],
];

export const content = {
  seeHeading: Should("I should see the heading {string}{within}", { sample: ["Orders"] }, ({ page }, name) =>
    page.assertHeading(name),
  ),
  seeImage: Should(
    "I should see the image {string}{within}",
    { sample: ["Floor plan"], note: "By what it says, or by its file's name." },
    ({ page }, name) => page.assertImage(name),
  ),
  titleContains: Should("the page title should contain {string}", { sample: ["Error"] }, ({ session }, text) =>
    session.assertTitleContains(text),
  ),
  seeBefore: Should(
    "I should see {string} before {string}{within}",
    { sample: ["Figs", "Plums"], note: "A text that is absent fails, also under `should not`." },
    ({ page }, first, second) => page.assertOrder([first, second]),
  ),
  seeInOrder: Should("I should see{within} in this order{within}:", { sample: [FRUIT] }, ({ page }, table) =>
    page.assertOrder(textsIn(table)),
  ),
  seeTimes: Should("I should see {string} {int} time(s){within}", { sample: ["Paid", 2] }, ({ page }, text, times) =>
    page.assertTextCount(text, times),
  ),
  hasErrorText: Should(
    "the {string} field should have the error {string}{within}",
    { sample: ["Email", "Enter an address"], note: "Visible text that is tied to the field as an error." },
    ({ page }, field, text) => page.assertFieldError(field, text),
  ),
  hasError: Should("the {string} field should have an error{within}", { sample: ["Email"] }, ({ page }, field) =>
    page.assertFieldError(field),
  ),
  offers: Should(
    "the {string} field should offer {string}{within}",
    { sample: ["Size", "XL"], note: "What a person could choose, in a select, group or datalist." },
    ({ page }, field, option) => page.assertOffers(field, option),
  ),
  offersList: Should(
    "the {string} field should offer{within}:",
    { sample: ["Size", SIZES], note: "The whole list, in order. Under `should not`, none of them." },
    ({ page }, field, table) => page.assertOffers(field, textsIn(table)),
  ),
  buttonIsDisabled: Should("the {string} button should be disabled{within}", { sample: ["Pay"] }, ({ page }, button) =>
    page.assertButtonDisabled(button),
  ),
  seeDetails: Should(
    "I should see the details{within}:",
    {
      sample: [DETAILS],
      note: "From description lists, or rows with a heading at the side. Under `should not`, none of them.",
    },
    ({ page }, table) => page.assertDetails(table),
  ),
  hasParameter: Should("the URL/url should have the parameter {string}", { sample: ["q"] }, ({ session }, name) =>
    session.assertParameter(name),
  ),
  hasParameterValue: Should(
    "the URL/url should have the parameter {string} with value {string}",
    { sample: ["q", "a b"] },
    ({ session }, name, value) => session.assertParameter(name, value),
  ),
  jsonAt: Should(
    "the JSON at {string} should be {string}",
    { sample: ["items.0.name", "Lamp"], note: "A path that leads nowhere fails, also under `should not`." },
    ({ session }, path, value) => session.assertJsonAt(path, value),
  ),
  csvContains: Should(
    "the CSV should contain:",
    { sample: [ROWS], note: "As the table steps, on a download." },
    ({ session }, rows) => session.assertCsvRows(rows),
  ),
  csvIs: Should("the CSV should be:", { sample: [ROWS] }, ({ session }, rows) => session.assertCsv(rows)),

  followNth: When(
    "I follow the {word} {string} link{within}",
    { sample: [ordinal("2nd"), "Edit"], note: "Also `second` and `last`." },
    ({ page }, position, link) => page.nth(position).follow(link),
  ),
  pressNth: When(
    "I press the {word} {string} button{within}",
    { sample: [ordinal("last"), "Remove"] },
    ({ page }, position, button) => page.nth(position).press(button),
  ),
  fillNth: When(
    "I fill in the {word} {string} field with {string}{within}",
    { sample: [ordinal("second"), "Tag", "x"] },
    ({ page }, position, field, value) => page.nth(position).fill(field, value),
  ),
  checkNth: When(
    "I check the {word} {string} checkbox/field{within}",
    { sample: [ordinal("2nd"), "Gift"] },
    ({ page }, position, field) => page.nth(position).check(field),
  ),
  uncheckNth: When(
    "I uncheck the {word} {string} checkbox/field{within}",
    { sample: [ordinal("2nd"), "Gift"] },
    ({ page }, position, field) => page.nth(position).uncheck(field),
  ),
  selectNth: When(
    "I select {string} from the {word} {string} field{within}",
    { sample: ["XL", ordinal("2nd"), "Size"] },
    ({ page }, option, position, field) => page.nth(position).select(option, field),
  ),
  sendJson: When(
    "I send a(n) {word} request to {string} with JSON:",
    { sample: ["POST", address("/things"), json('{ "name": "Lamp" }')] },
    ({ session }, method, address, text) => session.sendJson(method, address, text),
  ),
  reloadUntil: When(
    "I reload the page until I see {string}{within}",
    { sample: ["Ready"], note: "For background jobs, within `timeout`. Never repeats a POST." },
    ({ page }, text) => page.reloadUntil(text),
  ),
  rememberMatch: When(
    "I remember the text matching {string} as {string}{within}",
    { sample: [regexp("code is (\\d+)"), "code"], note: "The first group, else the whole match." },
    async ({ world, session, page }, pattern, name) => {
      // A real browser waits for the text in a check, and not in a getter.
      page.assertTextMatching(pattern);
      await session.settle();
      world.remember(name, page.textMatching(pattern));
    },
  ),
};
