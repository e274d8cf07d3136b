import { defineParameterType } from "@cucumber/cucumber";
import { HtmlDriverError } from "../common/errors.js";
import { escapeRegExp, fold } from "../common/text.js";
import { escapeSelector } from "../page/selectors.js";
import type { Scope } from "../api/scope.js";
import type { HtmlWorld } from "../world.js";
import type { Code, Sample } from "./step.js";
import { htmlWorldOf } from "./worlds.js";

const SUFFIX_PART = / (in the|within) ("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/g;
const ESCAPES: Record<Code["language"], (value: string) => string> = {
  css: escapeSelector,
  regexp: escapeRegExp,
  json: (value) => JSON.stringify(value).slice(1, -1),
};

/**
 * `{within}` gives a step its scope, if it has one, and `{scoped}` insists on one. `{expanded}` is a `{string}` with
 * remembered values put in. The patterns are literal for editors to read.
 */
export function defineParameterTypes(): void {
  function transformer(this: object, suffix: string | null): Scope {
    return scopeFor(htmlWorldOf(this), suffix ?? "");
  }
  defineParameterType({
    name: "within",
    regexp:
      /(?: in the (?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*') row)?(?: within (?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'))?/,
    useForSnippets: false,
    transformer,
  });
  defineParameterType({
    name: "scoped",
    regexp:
      / in the (?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*') row|(?: in the (?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*') row)? within (?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/,
    useForSnippets: false,
    transformer,
  });
  defineParameterType({
    name: "expanded",
    regexp: /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/,
    useForSnippets: false,
    transformer(this: object, quoted: string) {
      return htmlWorldOf(this).expand(unquote(quoted));
    },
  });
}

/** The row is looked for inside the region, though it is written first. */
function scopeFor(world: HtmlWorld, suffix: string): Scope {
  if (!suffix) return world.session;
  return [...suffix.matchAll(SUFFIX_PART)].reduceRight((scope: Scope, [, kind, quoted = ""]) => {
    const text = unquote(quoted);
    return kind === "within" ? scope.within(expandCode(world, text, "css")) : scope.row(world.expand(text));
  }, world.session);
}

function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(["'])/g, "$1");
}

function expandCode(world: HtmlWorld, text: string, language: Code["language"]): string {
  // Where a selector may stand, so may a plain name such as "Order ${id}".
  const isName = language === "css" && !/[#.[:]/.test(text.replace(/\$\{[^{}]*\}/g, ""));
  return world.expand(text, isName ? undefined : ESCAPES[language]);
}

/** An argument as its step takes it: of the sample's kind, with remembered values put in and empty rows left out. */
export function prepareArgument(world: HtmlWorld, argument: unknown, sample: Sample): unknown {
  if (typeof sample === "number") return argument;
  const table = typeof argument === "object" ? (argument as { raw(): string[][] }).raw() : undefined;
  if (Array.isArray(sample) && table) {
    return table.filter((row) => row.some((cell) => fold(cell))).map((row) => row.map((cell) => world.expand(cell)));
  }
  if (!Array.isArray(sample) && typeof argument === "string") {
    return typeof sample === "string" ? world.expand(argument) : expandCode(world, argument, sample.language);
  }
  const needed = Array.isArray(sample) ? "a table" : 'a text between """ lines';
  throw new HtmlDriverError("usage", `This step needs ${needed} under it.`);
}
