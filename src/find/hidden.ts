// What is on the page but cannot be seen, which a failure must not call missing.
import type { AnyNode, Element } from "domhandler";
import { childElements, closest, isTag, keyword, textContent } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote, type Details } from "../common/message.js";
import { fold } from "../common/text.js";
import { textIn, type Area } from "./area.js";

const SCRIPT_HINT =
  'The page has scripts, which did not run. If one of them shows it, tag the scenario @javascript and set "realBrowser": true.';

export function hiddenError(area: Area, subject: string, element: Element, details = {}): HtmlDriverError {
  const { visibility } = area.page;
  const closed = closest(element, (each) => /^(details|dialog)$/.test(each.name) && !visibility.isOpen(each));
  const summary = closed?.name === "details" && area.page.text(closed);
  const cause = summary
    ? ` It is in a closed section: click ${quote(summary)} first.`
    : closed
      ? " It is in a closed dialog."
      : "";
  return new HtmlDriverError("hidden", `${subject}${area.where} is hidden.${cause}`, {
    ...hiddenBy(area, element),
    Hint: !summary && mayBeShownByScript(area) ? SCRIPT_HINT : undefined,
    ...details,
  });
}

function mayBeShownByScript({ page }: Area): boolean {
  const isCode = (script: Element): boolean => /^(|module|.*(java|ecma)script)$/.test(keyword(script, "type"));
  return page.capabilities.scripts !== "real" && page.all("script").some(isCode);
}

export function hiddenBy({ page }: Area, element: Element | undefined): Details {
  return { "Hidden by": element && page.styles?.ruleThatHides(element) };
}

/** The innermost element that has the text, if the area has it and does not show it. */
export function holderOfHiddenText(area: Area, text: string): Element | undefined {
  // Markup need not have spaces where a reader sees them.
  const tight = (each: string): string => fold(each).replaceAll(" ", "");
  const sought = tight(text);
  if (!sought || tight(textIn(area)).includes(sought)) return undefined;
  return deepestWith(area.parts ?? [area.root], (element) => tight(proseOf(element)).includes(sought));
}

/** All of a node's text that could be shown. */
export function proseOf(node: AnyNode): string {
  const isNoProse = ({ name }: Element): boolean => /^(head|script|style|template|textarea|select)$/.test(name);
  return isTag(node) && isNoProse(node) ? "" : textContent(node, isNoProse);
}

function deepestWith(nodes: AnyNode[], test: (element: Element) => boolean): Element | undefined {
  const elements = nodes.flatMap((node) => (isTag(node) ? node : "children" in node ? childElements(node) : []));
  const outer = elements.find(test);
  return outer && (deepestWith(outer.children, test) ?? outer);
}
