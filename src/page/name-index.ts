import { cached } from "../common/collections.js";
import { fold, foldCase } from "../common/text.js";
import { hasWholeWords, testForDots } from "../common/words.js";

/** Where a name comes from, best first. Only what a person reads can match in part. */
const SOURCES = ["text", "legend", "name", "date", "id", "hint"] as const;
type Source = (typeof SOURCES)[number];
export const PROSE = new Set<Source>(["text", "legend", "hint"]);

/** What is left of a name in each kind of match that takes it whole, but for its letter case. */
const WHOLE_FORMS = {
  loose: loosen,
  unmarked: withoutMarks,
  bare: (text: string): string => withoutMarks(withoutMarks(text).replace(/[([（][^()[\]（）]*[)\]）]$/, "")),
};
export type Tier = "exact" | keyof typeof WHOLE_FORMS | "words" | "dots";

/** The kinds of match, best first. */
export const WHOLE_TIERS: Tier[] = ["exact", "loose", "unmarked", "bare"];
export function tiersFor({ strictSteps }: { strictSteps: boolean | 2 }): Tier[] {
  return [...WHOLE_TIERS, strictSteps ? "dots" : "words"];
}

export interface Named<T> {
  item: T;
  text: string;
  source: Source;
}

/** Not a literal, for the reason in nodes.ts. */
class Name<T> implements Named<T> {
  constructor(
    readonly item: T,
    readonly text: string,
    readonly source: Source,
  ) {}
}

export type AddName = (source: Source, text: string | undefined) => void;

/** Looks things up by their names, so that a table of many rows does not search the page for each. */
export class NameIndex<T> {
  readonly names: Named<T>[] = [];
  readonly #exact = new Map<string, Named<T>[]>();
  readonly #byForm = new Map<Tier, Map<string, Named<T>[]>>();
  #caseless?: string[];

  constructor(
    readonly items: T[],
    nameItem: (item: T, add: AddName) => void,
  ) {
    for (const item of items) {
      nameItem(item, (source, text) => {
        if (!text) return;
        const named = new Name(item, text, source);
        this.names.push(named);
        const key = fold(text);
        const alike = this.#exact.get(key);
        if (alike) alike.push(named);
        else this.#exact.set(key, Array.of(named));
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
    const caseless = foldCase(text);
    if (tier === "words") return this.#prose((name) => hasWholeWords(name, loosen(caseless)));
    if (tier === "dots") return this.#matchDots(caseless);
    // A remark that the query has must be the name's too.
    const sought = tier === "loose" ? loosen(caseless) : withoutMarks(caseless);
    return (sought && this.#namesByForm(tier).get(sought)) || [];
  }

  /** The best kind of match among the items that pass the test. */
  best(query: string, tiers: Tier[], accept: (item: T) => boolean = () => true): Named<T>[] {
    for (const tier of tiers) {
      const matches = this.match(query, tier).filter(({ item }) => accept(item));
      if (matches.length) return matches;
    }
    return [];
  }

  get #caselessNames(): string[] {
    return (this.#caseless ??= this.names.map(({ text }) => foldCase(fold(text))));
  }

  #prose(test: (name: string) => boolean): Named<T>[] {
    const caseless = this.#caselessNames;
    return this.names.filter(({ source }, at) => PROSE.has(source) && test(caseless[at]!));
  }

  #matchDots(query: string): Named<T>[] {
    const fits = testForDots(query);
    return fits ? this.#prose((name) => [name, withoutMarks(name), WHOLE_FORMS.bare(name)].some(fits)) : [];
  }

  #namesByForm(tier: keyof typeof WHOLE_FORMS): Map<string, Named<T>[]> {
    return cached(this.#byForm, tier, () => {
      const byForm = new Map<string, Named<T>[]>();
      for (const [at, named] of this.names.entries()) {
        if (tier !== "loose" && !PROSE.has(named.source)) continue;
        cached(byForm, WHOLE_FORMS[tier](this.#caselessNames[at]!), () => []).push(named);
      }
      return byForm;
    });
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
  return text.replace(/(?<![ :*：＊])[ :*：＊]+$/, "");
}

function withoutMarks(text: string): string {
  return loosen(text.replace(/^[ :*：＊]+/, ""));
}
