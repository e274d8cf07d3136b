import { HtmlDriverError } from "./errors.js";

const NOT_ASCII = /[^\0-\x7f]/;
const NOT_SINGLE_SPACE = /\s{2,}|[^\S ]/g;
// Soft hyphens, zero-width spaces, the marks that set a direction, and those that pick an emoji's style.
const UNSEEN = /[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]|\ufe0e|\ufe0f/g;

export function collapseSpace(text: string): string {
  return text.replace(NOT_SINGLE_SPACE, " ").trim();
}

export function withoutUnseen(text: string): string {
  return text.replace(UNSEEN, "");
}

/** Evens out what a reader cannot tell apart or would not type: accents' forms, curly quotes, hyphens, unseen characters. */
export function foldCharacters(text: string): string {
  // Every name and text that a test gives passes through here, also from JavaScript without types.
  if (typeof text !== "string") throw new HtmlDriverError("usage", `A text is needed here, not ${typeof text}.`);
  if (!NOT_ASCII.test(text)) return text;
  return withoutUnseen(text)
    .normalize("NFC")
    .replace(/[‘’‚‛]/g, "'")
    .replace(/[“”„‟]/g, '"')
    .replace(/[\u2010\u2011]/g, "-")
    .replace(/[\u00a0\u2007\u2009\u202f]/g, " ");
}

/** The form in which texts are compared. Never used on what is sent. */
export function fold(text: string): string {
  return collapseSpace(foldCharacters(text));
}

/** `fold` for a text whose white space is collapsed already, which saves a pass over a whole page. */
export function foldCollapsed(text: string): string {
  return NOT_ASCII.test(text) ? fold(text) : text;
}

/** Full case folding, by which "ß" is "SS" and both Greek sigmas are one. Turkish's four i's are one too. */
export function foldCase(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replaceAll("ς", "σ")
    .replaceAll("i\u0307", "i")
    .normalize("NFC");
}

/** Gives the form in which checks compare texts: folded, and without letter case if the settings ignore it. */
export function comparing({ ignoreCase }: { ignoreCase: boolean }): (text: string) => string {
  return ignoreCase ? (text) => foldCase(fold(text)) : fold;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** HTML's own idea of white space, which leaves no-break spaces alone. */
export function trimAsciiSpace(text: string): string {
  return text.replace(/^[\t\n\f\r ]+|(?<![\t\n\f\r ])[\t\n\f\r ]+$/g, "");
}

/** For an element's text or an attribute in double quotes. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}
