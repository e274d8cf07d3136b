import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { matches } from "./patterns.js";
import type { Registry } from "./registry.js";
import type { Step } from "./step.js";

/** The names that `addSteps` has yet to be given, for the step to be defined. */
export function groupsLacking({ group, language }: Step, { groups, languages }: Registry): string[] {
  return [...(groups.has(group) ? [] : [group]), ...(languages.includes(language) ? [] : [language.code])];
}

export function callToAdd(groups: string[]): string {
  return `addSteps([${groups.map(quote).join(", ")}])`;
}

/** Fails, saying which group to add, if an undefined step is in one that was not added. */
export function explainMissingGroup(text: string, steps: Step[], registry: Registry): void {
  const step = steps.find((each) => groupsLacking(each, registry).length && matches(each, text));
  if (!step) return;
  const lacking = groupsLacking(step, registry);
  const summary = `A step is undefined because its group, ${quote(lacking[0]!)}, has not been added.`;
  throw new HtmlDriverError("usage", summary, {
    Step: text,
    "In a support file": { lines: ['import { addSteps } from "cucumber-htmldriver";', `${callToAdd(lacking)};`] },
  });
}
