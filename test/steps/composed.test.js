import assert from "node:assert/strict";
import { test } from "node:test";
import { steps } from "cucumber-htmldriver";
import { runCucumber } from "../support/cucumber.js";
import { form, serve } from "../support/servers.js";

const PAGE = `<p>Order 1+1 <table><tr><td>Dune<td>Read<tr><td>Emma<td>New</table><i title='a"b'>x</i>
  ${form("<label>Name <input name=n></label><label>Password <input type=password name=p></label><label>Bio <textarea name=b></textarea></label>")}`;

const OWN = {
  "I sign in as {string} with {string}": `Given I visit "/"
    # A comment
    And I fill in the form:
      | Name     | <1> |
      | Password | <2> |
    * I fill in "Bio" with:
      """
      By <1>
        | not a table
      """
    I press "Go"`,
  "I see the text {string}{within}": 'I should see "<1>"',
  "I miss the text {string}{within}": 'I should not see "<1>"',
  "I enter:": "I submit the form with:",
  "I write in {word}:": 'I fill in "<1>" with:\nI press "Go"',
  "I see order {string} and {int} things titled {string}": `I should see text matching "Order <1>"
    I should see <2> "[title='<3>']" elements`,
  "I see something like {string}": 'I should see text matching "<1>"',
  "{string} is in its row": 'I should see "Read" in the "<1>" row',
  "I wait for the slow page": 'I visit "/slow"',
  "je me connecte": 'Soit je me rends sur "/"\nQuand j\'appuie sur "Go"',
  "I mistype": 'I visit "/"\nI pres "Go"',
  "I use too many": 'I visit "<1>"',
  "I go home{within}": 'I visit "/"',
};

async function run(t, scenarios, world = "") {
  const slow = (_, response) => setTimeout(() => response.end("Late"), 1200);
  const site = await serve(t, { "/": PAGE, "/slow": slow });
  const support = `import { Given, setDefaultTimeout, setWorldConstructor } from "@cucumber/cucumber";
    import { addSteps, registerSteps, steps } from "cucumber-htmldriver";
    ${Object.entries(OWN)
      .map(([pattern, text]) => `Given(${JSON.stringify(pattern)}, steps(${JSON.stringify(text)}));`)
      .join("\n")}
    Given(/^I open (\\S+)( again)?$/, steps('I visit "<1><2>"'));
    ${world} registerSteps(); addSteps(["fr"]); setDefaultTimeout(600);`;
  const result = await runCucumber(t, {
    scenarios,
    settings: { baseUrl: site.url },
    files: { "features/support/steps.js": support },
    env: { PASSWORD: "hunter22" },
  });
  const sent = site.requests
    .filter(({ body }) => body)
    .map(({ body }) => Object.fromEntries(new URLSearchParams(body)));
  return { ...result, sent };
}

test("a step made of built-in ones takes values as text, scopes, tables and doc strings, on any World", async (t) => {
  const { code, output, sent } = await run(
    t,
    {
      values: ['I sign in as "a \\"b\\" | <2> $&" with "${env.PASSWORD}"'],
      table: ["I open /", "I enter:\n| Name | <1> |"],
      text: ["I open /", 'I write in Bio:\n"""\nIn <1>\n"""'],
      scopes: [
        "I open /",
        'I see the text "Read" in the "Dune" row',
        'I miss the text "Read" in the "Emma" row',
        '"Dune" is in its row',
      ],
      code: ["I open /", `I see order "1+1" and 1 things titled 'a"b'`, 'I see something like "Order \\d"'],
      slow: ["I wait for the slow page"],
      french: ["je me connecte"],
    },
    "setWorldConstructor(class {});",
  );
  assert.equal(code, 0, output);
  assert.deepEqual(sent.slice(0, 3), [
    { n: 'a "b" | <2> $&', p: "hunter22", b: 'By a "b" | <2> $&\r\n  | not a table' },
    { n: "<1>", p: "", b: "" },
    { n: "", p: "", b: "In <1>" },
  ]);
});

test("a failure names the inner step, and a mistake in one is explained before anything is done", async (t) => {
  const failures = [
    [["I open /", 'I see the text "${env.PASSWORD}"'], /No text "\[hidden\]"[^]*Inner step: I should see "<1>"/],
    [["I open /", 'I see the text "Read" in the "Emma" row'], /in the "Emma" row/],
    [["I open /", 'I miss the text "${uniqe}"'], /Did you mean "unique"/],
    [["I mistype"], /not a built-in step. The nearest is: I press "Go"/],
    [["I use too many"], /uses <1>, but this one has 0 arguments/],
    [['I go home within "nav"'], /no step inside it takes one/],
    [["I go home\n| a | b |"], /has a table/],
    [["I open /", "I write in Bio:"], /needs a text/],
  ];
  const { scenarios, output } = await run(t, { ...failures.map(([lines]) => lines) });
  for (const [at, [, message]] of failures.entries()) assert.match(scenarios[at].error, message);
  assert.doesNotMatch(output, /hunter22/);
  for (const [text, message] of [
    ["", /needs a text/],
    ["| a |", /no step of its own/],
    ['I visit "/"\n"""', /never closed/],
    ["I x:\n| a |\n| a | b |", /differ in length/],
  ])
    assert.throws(() => steps(text), message);
});
