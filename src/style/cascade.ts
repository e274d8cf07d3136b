import type { Element } from "domhandler";
import { cached, groupBy } from "../common/collections.js";
import { tokens } from "../common/dom.js";
import { variablesIn, type Declaration } from "./declarations.js";
import type { Selector } from "./selectors.js";
import type { Layer, Registration, Rule, Sheet } from "./sheet.js";

/** A sheet as a page has it. `imports` are in step with the sheet's own, and absent where one did not load. */
export interface LinkedSheet {
  sheet: Sheet;
  /** For messages. */
  name: string;
  imports: (LinkedSheet | undefined)[];
  /** The `style` or `link`. An import has none. */
  owner?: Element;
}

/** One selector of a rule, with its place in the cascade. */
export interface Entry {
  selector: Selector;
  declarations: Declaration[];
  sheetName: string;
  /** Higher for a later layer, and highest outside any. */
  layer: number;
  order: number;
}

class LayerTree {
  readonly children = new Map<string, LayerTree>();
  rank = 0;
}

/** Begins the name of a property that is declared for `::details-content`, so that it cascades by itself. */
export const DETAILS_CONTENT = "::";
const NO_KEY = "*";
const MOST_KINDS = 5000;

/** A page's sheets together, indexed by what an element must have for a rule to match it. */
export class Cascade {
  readonly registrations = new Map<string, Registration>();
  readonly #index = new Map<string, Entry[]>();
  /** By tag and classes, which repeat from row to row and from page to page. */
  readonly #entriesByKind = new Map<string, Map<string, Entry[]>>();
  #kinds = 0;
  readonly #rules: { rule: Rule; sheetName: string; layer: LayerTree }[] = [];
  #sheetsAdded = 0;

  /** `variables` are those that `style` attributes use. Other custom properties are kept only if a rule needs them. */
  constructor(sheets: LinkedSheet[], variables: string[]) {
    const unlayered = new LayerTree();
    for (const linked of sheets) this.#add(linked, unlayered);
    rankLayers(unlayered, 0);
    const needed = this.#neededVariables(variables);
    for (const [order, { rule, sheetName, layer }] of this.#rules.entries()) {
      const declarations = rule.declarations.filter(
        ({ property }) => !property.startsWith("--") || needed.has(property),
      );
      for (const selector of declarations.length ? rule.selectors : []) {
        const own = selector.isForDetailsContent ? declarations.map(forDetailsContent) : declarations;
        const entry = { selector, declarations: own, sheetName, layer: layer.rank, order };
        for (const key of selector.keys ?? [NO_KEY]) cached(this.#index, key, () => []).push(entry);
      }
    }
  }

  /** Those that may match. */
  entriesFor({ name, attribs }: Element): Entry[] {
    const classes = attribs.class ?? "";
    const entries = this.#entriesByKind.get(name)?.get(classes) ?? this.#entriesOfKind(name, classes);
    const byId = attribs.id && this.#index.get(`#${attribs.id.toLowerCase()}`);
    return byId ? [...entries, ...byId] : entries;
  }

  #entriesOfKind(name: string, classes: string): Entry[] {
    const keys = [NO_KEY, name.toLowerCase(), ...tokens(classes.toLowerCase()).map((each) => `.${each}`)];
    const entries = keys.flatMap((key) => this.#index.get(key) ?? []);
    if (this.#kinds++ < MOST_KINDS)
      cached(this.#entriesByKind, name, () => new Map<string, Entry[]>()).set(classes, entries);
    return entries;
  }

  #add({ sheet, name, imports }: LinkedSheet, outer: LayerTree): void {
    // An unnamed layer is a new one each time that its sheet is used.
    const use = this.#sheetsAdded++;
    const layerAt = (path: Layer): LayerTree =>
      path.reduce(
        (tree: LayerTree, step) =>
          cached(tree.children, typeof step === "number" ? ` ${use} ${step}` : step, () => new LayerTree()),
        outer,
      );
    for (const [at, { layer, layersBefore }] of sheet.imports.entries()) {
      sheet.layers.slice(0, layersBefore).forEach(layerAt);
      if (imports[at]) this.#add(imports[at], layerAt(layer));
    }
    sheet.layers.forEach(layerAt);
    for (const rule of sheet.rules) this.#rules.push({ rule, sheetName: name, layer: layerAt(rule.layer) });
    for (const [property, registration] of sheet.registrations) this.registrations.set(property, registration);
  }

  #neededVariables(given: string[]): Set<string> {
    const all = this.#rules.flatMap(({ rule }) => rule.declarations);
    const custom = groupBy(all, ({ property }) => (property.startsWith("--") ? property : ""));
    const needed = new Set(["", ...given]);
    for (const name of needed) {
      for (const { value } of custom.get(name) ?? []) for (const used of variablesIn(value)) needed.add(used);
    }
    return needed;
  }
}

function forDetailsContent(declaration: Declaration): Declaration {
  return { ...declaration, property: DETAILS_CONTENT + declaration.property };
}

/** A layer's own rules come after those of the layers in it. Returns the next rank. */
function rankLayers(tree: LayerTree, first: number): number {
  tree.rank = [...tree.children.values()].reduce((next, child) => rankLayers(child, next), first);
  return tree.rank + 1;
}
