import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { ADDED_GROUPS, matches } from "./catalogue.js";

/** Fails, saying which group to add, if an undefined step is in one that was not added. */
export function explainMissingGroup(text: string, addedGroups: ReadonlySet<string>): void {
  for (const [group, steps] of Object.entries(ADDED_GROUPS)) {
    if (addedGroups.has(group) || !steps.some((step) => matches(step, text))) continue;
    throw new HtmlDriverError("usage", `A step is undefined because its group, ${quote(group)}, has not been added.`, {
      Step: text,
      "In a support file": {
        lines: ['import { addSteps } from "cucumber-htmldriver";', `addSteps([${quote(group)}]);`],
      },
    });
  }
}
