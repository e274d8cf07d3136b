import type { Element } from "domhandler";
import { unique } from "../common/collections.js";
import { contains } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { capitalize, quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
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
  const details = {
    [capitalize(plural(kind.noun))]: unique(listed.map(({ item, text }) => quote(text) + stateOf(item))),
  };

  const [hidden] = matchAmong(area, kind, query, (element) => accept(element) && isInside(area, kind, element));
  if (hidden) return hiddenError(area, `The ${kind.noun} ${quote(query)}`, hidden.item, details);
  // The thing itself may be shown, and only the words in it hidden.
  const words = holderOfHiddenText(area, query);
  if (words && kind.elements(area.page).some((element) => accept(element) && contains(element, words)))
    return hiddenError(area, `The text ${quote(query)}`, words, details);
  const hint = hintFor(area, kind, query, accept);
  return new HtmlDriverError("missing", `No ${kind.noun} ${quote(query)}${placeOf(area)}.${hint}`, details);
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
