import type { Element } from "domhandler";
import { has, textContent } from "../common/dom.js";
import { controlType, isCheckable, nameOf } from "./controls.js";
import { defaultSelection, optionsOf } from "./options.js";
import { FormOwners } from "./owners.js";
import { sanitize } from "./sanitize.js";

export interface ChosenFile {
  filename: string;
  contentType: string;
  content: Uint8Array;
}

/** Options are kept by position, so that a change outlives its DOM. */
interface Change {
  value?: string;
  checked?: boolean;
  selected?: number[];
  files?: ChosenFile[];
}

/** What was typed on a page, without any part of the page. */
export type SavedChanges = Map<string, Change>;

/** The page's forms as they stand. What the visitor did is kept here, so that the markup stays as served. */
export class FormState extends FormOwners {
  #changes = new Map<Element, Change>();

  value(control: Element): string {
    const typed = this.#changes.get(control)?.value;
    if (typed !== undefined) return typed;
    if (isCheckable(control)) return control.attribs.value ?? "on";
    return sanitize(control, control.name === "textarea" ? textContent(control) : (control.attribs.value ?? ""));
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

  files(input: Element): ChosenFile[] {
    return this.#changes.get(input)?.files ?? [];
  }

  isChanged(control: Element): boolean {
    return this.#changes.has(control);
  }

  setValue(control: Element, value: string): void {
    this.#changes.set(control, { value });
  }

  setChecked(control: Element, checked: boolean): void {
    const others = controlType(control) === "radio" ? this.radioGroup(control) : [];
    for (const radio of others) this.#changes.set(radio, { checked: false });
    this.#changes.set(control, { checked });
  }

  setSelection(select: Element, options: Element[]): void {
    const chosen = new Set(options);
    this.#changes.set(select, {
      selected: optionsOf(select).flatMap((option, index) => (chosen.has(option) ? index : [])),
    });
  }

  setFiles(input: Element, files: ChosenFile[]): void {
    this.#changes.set(input, { files });
  }

  /** A hidden input has no default to go back to: its value is its attribute. */
  reset(form: Element): void {
    for (const control of this.controlsOf(form)) if (controlType(control) !== "hidden") this.#changes.delete(control);
  }

  /** Keeps the action's changes only if it returns. */
  transaction(action: () => void): void {
    const before = new Map(this.#changes);
    try {
      action();
    } catch (error) {
      this.#changes = before;
      throw error;
    }
  }

  /** What a browser brings back with a page from its history, which is all but passwords. */
  save(): SavedChanges {
    const saved: SavedChanges = new Map();
    for (const [index, control] of this.controls.entries()) {
      const change = this.#changes.get(control);
      if (change && controlType(control) !== "password") saved.set(signature(control, index), change);
    }
    return saved;
  }

  restore(saved: SavedChanges): void {
    for (const [index, control] of this.controls.entries()) {
      const change = saved.get(signature(control, index));
      if (change) this.#changes.set(control, change);
    }
  }
}

function signature(control: Element, index: number): string {
  return JSON.stringify([index, controlType(control), nameOf(control)]);
}
