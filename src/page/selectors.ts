import type { CheerioAPI, CheerioOptions } from "cheerio/slim";
import type { Document, Element, ParentNode } from "domhandler";
import { descendants, tokens } from "../common/dom.js";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { cheerio } from "../common/lazy-imports.js";
import { quote } from "../common/message.js";
import { KNOWN_TAGS } from "../common/tags.js";

/** What the visitor has done, which the markup does not tell. */
interface VisitorState {
  isChecked(element: Element): boolean;
  focusedElement(): Element | undefined;
}

export function loadCheerio(document: Document, state: VisitorState): CheerioAPI {
  const pseudos = {
    checked: ":checked-now",
    "checked-now": (element: Element) => state.isChecked(element),
    focus: (element: Element) => element === state.focusedElement(),
    "focus-within": ":is(:focus, :has(:focus))",
  } as unknown as CheerioOptions["pseudos"];
  return cheerio().load(document, { xml: { xmlMode: false, encodeEntities: "utf8" }, pseudos });
}

export function select($: CheerioAPI, root: ParentNode, selector: string): Element[] {
  try {
    // The library would complete these with a `*`, and so match what nobody asked for.
    if (/(^|(?<!\\)[>+~])\s*$/.test(selector)) throw new Error("it is not complete");
    // Not `$(selector)`, which makes new elements from anything that looks like markup.
    return $(root).find(selector).toArray();
  } catch (error) {
    if (error instanceof HtmlDriverError) throw error;
    throw new HtmlDriverError("usage", `${quote(selector)} is not a valid CSS selector: ${messageOf(error)}.`);
  }
}

/** A lone tag, id or class is found without the library, which is slow to start. Nothing for any other selector. */
export function selectSimply(root: ParentNode, selector: string): Element[] | undefined {
  const [, tag, id, className] = /^(?:([a-z][a-z\d]*)|#([a-zA-Z][\w-]*)|\.([a-zA-Z][\w-]*))$/.exec(selector) ?? [];
  if (className)
    return descendants(root).filter(
      ({ attribs }) => attribs.class?.includes(className) && tokens(attribs.class).includes(className),
    );
  if (id) return descendants(root).filter(({ attribs }) => attribs.id === id);
  return tag ? descendants(root).filter(({ name }) => name === tag) : undefined;
}

/** Capitalised words such as "Address" or "Button" are a name, though CSS would read them as tags. */
export function isPlainName(text: string): boolean {
  return /\p{Lu}/u.test(text) && !/[#.[:>]/.test(text);
}

/** In a selector that is nothing but words, the first that is no tag. */
export function unknownTagIn(selector: string, isOnPage: (tag: string) => boolean): string | undefined {
  const words = /^[\p{L}\p{N}\s_-]+$/u.test(selector) ? tokens(selector.toLowerCase()) : [];
  return words.find((word) => !KNOWN_TAGS.has(word) && !isOnPage(word));
}

/** Makes a text stand for itself in a selector, be it in a name or between quotes. */
export function escapeSelector(text: string): string {
  return text.replace(/^\d|[^\w\u00a1-\uffff-]/g, (char) => `\\${char.charCodeAt(0).toString(16).padStart(6, "0")} `);
}
