import { isUtf8 } from "node:buffer";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { csvParser, encodings } from "../common/lazy-imports.js";
import { count, quote } from "../common/message.js";
import type { Content } from "./decode.js";
import type { Table } from "./table.js";

const DELIMITERS = [",", ";", "\t", "|"];
const MOST_TITLE_ROWS = 5;

/**
 * The ways in which a file may be read as a table, likeliest first. Nothing in it says which sign parts its columns,
 * nor whether a title stands above its headings, so the caller takes the first that has the headings it wants.
 */
export function csvReadings(body: Buffer, content: Content): Table[] {
  const text = encodings().legacyHookDecode(body, content.isEncodingDeclared ? content.encoding : guessEncoding(body));
  const [hint = "", named] = /^"?sep=(.)"?[ \t]*[\r\n]+/i.exec(text) ?? [];
  const delimiters = named ? [named] : DELIMITERS;
  const results = delimiters.map((delimiter) => parse(text.slice(hint.length), delimiter));
  const grids = results.filter((result) => Array.isArray(result)).sort((a, b) => widthOf(b) - widthOf(a));
  // By a sign that the file does not have, each line is one cell, whatever is wrong in it.
  const fault = results.find(
    (result, at) => result instanceof Error && (!grids.length || text.includes(delimiters[at]!)),
  );
  if (fault && !grids.some((rows) => rows.some((row) => row.length > 1))) throw invalidCsv(fault as Error);
  const filled = (row: string[] = []): number => row.filter(Boolean).length;
  const withoutTitles = grids.flatMap((rows) => {
    const titles = rows.findIndex((row) => filled(row) > 1);
    return titles > 0 && titles <= MOST_TITLE_ROWS ? [rows.slice(titles)] : [];
  });
  return [...grids, ...withoutTitles].map(([headings = [], ...rows]) => ({
    headings: headings.map((heading) => [heading]),
    untitled: [...headings.keys()].filter((at) => !headings[at]),
    rows: rows.map((row) => row.map((text) => ({ text }))),
    hasHeadings: false,
    isSideways: false,
  }));
}

/** A cell too many means that the columns have shifted, so that no value in that row can be trusted. */
export function assertRowsFit({ headings, rows }: Table): void {
  const row = rows.find((cells) => cells.slice(headings.length).some(({ text }) => text));
  if (!row) return;
  const summary = `A row of the CSV has ${row.length} cells, but there are only ${count(headings.length, "heading")}.`;
  throw new HtmlDriverError("mismatch", `${summary} A value with a separator in it needs quotes.`, {
    Row: row.map(({ text }) => quote(text)),
  });
}

function invalidCsv(fault: Error): HtmlDriverError {
  const isOpen = /quote not closed/i.test(fault.message);
  const summary = isOpen ? "The CSV has a quote that is never closed." : "The response is not valid CSV.";
  return new HtmlDriverError("mismatch", summary, { Cause: messageOf(fault) });
}

/** Of its first row, if the rows that follow are no wider. */
function widthOf(rows: string[][]): number {
  const width = rows[0]?.length ?? 0;
  return rows.every((row) => row.length <= width) ? width : 0;
}

function parse(text: string, delimiter: string): string[][] | Error {
  try {
    const options = { delimiter, record_delimiter: ["\r\n", "\n", "\r"], relax_column_count: true, relax_quotes: true };
    // Spaces around a quoted value would hide its quotes.
    const rows = csvParser()(text, { ...options, ltrim: delimiter !== "\t" });
    // The parser ends a quote that was left open at the next one, lines later, and keeps both in the cell.
    const runOn = rows.flat().find((cell) => /^"[^"]*[\r\n]/.test(cell) && !text.includes(cell.replaceAll('"', '""')));
    if (runOn) return new Error(`Quote not closed, at ${runOn.split(/[\r\n]/, 1)[0]}`);
    return rows.map((row) => row.map((cell) => cell.trim())).filter((row) => row.some(Boolean));
  } catch (error) {
    return error as Error;
  }
}

/** A file in another legacy code page reads as nonsense, in which a step's text would be absent for the wrong reason. */
export function assertCanHold(body: Buffer, content: Content, texts: string[]): void {
  if (content.isEncodingDeclared || guessEncoding(body) !== "windows-1252") return;
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const known = new Set(encodings().legacyHookDecode(everyByte, "windows-1252"));
  const foreign = texts.find((text) => [...text.normalize()].some((char) => !known.has(char)));
  if (foreign === undefined) return;
  throw new HtmlDriverError(
    "mismatch",
    `The CSV is not UTF-8 and names no encoding, so ${quote(foreign)} cannot be looked for.`,
    {
      Hint: "Have the app give a charset in the file's Content-Type.",
    },
  );
}

/** UTF-16 if it looks so, else UTF-8 if it is that, else as Excel writes it. */
function guessEncoding(body: Buffer): string {
  const start = [...body.subarray(0, 40)];
  const isZeroAt = (parity: number): boolean =>
    start.filter((byte, at) => at % 2 === parity && byte === 0).length > start.length / 4;
  return isZeroAt(1) ? "utf-16le" : isZeroAt(0) ? "utf-16be" : isUtf8(body) ? "utf-8" : "windows-1252";
}
