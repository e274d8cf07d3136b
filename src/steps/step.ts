import type { Scope } from "../api/scope.js";
import type { Session } from "../api/session.js";
import type { HtmlWorld } from "../cucumber/world.js";
import type { Language } from "./language/language.js";

/** A text in a language of its own, in which a remembered value must be escaped. */
export interface Code {
  language: "css" | "regexp" | "json";
  text: string;
}

/** A word such as "2nd" or "last". */
interface Ordinal {
  isOrdinal: true;
  text: string;
}

/** An example for one of a step's arguments. It also gives the argument its type. */
export type Sample = string | number | Code | Ordinal | string[][];
type Arguments<S extends Sample[]> = {
  [K in keyof S]: S[K] extends Code ? string : S[K] extends Ordinal ? number | "last" : S[K];
};

interface Context {
  world: HtmlWorld;
  session: Session;
  /** The session, narrowed by the step's scope suffix. */
  page: Scope;
  /** That of the step's phrase. */
  language: Language;
}

export interface Definition {
  keyword: string;
  phrase: string;
  sample: Sample[];
  note?: string;
  /** A table may stand under the step, though its example has none. */
  takesOptionalTable?: boolean;
  run(context: Context, ...args: unknown[]): unknown;
}

/** A definition in one wording. */
export interface Step extends Definition {
  /** Its name in its group, by which translations refer to it. */
  key: string;
  group: string;
  language: Language;
  /** The phrase in each word order that its language allows. */
  wordOrders: string[];
  /** For each of the phrase's arguments in turn, its place in `sample`. Absent where they are in step. */
  argumentOrder?: number[];
}

type Define = <S extends Sample[]>(
  phrase: string,
  docs: { sample: [...S]; note?: string; takesOptionalTable?: boolean },
  run: (context: Context, ...args: [...Arguments<S>, optionalTable: string[][]]) => unknown,
) => Definition;

function define(keyword: string): Define {
  return (phrase, docs, run) => ({ keyword, phrase, ...docs, run: run });
}

// Named as Cucumber's are, and given literal phrases, because that is how editors find steps.
export const Given = define("Given");
export const When = define("When");
export const Then = define("Then");

export const ordinal = (text: string): Ordinal => ({ isOrdinal: true, text });
export const css = (text: string): Code => ({ language: "css", text });
export const regexp = (text: string): Code => ({ language: "regexp", text });
export const json = (text: string): Code => ({ language: "json", text });
