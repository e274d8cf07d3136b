import type { AnyNode, ParentNode } from "domhandler";
import { contains, isTag } from "../common/dom.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { View } from "../visit/view.js";
import { textOfParts } from "../page/text.js";

export interface Extent {
  root: ParentNode;
  /** All of it, in order, where that is more than the root: a heading with what follows, a row with cells from above. */
  parts?: AnyNode[] | undefined;
}

/** The part of the current page that a step looks at. */
export interface Area extends Extent {
  view: View;
  page: LoadedPage;
  /** For messages: ` within "#sidebar"`, or nothing for the whole page. */
  where: string;
  /** Which of the things with one name is meant, from 1. */
  position?: number | "last";
  /** Set for an action, which may use what hovering or focusing would bring into view. */
  reveals?: boolean;
}

export function wholePage(view: View): Area {
  const { page } = view;
  return { view, page, root: page.dom.document, where: "" };
}

export function forAction(area: Area): Area {
  return { ...area, reveals: true };
}

/** All of the area's page, under the area's name. */
export function widened(area: Area): Area {
  return { ...area, root: area.page.dom.document, parts: undefined };
}

export function holds({ root, parts }: Extent, node: AnyNode): boolean {
  return parts ? parts.some((part) => isTag(part) && contains(part, node)) : contains(root, node);
}

export function textIn({ page, root, parts }: Area): string {
  return parts ? textOfParts(parts, page.visibility) : page.text(root);
}

/** The same text, in the letter case that style sheets draw it in. */
export function drawnTextIn({ page, root, parts }: Area): string {
  return parts ? textOfParts(parts, page.visibility, { asDrawn: true }) : page.drawnText(root);
}

/** Ends a sentence that needs a place even without a scope. */
export function placeOf({ where }: Area): string {
  return where || " on the page";
}
