import type { Element } from "domhandler";
import { groupBy } from "../common/collections.js";
import type { Area } from "../find/area.js";
import { listedNames, isAvailable, type Kind } from "../find/search.js";
import type { Named } from "../page/name-index.js";

/** For each element of the kind that a person could use, all its names. */
export function namesByElement(area: Area, kind: Kind, accept: (element: Element) => boolean): Named<Element>[][] {
  const names = listedNames(area.page, kind).filter(
    ({ item, text }) => text.trim() && accept(item) && isAvailable(area, kind, item),
  );
  return [...groupBy(names, ({ item }) => item).values()];
}

/** As a step has it. */
export function literal(text: string): string {
  return `"${text.replaceAll('"', '\\"')}"`;
}

/** As a feature has them, in even columns. */
export function tableLines(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map((text) => text.replace(/[\\|]/g, "\\$&").replaceAll("\n", "\\n")));
  const widths = cells[0]?.map((_, column) => Math.max(...cells.map((row) => row[column]!.length))) ?? [];
  return cells.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column]!)).join(" | ")} |`);
}
