// From components to rules and declarations, by CSS Syntax, which says what a browser skips after an error.
import { isSign, nameOf, trim, withoutSpace, type Component } from "./components.js";

export interface RawRule {
  /** Absent for a style rule. */
  atName?: string;
  prelude: Component[];
  block: Component[] | undefined;
}

export interface RawDeclaration {
  property: string;
  value: Component[];
  isImportant: boolean;
}

/** The rules of a sheet, or of an at-rule that is in no style rule. */
export function parseRules(components: Component[], isSheet = false): RawRule[] {
  const rules: RawRule[] = [];
  for (let at = 0; at < components.length; at++) {
    const first = components[at]!;
    if (first.kind === "space" || (isSheet && (isSign(first, "<!--") || isSign(first, "-->")))) continue;
    const end = endOfRule(components, at, first.kind === "at");
    const rule = ruleBetween(components, at, end);
    if (rule) rules.push(rule);
    at = end;
  }
  return rules;
}

/** What a style rule or a `style` attribute holds: declarations and nested rules, in order. */
export function parseContents(components: Component[]): (RawRule | RawDeclaration)[] {
  const contents: (RawRule | RawDeclaration)[] = [];
  for (let at = 0; at < components.length; at++) {
    if (components[at]!.kind === "space" || isSign(components[at], ";")) continue;
    let end = endOfRule(components, at, true);
    // Only a custom property's value may hold a block. Anything else that has one is a rule.
    if (components[at]!.kind === "word" && components[at]!.value.startsWith("--")) {
      while (end < components.length && !isSign(components[end], ";")) end++;
    }
    const isRule = components[at]!.kind === "at" || components[end]?.kind === "{";
    const item = isRule ? ruleBetween(components, at, end) : parseDeclaration(components.slice(at, end));
    if (item) contents.push(item);
    at = end;
  }
  return contents;
}

export function parseDeclaration(components: Component[]): RawDeclaration | undefined {
  const [name, ...afterName] = trim(components);
  const [colon, ...rest] = trim(afterName);
  if (name?.kind !== "word" || !isSign(colon, ":")) return undefined;
  const [bang, word] = withoutSpace(rest).slice(-2);
  const isImportant = isSign(bang, "!") && nameOf(word) === "important";
  const property = name.value.startsWith("--") ? name.value : name.value.toLowerCase();
  return { property, value: trim(isImportant ? rest.slice(0, rest.indexOf(bang!)) : rest), isImportant };
}

function endOfRule(components: Component[], start: number, endsAtSemicolon: boolean): number {
  let end = start;
  while (end < components.length && components[end]!.kind !== "{" && !(endsAtSemicolon && isSign(components[end], ";")))
    end++;
  return end;
}

function ruleBetween(components: Component[], start: number, end: number): RawRule | undefined {
  const block = components[end]?.kind === "{" ? components[end].children : undefined;
  const atName = nameOf(components[start], "at");
  if (atName) return { atName, prelude: trim(components.slice(start + 1, end)), block };
  return block && { prelude: trim(components.slice(start, end)), block };
}
