import type { Element } from "domhandler";
import { groupBy } from "../common/collections.js";
import { has, textContent, type Dom } from "../common/dom.js";
import { controlType, isCheckable, nameOf } from "./controls.js";
import { defaultSelection, forgetOptions, optionsOf } from "./options.js";
import { FormOwners } from "./owners.js";
import { sanitize } from "./sanitize.js";

export interface ChosenFile {
  filename: string;
  contentType: string;
  content: Uint8Array;
}

/** What to choose in a widget, by the options' labels. */
export interface WidgetChoice {
  labels: string[];
  mode: "replace" | "add" | "remove";
}

/** Options are kept by position, so that a change outlives its DOM. */
export interface Change {
  value?: string | undefined;
  /** What was typed to get the value, where the field had no room for all of it. */
  typed?: string | undefined;
  checked?: boolean | undefined;
  selected?: number[] | undefined;
  files?: ChosenFile[] | undefined;
  /** For a widget, whose options may not be on the page until it is opened. */
  widgetChoice?: WidgetChoice | undefined;
  /** What a script has said is wrong with the control. */
  customProblem?: string | undefined;
}

export interface Edit {
  control: Element;
  change: Change;
  was: Change;
}

/** What was typed on a page, without any part of the page. */
export type SavedChanges = Map<string, Change>;

/** The page's forms as they stand. What the visitor did is kept here, so that the markup stays as served. */
export class FormState extends FormOwners {
  #changes = new Map<Element, Change>();
  readonly #shownFiles = new Map<Element, ChosenFile[]>();
  readonly #onChange: () => void;

  constructor(dom: Dom, onChange = (): void => {}) {
    super(dom);
    this.#onChange = onChange;
  }

  /** Returns what puts back all that has been typed and chosen, as it is now. */
  checkpoint(): () => void {
    const changes = new Map(this.#changes);
    return () => {
      this.#changes = changes;
      for (const control of this.controls) if (control.name === "select") forgetOptions(control);
    };
  }

  /** For a tree that has changed. A select whose chosen option has gone shows its default. */
  takeOver(earlier: FormState): void {
    const chosen = [...earlier.#changes].flatMap(([select, { selected }]) =>
      selected ? { select, options: earlier.selection(select) } : [],
    );
    this.#changes = earlier.#changes;
    for (const control of this.controls) if (control.name === "select") forgetOptions(control);
    for (const { select, options } of chosen) {
      if (options.every((option) => optionsOf(select).includes(option))) this.setSelection(select, options);
      else this.#changes.delete(select);
    }
  }

  value(control: Element): string {
    return this.#changes.get(control)?.value ?? defaultValue(control);
  }

  isChecked(control: Element): boolean {
    const checked = this.#changes.get(control)?.checked;
    if (checked !== undefined || !has(control, "checked")) return checked ?? false;
    if (controlType(control) !== "radio") return true;
    return this.radioGroup(control).findLast((radio) => has(radio, "checked")) === control;
  }

  selection(select: Element): Element[] {
    const selected = this.#changes.get(select)?.selected;
    return selected ? selected.flatMap((index) => optionsOf(select)[index] ?? []) : defaultSelection(select);
  }

  selectedPositions(select: Element): number[] {
    return this.selection(select).map((option) => optionsOf(select).indexOf(option));
  }

  files(input: Element): ChosenFile[] {
    return this.#changes.get(input)?.files ?? this.#shownFiles.get(input) ?? [];
  }

  /** For a widget, which holds its files itself and shows their names. */
  setShownFiles(field: Element, filenames: string[]): void {
    this.#shownFiles.set(
      field,
      filenames.map((filename) => ({ filename, contentType: "", content: new Uint8Array() })),
    );
  }

  wasChanged(control: Element): boolean {
    return this.#changes.has(control);
  }

  wasTyped(control: Element): boolean {
    return this.#changes.get(control)?.value !== undefined;
  }

  customProblem(control: Element): string | undefined {
    return this.#changes.get(control)?.customProblem;
  }

  /** Takes a control's state from a real browser. */
  assume(control: Element, state: Change): void {
    if (Object.values(state).some((part) => part !== undefined)) this.#set(control, state);
  }

  setValue(control: Element, value: string, typed?: string): void {
    this.#set(control, { value, typed });
  }

  setChecked(control: Element, checked: boolean): void {
    const others = controlType(control) === "radio" ? this.radioGroup(control) : [];
    for (const radio of others) this.#set(radio, { checked: false });
    this.#set(control, { checked });
  }

  setSelection(select: Element, options: Element[]): void {
    const chosen = new Set(options);
    this.#set(select, {
      selected: optionsOf(select).flatMap((option, index) => (chosen.has(option) ? index : [])),
    });
  }

  setWidgetChoice(field: Element, widgetChoice: WidgetChoice): void {
    this.#set(field, { widgetChoice });
  }

  setFiles(input: Element, files: ChosenFile[]): void {
    this.#set(input, { files });
  }

  /** A hidden input has no default to go back to: its value is its attribute. */
  reset(form: Element): void {
    for (const control of this.controlsOf(form)) if (controlType(control) !== "hidden") this.#changes.delete(control);
    this.#onChange();
  }

  /** Keeps the action's changes only if it returns. */
  transaction(action: () => void): void {
    const before = new Map(this.#changes);
    try {
      action();
    } catch (error) {
      this.#changes = before;
      this.#onChange();
      throw error;
    }
  }

  /** What the action would change, in document order. Nothing is kept. */
  dryRun(action: () => void): Edit[] {
    const before = new Map(this.#changes);
    this.transaction(action);
    const after = this.#changes;
    this.#changes = before;
    // A widget's field may be none of the page's controls.
    return [...new Set([...this.controls, ...after.keys()])].flatMap((control) => {
      const [change, was] = [after.get(control), before.get(control)];
      if (!change || change === was) return [];
      return { control, change, was: { ...was, value: was?.value ?? defaultValue(control) } };
    });
  }

  get changes(): Iterable<[Element, Change]> {
    return this.#changes;
  }

  /** What a browser brings back with a page from its history, which is all but passwords. */
  saveForHistory(): SavedChanges {
    return this.save([...this.#changes].filter(([control]) => controlType(control) !== "password"));
  }

  save(changes: Iterable<[Element, Change]>): SavedChanges {
    const known = [...changes];
    const signatures = known.length ? this.#signatures() : undefined;
    return new Map(
      known.flatMap(([control, change]) => (signatures!.has(control) ? [[signatures!.get(control)!, change]] : [])),
    );
  }

  restore(saved: SavedChanges): void {
    for (const [control, signature] of this.#signatures()) {
      const change = saved.get(signature);
      if (change) this.#set(control, change);
    }
  }

  #set(control: Element, change: Change): void {
    this.#changes.set(control, change);
    this.#onChange();
  }

  /** A control is known by its place among those of its type and name, so that others may come and go. */
  #signatures(): Map<Element, string> {
    const groups = groupBy(this.controls, (control) => `${controlType(control)} ${nameOf(control)}`);
    return new Map(
      [...groups].flatMap(([kind, alike]) => alike.map((control, place) => [control, `${place} ${kind}`])),
    );
  }
}

function defaultValue(control: Element): string {
  if (isCheckable(control)) return control.attribs.value ?? "on";
  return sanitize(control, control.name === "textarea" ? textContent(control) : (control.attribs.value ?? ""));
}
