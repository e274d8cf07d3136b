// From an answer's text to changes in the page.
import type { Document, Element, ParentNode } from "domhandler";
import { descendants, has, isTag, textContent } from "../../common/dom.js";
import { quote } from "../../common/message.js";
import { newText } from "../../page/nodes.js";
import { templateContent } from "../../page/parse.js";
import { escapeSelector } from "../../page/selectors.js";
import type { Host } from "../library.js";
import { describeAttribute, needsScript } from "../scripts.js";
import * as tree from "../tree.js";
import type { Call } from "./dialect.js";
import type { Markup } from "./markup.js";
import { parseOptions, textOf, type Options } from "./options.js";
import { assertCanMorph } from "./refusals.js";

const HEAD = /<head(\s[^>]*)?>[^]*?<\/head>/i;
const STYLES = /^((inner|outer)HTML|textContent|(before|after)(begin|end)|delete|none)$/;

interface Swap {
  target: Element;
  content: ParentNode;
  style: string;
}

/** Reads `hx-swap`: a style, and then options. */
export function parseSwap(markup: Markup, text = ""): { style: string; options: Options } {
  const [, written = "", rest = ""] = /^\s*([^\s:]+(?!\S))?(.*)$/s.exec(text)!;
  const { shortStyles = {}, ownStyles = [] } = markup.dialect;
  const style = Object.hasOwn(shortStyles, written) ? shortStyles[written]! : written || markup.config.defaultSwap;
  if (!STYLES.test(style) && !ownStyles.includes(style))
    throw needsScript(`${describeAttribute("hx-swap", style)}, which is not one of htmx's own styles,`);
  return { style, options: parseOptions(rest.trim(), "hx-swap") };
}

/** The swaps of one answer: its main content, its parts out of band, and its partials. */
export class Swaps {
  readonly #waiting: Swap[] = [];

  constructor(
    private readonly markup: Markup,
    private readonly host: Host,
    private readonly call: Call,
  ) {}

  /** Returns what stands for the target afterwards. */
  apply(text: string, { ignoresTitle = false } = {}): Element {
    const { markup, call } = this;
    const { style, options } = parseSwap(markup, call.swap);
    const { dialect } = markup;
    if (dialect.swapsTextUnparsed && style === "textContent")
      return this.#swap({ target: call.target, content: tree.fragmentOf([newText(text)]), style });
    const { content, title, body } = this.#parse(text);
    if (!body && descendants(content).some(({ name }) => name === "script"))
      this.host.note("A script that came with an answer was not run.");
    const hasOutOfBand = this.#takeOutOfBand(content);
    const hasPartials = this.#takePartials(content);
    const select = (from: ParentNode): ParentNode =>
      call.select && call.select !== "unset" ? tree.fragmentOf(markup.page.select(call.select, from)) : from;

    const hasOthers = hasPartials || (hasOutOfBand && !markup.config.allowEmptySwapAfterOOB);
    let main = dialect.selectsBeforeBlankTest ? select(content) : content;
    const isBlank = tree.isBlank(main) && !(dialect.deletesOnBlankAnswer && style === "delete");
    const isLeftOut = isBlank && !(options.swapEmpty ?? !hasOthers);
    if (!dialect.selectsBeforeBlankTest) main = select(main);
    const { strip, target: selector } = dialect.hasStripAndTargetOptions ? options : ({} as Options);
    if (strip) main = main.children.find(isTag) ?? main;
    const [target] = selector ? this.#targets(textOf(selector)!) : [call.target];
    if (body && dialect.swapsRootAttributes && target === markup.body && style.startsWith("outer"))
      tree.setAttributes(target, body);
    const result = target && !isLeftOut ? this.#swap({ target, content: main, style }) : call.target;
    for (const swap of this.#waiting) this.#swap(swap);
    if (title && !(options.ignoreTitle ?? ignoresTitle) && !(dialect.keepsTitleOnSwapNone && call.swap === "none"))
      tree.setTitle(markup.page, title);
    return result;
  }

  #parse(text: string): { content: ParentNode; title: string; body?: Element } {
    const html = text
      .replace(/<hx-([a-z]+)(?=[\s>])/gi, '<template hx type="$1"')
      .replace(/<\/hx-[a-z]+>/gi, "</template>");
    const withoutHead = html.replace(HEAD, "");
    const firstTag = /<([a-z][^\s/>]*)/i.exec(withoutHead)?.[1]?.toLowerCase();
    const { findsTitleAnywhere } = this.markup.dialect;
    const readsHead = findsTitleAnywhere || firstTag === "html";
    const titleInHead = readsHead ? tree.titleOf(tree.parsePage(HEAD.exec(html)?.[0] ?? "").head) : "";
    if (firstTag === "html" || firstTag === "body") {
      const { root, body } = tree.parsePage(withoutHead);
      return { content: tree.fragmentOf(body.children), title: titleInHead || tree.titleOf(root), body };
    }
    const content = tree.parseFragment(withoutHead);
    const title = tree.titleIn(content);
    if (titleInHead || !title || (!findsTitleAnywhere && title.parent !== content))
      return { content, title: titleInHead };
    tree.remove(title);
    return { content, title: textContent(title) };
  }

