import type { Element } from "domhandler";
import { closest, contains, descendants, isTag, parentElement, tokens } from "../../common/dom.js";
import type { ChangingPage } from "../library.js";
import { partsOf } from "../tree.js";
import { parseJson, parseOptions, splitList, unwrapped, type Options } from "./options.js";

export type Version = 2 | 4;

interface ResponseRule {
  code: string;
  swap?: boolean;
  ignoreTitle?: boolean;
  select?: string;
  target?: string;
  swapOverride?: string;
}

/** The options of both versions that bear on requests and swaps. */
const DEFAULTS = {
  indicatorClass: "htmx-indicator",
  // htmx 2
  defaultSwapStyle: "innerHTML",
  disableInheritance: false,
  methodsThatUseUrlParams: ["get", "delete"],
  getCacheBusterParam: false,
  ignoreTitle: false,
  allowNestedOobSwaps: true,
  includeIndicatorStyles: true,
  historyEnabled: true,
  historyCacheSize: 10,
  historyRestoreAsHxRequest: true,
  refreshOnHistoryMiss: false,
  responseHandling: [{ code: "204" }, { code: "[23]..", swap: true }] as ResponseRule[],
  // htmx 4
  defaultSwap: "innerHTML",
  implicitInheritance: false,
  noSwap: [204, 304] as (number | string)[],
  allowEmptySwapAfterOOB: false,
  includeIndicatorCSS: true,
  history: true as boolean | "reload",
  extensions: "",
  metaCharacter: ":",
};

/** A page's htmx attributes, options and selectors, as one version reads them. */
export class Markup {
  readonly config: typeof DEFAULTS;

  constructor(
    readonly page: ChangingPage,
    readonly version: Version,
  ) {
    const [given] = page.metaContents("htmx-config");
    this.config = { ...DEFAULTS, ...(given && (version === 2 ? parseJson : parseOptions)(given, "htmx-config")) };
  }

  get body(): Element {
    return partsOf(this.page.dom.document).body;
  }

  get defaultSwap(): string {
    return this.version === 2 ? this.config.defaultSwapStyle : this.config.defaultSwap;
  }

  /** `name` is without "hx-". */
  own({ attribs }: Element, name: string): string | undefined {
    return attribs[`hx-${name}`] ?? attribs[`data-hx-${name}`];
  }

  inherited(element: Element, name: string): string | undefined {
    const values = this.#inheritance(element, name).map(({ value }) => value);
    return values.length > 1 ? values.reverse().join(",").replace(/[{}]/g, "") : values[0];
  }

  /** Of `hx-vals` or `hx-headers`. In htmx 2 those of all the elements around add up. */
  options(element: Element, name: string): Options {
    if (this.version === 4) return parseOptions(this.inherited(element, name) ?? "", `hx-${name}`);
    const all: Options = {};
    for (const text of this.around(element, name)) {
      if (text === "unset") return name === "vals" ? {} : all;
      const own = parseJson(text.startsWith("{") ? text : `{${text}}`, `hx-${name}`);
      for (const [key, value] of Object.entries(own)) all[key] ??= value;
    }
    return all;
  }

  /** The attribute's values from the element outwards, whatever the rules of inheritance. */
  around(element: Element, name: string): string[] {
    const values: string[] = [];
    for (let each: Element | undefined = element; each; each = parentElement(each))
      values.push(this.own(each, name)?.trim() ?? "");
    return values.filter(Boolean);
  }

  isIgnored(element: Element): boolean {
    const name = this.version === 2 ? "disable" : "ignore";
    return closest(element, (each) => this.own(each, name) !== undefined) !== undefined;
  }

  /** What an inherited attribute selects. There, "this" is the element that has the attribute. */
  selectedBy(element: Element, name: string): Element[] {
    const [{ owner, value } = { owner: element, value: "" }] = this.#inheritance(element, name);
    if (value === "this") return [this.version === 4 && name === "include" ? element : owner];
    const outer = this.version === 2 && splitList(value).includes("inherit") && parentElement(owner);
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

  /** The values that count, nearest first. There are several only where htmx 4 appends one to another. */
  #inheritance(element: Element, name: string): { owner: Element; value: string }[] {
    const { config } = this;
    const found: { owner: Element; value: string }[] = [];
    for (let owner: Element | undefined = element; owner; owner = parentElement(owner)) {
      const isOwn = owner === element;
      const read = (suffix = ""): string | undefined => this.own(owner, name + suffix);
      if (this.version === 2) {
        const lists = (attribute: string): boolean =>
          tokens(this.own(owner, attribute)).some((each) => each === "*" || each === `hx-${name}`);
        if (!isOwn && config.disableInheritance && !lists("inherit")) continue;
        const value = !isOwn && !config.disableInheritance && lists("disinherit") ? "unset" : read();
        if (value) return value === "unset" ? [] : [{ owner, value }];
        continue;
      }
      const isPassedOn = (config.implicitInheritance ? read() : read(":inherited")) ?? read(":inherited:append");
      if (!isOwn && isPassedOn === undefined) continue;
      const [value, added] = [read() ?? read(":inherited"), read(":append") ?? read(":inherited:append")];
      if (value !== undefined) return [...found, { owner, value }];
      if (added !== undefined) found.push({ owner, value: added });
    }
    return found;
  }
}
