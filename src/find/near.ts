// Looser readings of a page than those by which things are found.
import type { AnyNode, Element } from "domhandler";
import { childElements, isTag, isText } from "../common/dom.js";
import { fold, foldCase } from "../common/text.js";
import { hasWholeWords } from "../common/words.js";
import { loosen, PROSE, type Named } from "../page/name-index.js";
import { labelsOf } from "../page/names.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { Area } from "./area.js";
import { allNames, isAvailable, type Kind } from "./search.js";

/** The things that have the name as whole words of a longer one. */
export function searchNear(area: Area, kind: Kind, query: string): Named<Element>[] {
  const { page } = area;
  const sought = loosen(foldCase(fold(query)));
  const seen = new Set<Element>();
  return allNames(page, kind).filter(({ item, text, source }) => {
    const name = foldCase(fold(text));
    if (seen.has(item) || !PROSE.has(source) || !name.includes(sought)) return false;
    const readings = [name, ...[item, ...labelsOf(page, item)].map((each) => foldCase(spacedText(page, each)))];
    return readings.some((each) => hasWholeWords(each, sought)) && isAvailable(area, kind, item) && seen.add(item);
  });
}

/** With a space at every tag, since a style may set apart a badge that the markup has joined on. */
export function spacedText(page: LoadedPage, node: AnyNode): string {
  if (!isTag(node)) return isText(node) ? node.data : "";
  return page.text(node) && fold(node.children.map((child) => spacedText(page, child)).join(" "));
}

/** The visible elements' texts that are, as a whole, what `findIn` finds in them. */
export function wholeTextsIn({ page, root, parts }: Area, findIn: (text: string) => string | undefined): string[] {
  function below(element: Element): string[] {
    const text = fold(page.text(element));
    const part = findIn(text);
    if (part === undefined) return [];
    return foldCase(loosen(text)) === foldCase(loosen(part)) ? [text] : childElements(element).flatMap(below);
  }
  return (parts?.filter(isTag) ?? (isTag(root) ? [root] : childElements(root))).flatMap(below);
}
