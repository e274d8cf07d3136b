// Prints docs/steps.md from the definitions. `npm run docs` saves it.
import { ADDED_GROUPS, exampleOf, GROUPS, withoutNegations } from "../build/steps/catalogue.js";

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

The headings are the groups that [\`registerSteps\`](worlds.md#steps-that-collide) can omit, and those that
[\`addSteps\`](worlds.md#adding-groups) adds. See also how things are
[found](finding.md) and how [forms](forms.md) are filled in.`;

const code = (text) => `\`${text.replaceAll("|", "\\|")}\``;
const row = (step) =>
  `| ${code(step.phrase)} | ${exampleOf(step)
    .map((line) => code(line.trim()))
    .join("<br>")} | ${step.note ?? ""} |`;
const sections = Object.entries(GROUPS).map(([group, steps]) =>
  [
    `## ${group}\n`,
    ...(group in ADDED_GROUPS ? [`Needs \`addSteps(["${group}"])\`.\n`] : []),
    "| Phrase | Example | Notes |",
    "| --- | --- | --- |",
    ...withoutNegations(steps).map(row),
  ].join("\n"),
);
console.log([INTRODUCTION, ...sections].join("\n\n"));
