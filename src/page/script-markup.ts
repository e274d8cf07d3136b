// The attributes by which markup hands an element over to a script.
import type { Element } from "domhandler";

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
