// From a step's arguments as they are written to what its function takes.
import type { Scope } from "../api/scope.js";
import { HtmlDriverError } from "../common/errors.js";
import { escapeRegExp, fold } from "../common/text.js";
import { escapeSelector } from "../page/selectors.js";
import type { Language } from "./language/language.js";
import { positionOf } from "./language/ordinals.js";
import { QUOTED, scopePatterns, unquote } from "./patterns.js";
import type { Code, Sample, StepWorld } from "./step.js";

/** Puts values into a text. If that is code, they are escaped for its language. */
export type Expander = (text: string, code?: Code["language"]) => string;

export interface Table {
  raw(): string[][];
}

const ESCAPES: Record<Code["language"], (value: string) => string> = {
  css: escapeSelector,
  regexp: escapeRegExp,
  json: (value) => JSON.stringify(value).slice(1, -1),
  address: (value) => value,
  query: (value) => encodeURIComponent(value.replace(/\p{Cs}/gu, "\ufffd")).replace(/%25(?=[\da-f]{2})/gi, "%"),
};

export function isTable(argument: unknown): argument is Table {
  return typeof (argument as Table | null | undefined)?.raw === "function";
}

export function expanderOf(world: StepWorld): Expander {
  const expand: Expander = (text, code) =>
    code === "address" ? expandAddress(text, expand) : world.expand(text, escapeFor(text, code));
  return expand;
}

/** What is put in as a value in the query stays one value. Elsewhere it may be any part of the address. */
export function expandAddress(address: string, expand: Expander): string {
  const parts = address.split(/(?<=[?&][^=&#?]*=)([^&#]+)/);
  return parts.map((part, at) => expand(part, at % 2 ? "query" : undefined)).join("");
}

export function escapeFor(text: string, code: Code["language"] | undefined): (value: string) => string {
  // Where a selector may stand, so may a plain name such as "Order ${id}".
  const isName = code === "css" && !/[#.[:]/.test(text.replace(/\$\{[^{}]*\}/g, ""));
  return code && !isName ? ESCAPES[code] : (value): string => value;
}

/** The row is looked for inside the region, though it is written first. */
export function narrow(outer: Scope, suffix: string, language: Language, expand: Expander): Scope {
  if (!suffix) return outer;
  const names = suffix.match(new RegExp(QUOTED, "g"))!.map(unquote);
  const row = new RegExp(`^${scopePatterns(language).row}`).test(suffix) ? names.shift() : undefined;
  const region = names.reduce((scope, name) => scope.within(expand(name, "css")), outer);
  return row === undefined ? region : region.row(expand(row));
}

/** An argument of the sample's kind, with values put in and empty rows left out. */
export function prepareArgument(argument: unknown, sample: Sample, language: Language, expand: Expander): unknown {
  if (typeof sample === "number") return typeof argument === "string" ? wholeNumber(expand(argument)) : argument;
  if (Array.isArray(sample) && isTable(argument)) {
    const rows = argument.raw().filter((row) => row.some((cell) => fold(cell)));
    return rows.map((row) => row.map((cell) => expand(cell)));
  }
  if (!Array.isArray(sample) && typeof argument === "string") {
    if (typeof sample === "string") return expand(argument);
    return "isOrdinal" in sample ? positionOf(expand(argument), language) : expand(argument, sample.language);
  }
  const needed = Array.isArray(sample) ? "a table" : 'a text between """ lines';
  throw new HtmlDriverError("usage", `This step needs ${needed} under it.`);
}

function wholeNumber(text: string): number {
  if (/^[-+]?\d+(\.0*)?$/.test(text)) return Number(text);
  throw new HtmlDriverError("usage", "This step needs a whole number, and was given something else.");
}
