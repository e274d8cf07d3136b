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

type Pickle = ITestCaseHookParameter["pickle"];

export function isBuiltIn(text: string, languages: Language[]): boolean {
  return allSteps(GROUPS, languages).some((step) => matches(step, text));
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
