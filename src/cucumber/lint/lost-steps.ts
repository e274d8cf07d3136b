// Gherkin takes a line whose keyword is slightly off for a description. Then it never runs, and nothing says so.
import { createRequire } from "node:module";
import type { ITestCaseHookParameter } from "@cucumber/cucumber";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { fold, foldCase } from "../../common/text.js";
import { featureParts } from "../feature-parts.js";
import type { Support } from "../support.js";
import { isBuiltIn } from "./typos.js";

type GherkinDocument = ITestCaseHookParameter["gherkinDocument"];
type Gherkin = typeof import("@cucumber/gherkin");
type Dialect = Gherkin["dialects"][string];

/** Cucumber's own copy, which it has loaded already. */
function gherkin(): Gherkin {
  return createRequire(createRequire(import.meta.url).resolve("@cucumber/cucumber"))("@cucumber/gherkin") as Gherkin;
}

/** Before the scenario can pass without its first step. */
export function assertNoStepIsLost({ gherkinDocument, pickle }: ITestCaseHookParameter, support: Support): void {
  for (const { background, scenario } of featureParts(gherkinDocument)) {
    const own = scenario && pickle.astNodeIds.includes(scenario.id) ? scenario : background;
    const lost = own?.description && lostStepIn(linesOf(own.description), pickle.language, support);
    if (!lost) continue;
    const summary = `A step would not run, as ${lost.cause}. Type it again as shown.`;
    const error = new HtmlDriverError("usage", summary, { Step: lost.corrected });
    // Cucumber 12's formatters crash on a failed scenario that has no steps, before they show why it failed.
    if (!pickle.steps.length) console.error(`\n${error.message}`);
    throw error;
  }
}

/** What no hook can tell of, since no scenario comes of it. It can be judged only once the steps are defined. */
export function lostScenariosIn(file: string, text: string, defaultDialect: string): (support: Support) => string[] {
  const { feature } = parse(text, defaultDialect) ?? {};
  const holders = feature ? [feature, ...feature.children.flatMap(({ rule }) => rule ?? [])] : [];
  return (support) =>
    holders.flatMap(({ description }) => {
      const problem = description && lostScenarioIn(linesOf(description), feature!.language, support);
      return problem ? `In ${quote(file)}, ${problem}` : [];
    });
}

/** Cucumber itself reports a file that it cannot read. */
function parse(text: string, defaultDialect: string): GherkinDocument | undefined {
  const { Parser, AstBuilder, GherkinClassicTokenMatcher } = gherkin();
  try {
    return new Parser(new AstBuilder(() => ""), new GherkinClassicTokenMatcher(defaultDialect)).parse(text);
  } catch {
    return undefined;
  }
}

/** Without those in a block of code, where a description may show steps on purpose. */
function linesOf(description: string): string[] {
  return description.replace(/("""|```)[^]*?\1/g, "").split("\n");
}

function lostScenarioIn(lines: string[], language: string, support: Support): string | undefined {
  const dialect = gherkin().dialects[language]!;
  const titles = [...dialect.scenario, ...dialect.scenarioOutline, ...dialect.background].map((word) => `${word}:`);
  for (const [at, line] of lines.entries()) {
    const title = startOf(line.replace(/\s*[:：]/, ":"), titles);
    const next = lines.slice(at + 1).find((each) => each.trim());
    // "Example:" and "Background:" also begin ordinary paragraphs, which may go on with "When".
    const isPlainlyScenario =
      title && [dialect.scenario.at(-1), ...dialect.scenarioOutline].includes(title.keyword.slice(0, -1));
    const hasSteps =
      (isPlainlyScenario && next && startOf(next, stepKeywordsOf(dialect))) ||
      (title && lostStepIn(lines.slice(at + 1), language, support));
    if (title && hasSteps)
      return `Cucumber takes ${quote(line.trim())} for a description, so it does not run. Begin that line with exactly ${quote(title.keyword)}.`;
  }
  const lost = lostStepIn(
    lines.filter((line) => !line.trim().startsWith("*")),
    language,
    support,
  );
  return (
    lost &&
    `the step ${quote(lost.corrected)} is in no scenario, so it does not run. The line above it must begin with ${quote(`${dialect.scenario.at(-1)}:`)}.`
  );
}

/** A sentence may begin with "when" too, so a line counts only if the rest of it is a step that is known. */
function lostStepIn(
  lines: string[],
  language: string,
  support: Support,
): { corrected: string; cause: string } | undefined {
  const keywords = stepKeywordsOf(gherkin().dialects[language]!);
  for (const line of lines.map((each) => each.trim())) {
    const start = startOf(line, keywords);
    if (!start) continue;
    const { keyword, rest } = start;
    const hasOddSpace =
      line.normalize().startsWith(keyword.trim()) && /[^\S ]/.test(line.normalize().slice(0, keyword.length));
    const isKnown = support.steps?.some((step) => step.matches(rest)) || isBuiltIn(rest, support.languages);
    if (!isKnown && !(hasOddSpace && language === "en")) continue;
    const cause = hasOddSpace
      ? "it has a no-break space or a tab after its first word"
      : `its first word is not exactly ${quote(keyword.trim())}, by its capitals or its accents`;
    return { corrected: keyword + rest, cause };
  }
  return undefined;
}

function stepKeywordsOf({ given, when, then, and, but }: Dialect): string[] {
  return [...given, ...when, ...then, ...and, ...but];
}

/** The longest keyword that the line begins with, but for letter case, spaces, accents and how those are encoded. */
function startOf(line: string, keywords: string[]): { keyword: string; rest: string } | undefined {
  const plain = (text: string): string => foldCase(text).normalize("NFD").replace(/\p{M}/gu, "");
  const folded = fold(line);
  const fitting = keywords.filter((keyword) => plain(folded.slice(0, keyword.length)) === plain(keyword));
  const [keyword] = fitting.sort((a, b) => b.length - a.length);
  return keyword ? { keyword, rest: folded.slice(keyword.length).trim() } : undefined;
}
