import { cssLexer } from "../common/lazy-imports.js";
import { isProperty } from "./properties.js";
import { nameOf, textOf, trim, type Component } from "./components.js";
import { evaluateCondition } from "./conditions.js";
import { declarationsOf, variablesIn } from "./declarations.js";
import { parseDeclaration } from "./rules.js";
import { parseSelectors } from "./selectors.js";

/** What sheets test for to tell other browsers apart, and CSS's grammar allows, but Chromium lacks. */
const OTHER_BROWSERS =
  /(^|[\s:(])-(moz|ms|o|apple|khtml)-|^(-webkit-(touch-callout|hyphens|overflow-scrolling|backdrop-filter|nbsp-mode|marquee-\w+)|hanging-punctuation|margin-trim):/;

/** Whether Chromium passes an `@supports` condition. */
export function isSupported(condition: Component[]): boolean {
  return evaluateCondition(condition, testTerm) === true;
}

function testTerm(term: Component): boolean {
  const name = nameOf(term, "function");
  if (name === "selector") return parseSelectors(trim(term.children), { isStrict: true })?.length === 1;
  if (name) return /^font-(format|tech)$/.test(name) && !/svg|embedded-opentype|graphite|incremental/i.test(term.text);
  const declaration = parseDeclaration(term.children);
  if (!declaration) return false;
  const { property, value } = declaration;
  if (isProperty(property) || property.startsWith("--")) return declarationsOf(declaration).length > 0;
  if (OTHER_BROWSERS.test(`${property}:${textOf(value)}`.toLowerCase()) || !cssLexer().getProperty(property))
    return false;
  // What holds these is checked only when it is used. The grammar also lags behind the colours that Chromium has.
  const isUnchecked = variablesIn(value).length > 0 || /\b(env|color-mix)\(|\(from /i.test(textOf(value));
  return isUnchecked || !cssLexer().matchProperty(property, textOf(value)).error;
}
