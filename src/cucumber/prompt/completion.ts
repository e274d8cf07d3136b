import { unique } from "../../common/collections.js";
import { outcomeOf } from "../../common/errors.js";
import { printable } from "../../common/message.js";
import { foldCase } from "../../common/text.js";
import { secretHider, type View } from "../../visit/view.js";
import { wholePage } from "../../find/area.js";
import { BUTTON, LINK } from "../../find/clickables.js";
import { HEADING } from "../../find/content.js";
import { FIELD } from "../../find/fields.js";
import type { Kind } from "../../find/search.js";
import { optionLabel } from "../../form/options.js";
import { loosen } from "../../page/name-index.js";
import { literal, namesByElement } from "../../report/naming.js";

const CLOSED_STRING = /"(?:[^"\\]|\\.)*"/g;
/** In English, the words before a name tell what it is a name of. Otherwise all are offered. */
const KINDS: [RegExp, Kind[]][] = [
  [/(follow|link) $/, [LINK]],
  [/(press|button) $/, [BUTTON]],
  [/click $/, [LINK, BUTTON]],
  [/(fill in|check|choose|from|into|field) $/, [FIELD]],
];

/** A pattern as someone would begin to type it, with `""` for each text. */
export function asTyped(pattern: string): string {
  return pattern
    .replace(/\{(within|scoped)[^}]*\}|\((n|’|\s)\)|\((que|eu) \)|\/[\p{L}-]+/gu, "")
    .replace(/\{(string|expanded)\}/g, '""')
    .replace(/[()]/g, "");
}

/** Whole lines that go on from this one: to the end of a name that has been begun, or to a phrase's next argument. */
export function completions(line: string, phrases: string[], view: View | undefined): string[] {
  const typed = line.replace(CLOSED_STRING, '""');
  const open = line.replace(CLOSED_STRING, (text) => " ".repeat(text.length)).indexOf('"');
  if (open >= 0) {
    const [before, begun] = [line.slice(0, open), foldCase(line.slice(open))];
    const names = view ? namesAfter(before, view).map(literal) : [];
    return unique(names.filter((name) => foldCase(name).startsWith(begun))).map((name) => before + name);
  }
  const rests = phrases.flatMap((phrase) => (phrase.startsWith(typed) ? phrase.slice(typed.length) : []));
  return unique(rests.map((rest) => line + rest.replace(/(?<=").*|\{.*/, ""))).sort();
}

function namesAfter(words: string, view: View): string[] {
  const pages = Object.keys(view.config.pages);
  const area = view.lastPage?.isReadable ? outcomeOf(() => wholePage(view)) : undefined;
  if (!area || area instanceof Error || /(visit|be on) $/.test(words)) return pages;
  const kinds = KINDS.find(([pattern]) => pattern.test(words))?.[1];
  const options = kinds ? [] : area.page.all("option").filter((option) => area.page.isVisible(option));
  const named = (kinds ?? [LINK, BUTTON, FIELD, HEADING]).flatMap((kind) => namesByElement(area, kind, () => true));
  const names = [...named.map(([name]) => loosen(name!.text)), ...options.map(optionLabel)].filter(Boolean);
  return names.map(secretHider(view)).map(printable);
}
