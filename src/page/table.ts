import type { Element } from "domhandler";
import { cached, unique } from "../common/collections.js";
import { ancestor, childElements, descendants, integerAttribute, keyword, parentElement } from "../common/dom.js";
import { fold, foldCase } from "../common/text.js";
import { iconText } from "./names.js";
import type { Page } from "./page.js";

const SECTIONS = ["thead", "tbody", "tfoot"];
const WIDEST_SPAN = 1000;

/** A CSV file's has no element. */
export interface Cell {
  text: string;
  element?: Element | undefined;
}

export interface Table {
  /** For each column, its headings from the top down. */
  headings: string[][];
  /** The columns whose headings have no text, though they may have an icon. */
  untitled: number[];
  rows: Cell[][];
  /** The cells of the first row of headings. */
  top?: Cell[];
  /** Whether the headings are marked as such, and not merely the first row. */
  hasHeadings: boolean;
  /** Set where each row begins with its heading, and there are none on top. `headings` is then a row like the others. */
  isSideways: boolean;
}

/** For each visible row, the cell in each column. A cell that spans several rows or columns stands in each. */
type Grid = Map<Element, Element[]>;

export function isRoleTable(element: Element): boolean {
  return element.name !== "table" && /^(table|grid|treegrid)$/.test(keyword(element, "role"));
}

export function isRoleRow(element: Element): boolean {
  return element.name !== "tr" && keyword(element, "role") === "row";
}

export function cellsOf(row: Element): Element[] {
  if (row.name === "tr") return childElements(row).filter((cell) => cell.name === "td" || cell.name === "th");
  const isCell = (element: Element): boolean => /^((grid)?cell|(column|row)header)$/.test(keyword(element, "role"));
  return descendants(row, (element) => !isCell(element)).filter(isCell);
}

function isHeading(cell: Element | undefined): boolean {
  return cell !== undefined && (cell.name === "th" || (cell.name !== "td" && keyword(cell, "role").endsWith("header")));
}

/** A row's visible cells, with those that span into it from above. */
export function cellsAcross(page: Page, row: Element): Element[] {
  const table = ancestor(row, "table");
  return unique((table && gridOf(page, table).get(row)) ?? []).filter(Boolean);
}

/** The text of a first row that is one cell across all the columns. */
export function titleOf(page: Page, table: Element): string | undefined {
  const [first] = gridOf(page, table).values();
  return first && isOneCell(first) ? page.text(first[0]) : undefined;
}

/** A cell whose letter case a style changes is read as it is drawn, if only that is among the texts `sought`. */
export function readTable(page: Page, table: Element, sought: string[] = []): Table {
  const all = [...gridOf(page, table)].map(([row, cells]) => ({
    cells,
    isInHead: parentElement(row)?.name === "thead",
  }));
  const titles = all.findIndex(({ cells }) => !isOneCell(cells));
  // A cell across the top is a title if headings follow it. Otherwise it is the only heading that there is.
  const rows = titles > 0 && all[titles]!.cells.some(isHeading) ? all.slice(titles) : all;
  const isHeadingRow = ({ cells }: { cells: Element[] }): boolean =>
    cells.some(isHeading) && cells.every((cell) => isHeading(cell) || !page.text(cell));

  let depth = rows.filter(({ isInHead }) => isInHead).length;
  const hasHeadings =
    depth > 0 || (rows.length > 0 && isHeadingRow(rows[0]!) && !isEmptyFact(rows.map(({ cells }) => cells)));
  if (depth === 0) {
    // Headings that span columns stand over further headings.
    const spans = (at: number): boolean => unique(rows[at]!.cells).length < rows[at]!.cells.length;
    for (depth = 1; hasHeadings && rows[depth] && spans(depth - 1) && isHeadingRow(rows[depth]!);) depth++;
  }
  const [exact, caseless] = [new Set(sought.map(fold)), new Set(sought.map((text) => foldCase(fold(text))))];
  function spellingOf(cell: Element): string {
    const written = page.text(cell);
    if (exact.has(fold(written)) || !caseless.has(foldCase(fold(written)))) return written;
    return exact.has(fold(page.drawnText(cell))) ? page.drawnText(cell) : written;
  }
  const head = rows.slice(0, depth).map(({ cells }) => cells);
  const textOf = (cell: Element | undefined): string => (cell ? spellingOf(cell) || iconText(page, cell) : "");
  const cellOf = (element: Element | undefined): Cell => ({ text: textOf(element), element });
  const columns = Array.from({ length: Math.max(0, ...head.map((cells) => cells.length)) }, (_, x) =>
    head.map((cells) => cells[x]),
  );
  return {
    headings: columns.map((cells) => cells.map(textOf)),
    untitled: [...columns.keys()].filter((x) => columns[x]!.every((cell) => !cell || !page.text(cell))),
    rows: rows.slice(depth).map(({ cells }) => Array.from(cells, cellOf)),
    top: columns.map(([cell]) => cellOf(cell)),
    hasHeadings,
    isSideways: !hasHeadings && rows.length > 0 && rows.every(({ cells }) => isHeading(cells[0])),
  };
}

/** In a table with its headings down the side, a first row whose value is empty looks like a row of headings. */
function isEmptyFact(rows: Element[][]): boolean {
  return rows.every(([first, ...rest]) => isHeading(first) && rest.length > 0 && !rest.some(isHeading));
}

function isOneCell(cells: Element[]): boolean {
  return cells.length > 1 && unique(cells).length === 1;
}

function gridOf(page: Page, table: Element): Grid {
  const grids = page.derive(gridOf, () => new Map<Element, Grid>());
  return cached(grids, table, () => layOut(page, table));
}

function rowsOf(table: Element): Element[] {
  if (isRoleTable(table)) return descendants(table, (each) => !isRoleRow(each) && !isRoleTable(each)).filter(isRoleRow);
  const rows = descendants(table, (element) => SECTIONS.includes(element.name)).filter((row) => row.name === "tr");
  // A script can put a row straight into a table.
  const sectionOf = ({ parent }: Element): string => (parent === table ? "tbody" : (parent as Element).name);
  return SECTIONS.flatMap((name) => rows.filter((row) => sectionOf(row) === name));
}

function layOut(page: Page, table: Element): Grid {
  const rows = rowsOf(table).filter((row) => page.isVisible(row));
  const span = isRoleTable(table) ? "aria-" : "";
  const grid = rows.map((): Element[] => []);
  for (const [y, row] of rows.entries()) {
    let x = 0;
    for (const cell of cellsOf(row).filter((each) => !page.visibility.isLeftOut(each))) {
      while (grid[y]![x] !== undefined) x++;
      const width = Math.min(integerAttribute(cell, `${span}colspan`) || 1, WIDEST_SPAN);
      const height = (integerAttribute(cell, `${span}rowspan`) ?? 1) || Infinity;
      for (let below = y; below < y + height && rows[below]?.parent === row.parent; below++) {
        for (let column = x; column < x + width; column++) grid[below]![column] = cell;
      }
    }
  }
  return new Map(rows.map((row, y) => [row, grid[y]!]));
}
