// Parts of css-tree that load in a tenth of the time of all of it, and the one use of the whole.
declare module "css-tree/tokenizer" {
  export function tokenize(source: string, onToken: (type: number, start: number, end: number) => void): void;
  export const tokenTypes: Record<string, number>;
}

declare module "css-tree/utils" {
  type Codec = { decode(text: string): string };
  export const ident: Codec, string: Codec, url: Codec;
}

declare module "css-tree" {
  export const lexer: {
    matchProperty(name: string, value: string): { error: Error | null };
    getProperty(name: string): unknown;
  };
}
