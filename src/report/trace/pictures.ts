import type { Element, ParentNode } from "domhandler";
import { cached } from "../../common/collections.js";
import { childElements, innermost, textContent } from "../../common/dom.js";
import { fold, foldCase } from "../../common/text.js";
import { TRACE_SHEETS_MS } from "../../common/timings.js";
import { describePage } from "../../visit/view.js";
import { SheetLoader } from "../../drivers/http/sheets/loader.js";
import type { LoadedPage } from "../../visit/loaded-page.js";
import { copyPage } from "../page-copy.js";
import { PLAIN_STYLE } from "../snapshot.js";
import { inertTexts } from "../../style/inert.js";
import type { Action, Checkpoint } from "./recorder.js";

/** `markup` and `sheets` are places in the lists of `Pictures`. */
export interface Picture {
  address: string;
  width: number;
  markup: number;
  sheets: number[];
  hasMarks: boolean;
}

/** In characters, for pages and sheets together. */
const CAPACITY = 20_000_000;

/** Draws pages as they stood, and keeps each page and each sheet once. */
export class Pictures {
  readonly markups = new Map<string, number>();
  readonly sheets = new Map<string, number>();
  isFull = false;
  #size = 0;
  #deadline: number | undefined;
  readonly #fetched = new Map<string, Promise<string[]>>();
  readonly #hidden = new Map<string, string>();

  constructor(private readonly hide: (text: string) => string) {}

  /** With what these actions found pointed out. Nothing once the trace is full. */
  async draw(checkpoint: Checkpoint, actions: Action[]): Promise<Picture | undefined> {
    if ((this.isFull ||= this.#size > CAPACITY)) return undefined;
    const { page, slot, width } = checkpoint;
    checkpoint.restore();
    const address = this.hide(describePage(page));
    if (!page.isReadable) {
      const note = `<p>A file of ${page.response.body.length} bytes, which cannot be shown here.`;
      return { address, width, markup: this.#store(this.markups, note), sheets: [], hasMarks: false };
    }
    const own = page.styles?.inertTexts() ?? (await this.#fetchSheets(checkpoint));
    const sheets = (own.length ? own : [PLAIN_STYLE]).map((text) => cached(this.#hidden, text, () => this.hide(text)));
    const marked = marksOn(page, actions);
    const markup = copyPage(page, { secrets: slot.state.secrets, hide: this.hide, sheets, marked });
    return {
      address,
      width,
      markup: this.#store(this.markups, `${page.isQuirks ? "" : "<!doctype html>"}${markup}`),
      sheets: sheets.map((text) => this.#store(this.sheets, text)),
      hasMarks: marked.size > 0,
    };
  }

  #store(list: Map<string, number>, text: string): number {
    if (!list.has(text)) this.#size += text.length;
    return cached(list, text, () => list.size);
  }

  /** For a page whose sheets the scenario did not read: one from a real browser, or one without `styleSheets`. */
  #fetchSheets({ page, slot }: Checkpoint): Promise<string[]> {
    const links = page.all("link").map(({ attribs }) => [page.resolve(attribs.href ?? "")?.href, attribs]);
    const key = JSON.stringify([links, page.all("style").map((style) => textContent(style))]);
    const deadline = (this.#deadline ??= Date.now() + TRACE_SHEETS_MS);
    return cached(this.#fetched, key, async () =>
      (await new SheetLoader(slot.state).sheetsOf(page, deadline)).flatMap(inertTexts),
    );
  }
}

/** The innermost of what was found and is still there, since a scope and a form are found too. */
function marksOn(page: LoadedPage, actions: Action[]): Set<Element> {
  const marks = actions.flatMap(({ found, call }) => {
    const kept = found.flatMap((each) => each.elements.flatMap((element) => page.sameAs(element, each.page) ?? []));
    const texts = call.seeksText ? call.names.flat().filter((text) => typeof text === "string") : [];
    const holders = texts.flatMap((text) => holdersOf(page, kept.at(-1) ?? page.dom.document, foldCase(fold(text))));
    return [...kept, ...holders].map((element) => page.widgets?.of(element)?.box ?? element);
  });
  const shown = [...new Set(marks)].filter((element) => page.isVisible(element));
  return new Set(innermost(shown));
}

function holdersOf(page: LoadedPage, root: ParentNode, text: string): Element[] {
  const holders = childElements(root).filter((child) => foldCase(fold(page.text(child))).includes(text));
  return holders.flatMap((holder) => {
    const inner = holdersOf(page, holder, text);
    return inner.length ? inner : holder;
  });
}
