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
import type { Call } from "../run/scenario.js";
import { call, inPlace } from "../session/slot.js";
import type { Gesture } from "../visit/gesture.js";

/** The current page, or a part of it. A scope is found again at each use, so it still works after the page changes. */
export class Scope extends Assertions {
  /** The same checks, negated, as in `session.not.assertText("Error")`. */
  get not(): Assertions {
    return new Assertions(this.slot, this.locatePart, false);
  }

  /**
   * A part of this scope, by a name from `regions`, a CSS selector, a legend or an accessible name.
   * @example session.within("#basket").assertText("2 items");
   */
  within(region: string): Scope {
    return new Scope(this.slot, () => within(this.locate(), region));
  }

  /**
   * The innermost table row that shows the text, or else the list item that does.
   * @example await session.row("Dune").follow("Edit");
   */
  row(text: string): Scope {
    return new Scope(this.slot, () => inRow(this.locate(), text));
  }

  /** A scope whose actions take this one of several things with the same name. The first is 1. */
  nth(position: number | "last"): Scope {
    if (position !== "last" && !(Number.isInteger(position) && position > 0)) {
      throw new HtmlDriverError("usage", `${position} is no position. The first is 1.`);
    }
    return new Scope(this.slot, () => ({ ...this.locate(), position }));
  }

  /** Reloads the page until the text is visible, for at most `timeout` ms. It never repeats a POST. */
  reloadUntil(text: string): Promise<void> {
    const traced = { ...call("Reload until", text), seeksText: true };
    return this.slot.run(traced, (driver) => reloadUntil(driver, () => checkTexts(this.locate(), true, [text])));
  }

