import { click, pressEnter } from "../act/activate.js";
import { forAction, textIn, type Area } from "../find/area.js";
import { Assertions } from "./assertions.js";
import { attributeOf } from "../check/elements.js";
import { reloadUntil } from "../act/reload-until.js";
import { checkTexts } from "../check/text.js";
import { textMatching } from "../check/text-pattern.js";
import { HtmlDriverError } from "../common/errors.js";
import { valueOf } from "../check/values.js";
import { drag, pointAt, scrollToEnd, typeKeys } from "../act/gestures.js";
import { attach, chooseRadio, select, setChecked, setHiddenField } from "../act/fill/actions.js";
import { fillRows } from "../act/fill/rows.js";
import { toRows, type FieldValue, type FieldValues, type Upload } from "../act/fill/values.js";
import { BUTTON, CLICKABLE, LINK } from "../find/clickables.js";
import { findAnyElement, findElement, within } from "../find/regions.js";
import { inRow } from "../find/rows.js";
import { findFrame } from "../find/frames.js";
import { findClickable } from "../find/pointer-targets.js";
import { type Kind } from "../find/search.js";
import { Form, type FormOptions } from "./form.js";
import type { Gesture } from "../visit/gesture.js";

/** The current page, or a part of it: what can be done, read and checked there. */
export class Scope extends Assertions {
  /** The same checks, negated: `not.assertText("Error")`. */
  get not(): Assertions {
    return new Assertions(this.slot, this.locate, false);
  }

  /** A name from `regions`, a selector, or a legend or accessible name. */
  within(region: string): Scope {
    return new Scope(this.slot, () => within(this.locate(), region));
  }

  /** The innermost table row that shows the text, else list item. */
  row(text: string): Scope {
    return new Scope(this.slot, () => inRow(this.locate(), text));
  }

  /** Where several things have the name that an action is given, takes this one of them, counted from 1. */
  nth(position: number | "last"): Scope {
    if (position !== "last" && !(Number.isInteger(position) && position > 0)) {
      throw new HtmlDriverError("usage", `${position} is no position. The first is 1.`);
    }
    return new Scope(this.slot, () => ({ ...this.locate(), position }));
  }

  /** For what a background job brings. It never repeats a POST. */
  reloadUntil(text: string): Promise<void> {
    return this.slot.run((driver) => reloadUntil(driver, () => checkTexts(this.locate(), true, [text])));
  }

  form(identifier?: string, options: FormOptions = {}): Form {
    return this.slot.now(() => new Form(this.slot, () => this.#areaToActIn(), identifier, options));
  }

  follow(link: string): Promise<void> {
    return this.#click(LINK, link);
  }

  press(button: string): Promise<void> {
    return this.#click(BUTTON, button);
  }

  /** A link, a button or a `summary`. */
  click(name: string): Promise<void> {
    return this.#click(CLICKABLE, name);
  }

  /** Any element, by a selector or a name from `regions`. */
  clickElement(selector: string): Promise<void> {
    return this.#perform((area) => click(area, selector, findElement(area, selector)));
  }

  /** A link, a button, a field or a text. In a real browser only. */
  hover(name: string): Promise<void> {
    return this.#performInBrowser((area) => pointAt(area, "hover", name));
  }

  /** As `hover` finds it. In a real browser only. */
  doubleClick(name: string): Promise<void> {
    return this.#performInBrowser((area) => pointAt(area, "double-click", name));
  }

  rightClick(name: string): Promise<void> {
    return this.#performInBrowser((area) => pointAt(area, "right-click", name));
  }

  /** Both are found as `hover` finds them. In a real browser only. */
  drag(name: string, target: string): Promise<void> {
    return this.#performInBrowser((area) => drag(area, name, target));
  }

  /** Without a browser, it only has to be there. */
  scrollTo(name: string): Promise<void> {
    return this.#perform((area) => pointAt(area, "scroll", name));
  }

  scrollToBottom(): Promise<void> {
    return this.#perform(scrollToEnd);
  }

  /** Key by key, after what the field holds. In a real browser only. */
  type(text: string, field: string): Promise<void> {
    return this.#performInBrowser((area) => typeKeys(area, text, field));
  }

  /** By title, name or selector. In a real browser only. */
  switchToFrame(frame: string): Promise<void> {
    return this.slot.run(({ browser }) => browser.switchToFrame(() => findFrame(this.locate(), frame)));
  }

  pressEnter(field: string): Promise<void> {
    return this.#perform((area) => pressEnter(area, field));
  }

  /** Fills in fields wherever they are, in any form or none. */
  fill(field: string, value: FieldValue): void;
  fill(values: FieldValues): void;
  fill(fields: string | FieldValues, value?: FieldValue): void {
    const values: FieldValues = typeof fields === "string" ? [[fields, value!]] : fields;
    this.slot.start((driver) =>
      driver.editRows(toRows(values), (rows) => fillRows(this.#areaToActIn(), rows), {
        isOneField: typeof fields === "string",
      }),
    );
  }

  /** Replaces the selection, unless told to `add` to it. */
  select(option: string, field: string, { add = false }: { add?: boolean } = {}): void {
    this.#edit((area) => select(area, option, field, add ? "add" : "replace"));
  }

  unselect(option: string, field: string): void {
    this.#edit((area) => select(area, option, field, "remove"));
  }

  check(field: string): void {
    this.#edit((area) => setChecked(area, field, true));
  }

  uncheck(field: string): void {
    this.#edit((area) => setChecked(area, field, false));
  }

  choose(radioButton: string): void {
    this.#edit((area) => chooseRadio(area, radioButton));
  }

  /** Adds to a `multiple` input, else replaces. A path is taken from `filesPath`. */
  attach(file: string | Upload, field: string): void {
    this.#edit((area) => attach(area, field, file));
  }

  setHiddenField(field: string, value: string): void {
    this.#edit((area) => setHiddenField(area, field, value));
  }

  /** The visible text of the scope, or of the one element for the selector. */
  text(selector?: string): string {
    return this.#read((area) => (selector === undefined ? textIn(area) : area.page.text(findElement(area, selector))));
  }

  /** In the visible text: the pattern's first group, else its whole match. */
  textMatching(pattern: string | RegExp): string {
    return this.#read((area) => textMatching(area, pattern));
  }

  attribute(selector: string, name: string): string | undefined {
    return this.#read((area) => attributeOf(findAnyElement(area, selector), name));
  }

  /** A field's current value. Several, as of a multiple select, are joined with ", ". */
  value(field: string): string {
    return this.#read((area) => valueOf(area, field));
  }

  #areaToActIn(): Area {
    return forAction(this.locate());
  }

  #read<T>(getter: (area: Area) => T): T {
    return this.slot.read(() => getter(this.locate()));
  }

  #edit(change: (area: Area) => void): void {
    this.slot.start((driver) => driver.edit(() => change(this.#areaToActIn())));
  }

  #click(kind: Kind, name: string): Promise<void> {
    return this.#perform((area) => click(area, name, findClickable(area, kind, name)));
  }

  #performInBrowser(plan: (area: Area) => Gesture): Promise<void> {
    return this.slot.run(({ browser }) => browser.perform(() => plan(this.#areaToActIn())));
  }

  #perform(plan: (area: Area) => Gesture): Promise<void> {
    return this.slot.run((driver) => driver.perform(() => plan(this.#areaToActIn())));
  }
}
