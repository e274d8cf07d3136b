import type { Element } from "domhandler";
import { htmlTag, parentElement, tokens } from "../common/dom.js";
import { attributeMatcher } from "./attribute-selectors.js";
import { isSign, nameOf, splitAtCommas, textOf, type Component } from "./components.js";
import { ALWAYS, isPseudoElement, parseNth, pseudoClassMatcher } from "./pseudo-classes.js";
import {
  lookingAhead,
  lookingBack,
  nextSibling,
  positionAmong,
  previousSibling,
  remembered,
  type MatchContext,
  type Matcher,
} from "./relations.js";

export interface Selector {
  matches: Matcher;
  specificity: number;
  /** In lower case, "#id", ".class" or "tag". An element that has none of them does not match. */
  keys?: string[] | undefined;
  text?: string;
  /** Set for one of a pseudo-element, which is valid and matches no element. */
  isForPseudoElement?: boolean;
  /** The one pseudo-element that can hide or show elements. Its selector matches the `details`. */
  isForDetailsContent?: boolean;
}

interface SelectorSetting {
  /** What `&` stands for, in a nested rule, and `:scope`, in `@scope`. */
  parent?: Selector | undefined;
  scope?: Selector | undefined;
  /** Whether `:is()` refuses what it would otherwise skip. */
  isStrict?: boolean;
  isInHas?: boolean;
}

const [ID, CLASS, TAG] = [1 << 20, 1 << 10, 1];
const LONGEST = 500;
const ROOT: Selector = { matches: (element) => !parentElement(element), specificity: 0 };
const PSEUDO_ELEMENT: Selector = { matches: () => false, specificity: TAG, keys: [], isForPseudoElement: true };

/** A rule's selectors. Nothing if any is not valid, as a browser then drops the rule. */
export function parseSelectors(components: Component[], setting: SelectorSetting): Selector[] | undefined {
  return allValid(
    splitAtCommas(components).map((part) => {
      const chain = parseChain(part, setting);
      const isAnchored = refersToParent(part, setting) && chain?.[0]?.combinator === "";
      const selector = chain && joinBack(chain, isAnchored ? undefined : setting.parent);
      return selector && { ...selector, text: textOf(part) };
    }),
  );
}

/** As `:is()` takes them. */
export function anyOf(selectors: Selector[]): Selector {
  const real = selectors.filter(({ isForPseudoElement }) => !isForPseudoElement);
  return {
    matches: remembered((element, context) => real.some(({ matches }) => matches(element, context))),
    specificity: real.reduce((most, { specificity }) => Math.max(most, specificity), 0),
    keys: real.every(({ keys }) => keys) ? [...new Set(real.flatMap(({ keys }) => keys!))] : undefined,
  };
}

/** Compounds, each with the combinator before it. The first has none, unless the selector is relative. */
type Chain = { combinator: string; compound: Selector }[];

function parseChain(components: Component[], setting: SelectorSetting): Chain | undefined {
  const links = [{ combinator: "", parts: [] as Component[] }];
  for (const component of components) {
    const last = links.at(-1)!;
    const isCombinator = [...">+~"].some((sign) => isSign(component, sign));
    if (!isCombinator && component.kind !== "space") last.parts.push(component);
    else if (last.parts.length) links.push({ combinator: isCombinator ? component.text : " ", parts: [] });
    else if (isCombinator && last.combinator.trim()) return undefined;
    else if (isCombinator) last.combinator = component.text;
  }
  const compounds =
    links.length > LONGEST ? undefined : allValid(links.map(({ parts }) => parseCompound(parts, setting)));
  if (!compounds || compounds.slice(0, -1).some(({ isForPseudoElement }) => isForPseudoElement)) return undefined;
  return compounds.map((compound, at) => ({ combinator: links[at]!.combinator, compound }));
}

