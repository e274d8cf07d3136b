import assert from "node:assert/strict";
import { test } from "node:test";
import { createTransport } from "nodemailer";
import { ADDED_GROUPS, allSteps, DEFAULT_GROUPS } from "../../build/steps/catalogue.js";
import { patternsOf } from "../../build/steps/patterns.js";
import { Registry } from "../../build/steps/registry.js";
import { suggestStep } from "../../build/steps/suggest-step.js";
import { REGISTER, runCucumber } from "../support/cucumber.js";
import { freePort, serve } from "../support/servers.js";
import { shop } from "../support/shop.js";

const GROUPS = ["content", "pages", "email"];
const line = (
  n,
) => `<p><label>Tag <input name=t${n}></label><label><input type=checkbox name=g${n} ${n > 2 ? "checked" : ""}> Gift</label>
  <label>Size <select name=s${n}><option value="">Pick<option>S<option>XL</select></label><a href=/echo?${n}>Edit</a><button name=b value=${n}>Go</button>`;
const home = `<title>Error: Orders</title><h1>Orders</h1><img alt="Floor plan"><ul><li>Figs, paid<li>Plums, paid</ul><p>Your code is 4815.
  <dl><dt>Name<dd>Kim</dl><form method=post action=/echo>${[1, 2, 3].map(line).join("")}</form>
  <div><label>Email <input></label><p class=error>Enter an address</div><div><label>Town <select><option>Hull<option disabled>York</select></label></div><button disabled>Pay</button><button>Back</button>`;
const MAIL = ['I visit "/mail?${unique}"'];
const ME = '"${unique}@example.test"';
const OPEN = [...MAIL, `I open the email to ${ME}`];
const sent = (text) => `the response should contain "${text}"`;

/** A check that holds, one of its kind that does not, and any steps that come first. Each is also tried negated. */
const CLAIMS = [
  ['I should see the heading "Orders"', 'I should see the heading "Figs"'],
  ['I should see the image "Floor plan"', 'I should see the image "Map"'],
  ['the page title should contain "Error"', 'the page title should contain "Done"'],
  ['I should see "Figs" before "Plums"', 'I should see "Plums" before "Figs"'],
  [
    "I should see in this order:\n| Orders |\n| Figs |\n| Kim |",
    "I should see in this order:\n| Orders |\n| Kim |\n| Figs |",
  ],
  ['I should see "paid" 2 times', 'I should see "paid" 1 time'],
  [
    'the "Email" field should have the error "Enter an address"',
    'the "Town" field should have the error "Enter an address"',
  ],
  ['the "Email" field should have an error', 'the "Town" field should have an error'],
  ['the "Town" field should offer "Hull"', 'the "Town" field should offer "York"'],
  ['the "s1" field should offer:\n| S |\n| XL |', 'the "s1" field should offer:\n| M |\n| L |'],
  ['the "Pay" button should be disabled', 'the "Back" button should be disabled'],
  ["I should see the details:\n| Name | Kim |", "I should see the details:\n| Name | Ki |"],
  ['the URL should have the parameter "q"', 'the URL should have the parameter "p"', 'I visit "/?q=a+b"'],
  [
    'the URL should have the parameter "q" with value "a b"',
    'the URL should have the parameter "q" with value "a"',
    'I visit "/?q=a+b"',
  ],
  ['the JSON at "ok" should be "true"', 'the JSON at "order" should be "4"', 'I visit "/api"'],
  ["the CSV should contain:\n| b |\n| 4 |", "the CSV should contain:\n| b |\n| 3 |", 'I visit "/csv"'],
  ["the CSV should be:\n| a |\n| 1 |\n| 3 |", "the CSV should be:\n| a |\n| 1 |", 'I visit "/csv"'],
  ["I should be on the about page", "I should be on the home page", "I am on the about page"],
  [`${ME} should receive an email`, '"lou@example.test" should receive an email', ...MAIL],
  [
    `${ME} should receive an email with the subject "Bill"`,
    `${ME} should receive an email with the subject "Bil"`,
    ...MAIL,
  ],
  [`${ME} should receive 1 email`, `${ME} should receive 2 emails`, ...MAIL],
  ['the email should be from "app@example.test"', 'the email should be from "example.test"', ...OPEN],
  ['the email should have the attachment "bill.csv"', 'the email should have the attachment "bill"', ...OPEN],
];

