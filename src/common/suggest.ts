import { quote } from "./message.js";

const LONGEST_COMPARED = 200;

/** The candidate that the text is most likely a typo for, if any is close. */
export function nearest(text: string, candidates: Iterable<string>): string | undefined {
  const sought = text.toLowerCase();
  if (sought.length > LONGEST_COMPARED) return undefined;
  let best: string | undefined;
  let limit = Math.floor((sought.length + 1) / 3);
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - sought.length) > limit) continue;
    const distance = editDistance(sought, candidate.toLowerCase());
    if (distance <= limit) [best, limit] = [candidate, distance - 1];
  }
  return best;
}

/** A sentence to append to a failure, or nothing. */
export function didYouMean(text: string, candidates: Iterable<string>): string {
  const match = nearest(text, candidates);
  return match === undefined || match === text ? "" : ` Did you mean ${quote(match)}?`;
}

/** 0 for the text's likeliest typo, 1 for what shares a word with it, and 2 for the rest. To sort a list by. */
export function rankingFor(text: string, candidates: string[]): (candidate: string) => number {
  const wordsOf = (each: string): string[] => each.toLowerCase().match(/[\p{L}\p{N}]{3,}/gu) ?? [];
  const [typo, words] = [nearest(text, candidates), wordsOf(text)];
  return (candidate) => (candidate === typo ? 0 : wordsOf(candidate).some((word) => words.includes(word)) ? 1 : 2);
}

/** In quotes, for a message. */
export function nearestFirst(text: string, candidates: string[]): string[] {
  const rank = rankingFor(text, candidates);
  return candidates.toSorted((a, b) => rank(a) - rank(b)).map(quote);
}

/** Counts two swapped letters as one typo, which plain Levenshtein distance does not. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? twoBack[j - 2]! + 1 : Infinity;
      row[j] = Math.min(previous[j]! + 1, row[j - 1]! + 1, previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1), swap);
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length]!;
}
