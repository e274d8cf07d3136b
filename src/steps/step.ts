import type { Scope } from "../api/scope.js";
import type { Session } from "../api/session.js";
import type { HtmlWorld } from "../world.js";

/** A text in a language of its own, in which a remembered value must be escaped. */
export interface Code {
  language: "css" | "regexp" | "json";
  text: string;
}

/** An example for one of a step's arguments. It also gives the argument its type. */
export type Sample = string | number | Code | string[][];
type Arguments<S extends Sample[]> = { [K in keyof S]: S[K] extends Code ? string : S[K] };

interface Context {
  world: HtmlWorld;
  session: Session;
  /** The session, narrowed by the step's scope suffix. */
  page: Scope;
}

export interface Step {
  keyword: string;
  phrase: string;
  sample: Sample[];
  note?: string;
  /** A table may stand under the step, though its example has none. */
  takesOptionalTable?: boolean;
  run(context: Context, ...args: unknown[]): unknown;
}

type Define = <S extends Sample[]>(
  phrase: string,
  docs: { sample: [...S]; note?: string; takesOptionalTable?: boolean },
  run: (context: Context, ...args: [...Arguments<S>, optionalTable: string[][]]) => unknown,
) => Step;

function define(keyword: string): Define {
  return (phrase, docs, run) => ({ keyword, phrase, ...docs, run: run });
}

// Named as Cucumber's are, and given literal phrases, because that is how editors find steps.
export const Given = define("Given");
export const When = define("When");
export const Then = define("Then");

export const css = (text: string): Code => ({ language: "css", text });
export const regexp = (text: string): Code => ({ language: "regexp", text });
export const json = (text: string): Code => ({ language: "json", text });
