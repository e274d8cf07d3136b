// A step means what its words and its keyword say, and none is lost.
import assert from "node:assert/strict";
import { test } from "node:test";
import { REGISTER, runCucumber } from "../support/cucumber.js";
import { form, serve } from "../support/servers.js";

const files = {
  "features/support/steps.js": `${REGISTER}import { Given } from "@cucumber/cucumber"; import { addSteps, steps } from "cucumber-htmldriver";
    addSteps(["pages", "fr", "de", "es", "pt"]);
    Given("I have arrived", steps('I am on "/thanks"'));
    Given("I come and see", steps('Given I am on "/thanks"'));
    Given("I pay {float} at {int} for {string}", steps('I visit "/pay/<2>?sum=<1>&for=<3>&by=\\\${by}"'));
    Given("I am {string}", function (name) { this.remember("by", name); });`,
};

test("at level 2, I am on is a check after Then, and nothing empty is remembered", async (t) => {
  const site = await serve(t, { "/": `${form("")}<input id=k value=A>` });
  const checks = [
    'I am on "/thanks"',
    "I am on the thanks page",
    "I have arrived",
    'je suis sur "/thanks"',
    'bin ich auf "/thanks"',
    'estoy en "/thanks"',
    "estou na página thanks",
  ];
  const scenarios = {
    ...Object.fromEntries(checks.map((step) => [step, `Then I am on "/"\nAnd ${step}`])),
    empty: 'When I remember the text of "#k" as "k"',
    visits: 'And I am on "/a"\nThen I visit "/b"\nAnd I come and see\nBut I am on "/thanks"',
  };
  const feature = `Feature: F\n${Object.entries(scenarios)
    .map(([name, steps]) => `Scenario: ${name}\nGiven I am on "/"\n${steps}\n`)
    .join("")}`;
  const run = await runCucumber(t, {
    feature,
    files,
    settings: { baseUrl: site.url, strictSteps: 2, pages: { thanks: "/thanks" } },
  });
  for (const step of checks)
    assert.match(String(run.scenarios[step].error), /but it is "\/".*After Then, this step checks/s, step);
  assert.match(run.scenarios.empty.error, /no text to remember as "k"/);
  assert.equal(run.scenarios.visits.status, "PASSED", run.output);
});

test("numbers and values in a query are passed on as they are written", async (t) => {
  const site = await serve(t, {});
  const scenarios = { pay: ['I am "A+B #1"', 'I pay 12.50 at 01067 for "Salt & 100%, %C3%A9"'] };
  const run = await runCucumber(t, { scenarios, files, settings: { baseUrl: site.url } });
  assert.equal(
    site.requests[0]?.url,
    "/pay/01067?sum=12.50&for=Salt%20%26%20100%25%2C%20%C3%A9&by=A%2BB%20%231",
    run.output,
  );
});

test("a scenario or a step with a keyword that is slightly off fails the run, and a description does not", async (t) => {
  const french = (text) => `# language: fr\nFonctionnalité: F\n${text}\n`;
  const features = {
    space: french('Scénario : A\nSoit je visite "/"'),
    accent: french(`${"Scénario".normalize("NFD")}: A\nSoit une étape à écrire`),
    lower: "Feature: F\nscenario: A\nGiven I follow redirects",
    colon: "Feature: F\nRule: R\nScenario A\nGiven I follow redirects",
    free: french("Exemple : un client\nQuand il revient, nous le saluons.\nContexte : la boutique\n* une remarque"),
    shown: "Feature: F\nSuch as:\n```\nGiven I follow redirects\n```",
    step: "Feature: F\nScenario: step\ngiven I follow redirects\nWhen I follow redirects\nScenario: prose\nwhen it rains, this holds\nWhen I follow redirects",
  };
  const more = Object.fromEntries(Object.entries(features).map(([name, text]) => [`features/${name}.feature`, text]));
  const run = await runCucumber(t, { scenarios: {}, files: { ...files, ...more } });
  assert.deepEqual(run.output.match(/(?<=In "features.)\w+/g).sort(), ["accent", "colon", "lower", "space"]);
  assert.match(run.output, /takes "Scénario : A" for a description.*exactly "Scénario:"/);
  assert.match(run.scenarios.step.error, /first word is not exactly "Given".*Step: Given I follow redirects/s);
  assert.deepEqual([run.code, run.scenarios.prose.status], [1, "PASSED"]);
});
