import type { Element } from "domhandler";
import { cached, groupBy } from "../common/collections.js";
import { descendants } from "../common/dom.js";
import { comparing } from "../common/text.js";
import { testForDots } from "../common/words.js";
import { spacedText } from "../find/near.js";
import { controlType, isCheckable, isFormField } from "../form/controls.js";
import { optionLabel } from "../form/options.js";
import { sightedText } from "../page/names.js";
import { isPassword } from "../page/passwords.js";
import type { Cell } from "../page/table.js";
import type { View } from "../visit/view.js";
import { isNear, wasNamed } from "./finding.js";

/** A row in a diff: in both tables, only in the step's (-), or only in the page's (+). */
export type Line = [mark: " " | "-" | "+", cells: string[]];

/** The rows of a table on the page, to compare with a step's. Equal texts are looked up, and only the rest are searched for. */
export class PageRows {
  readonly #comparable: (text: string) => string;
  readonly #places: Map<string, number[]>;
  readonly #spellings = new Map<Cell, string[]>();

  constructor(
    private readonly view: View,
    private readonly rows: Cell[][],
  ) {
    this.#comparable = comparing(view.config);
    this.#places = groupBy(rows.keys(), (y) => this.#keyOf(rows[y]!.map(({ text }) => text)));
  }

  diffInAnyOrder(wanted: string[][]): Line[] {
    const takenBy = new Map<number, number>();
    // A shortened row may fit several, so one that has taken a row may be moved to another.
    const place = (at: number, tried: Set<number>): boolean => {
      const fits = this.#testFor(wanted[at]!);
      for (const y of this.rows.keys()) {
        if (tried.has(y) || !fits(y)) continue;
        tried.add(y);
        if (takenBy.has(y) && !place(takenBy.get(y)!, tried)) continue;
        takenBy.set(y, at);
        return true;
      }
      return false;
    };
    const unplaced: number[] = [];
    for (const [at, row] of wanted.entries()) {
      const y = this.#places.get(this.#keyOf(row))?.shift();
      if (y === undefined) unplaced.push(at);
      else takenBy.set(y, at);
    }
    const missing = new Set(unplaced.filter((at) => !place(at, new Set())));
    const others = [...this.rows.keys()].filter((y) => !takenBy.has(y));
    return [
      ...wanted.map((row, at): Line => [missing.has(at) ? "-" : " ", row]),
      ...others.map((y): Line => ["+", this.#shown(y)]),
    ];
  }

  /** Pairs each wanted row with its next like on the page. Not always the shortest diff, but linear. */
  diffInOrder(wanted: string[][]): Line[] {
    const lines: Line[] = [];
    let next = 0;
    const skipTo = (end: number): void => {
      while (next < end) lines.push(["+", this.#shown(next++)]);
    };
    for (const [at, row] of wanted.entries()) {
      const fits = this.#testFor(row);
      const nearby = [next, at].find((y) => y >= next && y < this.rows.length && fits(y));
      const position = nearby ?? this.#places.get(this.#keyOf(row))?.find((y) => y >= next);
      if (position !== undefined) {
        skipTo(position);
        next++;
      }
      lines.push([position === undefined ? "-" : " ", row]);
    }
    skipTo(this.rows.length);
    return lines;
  }

  near(row: string[]): string[] {
    return [...this.rows.keys()].filter((y) => this.isNear(row, y)).map((y) => this.#shown(y).join(" | "));
  }

  /** Whether each cell is as given or holds more. One that a step has named in full is another thing. */
  isNear(row: string[], y: number): boolean {
    return row.every((sought, x) => {
      const cell = this.rows[y]![x] ?? { text: "" };
      if (this.#testForCell(sought)(cell)) return true;
      const { text, element } = cell;
      const more = element
        ? [spacedText(this.view.page, element), ...this.#fieldsIn(element).flatMap(this.#valuesOf)]
        : [];
      return [text, ...more].some((each) => isNear(each, sought)) && !wasNamed(this.view, this.#textOf(cell));
    });
  }

  #testFor(row: string[]): (y: number) => boolean {
    const tests = row.map((text) => this.#testForCell(text));
    return (y) => this.rows[y]!.length === row.length && this.rows[y]!.every((cell, x) => tests[x]!(cell));
  }

  #testForCell(text: string): (cell: Cell) => boolean {
    const sought = this.#comparable(text);
    const fitsDots = testForDots(sought);
    return (cell) => {
      const spellings = cached(this.#spellings, cell, () =>
        [cell.text, ...this.#ownValues(cell)].map(this.#comparable),
      );
      return spellings.some((each) => each === sought || fitsDots?.(each));
    };
  }

  /** Those of a field that is all there is to see in the cell. */
  #ownValues({ element }: Cell): string[] {
    const fields = element ? this.#fieldsIn(element) : [];
    return fields.length === 1 && !sightedText(this.view.page, element!) ? this.#valuesOf(fields[0]!) : [];
  }

  #fieldsIn(cell: Element): Element[] {
    const { page } = this.view;
    return descendants(cell).filter((each) => isFormField(each) && page.isVisible(each) && !isPassword(page, each));
  }

  readonly #valuesOf = (field: Element): string[] => {
    const { page, locale } = this.view;
    if (controlType(field) === "select") return [page.forms.selection(field).map(optionLabel).join(", ")];
    if (!isCheckable(field)) return [page.forms.value(field)];
    const word = page.forms.isChecked(field) ? "yes" : "no";
    return [word, ...(locale?.[word] ?? [])];
  };

  #textOf(cell: Cell): string {
    return this.#ownValues(cell)[0] ?? cell.text;
  }

  #shown(y: number): string[] {
    return this.rows[y]!.map((cell) => this.#textOf(cell));
  }

  #keyOf(texts: string[]): string {
    return JSON.stringify(texts.map(this.#comparable));
  }
}
