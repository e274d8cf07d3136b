import { cached } from "../common/collections.js";
import { fold, hasWholeWords } from "../common/text.js";

/** Where a name comes from, best first. Only what a person reads can match in part. */
const SOURCES = ["text", "legend", "name", "date", "id", "hint"] as const;
type Source = (typeof SOURCES)[number];
const PROSE = new Set<Source>(["text", "legend", "hint"]);

/** The kinds of match, best first. */
export const TIERS = ["exact", "loose", "words"] as const;
type Tier = (typeof TIERS)[number];

export interface Named<T> {
  item: T;
  text: string;
  source: Source;
}

export type AddName = (source: Source, text: string | undefined) => void;

/** Looks things up by their names, so that a table of many rows does not search the page for each. */
export class NameIndex<T> {
  readonly names: Named<T>[] = [];
  readonly #exact = new Map<string, Named<T>[]>();
  #loose?: Map<string, Named<T>[]>;
  #lowerCase?: string[];

  constructor(
    readonly items: T[],
    nameItem: (item: T, add: AddName) => void,
  ) {
    for (const item of items) {
      nameItem(item, (source, text) => {
        if (!text) return;
        const named = { item, text, source };
        this.names.push(named);
        cached(this.#exact, fold(text), () => []).push(named);
      });
    }
  }

  /** In document order. An item is there once for each of its names that matches. */
  match(query: string, tier: Tier): Named<T>[] {
    const text = fold(query);
    if (!text) return [];
    if (tier === "exact") {
      const byId = text.startsWith("#") ? this.#exact.get(text.slice(1))?.filter(({ source }) => source === "id") : [];
      return this.#exact.get(text) ?? byId ?? [];
    }
    const lowerCase = (this.#lowerCase ??= this.names.map((named) => fold(named.text).toLowerCase()));
    const sought = loosen(text.toLowerCase());
    if (tier === "words")
      return this.names.filter((named, at) => PROSE.has(named.source) && hasWholeWords(lowerCase[at]!, sought));
    if (!this.#loose) {
      this.#loose = new Map();
      for (const [at, named] of this.names.entries()) cached(this.#loose, loosen(lowerCase[at]!), () => []).push(named);
    }
    return (sought && this.#loose.get(sought)) || [];
  }

  /** The best kind of match among the items that pass the test. */
  best(query: string, accept: (item: T) => boolean = () => true, tiers: readonly Tier[] = TIERS): Named<T>[] {
    for (const tier of tiers) {
      const matches = this.match(query, tier).filter(({ item }) => accept(item));
      if (matches.length) return matches;
    }
    return [];
  }
}

/** Of equally exact matches, those from the best source, each item once. */
export function fromBestSource<T>(matches: Named<T>[]): Named<T>[] {
  const source = SOURCES.find((candidate) => matches.some((match) => match.source === candidate));
  return matches
    .filter((match) => match.source === source)
    .filter((match, at, all) => match.item !== all[at - 1]?.item);
}

/** Without the colon or star that a label may end in. */
export function loosen(text: string): string {
  return text.replace(/(?<![ :*：])[ :*：]+$/, "");
}
