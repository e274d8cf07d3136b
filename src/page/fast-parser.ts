import type { ChildNode, Element } from "domhandler";
import { HTML_NAMESPACE, tokens } from "../common/dom.js";
import { newElement, newText } from "./nodes.js";

type Kind = "inline" | "formatting" | "void" | "block" | "heading" | "part";

interface StartTag {
  name: string;
  kind: Kind;
  attribs: Element["attribs"];
  endTag: string;
}

const KINDS = new Map(
  Object.entries({
    inline: "span label abbr time sub sup mark kbd cite q",
    formatting: "a b i em strong small code u s",
    void: "br img",
    block: "div p ul ol dl table section nav header footer main article aside blockquote figure figcaption",
    heading: "h1 h2 h3 h4 h5 h6",
    part: "li dt dd thead tbody tfoot tr td th",
  }).flatMap(([kind, names]) =>
    tokens(names).map((name) => [name, { name, kind: kind as Kind, endTag: `</${name}>` }]),
  ),
);
/** The parts that each of these may hold. */
const PARTS = new Map(
  Object.entries({
    ul: "li",
    ol: "li",
    dl: "dt dd",
    table: "thead tbody tfoot",
    thead: "tr",
    tbody: "tr",
    tfoot: "tr",
    tr: "td th",
  }).map(([name, parts]) => [name, tokens(parts)]),
);
/** These hold their parts and white space, and nothing else. */
export const TABLE_FRAME = new Set(tokens("table thead tbody tfoot tr"));

const START_TAG = /^<[a-z][a-z\d]*(?:[ \t\n]+[a-z][a-z\d-]*(?:="[^"]*")?)*[ \t\n]*\/?>$/;
const NAME = /[a-z\d-]*/y;
const GAP = /[ \t\n/]*/y;
const REFERENCES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  nbsp: "\u00a0",
  "#39": "'",
  "#x27": "'",
};
const KNOWN_REFERENCE = /&(amp|lt|gt|quot|nbsp|#39|#x27);/g;
const DEEPEST = 32;
const LONGEST_TAG = 2000;

/**
 * Builds the nodes of markup for which the standard's parser would have nothing to imply or mend: common elements, each
 * in its place and with its end tag. That is most of most pages, and takes a fraction of parse5's time. A property test
 * holds the two to the same trees.
 */
export class FastParser {
  /** Where reading stands. */
  position = 0;
  readonly #source: string;
  /** By their text, since templates repeat them. */
  readonly #tags = new Map<string, StartTag>();
  /** Where elements begin that have turned out not to be well-formed, so that none is tried twice. */
  readonly #notWellFormed = new Set<number>();
  /** The elements being read, outermost first. */
  readonly #open: string[] = [];

  constructor(source: string) {
    this.#source = source;
  }

  /** The nodes from `start` on, for as long as they are well-formed. */
  read(start: number, parent: string, isInParagraph: boolean): ChildNode[] {
    this.position = start;
    return this.#children(parent, isInParagraph);
  }

  #children(parent: string, isInParagraph: boolean): ChildNode[] {
    const first = this.#node(parent, isInParagraph);
    if (!first) return [];
    const children = Array.of(first);
    for (let node = this.#node(parent, isInParagraph); node; node = this.#node(parent, isInParagraph))
      children.push(node);
    // A copy has none of the spare room that `push` makes.
    return children.length === 1 ? children : children.slice();
  }

  #node(parent: string, isInParagraph: boolean): ChildNode | undefined {
    const start = this.position;
    const node = this.#source[start] === "<" ? this.#element(parent, isInParagraph) : this.#text(parent);
    if (!node) this.position = start;
    return node;
  }

  #text(parent: string): ChildNode | undefined {
    const source = this.#source;
    const end = source.indexOf("<", this.position);
    if (end < 0) return undefined;
    const text = decode(source.slice(this.position, end));
    if (text === undefined) return undefined;
    // In a table, white space goes wherever any text after it goes.
    if (TABLE_FRAME.has(parent) && !(/^[ \t\n]+$/.test(text) && /^<\/?[a-z]/.test(source.slice(end, end + 3))))
      return undefined;
    this.position = end;
    return newText(text);
  }

  #element(parent: string, isInParagraph: boolean): Element | undefined {
    const source = this.#source;
    const start = this.position;
    const tag = source[start + 1] === "/" || this.#notWellFormed.has(start) ? undefined : this.#startTag();
    if (!tag || !this.#fits(tag, parent, isInParagraph)) return undefined;
    const { name, kind, endTag } = tag;
    const attribs = isUnique(tag) ? tag.attribs : { ...tag.attribs };
    if (kind === "void") return newElement(name, attribs, HTML_NAMESPACE, []);

    this.#open.push(name);
    const children = this.#children(name, isInParagraph || name === "p");
    this.#open.pop();
    if (!source.startsWith(endTag, this.position)) {
      this.#notWellFormed.add(start);
      return undefined;
    }
    this.position += endTag.length;
    return newElement(name, attribs, HTML_NAMESPACE, children);
  }

  #startTag(): StartTag | undefined {
    const end = this.#source.indexOf(">", this.position) + 1;
    if (!end || end - this.position > LONGEST_TAG) return undefined;
    const text = this.#source.slice(this.position, end);
    this.position = end;
    const known = this.#tags.get(text);
    if (known) return known;
    const tag = parseStartTag(text);
    if (tag && !isUnique(tag)) this.#tags.set(text, tag);
    return tag;
  }

  /** Whether the tag just opens an element here, and ends or moves no other. */
  #fits({ name, kind }: StartTag, parent: string, isInParagraph: boolean): boolean {
    if (this.#open.length === DEEPEST) return false;
    if (kind === "part") return !isInParagraph && (PARTS.get(parent)?.includes(name) ?? false);
    if (TABLE_FRAME.has(parent)) return false;
    if (kind === "formatting") return !this.#open.includes(name);
    if (kind === "heading") return !isInParagraph && KINDS.get(parent)?.kind !== "heading";
    return kind !== "block" || !isInParagraph;
  }
}

/** Unlikely to come again. */
function isUnique({ attribs }: StartTag): boolean {
  return attribs.href !== undefined || attribs.id !== undefined;
}

function parseStartTag(text: string): StartTag | undefined {
  if (!START_TAG.test(text)) return undefined;
  let at = endOf(NAME, text, 1);
  const known = KINDS.get(text.slice(1, at));
  if (!known) return undefined;
  const attribs: Element["attribs"] = {};
  for (at = endOf(GAP, text, at); at < text.length - 1; at = endOf(GAP, text, at)) {
    const nameEnd = endOf(NAME, text, at);
    const name = text.slice(at, nameEnd);
    at = text[nameEnd] === "=" ? text.indexOf('"', nameEnd + 2) + 1 : nameEnd;
    const value = at === nameEnd ? "" : decode(text.slice(nameEnd + 2, at - 1));
    if (value === undefined) return undefined;
    if (!Object.hasOwn(attribs, name)) attribs[name] = value;
  }
  return { name: known.name, kind: known.kind, endTag: known.endTag, attribs };
}

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
}

/** Nothing for a text that needs the whole parser. */
function decode(text: string): string | undefined {
  if (!/[&\0\r]/.test(text)) return text;
  if (/[&\0\r]/.test(text.replace(KNOWN_REFERENCE, ""))) return undefined;
  return text.replace(KNOWN_REFERENCE, (_, name: string) => REFERENCES[name]!);
}
