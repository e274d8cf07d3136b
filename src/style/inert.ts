import { cached } from "../common/collections.js";
import type { LinkedSheet } from "./cascade.js";
import { isSign, nameOf, parseComponents, type Component } from "./components.js";

const inertSheets = new WeakMap<object, string>();
const LOADS = /^(url|src|image|(-webkit-)?image-set)$/;

/** Sheets' texts in their order in the cascade, with each import in its place, and nothing left that would load. */
export function inertTexts({ sheet, imports }: LinkedSheet): string[] {
  const imported = sheet.imports.flatMap(({ layer, layersBefore }, at) => {
    const declared = sheet.layers
      .slice(0, layersBefore)
      .filter((each) => each.every((name) => typeof name === "string"));
    const texts = imports[at] ? inertTexts(imports[at]) : [];
    const opening = `@layer ${layer.filter((name) => typeof name === "string").join(".")}{`;
    return [
      ...declared.map((each) => `@layer ${each.join(".")};`),
      ...texts.map((text) => (layer.length ? `${opening}${text}}` : text)),
    ];
  });
  return [...imported, cached(inertSheets, sheet, () => rewrite(parseComponents(sheet.source)))];
}

function rewrite(components: Component[]): string {
  let isInImport = false;
  const texts = components.map((component) => {
    const { kind, text, value, children } = component;
    const wasInImport = (isInImport ||= nameOf(component, "at") === "import");
    if (isSign(component, ";") || kind === "{") isInImport = false;
    if (wasInImport || kind === "bad") return "";
    const address = kind === "url" ? value : (children.find((child) => child.kind === "string")?.value ?? "");
    if (kind === "url" || LOADS.test(nameOf(component, "function"))) {
      return /^url\(/i.test(text) && /^data:(image|font)\//i.test(address) ? text : "none";
    }
    if (kind === "function") return `${text.slice(0, text.indexOf("(") + 1)}${rewrite(children)})`;
    const closer = { "(": ")", "[": "]", "{": "}" }[kind as string];
    return closer ? `${kind}${rewrite(children)}${closer}` : text;
  });
  return texts.join("");
}
