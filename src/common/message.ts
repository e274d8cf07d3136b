/** What a failure shows below its first line, by label: a text, a list for one line, or a block of lines. */
export type Details = Record<string, string | string[] | { lines: string[]; wraps?: true } | undefined>;

// Together these keep a message to one screen.
const SUMMARY_WIDTH = 320;
const LINE_WIDTH = 160;
const ITEM_WIDTH = 60;
const BLOCK_LINES = 14;
/** Of a line that is wrapped and not cut. */
const WRAPPED_WIDTH = 1200;

export function quote(text: string): string {
  return `"${text}"`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Secrets are hidden before anything is shortened, so that no part of one is left over. */
export function renderMessage(summary: string, details: Details, hide = (text: string) => text): string {
  const fit = (text: string, width: number): string => printable(shorten(hide(text), width));
  const shown = Object.entries(details).filter(([, value]) => value !== undefined);
  const indent = Math.max(0, ...shown.map(([label]) => label.length)) + 4;
  const lines = shown.map(([label, value = ""]) => {
    const start = `  ${label}:`.padEnd(indent);
    if (typeof value === "string") return start + fit(value, LINE_WIDTH);
    if (Array.isArray(value)) return start + listOnOneLine(value, fit);
    const block = value.lines
      .slice(0, BLOCK_LINES)
      .flatMap((line) => (value.wraps ? wrap(fit(line, WRAPPED_WIDTH)) : fit(line, LINE_WIDTH)));
    if (value.lines.length > BLOCK_LINES) block.push(`… and ${value.lines.length - BLOCK_LINES} more`);
    return start + block.join(`\n${" ".repeat(indent)}`);
  });
  return [fit(summary, SUMMARY_WIDTH), ...lines].join("\n");
}

function wrap(text: string): string[] {
  const parts = text.match(new RegExp(`.{1,${LINE_WIDTH}}(?= |$)|.{${LINE_WIDTH}}`, "gsu")) ?? [];
  return parts.map((part) => part.trim());
}

function listOnOneLine(items: string[], fit: (text: string, width: number) => string): string {
  let line = "";
  for (const [index, item] of items.entries()) {
    if (line.length > LINE_WIDTH - ITEM_WIDTH) return `${line}, and ${items.length - index} more`;
    line += (index ? ", " : "") + fit(item, ITEM_WIDTH);
  }
  return line || "none";
}

/** Cuts the middle, since a sentence's end often holds its point. */
function shorten(text: string, width: number): string {
  if (text.length <= width) return text;
  const tail = Math.floor(width / 3);
  return `${text.slice(0, width - tail - 1)}…${text.slice(-tail)}`;
}

/** A page's text must not steer the terminal, nor add lines of its own. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) =>
    JSON.stringify(control)
      .slice(1, -1)
      .replace(/\p{Cc}/u, "?"),
  );
}
