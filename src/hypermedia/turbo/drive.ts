import type { Element } from "domhandler";
import { LRUCache } from "lru-cache";
import { childElements, descendants, has, keyword, tokens } from "../../common/dom.js";
import { withoutFragment } from "../../common/url.js";
import { controlType } from "../../form/controls.js";
import { innerHtml } from "../../page/parse.js";
import { isVisitable } from "../../page/turbo-markup.js";
import type { Answer, Host } from "../library.js";
import * as tree from "../tree.js";
import { isSuccess } from "./request.js";
import type { Route } from "./routes.js";

const MOST_SNAPSHOTS = 10;

export function isPermanent(element: Element): boolean {
  return has(element, "data-turbo-permanent") && has(element, "id");
}

/** Turbo shows only HTML. An empty answer that succeeded is meant to change nothing, and is not noted. */
export function hasPage(host: Host, answer: Answer): boolean {
  if (answer.isHtml && answer.text) return true;
  if (answer.text || !isSuccess(answer)) host.note(`${answer.subject} was not shown, as it is no HTML page.`);
  return false;
}

export function asksForReload({ head }: tree.WholePage): boolean {
  return metaIn(head, "turbo-visit-control") === "reload";
}

/** Turbo Drive: whole pages, which take the place of the body, and the copies kept for going back. */
export class Drive {
  readonly #snapshots = new LRUCache<string, tree.WholePage>({ max: MOST_SNAPSHOTS });
  hasMoved = false;

  constructor(private readonly host: Host) {}

  /** The answer to a link, or to a form that succeeded. */
  async visit(answer: Answer, asked: URL, action: Route["action"], { keepsCopy = true } = {}): Promise<void> {
    const { host } = this;
    const url = isSuccess(answer) && answer.isRedirected ? answer.url : asked;
    const next = answer.isHtml && isVisitable(host.page, url) ? tree.parsePage(answer.text) : undefined;
    if (!next || (isSuccess(answer) && this.#needsReload(next))) return host.load(url);
    if (keepsCopy) this.keepCopy(host.page.url);
    this.#moveTo(url, action);
    this.#render(next, !isSuccess(answer));
  }

  async takeFormAnswer(answer: Answer, { method, action }: Route): Promise<void> {
    const { host } = this;
    if (method !== "GET" && answer.status === 200 && !answer.isRedirected)
      return host.note(
        `${answer.subject} was not shown. Turbo shows a form's answer only after a redirect, or with an error status such as 422.`,
      );
    if (!hasPage(host, answer)) return;
    if (method !== "GET" || !isSuccess(answer)) this.forgetCopies();
    if (isSuccess(answer)) return this.visit(answer, answer.url, action, { keepsCopy: method === "GET" });
    const next = tree.parsePage(answer.text);
    if (answer.status >= 500 || !this.#needsReload(next)) return this.#render(next, answer.status >= 500);
    await host.load(host.page.url);
  }

  /** A frame that changes the address gives the page its answer's head too. */
  followFrame(next: tree.WholePage, url: URL, action: Route["action"]): void {
    this.#moveTo(url, action);
    if (!this.#needsReload(next)) this.#mergeHead(next, false);
  }

  /** With what was typed, but for passwords and files. What is temporary leaves the page first. */
  keepCopy(url: URL): void {
    const { forms, dom } = this.host.page;
    const { root, head } = tree.partsOf(dom.document);
    if (metaIn(head, "turbo-cache-control") === "no-cache") return;
    for (const each of descendants(root)) if (has(each, "data-turbo-temporary")) tree.remove(each);
    const changes = new Map(forms.changes);
    const copy = tree.copyOf(root, (original, twin) => {
      const change = changes.get(original);
      if (change && !/^(password|file)$/.test(controlType(original))) forms.assume(twin, change);
    });

    this.#snapshots.set(withoutFragment(url), tree.partsOf(tree.fragmentOf([copy])));
  }

  forgetCopies(): void {
    this.#snapshots.clear();
  }

  /** For the address that the page has now. Returns whether there was a copy. */
  showCopy(): boolean {
    const key = withoutFragment(this.host.page.url);
    const copy = this.#snapshots.get(key);
    this.#snapshots.delete(key);
    if (copy) this.#render(copy, false);
    return copy !== undefined;
  }

  #moveTo(url: URL, action: Route["action"]): void {
    this.hasMoved = true;
    this.host.moveTo(url, action === "replace" || url.href === this.host.page.url.href ? "replace" : "push");
  }

  #needsReload(next: tree.WholePage): boolean {
    const tracked = ({ head }: tree.WholePage): string =>
      markupOf(childElements(head).filter((each) => each.attribs["data-turbo-track"] === "reload"));
    return asksForReload(next) || tracked(next) !== tracked(tree.partsOf(this.host.page.dom.document));
  }

  #render(next: tree.WholePage, isError: boolean): void {
    const { page } = this.host;
    if (!isError) tree.keepElements(page, next.body, isPermanent);
    this.#mergeHead(next, isError);
    tree.replace(tree.partsOf(page.dom.document).body, [next.body]);
    page.reindex();
  }

  /** A page keeps the scripts and style sheets of those before it, unless it is an error page. */
  #mergeHead(next: tree.WholePage, isError: boolean): void {
    const { root, head } = tree.partsOf(this.host.page.dom.document);
    const kept = isError ? [] : childElements(head).filter(staysInHead);
    const keptMarkup = new Set(kept.map((each) => markupOf([each])));
    const added = childElements(next.head).filter((each) => !keptMarkup.has(markupOf([each])));
    tree.setChildren(head, [...kept, ...added]);
    for (const name of isError ? [] : ["lang", "dir"]) {
      if (next.root.attribs[name]) root.attribs[name] = next.root.attribs[name];
      else delete root.attribs[name];
    }
  }
}

function staysInHead(element: Element): boolean {
  const isSheet = element.name === "style" || tokens(keyword(element, "rel")).includes("stylesheet");
  return element.name === "script" || (isSheet && element.attribs["data-turbo-track"] !== "dynamic");
}

function metaIn(head: Element, name: string): string | undefined {
  return descendants(head).findLast((each) => each.name === "meta" && each.attribs.name === name)?.attribs.content;
}

function markupOf(elements: Element[]): string {
  return JSON.stringify(elements.map((each) => [each.name, { ...each.attribs, nonce: "" }, innerHtml(each)]));
}
