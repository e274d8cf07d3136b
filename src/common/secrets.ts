import querystring from "node:querystring";
import { escapeRegExp, fold, foldCharacters } from "./text.js";

export const HIDDEN = "[hidden]";
/** Marks a field as a password even where its type does not, as with "show password". */
export const SECRET_NAME = /passw(or)?d|passphrase/i;
/** A shorter secret turns up by chance in other words, so it is hidden only where it stands alone. */
const SHORTEST_DISTINCT = 4;
/** Apps that renew a cookie on every response must not fill the memory. */
const COOKIES_KEPT = 200;

/** The texts that must not appear in a message or an attachment. */
export class Secrets {
  readonly #lasting = new Set<string>();
  readonly #cookies = new Set<string>();
  /** Set when sessions keep each other's secrets. */
  #shared?: Secrets;
  #pattern?: RegExp;

  shareWith(other: Secrets): void {
    for (const secret of [...this.#lasting, ...this.#cookies]) other.add(secret);
    this.#shared = other;
  }

  add(secret: string): void {
    if (this.#shared) return this.#shared.add(secret);
    if (!fold(secret) || this.#lasting.has(secret)) return;
    this.#lasting.add(secret);
    this.#pattern = undefined;
  }

  /** The whole value, and each credential in it: `Bearer abc`, `a=1234; b=5678`. */
  addHeader(value: string): void {
    this.add(value);
    for (const [, part = ""] of value.matchAll(/(?:^\w+ +|=)([^;]+)/g)) this.addCookie(part);
  }

  /** Values such as "1" or "en" are never shown as cookies, but stay readable where a page has them anyway. */
  addCookie(value: string): void {
    if (this.#shared) return this.#shared.addCookie(value);
    const bare = value.replace(/^"(.*)"$/, "$1");
    for (const form of [bare, querystring.unescape(bare)]) {
      this.#cookies.delete(form);
      if (fold(form).length >= SHORTEST_DISTINCT) this.#cookies.add(form);
    }
    for (const oldest of this.#cookies) {
      if (this.#cookies.size <= COOKIES_KEPT) break;
      this.#cookies.delete(oldest);
    }
    this.#pattern = undefined;
  }

  readonly hide = (text: string): string => {
    if (this.#shared) return this.#shared.hide(text);
    if (!this.#lasting.size && !this.#cookies.size) return text;
    if (!this.#pattern) {
      const longestFirst = [...this.#lasting, ...this.#cookies].sort((a, b) => b.length - a.length);
      // The marker comes first, so that hiding twice changes nothing.
      this.#pattern = new RegExp([escapeRegExp(HIDDEN), ...longestFirst.flatMap(spellings)].join("|"), "gi");
    }
    return text.replace(this.#pattern, HIDDEN);
  };
}

/** Patterns for a secret as typed, and as it looks in a URL, in HTML, in JSON or in folded text. */
function spellings(secret: string): string[] {
  const text = secret.trim();
  return [...new Set([text, text.normalize("NFC")])].map((form) => {
    const pattern = form.replace(/\s+|[^a-zA-Z\d]/gu, characterSpellings);
    return form.length < SHORTEST_DISTINCT ? `(?<![a-z\\d])${pattern}(?![a-z\\d])` : pattern;
  });
}

function characterSpellings(char: string): string {
  const percentEncoded = Buffer.from(char).toString("hex").replace(/../g, "%$&");
  if (/\s/.test(char)) return `(?:${percentEncoded}|(?:[\\s+]|%20|%0[9ad]|\\\\[nrt]|&nbsp;)+)`;
  const legacy = char > "\x7f" ? ["%[89a-f][\\da-f]", `(?:\\\\u[\\da-f]{4}){${char.length}}`] : [];
  const literal = [...new Set([char, foldCharacters(char), `\\${char}`])].map(escapeRegExp);
  return `(?:${["&#?\\w+;", percentEncoded, ...legacy, ...literal].join("|")})`;
}
