import type { Element } from "domhandler";
import { closest } from "../common/dom.js";
import type { Viewport } from "../settings/settings.js";
import {
  isSign,
  nameOf,
  parseComponents,
  splitAtCommas,
  textOf,
  trim,
  withoutSpace,
  type Component,
} from "./components.js";
import { declarationsOf, keywordsIn, type Declaration } from "./declarations.js";
import { matchesMedia } from "./media.js";
import type { Matcher } from "./relations.js";
import { parseContents, parseRules, type RawRule } from "./rules.js";
import { anyOf, parseSelectors, type Selector } from "./selectors.js";
import { isSupported } from "./supports.js";

/** A layer's names from the outside in. An unnamed one has a number, which no name can be. */
export type Layer = (string | number)[];

export interface Rule {
  selectors: Selector[];
  declarations: Declaration[];
  layer: Layer;
}

interface Import {
  href: string;
  layer: Layer;
  /** How many of the sheet's layers were declared before it. */
  layersBefore: number;
}

/** What `@property` says of a custom property. */
export interface Registration {
  inherits: boolean;
  /** Its syntax is other than "*". */
  isTyped: boolean;
  initial: Component[] | undefined;
}

/** Where a rule stands. Selectors and conditions are functions, as most rules hold nothing for which to read them. */
interface Place {
  layer: Layer;
  applies: () => boolean;
  /** Of the style rule or `@scope` around it. */
  selectors?: () => Selector[] | undefined;
  scope?: () => { root: Selector; holds: Matcher } | undefined;
}

/** A style sheet, cut down to what bears on visibility in one viewport. */
export class Sheet {
  readonly rules: Rule[] = [];
  readonly imports: Import[] = [];
  /** In the order of their first mention. */
  readonly layers: Layer[] = [];
  readonly registrations = new Map<string, Registration>();
  readonly #viewport: Viewport;

  /** Throws `TooDeep`, and nothing else. */
  constructor(
    readonly source: string,
    viewport: Viewport,
  ) {
    this.#viewport = viewport;
    const rules = parseRules(parseComponents(source), true);
    let importsLeft = rules.filter(({ atName }) => atName === "import").length;
    for (const rule of rules) {
      if (rule.atName === "import" && importsLeft-- > 0) this.#addImport(rule);
      else if (importsLeft > 0 && this.#endsImports(rule)) importsLeft = 0;
      this.#add(rule, { layer: [], applies: () => true });
    }
  }

  #endsImports({ atName, prelude, block }: RawRule): boolean {
    if (atName === undefined) return parseSelectors(prelude, {}) !== undefined;
    if (atName === "layer" && !block) return this.imports.length > 0;
    return (
      atName === "namespace" ||
      (!!block && /^(media|supports|layer|container|scope|font-face|page|(-webkit-)?keyframes)$/.test(atName))
    );
  }

  #addImport({ prelude, block }: RawRule): void {
    const [target, ...rest] = withoutSpace(prelude);
    const address = nameOf(target, "function") === "url" ? withoutSpace(target!.children)[0] : target;
    if (block || (address?.kind !== "string" && address?.kind !== "url")) return;
    let layer: Layer | undefined = [];
    if (nameOf(rest[0], "function") === "layer") layer = parseLayerName(trim(rest.shift()!.children));
    else if (nameOf(rest[0]) === "layer" && rest.shift()) layer = [this.layers.length];
    const supports = nameOf(rest[0], "function") === "supports" ? rest.shift() : undefined;
    if (!layer || (supports && !isSupported([{ ...supports, kind: "(" }])) || !matchesMedia(rest, this.#viewport))
      return;
    if (layer.length) this.layers.push(layer);
    this.imports.push({ href: address.value, layer, layersBefore: this.layers.length });
  }

  #add({ atName, prelude, block }: RawRule, place: Place): void {
    const onlyIf = (test: () => boolean): Place => ({ ...place, applies: once(() => place.applies() && test()) });
    if (atName === "layer") this.#addLayer(prelude, block, place);
    else if (!block) return;
    else if (atName === undefined)
      this.#addBlock(block, { ...place, selectors: once(() => selectorsAt(prelude, place)) });
    else if (atName === "media")
      this.#addBlock(
        block,
        onlyIf(() => matchesMedia(prelude, this.#viewport)),
      );
    else if (atName === "supports")
      this.#addBlock(
        block,
        onlyIf(() => isSupported(prelude)),
      );
    else if (atName === "scope") this.#addBlock(block, scopeAt(prelude, place, this));
    else if (atName === "property" && !place.selectors && place.applies()) this.#register(prelude, block);
  }

