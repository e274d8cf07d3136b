import type { Element } from "domhandler";
import { LRUCache } from "lru-cache";
import { cached } from "../../../common/collections.js";
import { directText, has, keyword, tokens } from "../../../common/dom.js";
import { HtmlDriverError } from "../../../common/errors.js";
import { encodings } from "../../../common/lazy-imports.js";
import { SHEETS_MS } from "../../../common/timings.js";
import { localPart, parseUrl, withoutFragment } from "../../../common/url.js";
import { headerOf, type Response } from "../../../http/request.js";
import type { Viewport } from "../../../settings/settings.js";
import type { LinkedSheet } from "../../../style/cascade.js";
import { parseComponents, TooDeep } from "../../../style/components.js";
import { matchesMedia } from "../../../style/media.js";
import { Sheet } from "../../../style/sheet.js";
import type { LoadedPage } from "../../../visit/loaded-page.js";
import type { SessionState } from "../../session-state.js";
import { SheetFetcher } from "./fetch.js";
import { PageStyles, type SheetProblem } from "../../../style/page-styles.js";

const MOST_REQUESTS = 500;
/** In characters of CSS. */
const COMPILED_LIMITS = { maxSize: 40_000_000, sizeCalculation: ({ source }: Sheet): number => source.length + 10_000 };

/** By viewport and then by content, for the worker's life. */
const compiled = new Map<string, LRUCache<string, Sheet>>();
/** A body from the cache is not decoded, nor compared with other sheets, again. */
const decoded = new WeakMap<Buffer, { encoding: string; text: string }>();

/** Where a sheet's imports are resolved from. */
interface Origin {
  resolve(href: string): URL | undefined;
  encoding: string;
  /** The sheets that led here, none of which is imported again. */
  chain: string[];
}

/** Gives a session's pages their style sheets. */
export class SheetLoader {
  readonly fetcher: SheetFetcher;

  constructor(readonly state: SessionState) {
    this.fetcher = new SheetFetcher(state);
  }

  /** Never fails for a sheet's sake: one that does not load is noted on the page. */
  async load(page: LoadedPage, signal: AbortSignal): Promise<void> {
    const { config } = this.state;
    // Short of `timeout`, which would fail the step.
    const deadline = Date.now() + Math.min(SHEETS_MS, config.timeout * 0.8);
    const load = new PageLoad(this.fetcher, page, this.state.viewport, deadline, signal);
    page.useStyles(new PageStyles(page, await load.sheets(), load.problems));
  }

  /** Those that load by the deadline, a time. The page stays as it is. */
  sheetsOf(page: LoadedPage, deadline: number): Promise<LinkedSheet[]> {
    return new PageLoad(this.fetcher, page, this.state.viewport, deadline, new AbortController().signal).sheets();
  }
}

class PageLoad {
  readonly problems: SheetProblem[] = [];
  readonly #responses = new Map<string, Promise<Response>>();
  #requests = 0;

  constructor(
    readonly fetcher: SheetFetcher,
    readonly page: LoadedPage,
    readonly viewport: Viewport,
    readonly deadline: number,
    readonly signal: AbortSignal,
  ) {}

