import { HtmlDriverError } from "../common/errors.js";
import { count } from "../common/message.js";
import { fold } from "../common/text.js";
import { Run } from "../run/run.js";
import { ENGLISH } from "./language/language.js";

/** The rows of a table of fields and values. Not `rowsHash()`, which loses repeated rows. */
export function fieldsIn(table: string[][]): [string, string][] {
  const width = table[0]?.length ?? 2;
  if (width !== 2) {
    throw new HtmlDriverError(
      "usage",
      `The table has ${count(width, "column")}, but needs two: a field and its value in each row.`,
    );
  }
  const headers = [ENGLISH, Run.current?.scenario?.language].map((language) => language?.fieldAndValue.join("|"));
  const hasHeader = table.length > 0 && headers.includes(table[0]!.map(fold).join("|").toLowerCase());
  return table.slice(hasHeader ? 1 : 0) as [string, string][];
}

export function textsIn(table: string[][]): string[] {
  return table.flat().filter((text) => fold(text));
}
