import assert from "node:assert/strict";
import { test } from "node:test";
import { ADDED_GROUPS, allSteps, exampleOf, GROUPS } from "../../../build/steps/catalogue.js";
import { languageCodes, loadLanguage } from "../../../build/steps/language/language.js";
import { matchStep, patternsOf } from "../../../build/steps/patterns.js";
import { execute, project, REGISTER, ROOT, runCucumber } from "../../support/cucumber.js";
import { form, serve } from "../../support/servers.js";

const LANGUAGES = languageCodes().map(loadLanguage);
const ENGLISH_STEPS = allSteps().filter(({ group }) => group !== "mink");
const adding = (...calls) => ({
  "features/support/steps.js": `${REGISTER}import { addSteps } from "cucumber-htmldriver";
    ${calls.map((args) => `addSteps(...${JSON.stringify(args)});`).join("")}`,
});
const featureIn = (code, scenarios) => {
  const [feature, scenario] = loadLanguage(code).firstFeature.map((line) => line.split(":")[0]);
  const texts = Object.entries(scenarios).map(([name, steps]) => `${scenario}: ${name}\n${steps.join("\n")}`);
  return `# language: ${code}\n${feature}: F\n${texts.join("\n")}`;
};

for (const language of LANGUAGES) {
  test(`${language.name} has every step, with each of its arguments once, and a negation that differs`, () => {
    const keys = new Set(ENGLISH_STEPS.map(({ key }) => key.replace(/Negated$/, "")));
    assert.deepEqual(Object.keys(language.steps).sort(), [...keys].sort());
    const translated = allSteps(GROUPS, [language]);
    for (const { key, phrase, argumentOrder } of translated) {
      const english = ENGLISH_STEPS.find((step) => step.key === key).phrase;
      const places = [...(english.match(/\{(string|int|word|)\}/g) ?? []).keys()];
      assert.deepEqual(argumentOrder.toSorted(), places, phrase);
      assert.equal(phrase.endsWith(":"), english.endsWith(":"), phrase);
      assert.equal(phrase.includes("{within}"), english.includes("{within}"), phrase);
      const isNegated = phrase.split(/[ '{]/).some((word) => language.negations.includes(word));
      assert.equal(isNegated, /should not|do not| no /.test(english), phrase);
    }
  });
}

/** A step's example in each word order, with and without its optional words, each alternative, and each place for a scope. */
function spellingsOf(step) {
  const { row, within, optionalStart } = step.language;
  const scope = ` ${row[0]} ${within[0]}`.replaceAll("{}", '"x"');
  const phrases = step.wordOrders.flatMap((phrase) => {
    const parts = phrase.split("{within}");
    const other = parts
      .join("")
      .replace(/\(.*?\)/g, "")
      .replace(/[\p{L}-]+\//gu, "")
      .replaceAll("'", "’");
    const lenient = [...optionalStart, other.replace(/ ?:$/, "\u202f:")].join(" ");
    return [...parts.map((_, at) => parts.toSpliced(at, 0, at ? scope : "").join("")), lenient];
  });
  return phrases.map((phrase) =>
    exampleOf({ ...step, phrase })
      .join("\n")
      .replace(/^\S+/, "*"),
  );
}

test("with all groups added, each spelling of each example runs its own step and no other", async (t) => {
  const steps = allSteps(GROUPS, LANGUAGES);
  const feature = `Feature: All\n${steps.map((step, at) => `Scenario: ${at}\n${spellingsOf(step).join("\n")}`).join("\n")}`;
  const files = adding([["fr", "browser"]], [[...Object.keys(ADDED_GROUPS), ...languageCodes()]]);
  const run = await runCucumber(t, { feature, files, args: ["--dry-run"] });
  for (const [at, step] of steps.entries()) {
    for (const [index, text] of spellingsOf(step).entries()) {
      const { status, phrase } = run.scenarios[at].steps[index] ?? {};
      assert.ok(status === "SKIPPED" && patternsOf(step).includes(phrase), `${status}: ${text}`);
      assert.ok(matchStep(step, text.split("\n")[0].slice(2)), text);
    }
  }
});

test("each example does what the English one does", async (t) => {
  const site = await serve(t, {
    "/": `<title>Home</title><h1>Orders</h1><p>Welcome, Figs and Plums. Paid Paid <a href=/>Home</a><a href=/e>Edit</a>
      ${form("<label>Email <input name=e value=a@example.com></label><label>Terms <input type=checkbox></label><select name=Colour><option>Red</select>")}`,
  });
  // These would wait, or start a browser.
  const chosen = Object.fromEntries(
    Object.entries(GROUPS).filter(([group]) => !/mink|debugging|authoring/.test(group)),
  );
  const steps = allSteps(chosen, [loadLanguage("en"), ...LANGUAGES]).filter(
    ({ key }) => !/JavaScriptOn|reloadUntil/.test(key),
  );
  const texts = steps.map(
    (step, at) => `Scenario: ${at}\n* I visit "/"\n${exampleOf(step).join("\n").replace(/^\S+/, "*")}`,
  );
  const { scenarios } = await runCucumber(t, {
    feature: `Feature: All\n${texts.join("\n")}`,
    settings: { baseUrl: site.url, realBrowser: false },
    files: adding([[...Object.keys(ADDED_GROUPS), ...languageCodes()]]),
  });
  const resultOf = (at) => [scenarios[at].status, scenarios[at].error];
  for (const [at, { key, phrase }] of steps.entries())
    assert.deepEqual(resultOf(at), resultOf(steps.findIndex((step) => step.key === key)), phrase);
});

const PAGE = `<table><tr><td>Dune<td>Read<td><a href=/dune>Open</a><tr><td>Emma<td>New<td><a href=/emma>Open</a></table>
  ${form("<label>Name <input name=n></label><label>Born <input type=date name=d></label><label>At <input type=time name=t></label><label>News <input type=checkbox name=c></label>")}`;
const JOURNEYS = {
  fr: [
    "Soit je suis sur la page d’accueil",
    'Alors la page contient "Read" sur la ligne "Dune"',
    'Et la page ne contient pas "Read" sur la ligne "Emma" dans "table"',
    'Quand je clique sur le dernier lien "Open"',
    'Et je me rends sur "/"',
    'Et je remplis "Name" avec "03/04/2011"',
    "Et je soumets le formulaire avec\u00a0:\n| Champ | Valeur |\n| Born | 03/04/2011 |\n| At | 14 h 30 |\n| News | oui |",
  ],
  de: [
    'Angenommen ich besuche "/"',
    'Dann sollte ich "Read" in der Zeile "Dune" sehen',
    'Und ich sollte "Read" in der Zeile "Emma" nicht sehen',
    'Wenn ich in der Zeile "Emma" auf "Open" klicke',
    "Und ich zurückgehe",
    'Und ich "x" in "Name" eingebe',
    'Und ich gebe "03/04/2011" in "Name" ein',
    "Und ich sende das Formular mit:\n| Born | 3.4.2011 |\n| At | 14:30 Uhr |\n| News | ja |",
  ],
  es: [
    'Dado que visito "/"',
    'Entonces debo ver "Read" en la fila "Dune"',
    'Y no debo ver "Read" en la fila "Emma"',
    'Cuando hago clic en el segundo enlace "Open"',
    "Y vuelvo atrás",
    'Y relleno "Name" con "03/04/2011"',
    "Y envío el formulario con:\n| Born | 3 de abril de 2011 |\n| At | 14:30 |\n| News | sí |",
  ],
  pt: [
    'Dado que eu acesso "/"',
    'Então devo ver "Read" na linha "Dune"',
    'E eu não devo ver "Read" na linha "Emma"',
    'Quando clico em "Open" na linha "Emma"',
    "E volto",
    'E preencho o campo "Name" com "03/04/2011"',
    'E preencho "Born" com "03/04/2011"',
    'E o campo "Born" deve conter "3 de abril de 2011"',
    "E envio o formulário com:\n| At | 14h30 |\n| News | sim |",
  ],
};
for (const [code, steps] of Object.entries(JOURNEYS)) {
  test(`a feature in ${code} has its own scopes, ordinals, dates, and yes and no`, async (t) => {
    const site = await serve(t, PAGE);
    const files = adding([[code, "content", "pages"]]);
    const run = await runCucumber(t, {
      feature: featureIn(code, { a: steps }),
      settings: { baseUrl: site.url },
      files,
    });
    assert.equal(run.code, 0, run.output);
    assert.ok(site.requests.some(({ url }) => url === "/emma"));
    assert.equal(site.requests.findLast(({ body }) => body).body, "n=03%2F04%2F2011&d=2011-04-03&t=14%3A30&c=on");
  });
}

test("an undefined step is answered in its feature's language, and a phrase can be omitted", async (t) => {
  const feature = featureIn("fr", {
    near: ['Quand je cliqe sur "Open"'],
    group: ['Quand je survole "Open"'],
    omitted: ['Quand je clique sur "Open"'],
  });
  const [added, bare] = await Promise.all([
    runCucumber(t, { feature, files: adding([["fr"], { omit: ["je clique sur {string}"] }], [["email"]]) }),
    runCucumber(t, { feature }),
  ]);
  assert.match(added.output, /nearest built-in one is: je clique sur "Open"/);
  assert.match(added.scenarios.group.error, /addSteps\(\["browser"\]\)/);
  assert.equal(added.scenarios.omitted.status, "UNDEFINED");
  assert.match(bare.scenarios.group.error, /addSteps\(\["browser", "fr"\]\)/);
});

test("the command lists the steps in a language, and sets up a project in it", async (t) => {
  const site = await serve(t, {});
  const command = (cwd, ...args) => execute(process.execPath, [`${ROOT}/dist/cli/main.js`, ...args], { cwd });
  assert.match(
    (await command(ROOT, "steps", "--language", "de", "Link")).stdout,
    /Wenn ich auf den Link "About us" klicke/,
  );
  assert.match((await command(ROOT, "steps", "--language", "it")).output, /no steps in the language "it"[^]*fr/);
  for (const code of ["fr", "de"]) {
    const cwd = project(t, {});
    await command(cwd, "init", site.url, "--language", code);
    const before = site.requests.length;
    const run = await execute(process.execPath, [`${ROOT}/node_modules/.bin/cucumber-js`], { cwd });
    assert.match(run.output, /1 scenario \(1 passed\)/);
    assert.equal(site.requests.length, before + 1);
  }
});
