import { defineParameterType } from "@cucumber/cucumber";
import type { Scope } from "../api/scope.js";
import { expanderOf, narrow } from "../steps/arguments.js";
import { ENGLISH, type Language } from "../steps/language/language.js";
import { scopePatterns, unquote } from "../steps/patterns.js";
import { htmlWorldOf } from "./worlds.js";

/**
 * `{within}` gives a step its scope, if it has one, and `{scoped}` insists on one. `{expanded}` is a `{string}` with
 * remembered values put in. The patterns are literal for editors to read.
 */
export function defineParameterTypes(): void {
  const transformer = scopeTransformer(ENGLISH);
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

/** `{within-fr}` and `{scoped-fr}`, for French. */
export function scopeTypesOf(language: Language): { name: string; regexp: RegExp }[] {
  const { row, within } = scopePatterns(language);
  return [
    { name: `within-${language.code}`, regexp: new RegExp(`${row}?${within}?`) },
    { name: `scoped-${language.code}`, regexp: new RegExp(`${row}|${row}?${within}`) },
  ];
}

export function defineScopeTypes(language: Language): void {
  for (const type of scopeTypesOf(language))
    defineParameterType({ ...type, useForSnippets: false, transformer: scopeTransformer(language) });
}

function scopeTransformer(language: Language): (this: object, suffix: string | null) => Scope {
  return function (suffix) {
    const world = htmlWorldOf(this);
    return narrow(world.session, suffix ?? "", language, expanderOf(world));
  };
}
