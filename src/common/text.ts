import { HtmlDriverError, messageOf } from "./errors.js";
import { quote } from "./message.js";

const NOT_ASCII = /[^\0-\x7f]/;
const NOT_SINGLE_SPACE = /\s{2,}|[^\S ]/g;
// Chinese, Japanese and Thai put no spaces between words, so any of their letters may end one.
const WORD_PART = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{M}\p{N}]/u;

export function collapseSpace(text: string): string {
  return text.replace(NOT_SINGLE_SPACE, " ").trim();
}

/** Evens out what a reader cannot tell apart or would not type: accents' forms, curly quotes, unseen characters. */
export function foldCharacters(text: string): string {
  // Every name and text that a test gives passes through here, also from JavaScript without types.
  if (typeof text !== "string") throw new HtmlDriverError("usage", `A text is needed here, not ${typeof text}.`);
  if (!NOT_ASCII.test(text)) return text;
  return text
    .normalize("NFC")
    .replace(/[‘’‚‛]/g, "'")
    .replace(/[“”„‟]/g, '"')
    .replace(/[\u00a0\u2007\u2009\u202f]/g, " ")
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, "");
}

/** The form in which texts are compared. Never used on what is sent. */
export function fold(text: string): string {
  return collapseSpace(foldCharacters(text));
}

/** `fold` for a text whose white space is collapsed already, which saves a pass over a whole page. */
export function foldCollapsed(text: string): string {
  return NOT_ASCII.test(text) ? fold(text) : text;
}

export function hasWholeWords(text: string, words: string): boolean {
  const splitsWord = (at: number): boolean => WORD_PART.test(text.charAt(at - 1)) && WORD_PART.test(text.charAt(at));
  for (let at = text.indexOf(words); words && at >= 0; at = text.indexOf(words, at + 1)) {
    if (!splitsWord(at) && !splitsWord(at + words.length)) return true;
  }
  return false;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** Reads `Order #\d+` or `/order #\d+/i`. */
export function parsePattern(pattern: string | RegExp): RegExp {
  if (pattern instanceof RegExp) return pattern;
  const [, source = pattern, flags = ""] = /^\/(.+)\/([imsu]*)$/s.exec(pattern) ?? [];
  try {
    // Without the u flag, \p{L} would silently mean the letters "p{L}".
    return new RegExp(source, /\\p\{/i.test(source) && !flags.includes("u") ? `${flags}u` : flags);
  } catch (error) {
    const cause = messageOf(error).split(": ").at(-1);
    throw new HtmlDriverError("usage", `${quote(pattern)} is not a valid regular expression: ${cause}.`);
  }
}

/** HTML's own idea of white space, which leaves no-break spaces alone. */
export function trimAsciiSpace(text: string): string {
  return text.replace(/^[\t\n\f\r ]+|(?<![\t\n\f\r ])[\t\n\f\r ]+$/g, "");
}
