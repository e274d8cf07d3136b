import { tokenize, tokenTypes } from "css-tree/tokenizer";
import { ident, string, url } from "css-tree/utils";

/** A token, or a block or function with what it holds. */
export interface Component {
  kind: Kind;
  /** Without escapes, quotes, or the sign that marks its kind. */
  value: string;
  /** As written, with all that it holds. */
  text: string;
  children: Component[];
}

type Kind = (typeof KINDS)[keyof typeof KINDS] | "sign";

const KINDS = {
  Ident: "word",
  Function: "function",
  AtKeyword: "at",
  Hash: "hash",
  String: "string",
  Url: "url",
  BadString: "bad",
  BadUrl: "bad",
  Number: "number",
  Percentage: "number",
  Dimension: "number",
  WhiteSpace: "space",
  LeftParenthesis: "(",
  LeftSquareBracket: "[",
  LeftCurlyBracket: "{",
} as const;
const KIND_OF_TYPE = new Map(
  Object.entries(KINDS).map(([name, kind]) => [tokenTypes[name as keyof typeof KINDS], kind]),
);
const CLOSERS: Partial<Record<Kind, string>> = { function: ")", "(": ")", "[": "]", "{": "}" };
const NO_CHILDREN: Component[] = [];
/** Far above any real sheet, and well within what the call stack can walk. */
const DEEPEST = 128;

export class TooDeep extends Error {}

/** CSS Syntax's "parse a list of component values". Comments are dropped, and the end of the text closes what is open. */
export function parseComponents(source: string): Component[] {
  const top: Component[] = [];
  const open: { block: Component; start: number }[] = [];
  tokenize(source, (type, start, end) => {
    if (type === tokenTypes.Comment) return;
    const text = source.slice(start, end);
    const kind = KIND_OF_TYPE.get(type) ?? "sign";
    const inner = open.at(-1);
    if (inner && kind === "sign" && text === CLOSERS[inner.block.kind]) {
      inner.block.text = source.slice(inner.start, end);
      open.pop();
      return;
    }
    const component: Component = {
      kind,
      text,
      value: decode(kind, text),
      children: CLOSERS[kind] ? [] : NO_CHILDREN,
    };
    const siblings = inner?.block.children ?? top;
    if (kind !== "space" || siblings.at(-1)?.kind !== "space") siblings.push(component);
    if (CLOSERS[kind] && open.push({ block: component, start }) > DEEPEST) throw new TooDeep();
  });
  for (const { block, start } of open) block.text = source.slice(start);
  return top;
}

function decode(kind: Kind, text: string): string {
  if (kind === "string") return string.decode(text);
  if (kind === "url") return url.decode(text);
  const name = kind === "function" ? text.slice(0, -1) : kind === "at" || kind === "hash" ? text.slice(1) : text;
  return kind !== "sign" && name.includes("\\") ? ident.decode(name) : name;
}

export function isSign(component: Component | undefined, sign: string): boolean {
  return component?.kind === "sign" && component.text === sign;
}

/** A word's or function's name in lower case, or nothing for a component of another kind. */
export function nameOf(component: Component | undefined, kind: Kind = "word"): string {
  return component?.kind === kind ? component.value.toLowerCase() : "";
}

export function withoutSpace(components: Component[]): Component[] {
  return components.filter(({ kind }) => kind !== "space");
}

export function trim(components: Component[]): Component[] {
  return components.slice(
    components[0]?.kind === "space" ? 1 : 0,
    components.at(-1)?.kind === "space" ? -1 : undefined,
  );
}

export function splitAtCommas(components: Component[]): Component[][] {
  const parts: Component[][] = [[]];
  for (const component of components) {
    if (isSign(component, ",")) parts.push([]);
    else parts.at(-1)!.push(component);
  }
  return parts.map(trim);
}

export function textOf(components: Component[]): string {
  return components.map(({ kind, text }) => (kind === "space" ? " " : text)).join("");
}
