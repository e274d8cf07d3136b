// Word processors and chat tools put characters into features that look right, and that Cucumber misreads.
import type { ITestCaseHookParameter, IWorld } from "@cucumber/cucumber";
import { unique } from "../../common/collections.js";
import { HtmlDriverError } from "../../common/errors.js";
import { printable } from "../../common/message.js";
import { fold } from "../../common/text.js";
import { allSteps, GROUPS } from "../../steps/catalogue.js";
import { languageCodes, loadLanguage, type Language } from "../../steps/language/language.js";
import { explainMissingGroup } from "../../steps/missing-groups.js";
import { matches } from "../../steps/patterns.js";
import type { Registry } from "../../steps/registry.js";
import { suggestStep } from "../../steps/suggest-step.js";
import { featureParts } from "../feature-parts.js";

type Pickle = ITestCaseHookParameter["pickle"];

const FIRST_WORD_THEN_ODD_SPACE = /^\s*(\S+)[^\S \n](.*)$/gm;

function isBuiltIn(text: string, languages: Language[]): boolean {
  return allSteps(GROUPS, languages).some((step) => matches(step, text));
}

/** With a no-break space after its keyword, a first step is taken for a description, and silently never runs. */
export function assertNoStepIsLost({ gherkinDocument, pickle }: ITestCaseHookParameter, languages: Language[]): void {
  for (const { background, scenario } of featureParts(gherkinDocument)) {
    const own = scenario && pickle.astNodeIds.includes(scenario.id) ? scenario : background;
    for (const [line, keyword = "", text = ""] of own?.description.matchAll(FIRST_WORD_THEN_ODD_SPACE) ?? []) {
      if (!/^(Given|When|Then|And|But|\*)$/.test(keyword) && !isBuiltIn(fold(text), languages)) continue;
      const summary =
        "A step would not run, as it has a no-break space or a tab after its first word. Type it again as shown.";
      const error = new HtmlDriverError("usage", summary, { Step: fold(line) });
      // Cucumber 12's formatters crash on a failed scenario that has no steps, before they show why it failed.
      if (!pickle.steps.length) console.error(`\n${error.message}`);
      throw error;
    }
  }
}

/** Fails with the cause if that is known, and otherwise offers the nearest step. `at` is the undefined step's place. */
export function explainUndefinedStep(world: IWorld, pickle: Pickle, at: number, registry: Registry): void {
  const ofFeature = languageCodes().filter((code) => code === pickle.language);
  const languages = unique([...ofFeature.map(loadLanguage), ...registry.languages]);
  assertNoneOnlyLooksRight(pickle, languages);
  const [text, steps] = [pickle.steps[at]?.text ?? "", allSteps(GROUPS, languages)];
  explainMissingGroup(text, steps, registry);
  const suggestion = suggestStep(text, steps, registry);
  if (!suggestion) return;
  world.log(suggestion);
  // Cucumber's summary leaves out what a hook has logged.
  console.error(`\n${[text, ...suggestion.split("\n")].map(printable).join("\n")}`);
}

/** Cucumber would only call such a step undefined, and it looks just like one that is defined. */
function assertNoneOnlyLooksRight(pickle: Pickle, languages: Language[]): void {
  for (const { text } of pickle.steps) {
    const plain = fold(text);
    if (plain === text || isBuiltIn(text, languages) || !isBuiltIn(plain, languages)) continue;
    const hasCurlyQuotes = /[“”„‘’]/.test(text.replace(/".*?"/g, ""));
    const cause = hasCurlyQuotes ? "curly quotes" : "a no-break space, or a doubled or unseen character";
    throw new HtmlDriverError("usage", `A step is undefined because it has ${cause}. Type it again as shown.`, {
      Step: plain,
    });
  }
}
