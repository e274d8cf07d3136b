// The attributes by which markup hands an element over to a script.
import type { Element } from "domhandler";
import type { Dom } from "../common/dom.js";

const HTMX_METHODS = ["get", "post", "put", "patch", "delete"];
const SCRIPT_ATTRIBUTE =
  /^(on[a-z]|[@_]|(data-)?(hx|ng)-|x-on|v-on|wire:|phx-|data-(action|on|remote|(bs-)?(toggle|dismiss|target|slide))\b)/;

export function hasScriptAttribute(element: Element): boolean {
  return Object.keys(element.attribs).some((name) => SCRIPT_ATTRIBUTE.test(name));
}

export function leadsNowhere(link: Element): boolean {
  return /^\s*(#|javascript:|$)/i.test(link.attribs.href ?? "");
}

/** What htmx sends when the element is clicked or, for a form, submitted. */
export function htmxRequestOf(element: Element): { method: string; address: string } | undefined {
  const read = (name: string): string | undefined =>
    element.attribs[`hx-${name}`] ?? element.attribs[`data-hx-${name}`];
  const trigger = read("trigger");
  if (trigger !== undefined && !(element.name === "form" ? /\bsubmit\b/ : /\b(click|mouse(down|up))\b/).test(trigger)) {
    return undefined;
  }
  const method = HTMX_METHODS.find((each) => read(each) !== undefined);
  const address = read(method ?? "action");
  return address === undefined ? undefined : { method: (method ?? read("method") ?? "get").toUpperCase(), address };
}

export function libraryIn({ elements }: Dom): "htmx" | "turbo" | undefined {
  const uses = (pattern: RegExp): boolean =>
    elements.some(({ name, attribs }) => [name, ...Object.keys(attribs)].some((each) => pattern.test(each)));
  return uses(/^(data-)?hx-/) ? "htmx" : uses(/^(turbo-(frame|stream)|data-turbo\b)/) ? "turbo" : undefined;
}
