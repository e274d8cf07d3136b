import querystring from "node:querystring";
import { escapeRegExp, fold, foldCharacters, withoutUnseen } from "./text.js";

export const HIDDEN = "[hidden]";
/** Marks a field as a password even where its type does not, as with "show password". */
export const SECRET_NAME = /passw(or)?d|passphrase/i;
const CREDENTIAL_NAME =
  /sess|id$|token|auth(?!or(?!i))|key|secret|[cx]srf|jwt|remember|login|identity|pass|nonce|\bsig/i;
/** A shorter secret turns up by chance in other words, so it is hidden only where it stands alone. */
const SHORTEST_DISTINCT = 4;
/** Apps that renew a cookie on every response must not fill the memory. */
const TOKENS_KEPT = 200;

interface NamedCookie {
  name: string;
  value: string;
  httpOnly?: boolean | undefined;
}

/** Whether a cookie may be a credential, by its name or its look. `theme=dark` and `user=Annabel` are not. */
export function isSecretCookie({ name, value, httpOnly }: NamedCookie): boolean {
  const text = querystring.unescape(value);
  return CREDENTIAL_NAME.test(name) || looksRandom(text) || (httpOnly === true && /\d/.test(text));
}

function looksRandom(text: string): boolean {
  const runs = text.match(/[a-z\d]{6,}/gi) ?? [];
  return runs.some((run) => run.length >= 16 || /\d/.test(run));
}

/** The texts that must not appear in a message or an attachment. */
export class Secrets {
  readonly #lasting = new Set<string>();
  readonly #tokens = new Set<string>();
  /** Set when sessions keep each other's secrets. */
  #shared?: Secrets;
  #pattern?: RegExp;

  shareWith(other: Secrets): void {
    for (const secret of this.#lasting) other.add(secret);
    for (const token of this.#tokens) other.#addToken(token);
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
    for (const [, part = ""] of value.matchAll(/(?:^\w+ +|=)([^;]+)/g)) this.#addToken(part);
  }

  addCookie(cookie: NamedCookie): void {
    if (isSecretCookie(cookie)) this.#addToken(cookie.value);
  }

  /** Values such as "1" or "en" stay readable where a page has them anyway. */
  #addToken(value: string): void {
    if (this.#shared) return this.#shared.#addToken(value);
    const bare = value.replace(/^"(.*)"$/, "$1");
    for (const form of [bare, querystring.unescape(bare)]) {
      this.#tokens.delete(form);
      if (fold(form).length >= SHORTEST_DISTINCT) this.#tokens.add(form);
    }
    for (const oldest of this.#tokens) {
      if (this.#tokens.size <= TOKENS_KEPT) break;
      this.#tokens.delete(oldest);
    }
    this.#pattern = undefined;
  }

  readonly hide = (text: string): string => {
    const pattern = this.#currentPattern();
    return pattern ? text.replace(pattern, HIDDEN) : text;
  };

  /** For texts that are read as one, as markup parts them. The marker stands in the text where a secret begins. */
  hideAcross(parts: string[]): string[] {
    const pattern = this.#currentPattern();
    const texts = parts.map(withoutUnseen);
    const secrets = pattern ? [...texts.join("").matchAll(pattern)] : [];
    let [end, next] = [0, 0];
    return texts.map((text, at) => {
      const start = end;
      end += text.length;
      let [shown, done] = ["", 0];
      for (; secrets[next] && secrets[next]!.index < end; next++) {
        const { index, 0: secret } = secrets[next]!;
        if (index >= start) shown += text.slice(done, index - start) + HIDDEN;
        done = index + secret.length - start;
        if (done > text.length) break;
      }
      return done ? shown + text.slice(done) : parts[at]!;
    });
  }

  #currentPattern(): RegExp | undefined {
    if (this.#shared) return this.#shared.#currentPattern();
    if (this.#pattern || (!this.#lasting.size && !this.#tokens.size)) return this.#pattern;
    const longestFirst = [...this.#lasting, ...this.#tokens].sort((a, b) => b.length - a.length);
    const patterns = longestFirst.flatMap((secret) =>
      spellings(secret, !this.#lasting.has(secret) && /^\p{L}{1,15}$/u.test(secret)),
    );
    // The marker comes first, so that hiding twice changes nothing.
    return (this.#pattern = new RegExp([escapeRegExp(HIDDEN), ...patterns].join("|"), "g"));
  }
}

/** Patterns for a secret as typed, and as it looks in a URL, in HTML, in JSON or in folded text. */
function spellings(secret: string, isMereWord: boolean): string[] {
  const text = secret.trim();
  return [...new Set([text, text.normalize("NFC")])].map((form) => {
    const pattern = form.replace(/\s+|[^a-zA-Z\d]/gu, characterSpellings);
    if (isMereWord) return `${pattern}(?![a-z])`;
    return form.length < SHORTEST_DISTINCT ? `(?<![^\\W_])${pattern}(?![^\\W_])` : pattern;
  });
}

function characterSpellings(char: string): string {
  const escaped = Buffer.from(char).toString("hex").replace(/../g, "%$&");
  const inUrl = [escaped, escaped.toUpperCase()];
  if (/\s/.test(char)) return `(?:${inUrl.join("|")}|(?:[\\s+]|%20|%0[9AD]|\\\\[nrt]|&nbsp;)+)`;
  const otherEncodings = char > "\x7f" ? ["%[89A-F][\\dA-F]", `(?:\\\\u\\w{4}){${char.length}}`] : ["\\\\u00\\w\\w"];
  const literal = [char, foldCharacters(char), `\\${char}`].map(escapeRegExp);
  return `(?:${[...new Set(["&#?\\w+;", ...inUrl, ...otherEncodings, ...literal])].join("|")})`;
}
