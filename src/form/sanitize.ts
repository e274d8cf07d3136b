import { domainToASCII } from "node:url";
import type { Element } from "domhandler";
import { has } from "../common/dom.js";
import { colord } from "../common/lazy-imports.js";
import { trimAsciiSpace } from "../common/text.js";
import { controlType, TEMPORAL_TYPES, TEXT_TYPES } from "./controls.js";
import { decimal, limitsOf, toNumber } from "./numbers.js";

const DOMAIN_LABEL = "[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?";
export const EMAIL_ADDRESS = new RegExp(`^[\\w.!#$%&'*+/=?^\`{|}~-]+@${DOMAIN_LABEL}(?:\\.${DOMAIN_LABEL})*$`, "i");

/** HTML's value sanitization algorithm. */
export function sanitize(control: Element, value: string): string {
  const type = controlType(control);
  if (type === "textarea") return value.replace(/\r\n?/g, "\n");
  if (type === "range") return sanitizeRange(control, value);
  if (type === "color") return parseColor(value) ?? "#000000";
  if (type === "number" || TEMPORAL_TYPES.has(type)) {
    if (Number.isNaN(toNumber(type, value))) return "";
    return type === "datetime-local" ? shortestDateTime(value) : value;
  }
  if (!TEXT_TYPES.has(type)) return value;
  const line = value.replace(/[\r\n]/g, "");
  if (type === "email") return addressesIn(control, line).map(trimAsciiSpace).map(withAsciiDomain).join(",");
  return type === "url" ? trimAsciiSpace(line) : line;
}

export function addressesIn(input: Element, value: string): string[] {
  return has(input, "multiple") ? value.split(",") : [value];
}

/** Chromium sends an international domain as Punycode, if that makes the address valid. */
function withAsciiDomain(address: string): string {
  const converted = address.replace(/@(.*[^\0-\x7f].*)/, (_, domain: string) => `@${domainToASCII(domain)}`);
  return EMAIL_ADDRESS.test(converted) ? converted : address;
}

function shortestDateTime(value: string): string {
  return value
    .replace(" ", "T")
    .replace(/^0+(?=\d{4})/, "")
    .replace(/(\.\d*[1-9])0+$|\.0+$/, "$1")
    .replace(/(T\d\d:\d\d):00$/, "$1");
}

function sanitizeRange(input: Element, value: string): string {
  const { min, max, step, base } = limitsOf(input);
  const given = toNumber("range", value);
  const clamped = Number.isNaN(given) ? (min + max) / 2 : Math.min(max, Math.max(min, given));
  let stepped = decimal(base + Math.round(decimal((clamped - base) / step)) * step);
  if (stepped > max) stepped -= step;
  else if (stepped < min) stepped += step;
  return String([stepped, clamped].map(decimal).find((number) => number >= min && number <= max) ?? clamped);
}

/** A CSS colour as #rrggbb. */
export function parseColor(value: string): string | undefined {
  const text = trimAsciiSpace(value).toLowerCase();
  if (/^#[\da-f]{6}$/.test(text)) return text;
  // Chromium allows white space around any colour but a named one.
  if (!text || (/^[a-z]+$/.test(text) && text.length < value.length)) return undefined;
  const color = colord()(text);
  return color.isValid() ? color.alpha(1).toHex() : undefined;
}
