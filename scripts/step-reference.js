// Makes the step reference in each language from the definitions.
import { ADDED_GROUPS, allSteps, exampleOf, GROUPS, withoutNegations } from "../build/steps/catalogue.js";
import { languageCodes, loadLanguage } from "../build/steps/language/language.js";

const INTRODUCTION = `# Steps

<!-- Generated from src/steps by "npm run docs". -->

\`npx cucumber-htmldriver steps [word]\` prints the same list. In a phrase:

| Mark | Meaning |
| --- | --- |
| \`{string}\` | Text in quotes. [Remembered values](finding.md#remembered-values) work in it. |
| \`(word)\` | May be left out. |
| \`{within}\` | An optional [scope](finding.md#scopes): \`in the "Dune" row\`, \`within "#sidebar"\`, or both. |
| \`should\` | Each check also has its \`should not\`. |
| \`{word}\`, \`{int}\`, \`{}\` | One word, a whole number, and any words, without quotes. |
| \`:\` | A table or a doc string follows. |

The headings are the groups that [\`registerSteps\`](../guides/worlds.md#steps-that-collide) can omit, and those that
[\`addSteps\`](../guides/worlds.md#adding-groups) adds. See also how things are
[found](finding.md) and how [forms](forms.md) are filled in. The steps also exist [in other languages](../guides/languages.md).`;

const code = (text) => `\`${text.replaceAll("|", "\\|")}\``;
const example = (step) => `\`\`\`text\n${exampleOf(step).join("\n")}\n\`\`\``;
const entry = (step) => `**${code(step.phrase)}**${step.note ? `\\\n${step.note}` : ""}\n\n${example(step)}`;
const sections = Object.entries(GROUPS).flatMap(([group, steps]) => [
  `## ${group}`,
  ...(group in ADDED_GROUPS ? [`Needs \`addSteps(["${group}"])\`.`] : []),
  ...withoutNegations(steps).map(entry),
]);

function inLanguage(language) {
  const scopes = [...language.row, ...language.within].map((wording) => code(wording.replace("{}", '"…"')));
  const introduction = `# Steps in ${language.name}

<!-- Generated from languages/${language.code}.json by "npm run docs". -->

These need \`addSteps(["${language.code}"])\`, and are [model-written](../guides/languages.md). The [English reference](steps.md) explains
each step and the marks in a phrase. A scope is written ${scopes.join(", ")}.`;
  const tables = Object.entries(GROUPS).flatMap(([group, english]) => {
    const rows = allSteps({ [group]: english }, [language]).map(
      ({ key, phrase }) => `| ${code(phrase)} | ${code(english.find((step) => step.key === key).phrase)} |`,
    );
    return rows.length ? [[`## ${group}\n`, "| Phrase | In English |", "| --- | --- |", ...rows].join("\n")] : [];
  });
  return [introduction, ...tables];
}

/** By file. */
export const REFERENCES = Object.fromEntries(
  [
    ["docs/reference/steps.md", [INTRODUCTION, ...sections]],
    ...languageCodes().map((name) => [`docs/reference/steps-${name}.md`, inLanguage(loadLanguage(name))]),
  ].map(([file, parts]) => [file, `${parts.join("\n\n")}\n`]),
);
