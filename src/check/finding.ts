// The three answers to a search: found, near or absent. A `should` needs the first. Under `strictSteps: 2`, a `should not` needs the last.
import { unique } from "../common/collections.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { HIDDEN } from "../common/secrets.js";
import { escapeRegExp, fold, foldCase } from "../common/text.js";
import { hasWholeWords, isWholeAt } from "../common/words.js";
import { loosen } from "../page/name-index.js";
import type { View } from "../visit/view.js";

export interface Finding {
  sought: string;
  isFound: boolean;
  /** What a looser reading would find, each by its whole text. It is asked only where that counts. */
  near(): string[];
  isSecret?: boolean;
}

/** Whether the finding is as the step expects. It fails by itself where there is only something near. */
export function isAsExpected(view: View, expected: boolean, finding: Finding): boolean {
  const { sought, isFound, isSecret } = finding;
  if (expected && isFound) view.namesGiven.add(sought);
  if (expected || isFound) return isFound === expected;
  const near = countsNear(view) ? unique(finding.near()).filter((text) => !wasNamed(view, text)) : [];
  if (!near.length) return true;
  const [given, first] = [sought, near[0]!].map((text) => quote(isSecret ? HIDDEN : text));
  throw new HtmlDriverError(
    "mismatch",
    `There is no ${given}, but there is ${first}. So this check could pass by accident.`,
    {
      "Also near": near.length > 1 && !isSecret ? near.slice(1).map(quote) : undefined,
      "If you mean that": "write it in full",
      Otherwise: "first check that it is there, by its full text. Then it no longer counts.",
    },
  );
}

export function countsNear({ config }: View): boolean {
  return config.strictSteps === 2;
}

export function wasNamed({ namesGiven }: View, text: string): boolean {
  return [...namesGiven].some((name) => loosen(fold(name)) === loosen(fold(text)));
}

/** Whether the text has what is sought as whole words, in any letter case. */
export function isNear(text: string, sought: string): boolean {
  return hasWholeWords(foldCase(fold(text)), loosen(foldCase(fold(sought))));
}

/** For texts that are compared whole. */
export function amongWholes(sought: string, texts: string[], isFound: boolean): Finding {
  return { sought, isFound, near: () => texts.filter((text) => isNear(text, sought)) };
}

/** For texts that need only contain what is sought. Near are its words in another letter case. */
export function amongParts(sought: string, texts: string[], isFound: boolean): Finding {
  const inOtherCase = (text: string): string[] =>
    [...text.matchAll(new RegExp(escapeRegExp(fold(sought)), "giu"))].flatMap(({ 0: part, index }) =>
      part && isWholeAt(text, index, part.length) ? part : [],
    );
  return { sought, isFound, near: () => texts.map(fold).flatMap(inOtherCase) };
}
