// Reads Gherkin steps that stand in no feature: the text of `steps()`, and what is typed at the prompt.
import { HtmlDriverError } from "../common/errors.js";
import type { Language } from "./language/language.js";

export interface WrittenStep {
  /** With its keyword, if it has one. */
  line: string;
  table?: string[][];
  docString?: string;
}

export const DOC_STRING_FENCE = /^("""|```)/;
const CELL_ESCAPES: Record<string, string> = { "|": "|", "\\": "\\", n: "\n" };

export function parseSteps(text: string): WrittenStep[] {
  const steps: WrittenStep[] = [];
  const lines = text.split(/\r?\n/);
  for (let raw = lines.shift(); raw !== undefined; raw = lines.shift()) {
    const [line, last] = [raw.trim(), steps.at(-1)];
    const fence = DOC_STRING_FENCE.exec(line)?.[0];
    if (!line || line.startsWith("#")) continue;
    if (!fence && !line.startsWith("|")) steps.push({ line });
    else if (!last || last.docString !== undefined || (fence && last.table))
      throw badText("A table or a doc string has no step of its own above it.", line);
    else if (fence) last.docString = takeDocString(lines, fence, raw.indexOf(fence));
    else addRow((last.table ??= []), line);
  }
  return steps;
}

/** The line as it is, and then without each keyword that it may begin with. */
export function readingsOf(line: string, languages: Language[]): string[] {
  const keywords = languages.flatMap((language) => Object.values(language.keywords).flat());
  const starts = keywords.map((keyword) => (keyword.endsWith("'") ? keyword : `${keyword} `));
  const fitting = starts.filter((start) => line.startsWith(start)).sort((a, b) => a.length - b.length);
  return [line, ...fitting.map((start) => line.slice(start.length).trim())];
}

/** A line without a keyword, or with one such as And, is as the one `before` it. */
export function isAfterThen(line: string, text: string, languages: Language[], before: boolean): boolean {
  const keyword = line.slice(0, -text.length).trim();
  const isKind = (kind: string): boolean => languages.some(({ keywords }) => keywords[kind]!.includes(keyword));
  return isKind("Then") || (before && !isKind("Given") && !isKind("When"));
}

function takeDocString(lines: string[], fence: string, indent: number): string {
  const end = lines.findIndex((line) => line.trim() === fence);
  if (end < 0) throw badText("A doc string is never closed.", fence);
  const content = lines.splice(0, end + 1).slice(0, -1);
  return content.map((line) => line.slice(Math.min(indent, line.search(/\S|$/)))).join("\n");
}

function addRow(table: string[][], line: string): void {
  const cells = [...line.slice(1).matchAll(/((?:\\.|[^|\\])*)\|/gy)].map(([, cell = ""]) =>
    cell.trim().replace(/\\(.)/g, (escape, char: string) => CELL_ESCAPES[char] ?? escape),
  );
  if (!line.endsWith("|")) throw badText('A row of a table must end with "|".', line);
  if (table[0] && table[0].length !== cells.length) throw badText("The rows of a table differ in length.", line);
  table.push(cells);
}

function badText(summary: string, line: string): HtmlDriverError {
  return new HtmlDriverError("usage", summary, { Line: line });
}
