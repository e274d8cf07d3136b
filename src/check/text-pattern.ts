import { isTag } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { parsePattern } from "../common/pattern.js";
import { collapseSpace, foldCase, foldCharacters } from "../common/text.js";
import { drawnTextIn, placeOf, textIn, type Area } from "../find/area.js";
import { hiddenError, holderOfHiddenText, proseOf } from "../find/hidden.js";
import { wholeTextsIn } from "../find/near.js";
import { listNotices } from "../find/notices.js";
import { textOfParts, visibleLines } from "../page/text.js";
import { unwanted } from "./text.js";
import { isAsExpected } from "./finding.js";
import { assertNotEmpty } from "./verdict.js";

/** The first group, else the whole match. */
export function textMatching(area: Area, pattern: string | RegExp): string {
  const match = checkPattern(area, true, pattern)!;
  return match.slice(1).find((group) => group !== undefined) ?? match[0];
}

export function checkPattern(area: Area, expected: boolean, pattern: string | RegExp): RegExpExecArray | undefined {
  assertNotEmpty(String(pattern), "pattern");
  const { regexp, doubt } = parsePattern(pattern);
  const shown = textIn(area);
  const asksForLines = regexp.multiline || /\\n|\n/.test(regexp.source);
  const texts = asksForLines ? [shown, linesIn(area).join("\n")] : [shown];
  const matchIn = (text: string): RegExpExecArray | null => firstMatch(regexp, text, area.view.config.ignoreCase);
  const match = texts.map(matchIn).find(Boolean) ?? matchIn(drawnTextIn(area));
  if (!match && doubt) throw doubt;
  if (match && !expected) throw unwanted(area, `matching ${quote(String(pattern))}`, match[0]);
  const near = (): string[] => wholeTextsIn(area, (text) => firstMatch(regexp, text, true)?.[0]);
  if (isAsExpected(area.view, expected, { sought: match?.[0] ?? String(pattern), isFound: Boolean(match), near }))
    return match ?? undefined;
  const unseen = matchIn(collapseSpace((area.parts ?? [area.root]).map(proseOf).join("")));
  const holder = unseen && holderOfHiddenText(area, unseen[0]);
  if (holder) throw hiddenError(area, `The text matching ${quote(String(pattern))}`, holder);
  throw new HtmlDriverError("missing", `No text matching ${quote(String(pattern))}${placeOf(area)}.`, {
    ...listNotices(area),
    Text: quote(shown),
  });
}

/** Tries the text as it is, then with its characters evened out, and then its letter case too. */
function firstMatch({ source, flags }: RegExp, text: string, ignoreCase: boolean): RegExpExecArray | null {
  const withCase = ignoreCase && !flags.includes("i") ? `${flags}i` : flags;
  const [evenSource, evenText] = [foldCharacters(source), foldCharacters(text).replace(/ {2,}/g, " ").trim()];
  const match = new RegExp(source, withCase).exec(text) ?? new RegExp(evenSource, withCase).exec(evenText);
  if (match || !withCase.includes("i")) return match;
  // Not in a class, where a letter that folds to two would spoil a range.
  const caseless = evenSource.replace(/\[(?:\\.|[^\]])*\]|[^\0-\x7f]+/g, (part) =>
    part.startsWith("[") ? part : foldCase(part),
  );
  return new RegExp(caseless, withCase).exec(foldCase(evenText));
}

function linesIn({ page, root, parts }: Area): string[] {
  if (!parts) return visibleLines(root, page.visibility);
  return parts.flatMap((part) =>
    isTag(part) ? visibleLines(part, page.visibility) : textOfParts([part], page.visibility) || [],
  );
}
