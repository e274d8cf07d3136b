import type { Element } from "domhandler";
import { htmlTag, keyword } from "../common/dom.js";
import { isProperty, isValidValue, type Style } from "./properties.js";

const TOKEN = /\/\*[^]*?(?:\*\/|$)|"(?:\\[^]|[^"\\])*"?|'(?:\\[^]|[^'\\])*'?|\\[^]|[^]/g;

/** As CSS, what an element's other attributes say of its style. Any rule overrides it. */
export function presentationalHints(element: Element): string {
  const { hidden, display, visibility } = element.attribs;
  if (hidden === undefined && display === undefined && visibility === undefined) return "";
  if (htmlTag(element)) return keyword(element, "hidden") === "until-found" ? "content-visibility:hidden;" : "";
  const hints = Object.entries({ display, visibility }).filter(([, value = ""]) => /^[\w\s-]+$/.test(value));
  return element.namespace?.endsWith("svg") ? hints.map(([name, value]) => `${name}:${value};`).join("") : "";
}

export function parseInlineStyle(text: string): Style {
  const normal: Record<string, string> = {};
  const important: Record<string, string> = {};
  for (const declaration of splitDeclarations(text)) {
    const normalized = declaration.replace(/\s+/g, " ").trim().toLowerCase();
    const [, name = "", value = "", flag] = /^([a-z-]+) ?: ?(.*?)( ?! ?important)?$/.exec(normalized) ?? [];
    if (isProperty(name) && isValidValue(name, value)) (flag ? important : normal)[name] = value;
  }
  return { ...normal, ...important };
}

/** A semicolon in a string, a comment or brackets, as in `url(data:…;base64,…)`, ends nothing. */
function splitDeclarations(text: string): string[] {
  const declarations = [""];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token) && depth) depth--;
    if (token === ";" && !depth) declarations.push("");
    else declarations[declarations.length - 1] += token.startsWith("/*") ? " " : token;
  }
  return declarations;
}
