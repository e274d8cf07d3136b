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