/** Steps that pass, and steps of which the last fails with this message. */
const ACTIONS = [
  [['I follow the 2nd "Edit" link', sent("/echo?2")], ['I follow the 4th "Edit" link'], /only 3 links/],
  [['I press the last "Go" button', sent("b=3")], ['I press the other "Go" button'], /"other" is no position/],
  [
    ['I fill in the second "Tag" field with "x"', 'I press the 1st "Go" button', sent("t2=x")],
    ['I fill in the 9th "Tag" field with "x"'],
    /only 3 fields/,
  ],
  [
    ['I check the 2nd "Gift" checkbox', 'the "g2" checkbox should be checked'],
    ['I check the 2nd "Tag" field'],
    /not a checkbox/,
  ],
  [
    ['I uncheck the third "Gift" checkbox', 'the "g3" checkbox should not be checked'],
    ['I uncheck the 0th "Gift" checkbox'],
    /no position/,
  ],
  [
    ['I select "XL" from the 2nd "Size" field', 'the "s2" field should contain "XL"'],
    ['I select "M" from the 2nd "Size" field'],
    /No option "M"/,
  ],
  [
    ['I send a PUT request to "/echo" with JSON:\n"""\n{"a": 1}\n"""', "I should see '{\"a\": 1}'"],
    ['I send a PUT request to "/echo" with JSON:\n"""\n{a}\n"""'],
    /JSON to send is not valid/,
  ],
  [
    ['I visit "/job?${unique}"', 'I reload the page until I see "Ready"'],
    ['I press the 1st "Go" button', 'I reload the page until I see "Ready"'],
    /send its POST again/,
  ],
  [
    ['I remember the text matching "code is (\\d+)" as "code"', 'I should see "is ${code}."'],
    ['I remember the text matching "pin (\\d+)" as "code"'],
    /No text matching/,
  ],
  [["I am on the about page", 'I should be on "/about"'], ["I am on the abuot page"], /Did you mean "about"/],
  [["I go to the About page", 'I should be on "/about"'], ["I go to the shop page"], /No page is named "shop"/],
  [['I visit "/about"', "I visit the home page", 'I should be on "/"'], ["I visit the shop page"], /No page is named/],
  [['"lou@example.test" should receive no email'], [...MAIL, `${ME} should receive no email`], /"Bill"/],
  [[...OPEN, 'I should see "Pay at"'], ['I open the email to "lou@example.test"'], /No email to "lou/],
  [
    [...MAIL, `I open the email to ${ME} with the subject "Bill"`],
    [...MAIL, `I open the email to ${ME} with the subject "Bills"`],
    /Did you mean "Bill"/,
  ],
  [
    [...OPEN, "I follow the link in the email", 'I should be on "/about"'],
    ["I follow the link in the email"],
    /No email has been opened/,
  ],
  [
    [
      ...OPEN,
      'I open the attachment "bill.csv"',
      'I should download a file named "bill.csv"',
      "the CSV should be:\n| Item |\n| Lamp |",
    ],
    [...OPEN, 'I open the attachment "bil.csv"'],
    /Did you mean "bill.csv"/,
  ],
];

test("every step of content, pages and email is shown passing and failing", async (t) => {
  const port = await freePort();
  const jobs = new Set();
  async function mail({ url, headers }, response) {
    await createTransport({ host: "127.0.0.1", port }).sendMail({
      from: "app@example.test",
      to: `${url.split("?")[1]}@example.test`,
      subject: "Bill",
      text: `Pay at http://${headers.host}/about.`,
      attachments: [{ filename: "bill.csv", content: "Item\nLamp" }],
    });
    response.end("Sent");
  }
  const job = ({ url }, response) => response.end(jobs.has(url) ? "Ready" : jobs.add(url) && "Queued");
  const { url } = await serve(t, {
    ...shop,
    "/": home,
    "/mail": mail,
    "/job": job,
    "/csv": { headers: { "content-type": "text/csv" }, body: "a,b\n1,2\n3,4" },
  });

  const negated = (step) => step.replace("should", "should not");
  const passing = [
    ...CLAIMS.map(([holds, doesNot, ...before]) => [...before, holds, negated(doesNot)]),
    ...ACTIONS.map(([steps]) => steps),
  ];
  const failing = [
    ...CLAIMS.flatMap(([holds, doesNot, ...before]) =>
      [doesNot, negated(holds)].map((step) => [[...before, step], /\n {2}Page: +\d{3} GET/]),
    ),
    ...ACTIONS.map(([, steps, message]) => [steps, message]),
  ];
  const { scenarios } = await runCucumber(t, {
    settings: { baseUrl: url, pages: { "the about page": "/about" }, catchMail: { port, wait: 200 } },
    files: {
      "features/support/steps.js": `${REGISTER}import { addSteps } from "cucumber-htmldriver"; addSteps(${JSON.stringify(GROUPS)});`,
    },
    scenarios: { ...[...passing, ...failing.map(([steps]) => steps)].map((steps) => ['I visit "/"', ...steps]) },
  });
  for (const [index, steps] of passing.entries())
    assert.equal(scenarios[index].status, "PASSED", `${steps.join("\n")}\n${scenarios[index].error}`);
  for (const [index, [steps, message]] of failing.entries()) {
    const { steps: results, error } = scenarios[passing.length + index];
    assert.equal(results.at(-1).status, "FAILED", `${steps.join("\n")}\n${error}`);
    assert.match(error, message);
  }
  const results = Object.values(scenarios).flatMap(({ steps }) => steps);
  for (const [pattern] of GROUPS.flatMap((group) => ADDED_GROUPS[group]).map(patternsOf)) {
    const statuses = results.filter(({ phrase }) => phrase === pattern).map(({ status }) => status);
    assert.ok(statuses.includes("PASSED") && statuses.includes("FAILED"), pattern);
  }
});

test("an undefined step is offered the nearest phrase, and stays undefined", async (t) => {
  const nearest = {
    'I should see the link "X"': 'I should see a link "X"',
    'I press the "X" button': 'I press "X"',
    'I click on the "X" link': 'I click "X"',
    'I shouldn\'t see the text "X"': 'I should not see "X"',
    'I fill "A" with "b"': 'I fill in "A" with "b"',
    'I shuold see "X"': 'I should see "X"',
    "the status should be 404": "the response status should be 404",
    'I should see a heading "X"': 'I should see the heading "X"\nIt needs addSteps(["content"]).',
    'a member named "X" has paid': undefined,
    'I delete the book "X"': undefined,
  };
  const registry = new Registry();
  for (const group of Object.keys(DEFAULT_GROUPS)) registry.groups.add(group);
  for (const [text, step] of Object.entries(nearest))
    assert.equal(suggestStep(text, allSteps(), registry)?.split("is: ")[1], step, text);
  const { scenarios, output } = await runCucumber(t, { scenarios: { one: ['I press the "Save" button'] } });
  assert.equal(scenarios.one.status, "UNDEFINED");
  assert.match(output, /The nearest built-in one is: I press "Save"/);
});
