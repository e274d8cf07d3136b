import { withoutFragment } from "../../common/url.js";
import { headerOf, type Request, type Response } from "../../http/request.js";
import type { Config } from "../../settings/settings.js";
import { noPageInHistory } from "../../visit/navigation-errors.js";
import { History, type HistoryEntry } from "./history.js";
import type { LoadedPage } from "../../visit/loaded-page.js";

/** Loaded with the first page, as the parser takes long to import. */
let pages: typeof import("../../visit/loaded-page.js") | undefined;

/** The one tab: the page in it, and the pages before and after. It makes no requests. */
export class Tab {
  page: LoadedPage | undefined;
  readonly #history = new History();

  constructor(readonly config: Config) {}

  /** Shows a response: as a new entry, or in place of the one at `offset`. */
  async show(response: Response, offset?: number): Promise<LoadedPage> {
    pages ??= await import("../../visit/loaded-page.js");
    const { request } = response;
    const isStorable = !/\bno-store\b/i.test(headerOf(response, "cache-control"));
    const entry = { url: request.url, visit: { request, response: isStorable ? response : undefined } };
    return this.#load(response, entry, offset);
  }

  /** Begins with a page that another driver had. */
  async adopt(page: LoadedPage): Promise<void> {
    const { url, response } = page;
    this.page = page;
    this.#history.push({ url, visit: { request: response.request, response } });
    pages ??= await import("../../visit/loaded-page.js");
  }

  /** Moves within the page, if only a fragment is asked for. */
  showFragment({ method, url }: Request): boolean {
    const { page } = this;
    if (!page || method !== "GET" || !url.href.includes("#") || withoutFragment(url) !== withoutFragment(page.url)) {
      return false;
    }
    if (url.href !== page.url.href) this.#history.push({ url, visit: this.entryAt(0).visit });
    page.moveTo(url);
    return true;
  }

  /** As `history.pushState` does. The response that the page came from no longer tells what its addresses show. */
  moveByScript(url: URL, how: "push" | "replace"): void {
    const { visit } = this.entryAt(0);
    Object.assign(visit, { request: { method: "GET", url }, response: undefined });
    if (how === "push") this.#history.push({ url, visit });
    else this.#history.replace({ url, visit }, 0);
    this.page!.moveTo(url);
  }

  /** Goes back or forward, if that takes no request. */
  showStored(offset: number): boolean {
    const entry = this.entryAt(offset);
    if (entry.visit === this.entryAt(0).visit) this.#history.replace(entry, offset);
    else if (entry.visit.response) this.#load(entry.visit.response, entry, offset);
    else return false;
    this.page!.moveTo(entry.url);
    return true;
  }

  entryAt(offset: number): HistoryEntry {
    const entry = this.#history.at(offset);
    if (entry) return entry;
    throw noPageInHistory(offset);
  }

  #load(response: Response, entry: HistoryEntry, offset: number | undefined): LoadedPage {
    if (this.page) this.entryAt(0).visit.changes = this.page.changes;
    const earlier = offset ? this.entryAt(offset) : undefined;
    if (offset === undefined) this.#history.push(entry);
    else this.#history.replace(entry, offset);
    const page = (this.page = new pages!.LoadedPage(response, this.config));
    if (earlier?.visit.changes && earlier.url.href === entry.url.href && page.isReadable) {
      page.forms.restore(earlier.visit.changes);
    }
    return page;
  }
}