function joinBack(chain: Chain, anchor?: Selector): Selector | undefined {
  if (!anchor && chain[0]!.combinator) return undefined;
  let left = anchor;
  for (const { combinator, compound } of chain) {
    const isRelated = left && lookingBack(combinator || " ", left.matches);
    left = {
      ...compound,
      matches: isRelated
        ? (element, context) => compound.matches(element, context) && isRelated(element, context)
        : compound.matches,
      specificity: compound.specificity + (left?.specificity ?? 0),
    };
  }
  return left;
}

function joinAhead(chain: Chain): Selector {
  const matches = chain.reduceRight(
    (rest: Matcher, { combinator, compound }) =>
      lookingAhead(
        combinator || " ",
        (element, context) => compound.matches(element, context) && rest(element, context),
      ),
    ALWAYS,
  );
  const specificity = chain.reduce((sum, { compound }) => sum + compound.specificity, 0);
  return { matches, specificity, isForPseudoElement: chain.at(-1)!.compound.isForPseudoElement };
}

function parseCompound(components: Component[], setting: SelectorSetting): Selector | undefined {
  const rest = isSign(components[0], "*") && isSign(components[1], "|") ? components.slice(2) : [...components];
  const simples: (Selector | undefined)[] = [];
  if (!rest.length) return undefined;
  if (/::details-content$/i.test(textOf(rest.slice(-3)))) return detailsContentOf(rest.slice(0, -3), setting);
  if (isSign(rest[0], "*")) rest.shift();
  else if (rest[0]!.kind === "word") simples.push(byTag(rest.shift()!.value));
  for (let first = rest.shift(); first; first = rest.shift()) {
    // Only a few pseudo-classes may follow a pseudo-element.
    if (simples.at(-1) === PSEUDO_ELEMENT)
      return isSign(first, ":") && mayFollow(components, rest) ? PSEUDO_ELEMENT : undefined;
    simples.push(parseSimple(first, rest, setting));
  }
  const valid = allValid(simples);
  if (!valid || valid.includes(PSEUDO_ELEMENT)) return valid && PSEUDO_ELEMENT;
  const rarestFirst = valid.filter(({ keys }) => keys).sort((a, b) => b.specificity - a.specificity);
  return {
    matches: valid.length === 1 ? valid[0]!.matches : (element, context) => matchesAll(valid, element, context),
    specificity: valid.reduce((sum, { specificity }) => sum + specificity, 0),
    keys: rarestFirst[0]?.keys,
  };
}

function detailsContentOf(components: Component[], setting: SelectorSetting): Selector | undefined {
  const owner = components.length ? parseCompound(components, setting) : { matches: ALWAYS, specificity: 0 };
  if (!owner || owner.isForPseudoElement) return owner;
  const matches: Matcher = (element, context) => element.name === "details" && owner.matches(element, context);
  const specificity = owner.specificity + TAG;
  return { matches, specificity, keys: ["details"], isForPseudoElement: true, isForDetailsContent: true };
}

