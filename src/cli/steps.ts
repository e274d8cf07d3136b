import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { ADDED_GROUPS, exampleOf, GROUPS, withoutNegations } from "../steps/catalogue.js";
import type { Step } from "../steps/step.js";

export function listSteps(word: string): string {
  const hasWord = (group: string, step: Step): boolean =>
    group === word || [step.phrase, exampleOf(step)[0], step.note].join(" ").toLowerCase().includes(word.toLowerCase());
  const sections = Object.entries(GROUPS).flatMap(([group, steps]) => {
    const listed = withoutNegations(steps.filter((step) => hasWord(group, step))).map(describe);
    const how = group in ADDED_GROUPS ? `, with addSteps([${quote(group)}])` : "";
    return listed.length ? [`# ${group}${how}`, ...listed] : [];
  });
  if (!sections.length)
    throw new HtmlDriverError("missing", `No step has ${quote(word)} in it.`, { Groups: Object.keys(GROUPS) });
  return [
    ...sections,
    'Each check also has its "should not".',
    'Words in (brackets) may be left out. {within} is an optional scope: in the "…" row, or within "…".',
  ].join("\n\n");
}

function describe(step: Step): string {
  const lines = [...(step.note ? [`# ${step.note}`] : []), ...exampleOf(step)];
  return [step.phrase, ...lines.map((line) => `    ${line}`)].join("\n");
}
