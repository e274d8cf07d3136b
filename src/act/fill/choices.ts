import type { Element } from "domhandler";
import { prefer } from "../../common/collections.js";
import { closest, contains, has } from "../../common/dom.js";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { didYouMean, nearestFirst } from "../../common/suggest.js";
import { fold } from "../../common/text.js";
import { controlType, isCheckable, isDisabled } from "../../form/controls.js";
import { isOptionDisabled, optionLabel, optionsOf, optionValue } from "../../form/options.js";
import { fromBestSource, NameIndex, tiersFor, type Tier } from "../../page/name-index.js";
import { labelsOf, sightedText } from "../../page/names.js";
import type { Area } from "../../find/area.js";
import { choiceLabel } from "../../find/fields.js";
import { adviceOnDots } from "../../find/not-found.js";
import { onlyOne } from "../../find/pick.js";

/** A select, a radio group or a group of checkboxes, as a list of options to pick from. */
export class Choices {
  readonly options: Element[];
  readonly isMultiple: boolean;
  readonly #area: Area;
  readonly #name: string;
  readonly #select: Element | undefined;

  constructor(area: Area, name: string, controls: Element[]) {
    const first = controls[0]!;
    if (first.name !== "select" && !isCheckable(first)) {
      throw new HtmlDriverError("bad-value", `The field ${quote(name)} has no options to choose from.`);
    }
    this.#area = area;
    this.#name = name;
    this.#select = first.name === "select" ? first : undefined;
    this.options = this.#select ? optionsOf(first) : controls;
    this.isMultiple = this.#select ? has(first, "multiple") : controlType(first) === "checkbox";
  }

  get selected(): Element[] {
    const { forms } = this.#area.page;
    return this.#select ? forms.selection(this.#select) : this.options.filter((option) => forms.isChecked(option));
  }

  labelOf(option: Element): string {
    return this.#select ? optionLabel(option) : choiceLabel(this.#area.page, option) || this.valueOf(option);
  }

  valueOf(option: Element): string {
    return this.#select ? optionValue(option) : this.#area.page.forms.value(option);
  }

  /** The options with that label, else value. */
  match(text: string, tiers = tiersFor(this.#area.view.config)): Element[] {
    const { root } = this.#area;
    const isInGroup = this.#select && root !== this.#select && contains(this.#select, root);
    const options = isInGroup ? this.options.filter((option) => contains(root, option)) : this.options;
    if (!fold(text)) return options.filter((option) => !this.labelOf(option) || !this.valueOf(option));
    const index = new NameIndex(options, (option, add) => {
      add("text", this.labelOf(option));
      add("name", this.valueOf(option));
      if (!this.#select && this.#area.view.config.strictSteps) {
        for (const label of labelsOf(this.#area.page, option)) add("text", sightedText(this.#area.page, label));
      }
    });
    return fromBestSource(index.best(text, tiers)).map(({ item }) => item);
  }

  find(text: string, tiers?: Tier[]): Element {
    const matches = prefer(this.match(text, tiers), (option) => !this.#obstacle(option));
    if (!matches.length) {
      const labels = this.options.map((option) => this.labelOf(option));
      const labelFor = (dotted: string): string | undefined => this.match(dotted).map((each) => this.labelOf(each))[0];
      const [hint, advice] = adviceOnDots(this.#area, text, labelFor) ?? [didYouMean(text, labels)];
      const summary = `No option ${quote(text)} in ${quote(this.#name)}.${hint}`;
      throw new HtmlDriverError("missing", summary, { ...advice, Options: nearestFirst(text, labels) });
    }
    const detail = (_: unknown, option: Element): string =>
      `${quote(this.labelOf(option))} with the value ${quote(this.valueOf(option))}`;
    const effect = (_: unknown, option: Element): string => JSON.stringify([option.attribs.name, this.valueOf(option)]);
    return onlyOne(this.#area, { noun: "option", effect, detail }, text, matches);
  }

  /** Fails where a person could not pick the option. */
  usable(option: Element): Element {
    const obstacle = this.#obstacle(option);
    if (obstacle)
      throw new HtmlDriverError(
        obstacle,
        `The option ${quote(this.labelOf(option))} in ${quote(this.#name)} is ${obstacle}.`,
      );
    return option;
  }

  /** Picks these options and no others. */
  pick(options: Element[]): void {
    const { forms } = this.#area.page;
    if (!this.isMultiple && options.length !== 1) {
      throw new HtmlDriverError(
        "bad-value",
        `The field ${quote(this.#name)} takes exactly one choice, not ${options.length}.`,
      );
    }
    if (this.#select) return forms.setSelection(this.#select, options);
    const changeable = this.isMultiple ? this.options.filter((option) => !this.#obstacle(option)) : options;
    for (const input of changeable) forms.setChecked(input, options.includes(input));
  }

  #obstacle(option: Element): "disabled" | "hidden" | undefined {
    const { page } = this.#area;
    if (!this.#select) return isDisabled(option) || page.isInert(option) ? "disabled" : undefined;
    if (isOptionDisabled(option)) return "disabled";
    return closest(option, (each) => each === this.#select || page.visibility.isLeftOut(each)) === this.#select
      ? undefined
      : "hidden";
  }
}
