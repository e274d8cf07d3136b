// The work of `steps()`, which makes a team's own step out of built-in ones.
import { Scope } from "../api/scope.js";
import { Session } from "../api/session.js";
import { HtmlDriverError } from "../common/errors.js";
import { count, printable, quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { Run } from "../run/run.js";
import { escapeFor, expandAddress, expanderOf, isTable, narrow, type Expander } from "./arguments.js";
import { allSteps, GROUPS, plainPhrase } from "./catalogue.js";
import { assertNothingIsMistyped, claimsAbsence, perform, rethrowPlainly } from "./perform.js";
import type { Language } from "./language/language.js";
import { matchStep, type Match } from "./patterns.js";
import { isAfterThen, parseSteps, readingsOf, type WrittenStep } from "./step-text.js";
import type { Runner, Step, StepWorld } from "./step.js";
import { nearestStep } from "./suggest-step.js";

type InnerStep = WrittenStep & Match & { step: Step; text: string };

/** What Cucumber gave the outer step. */
interface Call {
  values: unknown[];
  scope: Scope | undefined;
  /** Its table or doc string. */
  block: unknown;
}

const PLACEHOLDER = /<(\d+)>/g;

/** Returns what runs the steps in the text, given the outer step's arguments. */
export function compose(text: string, languages: Language[]): (runner: Runner, args: unknown[]) => Promise<void> {
  const written = typeof text === "string" ? parseSteps(text) : [];
  if (!written.length) throw new HtmlDriverError("usage", 'steps() needs a text with steps, such as: I visit "/"');
  let inner: InnerStep[] | undefined;
  return async (runner, args) => {
    const scenario = Run.current?.scenario;
    const outer = scenario?.step;
    try {
      // Not sooner, as a later support file may add a language.
      inner ??= written.map((each) => matchBuiltIn(each, languages));
      const call = readCall(withNumbersAsWritten(args, runner), inner);
      for (const each of inner) {
        const { line, text } = each;
        if (scenario)
          scenario.step = {
            text,
            isAfterThen: isAfterThen(line, text, languages, scenario.step?.isAfterThen ?? false),
          };
        await runInner(runner, each, call);
      }
    } catch (error) {
      rethrowPlainly(error);
    } finally {
      if (scenario) scenario.step = outer;
    }
  };
}

/** Cucumber has made 12.5 of "12.50", and 1067 of "01067". */
function withNumbersAsWritten(args: unknown[], runner: Runner): unknown[] {
  const isNumber = (value: unknown): value is number | bigint => typeof value === "number" || typeof value === "bigint";
  const written = args.some(isNumber) ? runner.writtenArguments() : [];
  return args.map((value) => {
    const at = isNumber(value) ? written.findIndex((text) => /\d/.test(text) && Number(text) === Number(value)) : -1;
    return at < 0 ? value : written.splice(at, 1)[0];
  });
}

function matchBuiltIn(written: WrittenStep, languages: Language[]): InnerStep {
  const builtIn = allSteps(GROUPS, languages);
  const readings = readingsOf(written.line, languages);
  for (const text of readings) {
    for (const step of builtIn) {
      const match = matchStep(step, text);
      if (match) return { ...written, ...match, step, text };
    }
  }
  const text = readings.at(-1)!;
  const nearest = nearestStep(text, builtIn)?.text;
  const phrases = builtIn.map((step) => plainPhrase(step).replaceAll("{string}", "…"));
  const hint = nearest ? ` The nearest is: ${nearest}` : didYouMean(text.replace(/".*?"/g, "…"), phrases);
  throw new HtmlDriverError("usage", `A step inside this one is not a built-in step.${hint}`, { Step: written.line });
}

/** The kind of block that the step takes, and does not have under it. */
function lacks({ step, values, table, docString }: InnerStep): "table" | "doc string" | undefined {
  if (table || docString !== undefined) return undefined;
  const sample = step.sample[values.length];
  return sample === undefined ? undefined : Array.isArray(sample) ? "table" : "doc string";
}

function takesScope({ step }: InnerStep): boolean {
  return step.phrase.includes("{within}");
}

function readCall(args: unknown[], inner: InnerStep[]): Call {
  // Cucumber adds a callback, and `{within}` gives the whole session where no scope is written.
  const values = args.filter((each) => typeof each !== "function" && !(each instanceof Scope) && !isTable(each));
  const scope = args.find((each): each is Scope => each instanceof Scope && !(each instanceof Session));
  const table = args.find(isTable);
  const texts = inner.flatMap(({ line, table = [], docString = "" }) => [line, docString, ...table.flat()]);
  const numbers = texts.flatMap((text) => [...text.matchAll(PLACEHOLDER)].map(([, number]) => Number(number)));
  const beyond = numbers.find((number) => number < 1 || number > values.length);
  if (beyond !== undefined)
    throw misuse(`A step inside this one uses <${beyond}>, but this one has ${count(values.length, "argument")}.`);
  if (scope && !inner.some(takesScope)) throw misuse("This step has a scope, but no step inside it takes one.");
  if (table && !inner.some((each) => lacks(each) === "table" || (each.step.takesOptionalTable && !each.table)))
    throw misuse("This step has a table, but no step inside it takes one.");
  return { values, scope, block: table ?? (numbers.includes(values.length) ? undefined : values.at(-1)) };
}

async function runInner(runner: Runner, inner: InnerStep, call: Call): Promise<void> {
  const { step, line, values, suffix, table, docString } = inner;
  const { world } = runner;
  const expand = expanderWith(world, call.values);
  const takesBlock = lacks(inner) !== undefined || (step.takesOptionalTable && isTable(call.block));
  const block = table ? { raw: (): string[][] => table } : (docString ?? (takesBlock ? passOn(call) : undefined));
  const observer = Run.current?.scenario?.observer;
  if (observer)
    observer.builtIn = {
      label: line.replace(PLACEHOLDER, (_, number: string) => textOf(call.values[Number(number) - 1], number)),
    };
  try {
    if (claimsAbsence(step)) assertNothingIsMistyped(runner, [...call.values, call.block]);
    if (block !== undefined && step.sample.length === values.length && !step.takesOptionalTable)
      throw misuse("This step takes no table and no doc string.");
    const scope = narrow((takesScope(inner) && call.scope) || world.session, suffix, step.language, expand);
    await perform(step, runner, [...values, scope, ...(block === undefined ? [] : [block])], expand);
  } catch (error) {
    if (error instanceof HtmlDriverError) error.message += `\n  Inner step: ${printable(runner.hideSecrets(line))}`;
    throw error;
  } finally {
    if (observer) observer.builtIn = undefined;
  }
}

/** The outer step's block, written as placeholders, so that a "<1>" in it stays as it is. */
function passOn({ block, values }: Call): unknown {
  const asPlaceholder = (text: unknown): string => (text === "" ? "" : `<${values.push(text)}>`);
  if (!isTable(block)) return block === undefined ? undefined : asPlaceholder(block);
  const rows = block.raw().map((row) => row.map(asPlaceholder));
  return { raw: (): string[][] => rows };
}

/** An argument that is a whole selector, pattern or JSON text is that. As a part of one, it is escaped. */
function expanderWith(world: StepWorld, values: unknown[]): Expander {
  return function expand(text, code): string {
    const parts = text.split(PLACEHOLDER);
    const valueAt = (number: string): string => textOf(values[Number(number) - 1], number);
    if (/^<\d+>$/.test(text) && code !== "query") return expanderOf(world)(valueAt(parts[1]!), code);
    if (code === "address") return expandAddress(text, expand);
    const escape = escapeFor(text, code);
    return parts
      .map((part, at) => (at % 2 ? escape(world.expand(valueAt(part))) : world.expand(part, escape)))
      .join("");
  };
}

/** An optional part of a pattern that is absent gives null. */
function textOf(value: unknown, number: string): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "boolean" || typeof value === "bigint") return String(value);
  throw misuse(`The argument ${quote(`<${number}>`)} is neither a text nor a number.`);
}

function misuse(summary: string): HtmlDriverError {
  return new HtmlDriverError("usage", summary);
}
