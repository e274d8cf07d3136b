import type { Element } from "domhandler";
import { unique } from "../common/collections.js";
import { closest, contains, keyword } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { capitalize, quote, type Details } from "../common/message.js";
import { didYouMean, rankingFor } from "../common/suggest.js";
import { fold, foldCase } from "../common/text.js";
import { hasWholeWords } from "../common/words.js";
import { isDisabled, isReadOnly } from "../form/controls.js";
import type { Named } from "../page/name-index.js";
import { placeOf, widened, type Area } from "./area.js";
import { hiddenError, holderOfHiddenText } from "./hidden.js";
import { ANY, listedNames, isAvailable, isInside, matchAmong, plural, search, type Kind, type Test } from "./search.js";

export function notFound(area: Area, kind: Kind, query: string, accept = ANY): HtmlDriverError {
  const special = kind.diagnose?.(area, query);
  if (special) return special;

  const names = namesIn(area, kind, accept);
  const listed = names.filter((name, at) => name.item !== names[at - 1]?.item);
  const rank = rankingFor(
    query,
    listed.map(({ text }) => text),
  );
  const ranked = listed.map(({ item, text }) => ({
    text: quote(text) + stateOf(item),
    rank: rank(text) + placeRank(item),
  }));
  const details = {
    [capitalize(plural(kind.noun))]: unique(ranked.sort((a, b) => a.rank - b.rank).map(({ text }) => text)),
  };

  const [hidden] = matchAmong(area, kind, query, (element) => accept(element) && isInside(area, kind, element));
  if (hidden) return hiddenError(area, `The ${kind.noun} ${quote(query)}`, hidden.item, details);
  // The thing itself may be shown, and only the words in it hidden.
  const words = holderOfHiddenText(area, query);
  if (words && kind.elements(area.page).some((element) => accept(element) && contains(element, words)))
    return hiddenError(area, `The text ${quote(query)}`, words, details);
  const [hint, advice] = adviceOnDots(area, query, (dotted) => search(area, kind, dotted, accept)[0]?.text) ?? [
    hintFor(area, kind, query, accept),
  ];
  return new HtmlDriverError("missing", `No ${kind.noun} ${quote(query)}${placeOf(area)}.${hint}`, {
    ...advice,
    ...details,
  });
}

/** For a name that is only the start or the end of one: a sentence to append, and the step as it would pass. */
export function adviceOnDots(
  { view }: Area,
  query: string,
  findName: (dotted: string) => string | undefined,
): [hint: string, advice: Details] | undefined {
  for (const dotted of view.config.strictSteps ? [`${query}...`, `...${query}`, `...${query}...`] : []) {
    const name = findName(dotted);
    if (!name || !hasWholeWords(foldCase(fold(name)), foldCase(fold(query)))) continue;
    // The step's other texts may be secret.
    const step = view.stepText?.includes(quote(query))
      ? view.stepText.replace(/"(?:[^"\\]|\\.)*"/g, (text) => quote(text === quote(query) ? dotted : "…"))
      : undefined;
    return [
      ` It is only a part of ${quote(name)}. Write the name in full, or with dots.`,
      { Write: step ?? quote(dotted) },
    ];
  }
  return undefined;
}

/** Below 1: the page's own content comes before what is around it, and that before its menus. */
function placeRank(element: Element): number {
  const isNamed =
    (names: RegExp) =>
    (each: Element): boolean =>
      names.test(each.name) || names.test(keyword(each, "role"));
  if (closest(element, isNamed(/^(nav(igation)?|menu(bar)?)$/))) return 0.75;
  if (closest(element, isNamed(/^(main|dialog)$/))) return 0;
  return closest(element, isNamed(/^(header|footer|aside|banner|contentinfo|complementary)$/)) ? 0.5 : 0.25;
}

/** A sentence to append to a failed search: where the thing is, or what was probably meant. Or nothing. */
export function hintFor(area: Area, kind: Kind, query: string, accept = ANY): string {
  const isElsewhere = area.where && search(widened(area), kind, query).length > 0;
  if (isElsewhere) return " There is one elsewhere on the page.";
  const names = namesIn(area, kind, accept).map(({ text }) => text);
  return didYouMean(query, names);
}

function namesIn(area: Area, kind: Kind, accept: Test): Named<Element>[] {
  return listedNames(area.page, kind).filter(
    ({ item }) => accept(item) && isAvailable({ ...area, reveals: false }, kind, item),
  );
}

function stateOf(element: Element): string {
  return isDisabled(element) ? " (disabled)" : isReadOnly(element) ? " (read-only)" : "";
}
