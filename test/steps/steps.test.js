import assert from "node:assert/strict";
import { test } from "node:test";
import { allSteps, DEFAULT_GROUPS, exampleOf } from "../../build/steps/catalogue.js";
import { patternsOf } from "../../build/steps/patterns.js";
import { runCucumber } from "../support/cucumber.js";
import { withScripts } from "../support/driver.js";
import { serve } from "../support/servers.js";
import { shop } from "../support/shop.js";

const sent = (text) => `the response should contain "${text}"`;
const saved = (text) => ['I press "Save"', sent(text)];
const email = "\n| Email | a@b.c |";
const city = "\n| address.city | Oslo |";

/** Each begins on the home page, and must pass. */
const JOURNEYS = [
  ['I visit "the about page"', 'I should see "About the shop"'],
  ['I follow "About us"', "I go back", 'I should be on "/"', "I go forward", 'I should be on "/about"'],
  [
    'follow "About us"',
    "move backward one page",
    "should be on the homepage",
    "I move forward one page",
    'should be on "/about"',
  ],
  [
    'I am on "/about"',
    "I am on the homepage",
    'I go to "about"',
    'I should be on "/about"',
    "go to homepage",
    'I should be on "/"',
  ],
  ['I fill in "Email" with "a@b.c"', "I reload the page", 'the "Email" field should contain "old@example.com"'],
  [
    'I should not see "Small print"',
    'I click "More"',
    'I should see "Small print"',
    'I click "Me"',
    'I should be on "/me"',
  ],
  [
    "I do not follow redirects",
    'I follow "Old"',
    "the response status should be 302",
    "I follow the redirect",
    'I should be on "/older"',
  ],
  [
    "I do not follow redirects",
    'I switch to the "bob" session',
    'I visit "/old"',
    'I should be on "/old"',
    "I follow redirects",
    'I visit "/old"',
    'I should be on "/about"',
  ],
  [
    'I visit "/now"',
    'I should be on "/about"',
    'I visit "/later"',
    'I should see "Wait"',
    "I follow the redirect",
    'I should be on "/about"',
  ],
  ['I send a DELETE request to "/echo"', sent("DELETE /echo")],
  ['I send an OPTIONS request to "/echo":\n| a | 1 |\n| a | 2 |', sent("body: a=1&a=2;")],
  ['I send a GET request to "/echo?x=1" with:\n| field | value |\n| a | é |', sent("GET /echo?x=1&a=%C3%A9")],
  ['I follow "Drop"', sent("body: _method=delete;")],
  [
    'I switch to the "bob" session',
    'I visit "/echo"',
    sent("cookie: none"),
    'I switch to the "default" session',
    'I should see "Welcome"',
  ],
  ['I set the "Accept-Language" header to "de"', 'I visit "/echo"', sent("accept-language: de")],
  ['I use basic authentication as "ann" with password "pw"', 'I visit "/echo"', sent("Basic YW5uOnB3")],
  ["I clear my cookies", 'I set the cookie "theme" to "dark"', 'I visit "/echo"', sent("cookie: theme=dark")],
  ['I fill in "Email" with "a@b.c"', ...saved("user[email]=a@b.c")],
  ['I fill in "a@b.c" for "Email"', ...saved("user[email]=a@b.c")],
  ['I fill in "Bio" with:\n"""\nHi\n"""', ...saved("bio=Hi")],
  [
    "I fill in the following:\n| q | x |\n| Email | a@b.c |",
    'the "Search" field should contain "x"',
    ...saved("a@b.c"),
  ],
  [
    'I select "Red" from "Colour"',
    'I select "Express" from "Shipping"',
    ...saved("colour=Red&colours=Blue&news=on&ship=fast"),
  ],
  ['I additionally select "Red" from "Colours"', ...saved("colours=Blue&colours=Red")],
  ['I unselect "Blue" from "Colours"', ...saved("colour=Blue&news")],
  ['I check "Terms"', 'I uncheck "News"', 'I choose "Express"', ...saved("terms=on&ship=fast")],
  ['I attach the file "dot.png" to "Photo"', ...saved("photo=dot.png")],
  ['I set the hidden field "token" to "x"', "I submit", sent("token=x")],
  ['I fill in "Search" with "x"', 'I press Enter in "Search"', sent("GET /echo?q=x")],
  [`I fill in the form:${email}`, "I submit the form", sent("a@b.c")],
  [`I fill in the "#signup" form:${email}`, 'I submit the "#signup" form', sent("a@b.c")],
  [`I fill in the form for "user":${city}`, "I submit", sent("[city]=Oslo")],
  [`I fill in the "#signup" form for "user":${city}`, "I submit", sent("[city]=Oslo")],
  ["I submit the first form", sent("id=1")],
  ["I fill in the first form:\n| qty | 3 |", "I submit", sent("id=1&qty=3")],
  ["I fill in the last form:\n| qty | 3 |", "I submit", sent("id=2&qty=3")],
  ['I send a PATCH request to "/echo"\n| a | 1 |', sent("body: a=1;")],
  ["I submit the last form", sent("GET /echo?q=")],
  [`I submit the form with:${email}`, sent("a@b.c")],
  [`I submit the "#signup" form with:${email}`, sent("a@b.c")],
  ["I submit the first form with:\n| qty | 3 |", sent("id=1&qty=3")],
  ["I submit the last form with:\n| qty | 3 |", sent("id=2&qty=3")],
  [`I submit the form for "user" with:${city}`, sent("Oslo")],
  [`I submit the "POST /echo" form for "user" with:${city}`, sent("Oslo")],
  ['I submit the first form for "user" with:\n| email | yes |', sent("user[email]=yes")],
  ['I submit the last form for "user" with:\n| email | yes |', sent("GET /echo?q=&user%5Bemail%5D=on")],
  ['I press "Delete" in the "Dune" row', sent("id=2")],
  ['I press "Delete" in the "Lamp" row within "Orders"', sent("id=1")],
  ['I submit the form in the "Dune" row with:\n| qty | 3 |', sent("id=2&qty=3")],
  ['I submit the form with in the "Dune" row:\n| qty | 3 |', sent("id=2&qty=3")],
  ['I follow "Open" in the "Two" row', 'I should be on "/two"'],
  [
    'I should see "About us" within "the menu"',
    'I should not see "Welcome" within "the menu"',
    "I should see 'Express' within 'Shipping'",
  ],
  [
    'I remember the text of ".order-id" as "order"',
    'I should see "Three" within "#item-${order}"',
    "I submit the form with:\n| Bio | ${order} ${other} |",
    sent("bio=42+${other}"),
  ],
  [
    'I remember the text of "#price" as "price"',
    'I should see text matching "#42 ${price}"',
    "I should not see a \"[title='${price}']\" element",
  ],
  [
    'I remember the text of ".order-id" as "order"',
    'I visit "/api"',
    'the response should be JSON:\n"""\n{ "order": "${order}", "ok": true }\n"""',
  ],
  [
    'I visit "/echo?u=${unique}&e=${env.SHOP_CODE}"',
    'I should see text matching "u=[a-z0-9]{8,}&e=from-env"',
    sent("u=${unique}"),
  ],
  ["print the forms", "print current URL", "print last response", "show last response"],
];

