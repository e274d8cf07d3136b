import type { AnyNode, Element } from "domhandler";
import { descendants, isTag, keyword, parentElement, subtree } from "../common/dom.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { Extent } from "./area.js";

/** 0 for what is no heading. */
export function headingLevel(element: Element): number {
  if (keyword(element, "role") === "heading") return Number(element.attribs["aria-level"]) || 2;
  return /^h[1-6]$/.test(element.name) ? Number(element.name[1]) : 0;
}

/** A heading with what follows it in its container, up to the next heading that is as high. */
export function sectionOf(page: LoadedPage, heading: Element): Extent {
  const endsSection = (each: Element): boolean =>
    each !== heading && headingLevel(each) > 0 && headingLevel(each) <= headingLevel(heading) && page.isVisible(each);
  const holdsEnd = (node: AnyNode): boolean => isTag(node) && subtree(node).some(endsSection);
  // Such as a card's header, whose section is the card.
  const onlyWraps = (element: Element): boolean =>
    /^(header|hgroup|legend|summary|caption)$/.test(element.name) ||
    /head|title/i.test(element.attribs.class ?? "") ||
    (/^(div|span|a)$/.test(element.name) && page.text(element) === page.text(heading) && !holdsControl(element));

  let root = heading;
  for (let outer = parentElement(root); outer && onlyWraps(outer) && !holdsEnd(outer); outer = parentElement(outer)) {
    root = outer;
  }
  const parts: AnyNode[] = [root];
  for (let next = root.next; next && !holdsEnd(next); next = next.next) parts.push(next);
  return { root, parts };
}

function holdsControl(element: Element): boolean {
  return descendants(element).some(({ name }) => /^(input|select|textarea|button|img)$/.test(name));
}
