import type { Element } from "domhandler";
import { unique } from "../common/collections.js";
import { closest } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { capitalize, quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { isDisabled, isReadOnly } from "../form/controls.js";
import { placeOf, type Area } from "./area.js";
import { ANY, indexOf, isAvailable, isInside, matchAmong, plural, search, type Kind } from "./search.js";

export function notFound(area: Area, kind: Kind, query: string, accept = ANY): HtmlDriverError {
  const { page, where } = area;
  const special = kind.diagnose?.(area, query);
  if (special) return special;

  const isThere = (element: Element): boolean => accept(element) && isAvailable(area, kind, element);
  const names = indexOf(page, kind).names.filter(({ item }) => isThere(item));
  const listed = names.filter((name, at) => name.item !== names[at - 1]?.item);
  const details = {
    [capitalize(plural(kind.noun))]: unique(listed.map(({ item, text }) => quote(text) + stateOf(item))),
  };

  const [hidden] = matchAmong(area, kind, query, (element) => accept(element) && isInside(area, kind, element));
  if (hidden) return hiddenError(area, `The ${kind.noun} ${quote(query)}`, hidden.item, details);
  const isElsewhere = where && search({ ...area, root: page.dom.document }, kind, query).length > 0;
  const hint = isElsewhere
    ? " There is one elsewhere on the page."
    : didYouMean(
        query,
        names.map(({ text }) => text),
      );
  return new HtmlDriverError("missing", `No ${kind.noun} ${quote(query)}${placeOf(area)}.${hint}`, details);
}

export function hiddenError(area: Area, subject: string, element: Element, details = {}): HtmlDriverError {
  const { visibility } = area.page;
  const closed = closest(element, (each) => /^(details|dialog)$/.test(each.name) && !visibility.isOpen(each));
  const summary = closed?.name === "details" && area.page.text(closed);
  const cause = summary
    ? ` It is in a closed section: click ${quote(summary)} first.`
    : closed
      ? " It is in a closed dialog."
      : "";
  return new HtmlDriverError("hidden", `${subject}${area.where} is hidden.${cause}`, details);
}

function stateOf(element: Element): string {
  return isDisabled(element) ? " (disabled)" : isReadOnly(element) ? " (read-only)" : "";
}