/** A check that holds, one of its kind that does not, and any steps that come first. Each is also tried negated. */
const CLAIMS = [
  ['I should see "Welcome"', 'I should see "Goodbye"'],
  ['I should see text matching "/order #\\d+/i"', 'I should see text matching "order #\\d+"'],
  ["I should see:\n| Welcome |\n| Saved |", "I should see:\n| Goodbye |\n| Lost |"],
  ['I should see an ".alert" element', 'I should see a ".error" element'],
  ['I should see 3 "li.item" elements', 'I should see 1 "li.item" element'],
  ['I should see a link "Me"', 'I should see a link "You"'],
  ['I should see a link "Me" to "/me"', 'I should see a link "Me" to "/"'],
  ['I should see a button "Save"', 'I should see a button "Me"'],
  ['I should see a field "Email"', 'I should see a field "token"'],
  ['the "#me" element should have the attribute "href"', 'the "#me" element should have the attribute "constructor"'],
  [
    'the "#me" element should have the attribute "href" with value "/me"',
    'the "#me" element should have the attribute "href" with value "/"',
  ],
  ['the "Email" field should contain "old@example.com"', 'the "Email" field should contain "old"'],
  ['the "News" checkbox should be checked', 'the "Terms" checkbox should be checked'],
  ['"Blue" should be selected in "Colour"', '"Red" should be selected in "Colour"'],
  ['the "Plan" field should be disabled', 'the "Email" field should be disabled'],
  ['the "Age" field should be invalid', 'the "Email" field should be invalid'],
  [
    'the "Orders" table should contain:\n| Price | Item |\n| 9.00 | Dune |',
    'the "Orders" table should contain:\n| Price | Item |\n| 9.00 | Lamp |',
  ],
  [
    'the "#orders" table should be:\n| Item |\n| Lamp |\n| Dune |',
    'the "#orders" table should be:\n| Item |\n| Dune |\n| Lamp |',
  ],
  ['the page title should be "Home"', 'the page title should be "Hom"'],
  ['I should be on "/about"', 'I should be on "/about?x=1"', 'I visit "/about?x=2"'],
  ['I should be redirected to "/about"', 'I should be redirected to "/old"', 'I follow "Old"'],
  ["the response status should be 200", "the response status should be 404"],
  [
    'the response header "Content-Type" should contain "html"',
    'the response header "Content-Type" should contain "json"',
  ],
  ['the response should contain "<b>"', 'the response should contain "<i>"'],
  [
    'the response should be JSON:\n"""\n{"order":"42","ok":true}\n"""',
    'the response should be JSON:\n"""\n{"ok":true}\n"""',
    'I visit "/api"',
  ],
  ['I should download a file named "report.csv"', 'I should download a file named "report"', 'I follow "Report"'],
  ['the cookie "sid" should be "abcdef123"', 'the cookie "sid" should be "abc"'],
  ['the cookie "sid" should be set', 'the cookie "theme" should be set'],
  ['the url should match "/ab.ut"', 'the url should match "/about/"', 'I visit "/about"'],
  ["the response status code should be 200", "the response status code should be 500"],
  ['I should see "Saved" in the ".alert" element', 'I should see "Welcome" in the ".alert" element'],
  ['the ".alert" element should contain "<b>Saved"', 'the ".alert" element should contain "<p"'],
  ['the checkbox "News" should be checked', 'the checkbox "Terms" should be checked'],
];
const CHECKBOX_PHRASES = ['the "X" checkbox', 'the checkbox "X"'].flatMap((subject) => [
  [`${subject} is checked`, "News", "Terms"],
  ...["is unchecked", "is not checked", "should be unchecked"].map((claim) => [`${subject} ${claim}`, "Terms", "News"]),
]);

