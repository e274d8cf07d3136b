import { GLOBAL_KEYWORD, isProperty, isValidValue, PROPERTIES } from "./properties.js";
import { isSign, nameOf, withoutSpace, type Component } from "./components.js";
import type { RawDeclaration } from "./rules.js";

export interface Declaration {
  property: string;
  /** Keywords in lower case, or components where variables have yet to be put in. */
  value: string | Component[];
  isImportant: boolean;
}

/** What a declaration says of the properties that matter, and of custom ones. Nothing if a browser would drop it. */
export function declarationsOf({ property, value, isImportant }: RawDeclaration): Declaration[] {
  const isCustom = property.startsWith("--");
  if (!isCustom && property !== "all" && !isProperty(property)) return [];
  const keywords = keywordsIn(value);
  const properties = property === "all" ? PROPERTIES : [property];
  const declare = (given: Declaration["value"]): Declaration[] =>
    properties.map((each) => ({ property: each, value: given, isImportant }));
  if (GLOBAL_KEYWORD.test(keywords)) return declare(keywords);
  if (isCustom || variablesIn(value).length) return isWellFormed(value) ? declare(value) : [];
  return isProperty(property) && isValidValue(property, keywords) ? declare(keywords) : [];
}

/** What is no word is given as "?", which no valid value has. */
export function keywordsIn(value: Component[]): string {
  return withoutSpace(value)
    .map((component) => nameOf(component) || "?")
    .join(" ");
}

/** The names of the custom properties that a value refers to. */
export function variablesIn(value: Declaration["value"]): string[] {
  if (typeof value === "string") return [];
  return value.flatMap((component) => [
    ...(nameOf(component, "function") === "var" ? [withoutSpace(component.children)[0]?.value ?? ""] : []),
    ...variablesIn(component.children),
  ]);
}

function isWellFormed(value: Component[]): boolean {
  const isStray = (component: Component): boolean =>
    component.kind === "bad" || [..."!)]}"].some((sign) => isSign(component, sign));
  return !value.some(isStray) && variablesIn(value).every((name) => name.startsWith("--"));
}
