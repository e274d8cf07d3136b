import { defineParameterType } from "@cucumber/cucumber";
import { expanderOf, narrow } from "../steps/arguments.js";
import { ENGLISH, type Language } from "../steps/language/language.js";
import { QUOTED, scopeTypesOf, unquote } from "../steps/patterns.js";
import { htmlWorldOf } from "./worlds.js";

/** `{expanded}` is a `{string}` with remembered values put in. */
export function defineParameterTypes(): void {
  defineScopeTypes(ENGLISH);
  function transformer(this: object, quoted: string): string {
    return htmlWorldOf(this).expand(unquote(quoted));
  }
  defineParameterType({ name: "expanded", regexp: new RegExp(QUOTED), useForSnippets: false, transformer });
}

/** `{within}` gives a step its scope, if it has one, and `{scoped}` insists on one. */
export function defineScopeTypes(language: Language): void {
  function transformer(this: object, suffix: string | null): unknown {
    const world = htmlWorldOf(this);
    return narrow(world.session, suffix ?? "", language, expanderOf(world));
  }
  for (const type of scopeTypesOf(language)) defineParameterType({ ...type, useForSnippets: false, transformer });
}
