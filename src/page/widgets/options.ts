import type { Element } from "domhandler";
import { prefer } from "../../common/collections.js";
import { closest, contains, descendants, elementById, has, innermost, keyword, tokens } from "../../common/dom.js";
import { fromBestSource, NameIndex, WHOLE_TIERS } from "../name-index.js";
import { ariaName, sightedText } from "../names.js";
import { separatesWords, visibleLines } from "../text.js";
import type { Parts, WidgetPage } from "./roles.js";

function isOption(element: Element): boolean {
  return /^(option|treeitem|menuitem(radio|checkbox)?)$/.test(keyword(element, "role"));
}

export function isAriaDisabled(element: Element): boolean {
  return closest(element, (each) => keyword(each, "aria-disabled") === "true") !== undefined;
}

export function isSelected(option: Element): boolean {
  return keyword(option, "aria-selected") === "true" || keyword(option, "aria-checked") === "true";
}

export function isExpanded({ control, box }: Parts): boolean {
  const telling = closest(control, (each) => has(each, "aria-expanded") || each === box);
  return telling !== undefined && keyword(telling, "aria-expanded") === "true";
}

/** The lists that the control names as its own. */
export function listsOf(page: WidgetPage, control: Element): Element[] {
  const owner = closest(control, (each) => keyword(each, "role") === "combobox") ?? control;
  const ids = [control, owner].flatMap(({ attribs }) =>
    tokens(`${attribs["aria-controls"] ?? ""} ${attribs["aria-owns"] ?? ""}`),
  );
  return ids.flatMap((id) => elementById(page.dom, id, control) ?? page.dom.ids.get(id) ?? []);
}

/** Those that the markup ties to the widget, shown or not. */
export function ownOptions(page: WidgetPage, { control, box }: Parts): Element[] {
  return [...new Set([box, ...listsOf(page, control)].flatMap((root) => descendants(root).filter(isOption)))];
}

/** Those that a person could click now. `isNew` tells what has come into view since the widget was opened. */
export function shownOptions(page: WidgetPage, parts: Parts, isNew: (element: Element) => boolean): Element[] {
  const isShown = (element: Element): boolean => page.isVisible(element) && !page.isObstructed(element);
  const own = new Set(ownOptions(page, parts));
  const marked = page.dom.elements.filter((each) => isOption(each) && isShown(each) && (own.has(each) || isNew(each)));
  if (marked.length) return marked;
  // Without roles, an option is an item of a list, or else a block of text.
  const isAnnouncement = (each: Element): boolean =>
    has(each, "aria-live") || /^(status|alert|log|tooltip)$/.test(keyword(each, "role"));
  const blocks = page.dom.elements.filter(
    (each) =>
      isShown(each) &&
      isNew(each) &&
      separatesWords(each, page.visibility) &&
      page.text(each) &&
      !closest(each, isAnnouncement) &&
      !contains(parts.control, each),
  );
  return innermost(prefer(blocks, ({ name }) => name === "li"));
}

/** What a person would call it, also while it is hidden. */
export function labelOfOption(page: WidgetPage, option: Element): string {
  return sightedText(page, option) || (ariaName(page, option) ?? "");
}

/** By the whole name. An option with a remark under it also goes by its first line. */
export function optionsNamed(page: WidgetPage, options: Element[], name: string): Element[] {
  const index = new NameIndex(options, (option, add) => {
    add("text", labelOfOption(page, option));
    add("text", ariaName(page, option));
    add("hint", visibleLines(option, page.visibility)[0]);
  });
  return prefer(
    fromBestSource(index.best(name, WHOLE_TIERS)).map(({ item }) => item),
    (option) => !isAriaDisabled(option),
  );
}
