import type { ParentNode } from "domhandler";
import type { LoadedPage } from "../driver/loaded-page.js";
import type { View } from "../driver/view.js";

/** The part of the current page that a step looks at. */
export interface Area {
  view: View;
  page: LoadedPage;
  root: ParentNode;
  /** For messages: ` within "#sidebar"`, or nothing for the whole page. */
  where: string;
}

export function wholePage(view: View): Area {
  const { page } = view;
  return { view, page, root: page.dom.document, where: "" };
}

/** Ends a sentence that needs a place even without a scope. */
export function placeOf({ where }: Area): string {
  return where || " on the page";
}
