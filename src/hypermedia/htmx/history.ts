import type { Element } from "domhandler";
import { LRUCache } from "lru-cache";
import { descendants } from "../../common/dom.js";
import { localPart } from "../../common/url.js";
import type { Answer, Host, Task } from "../library.js";
import { copyOf, parsePage, setAttributes, setChildren, setTitle, titleOf, copiesIn } from "../tree.js";
import type { Markup } from "./markup.js";
import type { Call } from "./request.js";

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
    const { config, version, page } = this.markup;
    const pushed = answer.header("hx-push-url") ?? (version === 2 ? answer.header("hx-push") : undefined);
    const replaced = answer.header("hx-replace-url");
    const [push, replace] = pushed || replaced ? [pushed, replaced] : [call.push, call.replace];
    const isSilent =
      push === undefined && (replace === undefined || (version === 2 && !replaced && replace === "false"));
    const isPush = push !== undefined && !(version === 4 && push === "false");
    const path = isSilent ? String(call.source.isBoosted) : isPush ? push : replace;
    const url = page.resolve(path === "true" ? localPart(answer.url).split("#")[0] + fragment : (path ?? ""));
    if (!path || path === "false" || !url || !(version === 2 ? config.historyEnabled : config.history)) return;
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
    if (markup.version === 4 || isForbidden) return;
    this.#copies?.set(keyOf(url), { content: copyOf(this.#part), title: titleOf(markup.page.dom.document) });
  }

  async #restore(from: URL): Promise<void> {
    const { markup, host } = this;
    const { config, page } = markup;
    this.#save(from);
    const kept = this.#copies?.peek(keyOf(page.url));
    if (!kept && (markup.version === 2 ? config.refreshOnHistoryMiss : config.history === "reload")) return host.load();
    const { content, title } = kept ?? (await this.#fetch()) ?? {};
    if (content && markup.version === 4) setAttributes(this.#part, content);
    if (content) setChildren(this.#part, copiesIn(content));
    if (title) setTitle(page, title);
    page.reindex();
  }

  async #fetch(): Promise<{ content: Element; title: string } | undefined> {
    const { markup, host } = this;
    const { url } = markup.page;
    const own: Record<string, string> =
      markup.version === 4
        ? { "HX-Request-Type": "full" }
        : { ...(markup.config.historyRestoreAsHxRequest && { "HX-Request": "true" }), "HX-Current-URL": url.href };
    const answer = await host.fetch({ method: "GET", url, headers: { ...own, "HX-History-Restore-Request": "true" } });
    if (!answer) return undefined;
    if (markup.version === 2 && answer.status >= 400) return void host.note(`${answer.subject} was not shown.`);
    const { root, body } = parsePage(answer.text);
    return { content: this.#markedIn(body) ?? body, title: titleOf(root) };
  }
}

function keyOf({ pathname, search }: URL): string {
  return (pathname + search).replace(/(.)\/+$/, "$1");
}
