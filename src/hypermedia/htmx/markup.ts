import type { Element } from "domhandler";
import { closest, contains, descendants, isTag, parentElement } from "../../common/dom.js";
import type { ChangingPage } from "../library.js";
import { partsOf } from "../tree.js";
import type { Config, Dialect } from "./dialect.js";
import { splitList, unwrapped } from "./options.js";

/** A page's htmx attributes, options and selectors, as one version reads them. */
export class Markup {
  readonly config: Config;

  constructor(
    readonly page: ChangingPage,
    readonly dialect: Dialect<Markup>,
  ) {
    this.config = dialect.readConfig(page.metaContents("htmx-config")[0] || "{}");
  }

  get body(): Element {
    return partsOf(this.page.dom.document).body;
  }

  /** `name` is without "hx-". */
  own({ attribs }: Element, name: string): string | undefined {
    return attribs[`hx-${name}`] ?? attribs[`data-hx-${name}`];
  }

  inherited(element: Element, name: string): string | undefined {
    const values = this.dialect.inheritance(this, element, name).map(({ value }) => value);
    return values.length > 1 ? values.reverse().join(",").replace(/[{}]/g, "") : values[0];
  }

  /** The attribute's values from the element outwards, whatever the rules of inheritance. */
  around(element: Element, name: string): string[] {
    const values: string[] = [];
    for (let each: Element | undefined = element; each; each = parentElement(each))
      values.push(this.own(each, name)?.trim() ?? "");
    return values.filter(Boolean);
  }

  isIgnored(element: Element): boolean {
    return closest(element, (each) => this.own(each, this.dialect.ignoreAttribute) !== undefined) !== undefined;
  }

  /** What an inherited attribute selects. There, "this" is the element that has the attribute. */
  selectedBy(element: Element, name: string): Element[] {
    const [{ owner, value } = { owner: element, value: "" }] = this.dialect.inheritance(this, element, name);
    if (value === "this") return [this.dialect.includesElementForThis && name === "include" ? element : owner];
    const outer = this.dialect.hasInheritSelector && splitList(value).includes("inherit") && parentElement(owner);
    return [...this.find(element, this.inherited(element, name) ?? ""), ...(outer ? this.selectedBy(outer, name) : [])];
  }

  /** By CSS with htmx's own words, such as "closest tr". The root element stands for the document and the window. */
  find(from: Element, selectors: string): Element[] {
    const parts = splitList(selectors.replace(/^global /, "")).map(unwrapped);
    const related = parts.map((part) => this.#related(from, part));
    const plain = parts.filter((_, at) => !related[at]).join(",");
    return [...new Set([...related.flatMap((each) => each ?? []), ...(plain ? this.page.select(plain) : [])])];
  }

  matches(element: Element, selector: string): boolean {
    return this.page.select(selector).includes(element);
  }

  #related(from: Element, part: string): Element[] | undefined {
    const { page } = this;
    if (/^(document|window|root)$/.test(part)) return [partsOf(page.dom.document).root];
    if (part === "this") return [from];
    const [, word, rest] = /^(closest|findAll|find|next|previous)(?:ElementSibling$|$| (.+))/s.exec(part) ?? [];
    if (!word) return undefined;
    const selector = unwrapped(rest ?? "*");
    if (word.startsWith("find")) return page.select(selector, from).slice(0, word === "find" ? 1 : undefined);
    const matches = new Set(page.select(selector));
    if (word === "closest") return [closest(from, (each) => matches.has(each)) ?? []].flat();
    const order = rest ? descendants(page.dom.document) : (from.parent?.children.filter(isTag) ?? []);
    const at = order.indexOf(from);
    const candidates = word === "next" ? order.slice(at + 1) : order.slice(0, at).reverse();
    return candidates.filter((each) => matches.has(each) && !contains(each, from) && !contains(from, each)).slice(0, 1);
  }
}
