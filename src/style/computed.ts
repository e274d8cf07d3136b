import type { Element } from "domhandler";
import { cached, groupBy } from "../common/collections.js";
import { firstChild, parentElement } from "../common/dom.js";
import { isProperty, isValidValue, usedDisplay, type Property, type Style } from "./properties.js";
import { DETAILS_CONTENT, type Cascade, type Entry } from "./cascade.js";
import { isSign, nameOf, parseComponents, TooDeep, withoutSpace, type Component } from "./components.js";
import { declarationsOf, keywordsIn, type Declaration } from "./declarations.js";
import { presentationalHints } from "./inline.js";
import type { MatchContext } from "./relations.js";
import { parseContents } from "./rules.js";

/** A declaration that applies to an element. One from its own attributes has no entry. */
interface Applied {
  declaration: Declaration;
  entry?: Entry;
  /** Compared in order: the greater wins. */
  rank: number[];
}

/** More than any valid value has, so that variables which double one another cannot fill the memory. */
const LONGEST_VALUE = 8;
const LONGEST_CHAIN = 200;
const NO_STYLE: Style = {};
const NOTHING_APPLIED = new Map<string, Applied>();

export function inlineDeclarations(text: string): Declaration[] {
  try {
    return parseContents(parseComponents(text)).flatMap((item) => ("property" in item ? declarationsOf(item) : []));
  } catch (error) {
    if (error instanceof TooDeep) return [];
    throw error;
  }
}

/** The styles of one page's elements in one state, each worked out when it is first asked for. */
export class ComputedStyles {
  readonly #styles = new Map<Element, Style>();
  readonly #winners = new Map<Element, Map<string, Applied>>();
  readonly #variables = new Map<Element, Map<string, Component[] | undefined>>();
  /** The custom properties being worked out, to tell a cycle. */
  readonly #resolving: { element: Element; name: string; isCyclic: boolean }[] = [];
  #lastUnstyled: Element | undefined;

  constructor(
    readonly cascade: Cascade,
    readonly context: MatchContext,
    readonly inline: (text: string) => Declaration[],
  ) {}

  /** What is inherited, or left as HTML has it, is absent. */
  readonly styleOf = (element: Element): Style => {
    if (element === this.#lastUnstyled) return NO_STYLE;
    const known = this.#styles.get(element);
    if (known) return known;
    // No rule is about most elements, and a map of them all would weigh on the garbage collector.
    if (!element.attribs.style && !presentationalHints(element) && !this.#matchesAnyRule(element)) {
      this.#lastUnstyled = element;
      return NO_STYLE;
    }
    const style = this.#compute(element);
    this.#styles.set(element, style);
    return style;
  };

  /** The rule that gives a property its value, unless the `style` attribute does or none does. */
  ruleFor(element: Element, property: Property): Entry | undefined {
    return this.#winnersFor(element).get(property)?.entry;
  }

  #matchesAnyRule(element: Element): boolean {
    for (const { selector } of this.cascade.entriesFor(element))
      if (selector.matches(element, this.context)) return true;
    return false;
  }

  #compute(element: Element): Style {
    const winners = this.#winnersFor(element);
    if (!winners.size) return NO_STYLE;
    const style: Style = {};
    for (const [name, { declaration }] of winners) {
      const property = name.replace(DETAILS_CONTENT, "");
      if (!isProperty(property)) continue;
      const { value } = declaration;
      const keywords = typeof value === "string" ? value : keywordsIn(this.#substitute(value, element) ?? []);
      const valid = isValidValue(property, keywords) ? keywords : "unset";
      if (name === property) style[property] = this.#resolve(element, property, valid);
      else if (!valid.startsWith("revert")) (style.detailsContent ??= {})[property] = valid;
    }
    return style;
  }

