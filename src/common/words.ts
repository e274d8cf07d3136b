import { FILE_ENDINGS } from "./file-endings.js";

// Chinese, Japanese and Thai put no spaces between words, so only a dictionary can tell where one ends.
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}ー]/u;
/** A short piece that the dictionary sets apart is a prefix or a suffix, as is the "un" in 非公開. */
const AFFIXED = /^\p{sc=Han}\|\p{sc=Han}|\p{sc=Han}\|\p{sc=Han}$|^[\p{sc=Katakana}ー]{1,2}\|\p{sc=Katakana}/u;
const DOTTED = /^(\.\.\.|…)? ?(.*?) ?(\.\.\.|…)?$/s;
const LETTER = String.raw`(?:(?!${UNSPACED.source})[\p{L}\p{M}\p{N}])`;
const WORD_PART = new RegExp(LETTER, "u");
const HOST_LABEL = `${LETTER}+(?:-+${LETTER}+)*`;
const EMAIL_ADDRESS = `${LETTER}(?:${LETTER}|[._%+'-])*@${HOST_LABEL}(?:\\.${HOST_LABEL})*`;
const HOST_NAME = String.raw`(?:${HOST_LABEL}\.)+(?<ending>\p{L}${LETTER}+)(?::\d+)?`;
/** With its sign and separators, and so also a date, a time or a version. */
const NUMBER = String.raw`(?:(?<![\p{L}\p{N}])[-−.])?\p{Nd}+(?:[.,:/'-]\p{Nd}+)*`;
const COMPOUNDS = [EMAIL_ADDRESS, HOST_NAME, NUMBER].map((source) => new RegExp(source, "gu"));
/** An address is at most 254 characters long. */
const REACH = 254;
const DOCUMENT_ENDING = /^(html?|md|php|odt|ods|log|ics|eml|ya?ml)$/;

let segmenter: Intl.Segmenter | undefined;

/** For a text that is shortened with "..." at either end: a test of whether it stands for another. */
export function testForDots(shortened: string): ((text: string) => boolean) | undefined {
  const [, before, middle = "", after] = DOTTED.exec(shortened)!;
  if (!middle || !(before ?? after)) return undefined;
  return (text) => (before && after ? text.includes(middle) : before ? text.endsWith(middle) : text.startsWith(middle));
}

/** Whether a text is the one that is sought, which may be shortened with dots. */
export function isWholeOrDotted(text: string, sought: string): boolean {
  return text === sought || (testForDots(sought)?.(text) ?? false);
}

/** Whether the words are in the text, and neither begin nor end inside a word, an address, a host name or a number. */
export function hasWholeWords(text: string, words: string): boolean {
  for (let at = text.indexOf(words); words && at >= 0; at = text.indexOf(words, at + 1)) {
    if (isWholeAt(text, at, words.length)) return true;
  }
  return false;
}

export function isWholeAt(text: string, start: number, length: number): boolean {
  return isBoundary(text, start) && isBoundary(text, start + length);
}

/** Whether this part of the text begins or ends inside a number, as "5.00" does in "15.00". */
export function splitsNumber(text: string, start: number, length: number): boolean {
  return [start, start + length].some((at) => {
    const [before, after] = [text.slice(Math.max(0, at - 2), at), text.slice(at, at + 2)];
    if (/\p{Nd}$/u.test(before)) return /^[.,]?\p{Nd}/u.test(after);
    return /\p{Nd}[.,]$/u.test(before) && /^\p{Nd}/u.test(after);
  });
}

function isBoundary(text: string, at: number): boolean {
  const [before, after] = [text.charAt(at - 1), text.charAt(at)];
  if (!before.trim() || !after.trim()) return true;
  if (WORD_PART.test(before) && WORD_PART.test(after)) return false;
  if (UNSPACED.test(before) && UNSPACED.test(after)) return isBetweenUnspacedWords(text, at);
  const start = Math.max(at - REACH, text.lastIndexOf(" ", at) + 1);
  const [run = ""] = text.slice(start, at + REACH).split(" ", 1);
  const isSplit = ({ index, 0: whole, groups }: RegExpExecArray): boolean =>
    start + index < at && at < start + index + whole.length && !isFileEnding(groups?.ending);
  return !COMPOUNDS.some((compound) => [...run.matchAll(compound)].some(isSplit));
}

function isBetweenUnspacedWords(text: string, at: number): boolean {
  const start = Math.max(0, at - REACH);
  const words = (segmenter ??= new Intl.Segmenter("und", { granularity: "word" })).segment(
    text.slice(start, at + REACH),
  );
  const [before, after] = [words.containing(at - start - 1)!, words.containing(at - start)!];
  return before.index !== after.index && !AFFIXED.test(`${before.segment}|${after.segment}`);
}

/** "report.pdf" is no host name, and is found by "report". */
function isFileEnding(ending = ""): boolean {
  return FILE_ENDINGS.has(ending.toLowerCase()) || DOCUMENT_ENDING.test(ending.toLowerCase());
}