function mayFollow(compound: Component[], [next, afterNext]: Component[]): boolean {
  const text = textOf(compound).toLowerCase();
  if (/::(-webkit-(scrollbar|resizer)|part\(|details-content|picker|slotted)/.test(text)) return true;
  const isUserAction = /^(hover|active|focus(-within|-visible)?)$/.test(nameOf(next));
  return (isUserAction && /::(-webkit-|file-selector)/.test(text)) || nameOf(afterNext) === "marker";
}

/** Takes from `rest` what else belongs to it. */
function parseSimple(first: Component, rest: Component[], setting: SelectorSetting): Selector | undefined {
  if (first.kind === "hash") return /^#-?(\d|$)/.test(first.text) ? undefined : byAttribute("id", first.value);
  if (first.kind === "[") return counted(attributeMatcher(first.children));
  if (isSign(first, "&")) return setting.parent ?? ROOT;
  const second = rest.shift();
  if (isSign(first, ".")) return second?.kind === "word" ? byAttribute("class", second.value) : undefined;
  if (!isSign(first, ":") || !second) return undefined;
  if (isSign(second, ":")) return isPseudoElement(rest.shift()) ? PSEUDO_ELEMENT : undefined;
  if (/^(before|after|first-line|first-letter)$/.test(nameOf(second))) return PSEUDO_ELEMENT;
  if (nameOf(second) === "scope") return { ...(setting.scope ?? ROOT), specificity: CLASS };
  return second.kind === "function"
    ? parseFunction(second, setting)
    : second.kind === "word"
      ? counted(pseudoClassMatcher(second))
      : undefined;
}

function parseFunction(component: Component, setting: SelectorSetting): Selector | undefined {
  const name = nameOf(component, "function");
  const each = (
    components: Component[],
    join: (chain: Chain) => Selector | undefined = joinBack,
    inner = setting,
  ): (Selector | undefined)[] =>
    splitAtCommas(components).map((part) => {
      const chain = parseChain(part, inner);
      const selector = chain && join(chain);
      return selector?.isForPseudoElement ? undefined : selector;
    });

  if (/^(is|where|-webkit-any)$/.test(name)) {
    const parsed = each(component.children);
    const selectors = setting.isStrict ? allValid(parsed) : parsed.filter((selector) => selector !== undefined);
    return selectors && { ...anyOf(selectors), ...(name === "where" && { specificity: 0 }) };
  }
  if (name === "not") {
    const selectors = allValid(each(component.children));
    const any = selectors && anyOf(selectors);
    return any && { matches: (element, context) => !any.matches(element, context), specificity: any.specificity };
  }
  if (name === "has") {
    const selectors = setting.isInHas
      ? undefined
      : allValid(each(component.children, joinAhead, { ...setting, isInHas: true }));
    return selectors && anyOf(selectors);
  }
  if (!/^nth-(last-)?child$/.test(name)) return counted(pseudoClassMatcher(component));

  const of = component.children.findIndex((child) => nameOf(child) === "of");
  const fits = parseNth(of < 0 ? component.children : component.children.slice(0, of));
  const selectors = of < 0 ? [{ matches: ALWAYS, specificity: 0 }] : allValid(each(component.children.slice(of + 1)));
  if (!fits || !selectors) return undefined;
  const { matches, specificity } = of < 0 ? selectors[0]! : anyOf(selectors);
  const positionOf = positionAmong(name.includes("last") ? nextSibling : previousSibling, matches);
  return {
    matches: (element, context) => matches(element, context) && fits(positionOf(element, context)),
    specificity: CLASS + specificity,
  };
}

function byTag(name: string): Selector {
  const lower = name.toLowerCase();
  const matches: Matcher = (element) => (htmlTag(element) || element.name.toLowerCase()) === lower;
  return { matches, specificity: TAG, keys: [lower] };
}

/** In quirks mode, letter case counts in neither. */
function byAttribute(attribute: "id" | "class", name: string): Selector {
  const lower = name.toLowerCase();
  const matches: Matcher = ({ attribs }, { isQuirks }) => {
    const [actual, sought] = isQuirks ? [attribs[attribute]?.toLowerCase(), lower] : [attribs[attribute], name];
    return (
      actual === sought ||
      (attribute === "class" && actual?.includes(sought) === true && tokens(actual).includes(sought))
    );
  };
  return attribute === "id"
    ? { matches, specificity: ID, keys: [`#${lower}`] }
    : { matches, specificity: CLASS, keys: [`.${lower}`] };
}

function matchesAll(selectors: Selector[], element: Element, context: MatchContext): boolean {
  for (const { matches } of selectors) if (!matches(element, context)) return false;
  return true;
}

function counted(matches: Matcher | undefined): Selector | undefined {
  return matches && { matches, specificity: CLASS };
}

function allValid(selectors: (Selector | undefined)[]): Selector[] | undefined {
  return selectors.every((selector) => selector !== undefined) ? selectors : undefined;
}

function refersToParent(components: Component[], setting: SelectorSetting): boolean {
  const isScope = (at: number): boolean =>
    !!setting.scope && isSign(components[at - 1], ":") && nameOf(components[at]) === "scope";
  return components.some(
    (component, at) => isSign(component, "&") || isScope(at) || refersToParent(component.children, setting),
  );
}