  #takeOutOfBand(content: ParentNode): boolean {
    const { markup } = this;
    let count = 0;
    for (const item of this.call.selectOOB?.split(",") ?? []) {
      const [, written = "", how = "true"] = /^([^:]*)(?::(.*))?$/s.exec(item.trim())!;
      const selector = markup.dialect.selectsOobById ? `#${written.replace(/^#/, "")}` : written;
      for (const element of markup.page.select(selector, content)) count += this.#swapOutOfBand(element, how);
    }
    const templates = markup.dialect.findsOobInTemplates
      ? descendants(content).filter(({ name }) => name === "template")
      : [];
    for (const template of [undefined, ...templates]) {
      const root = template ? templateContent(template) : content;
      const marked = descendants(root).filter((each) => markup.own(each, "swap-oob") !== undefined);
      for (const element of marked) {
        const how = markup.own(element, "swap-oob")!;
        if (!how && markup.dialect.skipsEmptyOob) continue;
        delete element.attribs["hx-swap-oob"];
        delete element.attribs["data-hx-swap-oob"];
        if (markup.config.allowNestedOobSwaps || element.parent === root) count += this.#swapOutOfBand(element, how);
      }
      if (template && marked.length) tree.remove(template);
    }
    return count > 0;
  }

  /** Returns how many targets it has. */
  #swapOutOfBand(element: Element, how: string): number {
    const [, written = how, selector] = /^([^\s:]+):(.+)/s.exec(how) ?? [];
    const { style, options } = parseSwap(this.markup, !written || written === "true" ? "outerHTML" : written);
    const isWhole = !(options.strip ?? !style.startsWith("outer"));
    const targets = this.#targets(textOf(options.target) ?? selector ?? idSelector(element));
    tree.remove(element);
    for (const target of targets) {
      const copy = tree.copyOf(element);
      const inside =
        copy.name === "template" && !this.markup.dialect.findsOobInTemplates ? templateContent(copy) : copy;
      this.#add({ target, content: isWhole ? tree.fragmentOf([copy]) : inside, style });
    }
    return targets.length;
  }

  #takePartials(content: ParentNode): boolean {
    const { markup } = this;
    const partials = descendants(content).filter((each) => each.name === "template" && has(each, "hx"));
    for (const partial of partials) {
      if (partial.attribs.type !== "partial") throw needsScript(`The answer has <hx-${partial.attribs.type}>, which`);
      const { style } = parseSwap(markup, markup.own(partial, "swap"));
      for (const target of this.#targets(markup.own(partial, "target") || idSelector(partial)))
        this.#add({ target, content: tree.fragmentOf(tree.copiesIn(templateContent(partial))), style });
      tree.remove(partial);
    }
    return partials.length > 0;
  }

  #targets(selector: string): Element[] {
    const targets = selector ? this.markup.find(this.call.source.element, selector) : [];
    if (!targets.length)
      this.host.note(`htmx dropped a part of an answer: its target ${quote(selector)} is not on the page.`);
    return targets;
  }

  #add(swap: Swap): void {
    if (this.markup.dialect.swapsOobLast) this.#waiting.push(swap);
    else this.#swap(swap);
  }

  #swap({ target, content: given, style }: Swap): Element {
    const { markup } = this;
    if (style === "none" || !tree.isConnected(markup.page, target)) return target;
    assertCanMorph(markup, target, style);
    const content: Document = tree.fragmentOf(given.children);
    if (style !== "delete")
      tree.keepElements(markup.page, content, (each) => markup.own(each, "preserve") !== undefined);
    const nodes = content.children;
    const first = nodes.find(isTag);
    if (style === "delete") tree.remove(target);
    else if (style === "textContent")
      tree.setChildren(target, [newText(nodes.map((node) => textContent(node)).join(""))]);
    else if (style.startsWith("inner") || (style.startsWith("outer") && target === markup.body))
      tree.setChildren(target, nodes);
    else if (style === "outerSync" && first) {
      tree.setAttributes(target, first);
      tree.setChildren(target, first.children);
    } else if (style.startsWith("outer")) {
      const parent = target.parent as Element;
      tree.replace(target, nodes);
      return first ?? parent;
    } else tree.insert(target, style as tree.Position, nodes);
    return target;
  }
}

function idSelector({ attribs: { id } }: Element): string {
  return id ? `#${escapeSelector(id)}` : "";
}