  async sheets(): Promise<LinkedSheet[]> {
    const { page } = this;
    const origin: Origin = { resolve: (href) => page.resolve(href), encoding: page.encoding, chain: [] };
    const owners = page.dom.elements.filter((each) => isSheetOwner(each) && !page.dom.shadowIds?.has(each));
    // Of the sheets that have titles, only those with the first one apply.
    const preferred = owners.find((owner) => owner.attribs.title && !isAlternate(owner))?.attribs.title;
    const loads = owners.map(async (owner) => {
      const { title, media, href, charset } = owner.attribs;
      if (title ? title !== preferred : isAlternate(owner)) return undefined;
      const name = owner.name === "style" ? "a <style> element" : href!;
      const sheet = await this.#noting(name, true, async () => {
        if (media && !matchesMedia(parseComponents(media), this.viewport)) return undefined;
        if (owner.name === "link")
          return this.#link(href!, { ...origin, encoding: knownEncoding(charset) ?? origin.encoding });
        return this.#withImports(directText(owner), name, origin);
      });
      return sheet && { ...sheet, owner };
    });
    const sheets = await Promise.all(loads);
    this.problems.sort((a, b) => a.name.localeCompare(b.name));
    return sheets.filter((sheet) => sheet !== undefined);
  }

  async #link(href: string, origin: Origin): Promise<LinkedSheet | undefined> {
    const { page } = this;
    const url = origin.resolve(href);
    // An email has none, and nothing in it is loaded.
    const initiator = page.initiator();
    if (!initiator || !url || origin.chain.includes(withoutFragment(url))) return undefined;
    const name = url.origin === page.url.origin ? localPart(url) : url.protocol === "data:" ? "a data: URL" : url.href;
    return this.#noting(name, this.fetcher.isOwn(url, page.url), async () => {
      if (++this.#requests > MOST_REQUESTS)
        throw new HtmlDriverError("too-large", `The page has over ${MOST_REQUESTS} sheets.`);
      const response = await cached(this.#responses, url.href, () =>
        this.fetcher.fetch(url, initiator, this.deadline, this.signal),
      );
      assertIsSheet(response, page);
      const { text, encoding } = decode(response, origin.encoding);
      const base = response.request.url;
      const chain = [...origin.chain, withoutFragment(url), withoutFragment(base)];
      return this.#withImports(text, name, { resolve: (inner) => parseUrl(inner, base, encoding), encoding, chain });
    });
  }

  async #withImports(text: string, name: string, origin: Origin): Promise<LinkedSheet> {
    const sheets = cached(compiled, JSON.stringify(this.viewport), () => new LRUCache<string, Sheet>(COMPILED_LIMITS));
    const sheet = cached(sheets, text, () => new Sheet(text, this.viewport));
    return { sheet, name, imports: await Promise.all(sheet.imports.map(({ href }) => this.#link(href, origin))) };
  }

  async #noting(
    name: string,
    isOwn: boolean,
    load: () => Promise<LinkedSheet | undefined>,
  ): Promise<LinkedSheet | undefined> {
    try {
      return await load();
    } catch (error) {
      if (this.signal.aborted || !(error instanceof HtmlDriverError || error instanceof TooDeep)) throw error;
      const cause = error instanceof HtmlDriverError ? error.summary : "Its brackets are nested too deep.";
      if (this.problems.length < MOST_REQUESTS) this.problems.push({ name, cause, isOwn });
      return undefined;
    }
  }
}

function isSheetOwner(element: Element): boolean {
  if (element.name !== "style" && element.name !== "link") return false;
  if (element.name === "style") return /^(text\/css)?$/.test(keyword(element, "type"));
  const isSheet =
    tokens(keyword(element, "rel")).includes("stylesheet") &&
    /^\s*(text\/css\s*(;|$)|$)/.test(keyword(element, "type"));
  return isSheet && !has(element, "disabled") && Boolean(element.attribs.href?.trim());
}

function isAlternate(owner: Element): boolean {
  return tokens(keyword(owner, "rel")).includes("alternate");
}

function assertIsSheet(response: Response, page: LoadedPage): void {
  if (response.status < 200 || response.status > 299)
    throw new HtmlDriverError("missing", `The server answered ${response.status}.`);
  const type = headerOf(response, "content-type").split(";", 1)[0]!.trim().toLowerCase();
  const maySniff = !/nosniff/i.test(headerOf(response, "x-content-type-options"));
  const isLenient = page.isQuirks && response.request.url.origin === page.url.origin;
  if (type === "text/css" || (maySniff && (!type || isLenient))) return;
  throw new HtmlDriverError("bad-value", `It came as ${type || "no type"}, not as text/css, so a browser ignores it.`);
}

/** By its byte order mark, its header, its `@charset`, or else as what refers to it. */
function decode(response: Response, fallback: string): { text: string; encoding: string } {
  const { body } = response;
  const fromHeader = /charset\s*=\s*"?([^";\s]+)/i.exec(headerOf(response, "content-type"))?.[1];
  const fromRule = /^@charset "([^"]*)";/.exec(body.toString("latin1", 0, 1024))?.[1]?.replace(/^utf-16.*/i, "utf-8");
  const encoding = knownEncoding(fromHeader) ?? knownEncoding(fromRule) ?? fallback.toLowerCase();
  if (decoded.get(body)?.encoding !== encoding)
    decoded.set(body, { encoding, text: encodings().legacyHookDecode(body, encoding) });
  return decoded.get(body)!;
}

function knownEncoding(label: string | undefined): string | undefined {
  return (label && encodings().normalizeEncoding(label)) || undefined;
}
