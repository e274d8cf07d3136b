import { html, Token, Tokenizer, type TokenHandler } from "parse5";

/** The parser's part: it adds what well-formed markup begins at `start`, and returns where that ends. */
interface WellFormedHandler extends TokenHandler {
  takeWellFormed(source: string, start: number): number;
}

const LESS_THAN = 0x3c;
const TEXT = /[^<&\0\r\ud800-\udfff]+/y;
/** A tag as templates write it: lower case, double quotes, and nothing in it to decode. */
const TAG = /<(?:\/[a-z][a-z\d]*|[a-z][a-z\d]*(?: [a-z-]+="[^"&\0\r]*"){0,32})>/y;

/**
 * Takes well-formed markup, a stretch of text or an ordinary tag in one step, where parse5 goes a character at a time.
 * Anything else is left to parse5. A property test holds the two to the same trees.
 */
export class QuickTokenizer extends Tokenizer {
  protected override _stateData(codePoint: number): void {
    const { preprocessor } = this;
    const { html: source, pos: start } = preprocessor;
    const isBetweenTokens = !this.currentCharacterToken && codePoint <= 0xffff;
    const end = isBetweenTokens ? (this.handler as WellFormedHandler).takeWellFormed(source, start) : start;
    if (end > start) {
      preprocessor.pos = end - 1;
      return;
    }
    const pattern = codePoint === LESS_THAN ? TAG : TEXT;
    pattern.lastIndex = start;
    // White space at the start stays a token of its own, as tables and the head treat it differently.
    if (codePoint <= 0x20 || codePoint > 0xffff || !pattern.test(source)) return super._stateData(codePoint);
    preprocessor.pos = pattern.lastIndex - 1;
    if (pattern === TEXT) return this._emitChars(source.slice(start, pattern.lastIndex));
    this._emitCurrentCharacterToken(null);
    this.currentToken = readTag(source, start, preprocessor.pos);
    this.emitCurrentTagToken();
  }
}

/** For a tag that TAG has matched, from its `<` to its `>`. */
function readTag(source: string, start: number, end: number): Token.TagToken {
  const isEnd = source[start + 1] === "/";
  let at = start + 2;
  while (at < end && source[at] !== " ") at++;
  const tagName = source.slice(start + (isEnd ? 2 : 1), at);
  const attrs: Token.Attribute[] = [];
  while (at < end) {
    const equals = source.indexOf("=", at);
    const name = source.slice(at + 1, equals);
    at = source.indexOf('"', equals + 2) + 1;
    if (!attrs.some((earlier) => earlier.name === name)) attrs.push({ name, value: source.slice(equals + 2, at - 1) });
  }
  const type = isEnd ? Token.TokenType.END_TAG : Token.TokenType.START_TAG;
  return {
    type,
    tagName,
    tagID: html.TAG_ID.UNKNOWN,
    selfClosing: false,
    ackSelfClosing: false,
    attrs,
    location: null,
  };
}