/** Each begins on the home page, and its last step must fail with this message. */
const REFUSALS = [
  [['I visit "the abuot page"'], /Did you mean "the about page"/],
  ...(withScripts ? [] : [[['I press "Preview"'], /needs JavaScript/]]),
  [['I press "Delete"'], /ambiguous/],
  [["I go back"], /no page to go back/],
  [["I follow the redirect"], /no redirect/],
  [["I submit"], /ambiguous which form/],
  [['I fill in "Plan" with "x"'], /disabled/],
  [['I additionally select "Red" from "Colour"'], /exactly one choice/],
  [['I check "Email"'], /not a checkbox/],
  [['I choose "Terms"'], /not a radio button/],
  [['I attach the file "dot.pgn" to "Photo"'], /Did you mean "dot.png"/],
  [['I set the "X-A" header to "${env.TWO_LINES}"'], /line break/],
  [['I set the cookie "a" to "b;c"'], /semicolon/],
  [['I use basic authentication as "a:b" with password "pw"'], /colon/],
  [['I visit "/${env.NOT_SET_ANYWHERE}"'], /"NOT_SET_ANYWHERE" is not set/],
  [['I remember the text of "h1" as "unique"'], /cannot be remembered/],
  [['I should not see "x" in the "Emma" row'], /No row "Emma"/],
  [["I fill in the form:\n| a | b | c |"], /3 columns/],
  [["I fill in the form:"], /needs a table/],
  [['I fill in "Bio" with:\n| a |'], /needs a text/],

  [['I visit "/about"', "I should be on the homepage"], /should be "\/"/],
  [["I should not be on the homepage"], /should not be "\/"/],
];