  /**
   * A form in this scope, by its name or a CSS selector. It fails at once if no form fits.
   * @example await session.form("#signup", { entity: "user" }).fill({ email: "ann@example.com" }).submit();
   */
  form(identifier?: string, options: FormOptions = {}): Form {
    return this.slot.now(() => new Form(this.slot, () => this.#areaToActIn(), identifier, options));
  }

  /** Follows the link with this name. */
  follow(link: string): Promise<void> {
    return this.#click("Follow", LINK, link);
  }

  /** Presses the button with this name. */
  press(button: string): Promise<void> {
    return this.#click("Press", BUTTON, button);
  }

  /** Clicks the link, button or `summary` with this name. */
  click(name: string): Promise<void> {
    return this.#click("Click", CLICKABLE, name);
  }

  /** Clicks any element, by a CSS selector or a name from `regions`. */
  clickElement(selector: string): Promise<void> {
    return this.#perform(call("Click element", selector), (area) => click(area, selector, findElement(area, selector)));
  }

  /** Moves the pointer over a link, a button, a field or a text. Needs a real browser. */
  hover(name: string): Promise<void> {
    return this.#performInBrowser(inPlace("Hover", name), (area) => pointAt(area, "hover", name));
  }

  /** Double-clicks a link, a button, a field or a text. Needs a real browser. */
  doubleClick(name: string): Promise<void> {
    return this.#performInBrowser(call("Double click", name), (area) => pointAt(area, "double-click", name));
  }

  /** Right-clicks a link, a button, a field or a text. Needs a real browser. */
  rightClick(name: string): Promise<void> {
    return this.#performInBrowser(call("Right click", name), (area) => pointAt(area, "right-click", name));
  }

  /** Drags a link, a button, a field or a text onto another. Needs a real browser. */
  drag(name: string, target: string): Promise<void> {
    return this.#performInBrowser(call("Drag", name, target), (area) => drag(area, name, target));
  }

  /** Scrolls to a link, a button, a field or a text. Without a browser, it only has to be there. */
  scrollTo(name: string): Promise<void> {
    return this.#perform(inPlace("Scroll to", name), (area) => pointAt(area, "scroll", name));
  }

  /** Scrolls to the bottom of the page, or of this scope if it scrolls by itself. */
  scrollToBottom(): Promise<void> {
    return this.#perform(inPlace("Scroll to bottom"), scrollToEnd);
  }

  /** Types key by key, after the text that the field holds. Needs a real browser. */
  type(text: string, field: string): Promise<void> {
    return this.#performInBrowser(inPlace("Type", field), (area) => typeKeys(area, text, field));
  }

  /** Makes later calls work inside a frame, found by its title, name or selector. Needs a real browser. */
  switchToFrame(frame: string): Promise<void> {
    const traced = call("Switch to frame", frame);
    return this.slot.run(traced, ({ browser }) => browser.switchToFrame(() => findFrame(this.locate(), frame)));
  }

  /** Presses Enter in the field, which submits its form if a browser would. */
  pressEnter(field: string): Promise<void> {
    return this.#perform(call("Press enter", field), (area) => pressEnter(area, field));
  }

  /** Fills in one field, in any form or in none. */
  fill(field: string, value: FieldValue): void;
  /** Fills in several fields, in any form or in none. */
  fill(values: FieldValues): void;
  fill(fields: string | FieldValues, value?: FieldValue): void {
    const isOneField = typeof fields === "string";
    const all = this.slot.now(() => toRows(isOneField ? [[fields, value!]] : fields));
    this.slot.start(inPlace("Fill", fields), (driver) =>
      driver.editRows(all, (rows) => fillRows(this.#areaToActIn(), rows), { isOneField }),
    );
  }

  /** Selects an option by its label or value. It replaces the selection, unless you set `add`. */
  select(option: string, field: string, { add = false }: { add?: boolean } = {}): void {
    this.#edit(inPlace("Select", option, field), (area) => select(area, option, field, add ? "add" : "replace"));
  }

  /** Takes an option out of the field's selection. */
  unselect(option: string, field: string): void {
    this.#edit(inPlace("Unselect", option, field), (area) => select(area, option, field, "remove"));
  }

  /** Ticks a checkbox. */
  check(field: string): void {
    this.#edit(inPlace("Check", field), (area) => setChecked(area, field, true));
  }

  /** Clears a checkbox. */
  uncheck(field: string): void {
    this.#edit(inPlace("Uncheck", field), (area) => setChecked(area, field, false));
  }

  /** Chooses a radio button. */
  choose(radioButton: string): void {
    this.#edit(inPlace("Choose", radioButton), (area) => chooseRadio(area, radioButton));
  }

  /** Attaches a file, by its path from `filesPath` or from memory. A `multiple` field keeps its earlier files. */
  attach(file: string | Upload, field: string): void {
    this.#edit(inPlace("Attach", file, field), (area) => attach(area, field, file));
  }

  /** Sets a hidden field, which no other method writes. */
  setHiddenField(field: string, value: string): void {
    this.#edit(inPlace("Set hidden field", field), (area) => setHiddenField(area, field, value));
  }

  /** The visible text of this scope, or of the one element that matches the selector. */
  text(selector?: string): string {
    return this.#read((area) => (selector === undefined ? textIn(area) : area.page.text(findElement(area, selector))));
  }

  /** The first group of a regular expression in the visible text, or its whole match if it has no group. */
  textMatching(pattern: string | RegExp): string {
    return this.#read((area) => textMatching(area, pattern));
  }

  /** An attribute of the one element that matches the selector, which may be a `meta` or a hidden field. */
  attribute(selector: string, name: string): string | undefined {
    return this.#read((area) => attributeOf(findAnyElement(area, selector), name));
  }

  /** A field's current value. Several values, as of a multiple select, are joined with ", ". */
  value(field: string): string {
    return this.#read((area) => valueOf(area, field));
  }

  #areaToActIn(): Area {
    return forAction(this.locate());
  }

  #read<T>(getter: (area: Area) => T): T {
    return this.slot.read(() => getter(this.locate()));
  }

  #edit(traced: Call, change: (area: Area) => void): void {
    this.slot.start(traced, (driver) => driver.edit(() => change(this.#areaToActIn())));
  }

  #click(verb: string, kind: Kind, name: string): Promise<void> {
    return this.#perform(call(verb, name), (area) => click(area, name, findClickable(area, kind, name)));
  }

  #performInBrowser(traced: Call, plan: (area: Area) => Gesture): Promise<void> {
    return this.slot.run(traced, ({ browser }) => browser.perform(() => plan(this.#areaToActIn())));
  }

  #perform(traced: Call, plan: (area: Area) => Gesture): Promise<void> {
    return this.slot.run(traced, (driver) => driver.perform(() => plan(this.#areaToActIn())));
  }
}
