import { domainToUnicode } from "node:url";
import { fold } from "../common/text.js";

const LOCAL_PART = String.raw`"[^"<>]+"|[^\s<>,;:@"()]+`;
const DOMAIN = String.raw`\[[^\s\]]+\]|[^\s<>,;:@"()/\\[\]]+`;
const ADDRESS = `(?:${LOCAL_PART})@(?:${DOMAIN})`;

/** As loosely as real apps write one, such as "noreply@my_app". */
export function isEmailAddress(text: string): boolean {
  return new RegExp(`^${ADDRESS}$`).test(fold(text));
}

export function addressesIn(text: string): string[] {
  return text.match(new RegExp(ADDRESS, "g")) ?? [];
}

/** One form for all the ways to write an address: in lower case, without quotes, and with its domain in Unicode. */
export function comparableAddress(address: string): string {
  return fold(address)
    .toLowerCase()
    .replace(/^"(.*)"@/, "$1@")
    .replace(/(?<=@)([^@]+?)\.?$/, (_, domain: string) => domainToUnicode(domain) || domain);
}
