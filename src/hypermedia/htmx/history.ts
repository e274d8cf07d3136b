import type { Element } from "domhandler";
import { LRUCache } from "lru-cache";
import { descendants } from "../../common/dom.js";
import { localPart } from "../../common/url.js";
import type { Answer, Host, Task } from "../library.js";
import { copyOf, parsePage, setAttributes, setChildren, setTitle, titleOf, copiesIn } from "../tree.js";
import type { Call } from "./dialect.js";
import type { Markup } from "./markup.js";

/** The addresses that htmx pushes, and going back to them. htmx 2 keeps copies of pages, and htmx 4 asks again. */
export class HtmxHistory {
  /** Absent where the page has turned them off. */
  readonly #copies: LRUCache<string, { content: Element; title: string }> | undefined;
  #isInUse = false;

  constructor(
    private readonly markup: Markup,
    private readonly host: Host,
  ) {
    const maxSize = Math.floor(markup.config.historyCacheSize);
    if (Number.isSafeInteger(maxSize) && maxSize > 0)
      this.#copies = new LRUCache({ maxSize, sizeCalculation: () => 1 });
  }

  /** Before the answer is swapped in. */
  update(answer: Answer, call: Call, fragment: string): void {
    const { config, dialect, page } = this.markup;
    const pushed = dialect.pushHeaders.map((name) => answer.header(name)).find(Boolean);
    const replaced = answer.header("hx-replace-url");
    const [push, replace] = pushed || replaced ? [pushed, replaced] : [call.push, call.replace];
    const ignoresReplace = dialect.ignoresFalseIn === "replace" && !replaced && replace === "false";
    const isSilent = push === undefined && (replace === undefined || ignoresReplace);
    const isPush = push !== undefined && !(dialect.ignoresFalseIn === "push" && push === "false");
    const path = isSilent ? String(call.source.isBoosted) : isPush ? push : replace;
    const url = page.resolve(path === "true" ? localPart(answer.url).split("#")[0] + fragment : (path ?? ""));
    if (!path || path === "false" || !url || !config.history) return;
    this.#save(page.url);
    this.#isInUse = true;
    this.host.moveTo(url, isSilent || isPush ? "push" : "replace");
  }

  restore(from: URL): Task | undefined {
    return this.#isInUse ? { run: () => this.#restore(from) } : undefined;
  }

  get #part(): Element {
    return this.#markedIn(this.markup.body) ?? this.markup.body;
  }

  #markedIn(body: Element): Element | undefined {
    return descendants(body).find((each) => this.markup.own(each, "history-elt") !== undefined);
  }

  #save(url: URL): void {
    const { markup } = this;
    const isForbidden = markup.page.dom.elements.some((each) => markup.own(each, "history")?.toLowerCase() === "false");
    if (isForbidden) return;
    this.#copies?.set(keyOf(url), { content: copyOf(this.#part), title: titleOf(markup.page.dom.document) });
  }

  async #restore(from: URL): Promise<void> {
    const { markup, host } = this;
    const { config, page } = markup;
    this.#save(from);
    const kept = this.#copies?.peek(keyOf(page.url));
    if (!kept && config.refreshOnHistoryMiss) return host.load();
    const { content, title } = kept ?? (await this.#fetch()) ?? {};
    if (content && markup.dialect.swapsRootAttributes) setAttributes(this.#part, content);
    if (content) setChildren(this.#part, copiesIn(content));
    if (title) setTitle(page, title);
    page.reindex();
  }

  async #fetch(): Promise<{ content: Element; title: string } | undefined> {
    const { markup, host } = this;
    const { url } = markup.page;
    const own = markup.dialect.historyHeaders(markup.config, url);
    const answer = await host.fetch({ method: "GET", url, headers: { ...own, "HX-History-Restore-Request": "true" } });
    if (!answer) return undefined;
    if (answer.status >= 400 && !markup.dialect.restoresErrorPages)
      return void host.note(`${answer.subject} was not shown.`);
    const { root, body } = parsePage(answer.text);
    return { content: this.#markedIn(body) ?? body, title: titleOf(root) };
  }
}

function keyOf({ pathname, search }: URL): string {
  return (pathname + search).replace(/(.)\/+$/, "$1");
}
