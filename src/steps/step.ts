import type { Assertions } from "../api/assertions.js";
import type { Scope } from "../api/scope.js";
import type { Session } from "../api/session.js";
import type { View } from "../visit/view.js";
import type { Language } from "./language/language.js";

/** A text in a language of its own, in which a remembered value must be escaped. */
export interface Code {
  language: "css" | "regexp" | "json" | "address" | "query";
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

/** What steps need of the scenario's World. */
export interface StepWorld {
  readonly session: Session;
  switchSession(name: string): Session;
  remember(name: string, value: string): void;
  expand(text: string, escape?: (value: string) => string): string;
  setFollowsRedirects(follow: boolean): void;
}

/** What steps need of the test runner, for one scenario. */
export interface Runner {
  readonly world: StepWorld;
  /** Fails if the text has a typo for a remembered name, or for a column of the Examples. */
  assertNotMistyped(text: string): void;
  /** The arguments of the step under way, as its text has them. */
  writtenArguments(): string[];
  hideSecrets(text: string): string;
  print(describe: (view: View) => string): void;
  attachPage(): Promise<void>;
  attachScreenshot(): Promise<void>;
  attachOpenedEmail(): void;
  pause(): Promise<void>;
}

interface Context<Visitor = Session, Page = Scope> {
  runner: Runner;
  world: StepWorld;
  session: Visitor;
  /** The session, narrowed by the step's scope suffix. */
  page: Page;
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
  /** What it does after `Then` under `strictSteps: 2`, where its words say "I am on". */
  checkPlace?(context: Context, ...args: unknown[]): unknown;
  /** Its `should not`. */
  negation?: Definition;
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

type Define<Given = Context> = <S extends Sample[]>(
  phrase: string,
  docs: { sample: [...S]; note?: string; takesOptionalTable?: boolean },
  run: (context: Given, ...args: [...Arguments<S>, optionalTable: string[][]]) => unknown,
) => Definition;

function define(keyword: string): Define {
  return (phrase, docs, run) => ({ keyword, phrase, ...docs, run: run });
}

export const Given = define("Given");
export const When = define("When");
export const Then = define("Then");

/** A `Then` together with its `should not`, which runs the same function on the negated checks. */
export const Should: Define<Context<Assertions, Assertions>> = (phrase, docs, run) => {
  const negation = Then(phrase.replace("should", "should not"), { sample: docs.sample }, (context, ...args) =>
    run({ ...context, session: context.session.not, page: context.page.not }, ...args),
  );
  return { ...Then(phrase, docs, run), negation };
};

export const ordinal = (text: string): Ordinal => ({ isOrdinal: true, text });
/** A step that goes to an address, which `addressOf` gives. */
export function Visit<S extends Sample[]>(
  phrase: string,
  docs: { sample: [...S]; note?: string },
  addressOf: (context: Context, ...args: [...Arguments<S>, optionalTable: string[][]]) => string,
): Definition {
  const checkPlace: Parameters<typeof Given<S>>[2] = (context, ...args) =>
    context.session.assertPath(addressOf(context, ...args));
  return {
    ...Given(phrase, docs, (context, ...args) => context.session.visit(addressOf(context, ...args))),
    checkPlace,
  };
}

export const address = (text: string): Code => ({ language: "address", text });
export const css = (text: string): Code => ({ language: "css", text });
export const regexp = (text: string): Code => ({ language: "regexp", text });
export const json = (text: string): Code => ({ language: "json", text });