  #resolve(element: Element, property: Property, value: string): string | undefined {
    const isInherited = property === "visibility" || property === "pointer-events" || property === "text-transform";
    if (isInherited) return /^(inherit|unset|revert)/.test(value) ? undefined : value;
    if (value === "revert-layer") return undefined;
    if (value !== "inherit") return value === "revert" && property !== "display" ? undefined : value;
    const parent = parentElement(element);
    if (!parent) return "initial";
    // What a `details` holds inherits from slots that the browser adds.
    if (parent.name === "details") {
      const display = element === firstChild(parent, "summary") ? "contents" : "block";
      return property === "display" ? display : "initial";
    }
    return property === "display" ? usedDisplay(parent, this.styleOf) : (this.styleOf(parent)[property] ?? "initial");
  }

  #winnersFor(element: Element): Map<string, Applied> {
    const known = this.#winners.get(element);
    if (known) return known;
    const hints = presentationalHints(element);
    const applied = (hints ? this.inline(hints) : []).map((declaration): Applied => ({ declaration, rank: [-1] }));
    for (const entry of this.cascade.entriesFor(element)) {
      if (!entry.selector.matches(element, this.context)) continue;
      for (const [position, declaration] of entry.declarations.entries()) {
        // Important declarations turn the order of layers round.
        const [importance, layer] = declaration.isImportant ? [1, -entry.layer] : [0, entry.layer];
        applied.push({
          declaration,
          entry,
          rank: [importance, layer, entry.selector.specificity, entry.order, position],
        });
      }
    }
    for (const [position, declaration] of (element.attribs.style ? this.inline(element.attribs.style) : []).entries()) {
      applied.push({ declaration, rank: [Number(declaration.isImportant), Number.MAX_SAFE_INTEGER, 0, 0, position] });
    }
    const winners = applied.length ? winnersAmong(applied) : NOTHING_APPLIED;
    if (applied.length) this.#winners.set(element, winners);
    return winners;
  }

  /** Nothing where a variable has no value and no fallback. */
  #substitute(value: Component[], element: Element): Component[] | undefined {
    const parts = withoutSpace(value).map((component) => {
      if (nameOf(component, "function") !== "var") return [component];
      const [name, comma, ...fallback] = withoutSpace(component.children);
      return (
        this.#variable(element, name!.value) ?? (isSign(comma, ",") ? this.#substitute(fallback, element) : undefined)
      );
    });
    return parts.every((part) => part !== undefined) ? parts.flat().slice(0, LONGEST_VALUE) : undefined;
  }

  #variable(element: Element, name: string): Component[] | undefined {
    const { inherits = true, isTyped, initial } = this.cascade.registrations.get(name) ?? {};
    for (let source: Element | undefined = element; source; source = parentElement(source)) {
      const value = this.#winnersFor(source).get(name)?.declaration.value ?? "unset";
      if (typeof value !== "string") {
        const own = this.#ownVariable(source, name, value);
        // A value that cannot be worked out leaves a typed property unset, and any other with no value at all.
        if (own || !isTyped) return own;
      }
      if (value === "initial" || (!inherits && value !== "inherit")) break;
    }
    return initial;
  }

  #ownVariable(element: Element, name: string, value: Component[]): Component[] | undefined {
    const known = cached(this.#variables, element, () => new Map<string, Component[] | undefined>());
    if (known.has(name)) return known.get(name);
    const start = this.#resolving.findIndex((each) => each.element === element && each.name === name);
    if (start >= 0 || this.#resolving.length > LONGEST_CHAIN) {
      for (const each of this.#resolving.slice(Math.max(0, start))) each.isCyclic = true;
      return undefined;
    }
    this.#resolving.push({ element, name, isCyclic: false });
    const substituted = this.#substitute(value, element);
    known.set(name, this.#resolving.pop()!.isCyclic ? undefined : substituted);
    return known.get(name);
  }
}

function winnersAmong(applied: Applied[]): Map<string, Applied> {
  const winners = new Map<string, Applied>();
  for (const [property, rivals] of groupBy(applied, ({ declaration }) => declaration.property)) {
    rivals.sort((a, b) => b.rank.map((part, at) => part - a.rank[at]!).find(Boolean) ?? 0);
    let winner: Applied | undefined = rivals[0];
    // It gives way to the layers before its own.
    while (winner?.declaration.value === "revert-layer") {
      const layer: number = winner.entry?.layer ?? Infinity;
      winner = rivals.find(({ entry, declaration }) => entry && entry.layer < layer && !declaration.isImportant);
    }
    if (winner) winners.set(property, winner);
  }
  return winners;
}