  #addBlock(block: Component[], place: Place): void {
    let rule: Rule | undefined;
    for (const item of place.selectors ? parseContents(block) : parseRules(block)) {
      if ("prelude" in item) {
        this.#add(item, place);
        // What follows a nested rule comes after it.
        rule = undefined;
        continue;
      }
      const declarations = declarationsOf(item);
      const selectors = declarations.length && place.applies() ? place.selectors?.() : undefined;
      if (!selectors) continue;
      if (!rule) this.rules.push((rule = { selectors, declarations: [], layer: place.layer }));
      rule.declarations.push(...declarations);
    }
  }

  #addLayer(prelude: Component[], block: Component[] | undefined, place: Place): void {
    if (!place.applies() || (place.selectors && (!block || !place.selectors()))) return;
    const names = block && !prelude.length ? [[this.layers.length]] : splitAtCommas(prelude).map(parseLayerName);
    if (!names.every((name) => name !== undefined) || (block && names.length > 1)) return;
    for (const name of names) this.layers.push([...place.layer, ...name]);
    if (block) this.#addBlock(block, { ...place, layer: this.layers.at(-1)! });
  }

  #register(prelude: Component[], block: Component[]): void {
    const descriptors = new Map(
      parseContents(block).flatMap((item) => ("property" in item ? [[item.property, item.value]] : [])),
    );
    const inherits = keywordsIn(descriptors.get("inherits") ?? []);
    if (!descriptors.has("syntax") || !/^(true|false)$/.test(inherits)) return;
    this.registrations.set(textOf(prelude), {
      inherits: inherits === "true",
      isTyped: !descriptors.get("syntax")!.some(({ value }) => value.trim() === "*"),
      initial: descriptors.get("initial-value"),
    });
  }
}

function selectorsAt(prelude: Component[], place: Place): Selector[] | undefined {
  const outer = place.selectors?.();
  if (place.selectors && !outer) return undefined;
  const scope = place.scope?.();
  const selectors = parseSelectors(prelude, { parent: outer && anyOf(outer), scope: scope?.root });
  if (!scope) return selectors;
  return selectors?.map((selector) => ({
    ...selector,
    matches: (element, context) => selector.matches(element, context) && scope.holds(element, context),
  }));
}

/** `@scope (root) to (limit)`, as nesting that adds no specificity and stops at the limit. */
function scopeAt(prelude: Component[], place: Place, sheet: Sheet): Place {
  const scope = once(() => {
    const parts = withoutSpace(prelude);
    const from = parts[0]?.kind === "(" ? parts.shift() : undefined;
    const [keyword, to] = parts;
    if (keyword && (nameOf(keyword) !== "to" || to?.kind !== "(")) return undefined;
    const ownersParent: Selector = { matches: (each, context) => context.holdsSheet(each, sheet), specificity: 0 };
    const roots = from ? selectorsAt(trim(from.children), place) : [ownersParent];
    const limits = to ? parseSelectors(trim(to.children), {}) : [];
    if (!roots || !limits) return undefined;
    const [root, limit] = [{ ...anyOf(roots), specificity: 0, text: `@scope ${textOf(prelude)}` }, anyOf(limits)];
    const holds: Matcher = (element, context) => {
      const isRoot = (each: Element): boolean => root.matches(each, context);
      const edge = closest(element, (each) => isRoot(each) || limit.matches(each, context));
      return edge !== undefined && isRoot(edge);
    };
    return { root, holds };
  });
  return { ...place, scope, selectors: () => scope() && [scope()!.root] };
}

function parseLayerName(components: Component[]): Layer | undefined {
  const isValid =
    components.length % 2 === 1 && components.every((each, at) => (at % 2 ? isSign(each, ".") : each.kind === "word"));
  return isValid ? components.filter((_, at) => at % 2 === 0).map(({ value }) => value) : undefined;
}

function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
