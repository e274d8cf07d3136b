import type { Element } from "domhandler";
import { descendants, integerAttribute, parentElement } from "../common/dom.js";
import type { Page } from "./page.js";

const SECTIONS = ["thead", "tbody", "tfoot"];
const WIDEST_SPAN = 1000;

interface Grid {
  /** For each column, its headings from the top down. */
  headings: string[][];
  rows: string[][];
}

export function cellsOf(row: Element): Element[] {
  return descendants(row, () => false).filter((cell) => cell.name === "td" || cell.name === "th");
}

/** A table's visible text. A cell that spans several rows or columns stands in each. */
export function readTable(page: Page, table: Element): Grid {
  const allRows = descendants(table, (element) => SECTIONS.includes(element.name)).filter(
    (row) => row.name === "tr" && page.isVisible(row),
  );
  const inSection = (name: string): Element[] => allRows.filter((row) => parentElement(row)?.name === name);
  const rows = SECTIONS.flatMap(inSection);
  const grid = rows.map((): string[] => []);
  for (const [y, row] of rows.entries()) {
    let x = 0;
    for (const cell of cellsOf(row).filter((each) => !page.visibility.isLeftOut(each))) {
      while (grid[y]![x] !== undefined) x++;
      const width = Math.min(integerAttribute(cell, "colspan") || 1, WIDEST_SPAN);
      const height = (integerAttribute(cell, "rowspan") ?? 1) || Infinity;
      for (let below = y; below < y + height && rows[below]?.parent === row.parent; below++) {
        for (let column = x; column < x + width; column++) grid[below]![column] = page.text(cell);
      }
    }
  }
  const head = grid.splice(0, inSection("thead").length || 1);
  const columns = Math.max(0, ...head.map((row) => row.length));
  return { headings: Array.from({ length: columns }, (_, x) => head.map((row) => row[x] ?? "")), rows: grid };
}
