export interface Refresh {
  seconds: number;
  /** As written. Empty means the page itself. */
  target: string;
}

/** Reads a `Refresh` header or its `meta` twin, by HTML's "shared declarative refresh steps". */
export function parseRefresh(content: string): Refresh | undefined {
  const match = /^\s*(?=[\d.])(\d*)(?!\d)[\d.]*(?:$|(?=[\s;,])\s*[;,]?\s*(?:url\s*=\s*)?([^]*))/i.exec(content);
  if (!match) return undefined;
  const [, seconds, rest = ""] = match;
  const isQuoted = rest.startsWith('"') || rest.startsWith("'");
  return { seconds: Number(seconds), target: isQuoted ? rest.slice(1).split(rest.charAt(0), 1)[0]! : rest };
}