function cases() {
  const negated = (step) => step.replace("should", "should not");
  const passing = [...JOURNEYS, ['I visit "/about"', "I should not be on the homepage"]];
  const failing = [...REFUSALS];
  for (const [holds, doesNot, ...before] of CLAIMS) {
    passing.push([...before, holds, negated(doesNot)]);
    for (const step of [doesNot, negated(holds)]) failing.push([[...before, step], /\n {2}Page: +\d{3} GET/]);
  }
  for (const [phrase, holds, doesNot] of CHECKBOX_PHRASES) {
    passing.push([phrase.replace("X", holds)]);
    failing.push([[phrase.replace("X", doesNot)], /be checked/]);
  }
  return { passing, failing };
}

test("every step is shown passing and failing", async (t) => {
  const { url } = await serve(t, shop);
  const { passing, failing } = cases();
  const settings = {
    baseUrl: url,
    filesPath: `${process.cwd()}/test/conformance/files`,
    pages: { "the about page": "/about" },
    regions: { "the menu": "#menu" },
  };
  const all = [...passing, ...failing.map(([steps]) => steps)];
  const examples = allSteps(DEFAULT_GROUPS).map((step) => [exampleOf(step).join("\n").replace(/^\w+ /, "")]);
  const numbered = (lists) => ({ ...lists });
  const [onShop, withoutPage, misconfigured] = await Promise.all([
    runCucumber(t, {
      settings,
      scenarios: numbered(all.map((steps) => ['I visit "/"', ...steps])),
      env: { SHOP_CODE: "from-env", TWO_LINES: "a\nb" },
    }),
    runCucumber(t, { settings: { baseURL: url }, scenarios: numbered(examples) }),
    runCucumber(t, { settings: { timeout: "5s" }, scenarios: numbered(examples) }),
  ]);

  for (const [index, steps] of passing.entries()) {
    assert.equal(onShop.scenarios[index].status, "PASSED", `${steps.join("\n")}\n${onShop.scenarios[index].error}`);
  }
  for (const [index, [steps, message]] of failing.entries()) {
    const result = onShop.scenarios[passing.length + index];
    assert.equal(result.steps.at(-1).status, "FAILED", `${steps.join("\n")}\n${result.error}`);
    assert.match(result.error, message);
  }

  const phrasesThat = (status) =>
    new Set(
      Object.values(onShop.scenarios).flatMap(({ steps }) =>
        steps.filter((step) => step.status === status).map((step) => step.phrase),
      ),
    );
  const [passed, failed] = [phrasesThat("PASSED"), phrasesThat("FAILED")];
  for (const [index, step] of allSteps(DEFAULT_GROUPS).entries()) {
    const [keyword, [phrase]] = [step.keyword, patternsOf(step)];
    assert.ok(passed.has(phrase), `never passed: ${phrase}`);
    for (const pattern of patternsOf(step))
      assert.doesNotMatch(pattern, /[^}]\{within\}/, "the report would repeat words");
    assert.equal(misconfigured.scenarios[index].steps[0].phrase, phrase, "its example runs it");
    assert.match(misconfigured.scenarios[index].error, /"timeout" must be a number/);
    // These only set something up, so nothing but a bad setting can fail them.
    if (/follow redirects|switch to|clear my cookies/.test(phrase)) continue;
    const { error } = withoutPage.scenarios[index];
    if (keyword === "Then") assert.match(error, /No page has been visited yet/, phrase);
    else if (!failed.has(phrase))
      assert.match(error, /No page has been visited yet|have "baseURL": did you mean "baseUrl"/, phrase);
  }
});
