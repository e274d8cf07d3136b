import type { CheerioAPI } from "cheerio/slim";
import type { Element, ParentNode } from "domhandler";
import { cached } from "../common/collections.js";
import { has, keyword, textContent, type Dom } from "../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import type { Style } from "../style/properties.js";
import { collapseSpace } from "../common/text.js";
import { parseUrl } from "../common/url.js";
import { decodeContent, type Content } from "./decode.js";
import { domOf, innerHtml, parseHtml } from "./parse.js";
import { parseRefresh, type Refresh } from "./refresh.js";
import { loadCheerio, select, selectSimply } from "./selectors.js";
import { visibleText } from "./text.js";
import { Visibility } from "../style/visibility.js";

interface PageSource {
  body: Buffer;
  contentType: string | undefined;
  hiddenSelectors: string[];
}

/** A response as something to read. Nothing is decoded or parsed until it is asked for, and then only once. */
export abstract class Page {
  readonly #source: PageSource;
  readonly #derived = new Map<unknown, unknown>();
  #content?: Content;
  #dom?: Dom | HtmlDriverError;
  #$?: CheerioAPI;
  #visibility?: Visibility;
  #earlierVisibility: Visibility | undefined;
  #hasChanged = false;

  constructor(
    public url: URL,
    source: PageSource,
  ) {
    this.#source = source;
  }

  abstract isChecked(element: Element): boolean;
  abstract focusedElement(): Element | undefined;
  /** From style sheets, where the page has been given them. */
  protected abstract computedStyle(element: Element): Style | undefined;

  get isQuirks(): boolean {
    return this.dom.document["x-mode"] === "quirks";
  }

  get content(): Content {
    return (this.#content ??= decodeContent(this.#source.body, this.#source.contentType));
  }

  get html(): string {
    if (!this.#hasChanged) return this.content.source;
    return (this.isQuirks ? "" : "<!DOCTYPE html>") + innerHtml(this.dom.document).replace(/^<!DOCTYPE[^>]*>/, "");
  }

  get encoding(): string {
    return this.content.encoding;
  }

  get dom(): Dom {
    const { kind, source, mediaType } = this.content;
    if (kind === "binary") {
      throw new HtmlDriverError("no-page", `The response is a file (${mediaType}), not a page that can be read.`);
    }
    this.#dom ??= outcomeOf(() => parseHtml(kind === "html" ? source : `<plaintext>${source}`));
    if (this.#dom instanceof HtmlDriverError) throw this.#dom;
    return this.#dom;
  }

  get isReadable(): boolean {
    return !(outcomeOf(() => this.dom) instanceof HtmlDriverError);
  }

  get $(): CheerioAPI {
    return (this.#$ ??= loadCheerio(this.dom.document, this));
  }

  get visibility(): Visibility {
    if (this.#visibility) return this.#visibility;
    const hidden = this.#source.hiddenSelectors.flatMap((selector) => this.select(selector));
    this.#visibility = new Visibility(this.dom, hidden, (element) => this.computedStyle(element));
    if (this.#earlierVisibility) this.#visibility.keepOpenParts(this.#earlierVisibility);
    return this.#visibility;
  }

  get title(): string {
    const [title] = this.all("title");
    return title ? collapseSpace(textContent(title)) : "";
  }

  /** The HTML elements with this tag, shown or not. */
  all(tag: string): Element[] {
    return (this.content.kind === "html" && this.dom.byTag.get(tag)) || [];
  }

  select(selector: string, root: ParentNode = this.dom.document): Element[] {
    return selectSimply(root, selector) ?? select(this.$, root, selector);
  }

  isVisible(element: Element): boolean {
    return this.visibility.isVisible(element);
  }

  text(root: ParentNode = this.dom.document): string {
    return this.derive(root, () => visibleText(root, this.visibility));
  }

  /** The same text, in the letter case that style sheets draw it in. */
  drawnText(root: ParentNode): string {
    return visibleText(root, this.visibility, { asDrawn: true });
  }

  innerHtml(element: Element): string {
    return innerHtml(element);
  }

  metaContents(name: string): string[] {
    const metas = this.all("meta").filter((meta) => keyword(meta, "name") === name && has(meta, "content"));
    return metas.map((meta) => meta.attribs.content!);
  }

  resolve(href: string): URL | undefined {
    const baseHref = this.all("base").find((base) => has(base, "href"))?.attribs.href;
    const base = baseHref === undefined ? undefined : parseUrl(baseHref, this.url);
    return parseUrl(href, base && !/^(data|javascript):/.test(base.protocol) ? base : this.url, this.encoding);
  }

  get metaRefreshes(): Refresh[] {
    // Asked of every response, so a page is not parsed for it without cause.
    if (this.content.kind !== "html" || !/http-equiv\s*=\s*["']?refresh/i.test(this.content.source)) return [];
    const metas = this.all("meta").filter((meta) => keyword(meta, "http-equiv") === "refresh");
    return metas.flatMap((meta) => parseRefresh(meta.attribs.content ?? "") ?? []);
  }

  /** Keeps a value that depends on what is visible, until that changes. */
  derive<T>(key: unknown, make: () => T): T {
    return cached(this.#derived, key, make) as T;
  }

  setOpen(element: Element, open: boolean): void {
    this.visibility.setOpen(element, open);
    this.forgetDerived();
  }

  /** Returns what puts the page back as it is now, but for its tree. */
  checkpoint(): () => void {
    const [url, dom, visibility, earlier] = [this.url, this.#dom, this.#visibility, this.#earlierVisibility];
    const restoreOpenParts = visibility?.checkpoint();
    return () => {
      [this.url, this.#dom, this.#visibility, this.#earlierVisibility] = [url, dom, visibility, earlier];
      restoreOpenParts?.();
      this.forgetDerived();
    };
  }

  /** After its tree has been changed. */
  reindex(): void {
    const { document, formPointers } = this.dom;
    this.#dom = { ...domOf(document), formPointers };
    this.#hasChanged = true;
    this.#forgetVisibility();
  }

  protected alsoHide(selectors: string[]): void {
    this.#source.hiddenSelectors = [...this.#source.hiddenSelectors, ...selectors];
    this.#forgetVisibility();
  }

  #forgetVisibility(): void {
    this.#earlierVisibility = this.#visibility ?? this.#earlierVisibility;
    this.#visibility = undefined;
    this.forgetDerived();
  }

  protected forgetDerived(): void {
    this.#derived.clear();
  }
}
