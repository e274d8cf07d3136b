import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { allSteps, DEFAULT_GROUPS, exampleOf, GROUPS, withoutNegations } from "../steps/catalogue.js";
import { ENGLISH, loadLanguage } from "../steps/language/language.js";
import { callToAdd } from "../steps/missing-groups.js";
import type { Step } from "../steps/step.js";

export function listSteps(word: string, code = "en"): string {
  const language = loadLanguage(code);
  const hasWord = (step: Step): boolean =>
    step.group === word ||
    [step.phrase, exampleOf(step)[0], step.note].join(" ").toLowerCase().includes(word.toLowerCase());
  const fitting = allSteps(GROUPS, [language]).filter(hasWord);
  const sections = Object.keys(GROUPS).flatMap((group) => {
    const steps = fitting.filter((step) => step.group === group);
    const listed = (language === ENGLISH ? withoutNegations(steps) : steps).map(describe);
    const needed = [...(group in DEFAULT_GROUPS ? [] : [group]), ...(language === ENGLISH ? [] : [code])];
    return listed.length ? [`# ${group}${needed.length ? `, with ${callToAdd(needed)}` : ""}`, ...listed] : [];
  });
  if (!sections.length)
    throw new HtmlDriverError("missing", `No step has ${quote(word)} in it.`, { Groups: Object.keys(GROUPS) });
  const [row, within] = [language.row[0]!, language.within[0]!].map((wording) => wording.replace("{}", '"…"'));
  return [
    ...sections,
    ...(language === ENGLISH ? ['Each check also has its "should not".'] : []),
    `Words in (brackets) may be left out. {within} is an optional scope: ${row}, or ${within}.`,
  ].join("\n\n");
}

function describe(step: Step): string {
  const lines = [...(step.note ? [`# ${step.note}`] : []), ...exampleOf(step)];
  return [step.phrase, ...lines.map((line) => `    ${line}`)].join("\n");
}
