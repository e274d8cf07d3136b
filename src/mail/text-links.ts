import { escapeHtml } from "../common/text.js";

/** An address ends at a space, an unseen mark, and any punctuation outside ASCII but for what joins words. */
const WEB_ADDRESS = /(?<![a-z\d])https?:\/\/(?:(?![<>"`|])[!-~]|[\p{L}\p{M}\p{N}·・‐–])+/giu;
const ENDS_SENTENCE = ".,;:!?'*·・‐–";
const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

/** Plain text as HTML, with its web addresses as links that end where a mail program ends them. */
export function withLinks(text: string): string {
  const search = new RegExp(WEB_ADDRESS);
  let markup = "";
  let done = 0;
  for (let match = search.exec(text); match; match = search.exec(text)) {
    const address = withoutPunctuation(upToStrayBracket(match[0]));
    markup += `${escapeHtml(text.slice(done, match.index))}<a href="${escapeHtml(address)}">${escapeHtml(address)}</a>`;
    done = search.lastIndex = match.index + address.length;
  }
  return markup + escapeHtml(text.slice(done));
}

/** A bracket that the address did not open is the sentence's. */
function upToStrayBracket(found: string): string {
  const open: string[] = [];
  for (const { 0: bracket, index } of found.matchAll(/[()[\]{}]/g)) {
    if (!OPENERS[bracket]) open.push(bracket);
    else if (open.pop() !== OPENERS[bracket]) return found.slice(0, index);
  }
  return found;
}

function withoutPunctuation(found: string): string {
  let end = found.length;
  while (ENDS_SENTENCE.includes(found[end - 1]!)) end--;
  return found.slice(0, end);
}
