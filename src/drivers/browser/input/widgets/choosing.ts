import type { Element } from "domhandler";
import { closest, contains, descendants, keyword, parentElement } from "../../../../common/dom.js";
import { quote } from "../../../../common/message.js";
import { didYouMean } from "../../../../common/suggest.js";
import { optionLabel, optionsOf, optionValue } from "../../../../form/options.js";
import type { WidgetChoice } from "../../../../form/state.js";
import { NameIndex, WHOLE_TIERS } from "../../../../page/name-index.js";
import { ariaName } from "../../../../page/names.js";
import { isAriaDisabled, isExpanded, isSelected, labelOfOption, ownOptions } from "../../../../page/widgets/options.js";
import { takesText } from "../../../../page/widgets/roles.js";
import { choiceTags, ownText } from "../../../../page/widgets/values.js";
import { OptionList } from "./option-list.js";
import type { WidgetTools, WidgetUse } from "./widget-use.js";

const REMOVE_NAME = /remove|delete|clear|close|deselect|cancel|^[×✕✖x]$/i;

function includes(labels: string[], label: string): boolean {
  return new NameIndex(labels, (each, add) => add("text", each)).best(label, WHOLE_TIERS).length > 0;
}

/** Makes and takes back choices in a select or an autocomplete. */
export class Choosing {
  readonly #list: OptionList;

  constructor(
    private readonly use: WidgetUse,
    tools: WidgetTools,
  ) {
    this.#list = new OptionList(use, tools);
  }

  get #chosen(): string[] {
    const { page, widget } = this.use;
    return page.widgets!.chosenIn(widget);
  }

  async apply({ labels, mode }: WidgetChoice): Promise<void> {
    const { use } = this;
    const before = this.#chosen;
    for (const label of labels) await (mode === "remove" ? this.#remove(label) : this.#add(label));
    if (use.isGone) return;
    // Only now is it known whether the widget has kept its earlier choices.
    const others = before.filter((label) => !includes(labels, label));
    const showsChoices = labels.every((label) => includes(this.#chosen, label));
    if (mode === "replace" && showsChoices) for (const label of others) await this.#remove(label);
    await this.#list.close();
    if (use.isGone || (!showsChoices && mode !== "remove" && labels.length < 2)) return;
    const wanted = { replace: labels, add: [...others, ...labels], remove: others }[mode];
    const lost = wanted.filter((label) => !includes(this.#chosen, label));
    if (lost.length)
      throw use.failure("bad-value", `${use.subject} did not keep ${lost.map(quote).join(" and ")}.`, {
        Selected: this.#chosen.map(quote),
      });
  }

  async #add(label: string): Promise<void> {
    const { use } = this;
    // Text that was only typed is no choice yet.
    const isTyped = (): boolean =>
      use.widget.field !== use.widget.native &&
      takesText(use.widget.control) &&
      use.page.forms.value(use.widget.control) !== "";
    if (includes(this.#chosen, label) && !isTyped()) return;
    const [before, shownBefore] = [this.#chosen, use.page.text(use.widget.box)];
    await this.#list.bringUp(label);
    await use.until(() => this.#option(label));
    const pageBefore = use.page;
    await use.click(() => this.#option(label), `the option ${quote(label)}`);
    await use.until(() => {
      if (use.isGone) return;
      const { page, widget } = use;
      const [option] = this.#list.named(label);
      const isWaiting =
        isTyped() && option !== undefined && !isSelected(option) && (use.isNew(option) || isExpanded(widget));
      if (includes(this.#chosen, label) && !isWaiting) return;
      // A widget may show its choice in other words, or somewhere else.
      const hasChanged = this.#chosen.some((each) => !before.includes(each));
      const isShownElsewhere =
        !option &&
        (page.text(widget.box) !== shownBefore || (page.text() !== pageBefore.text() && page.text().includes(label)));
      if (!isWaiting && (hasChanged || (widget.field !== widget.native && isShownElsewhere))) return;
      throw use.failure(
        "mismatch",
        `${use.subject} did not take the option ${quote(label)}.`,
        use.byHand(`I click ${quote(label)}`),
      );
    });
  }

  #option(label: string): Element {
    const { use } = this;
    const [option, ...others] = this.#list.named(label);
    const byHand = (): ReturnType<WidgetUse["byHand"]> => use.byHand(`I click ${quote(label)}`);
    if (!option) {
      const { field, native } = use.widget;
      const known =
        field === native
          ? optionsOf(field).filter(optionValue).map(optionLabel)
          : ownOptions(use.page, use.widget).map((each) => labelOfOption(use.page, each));
      const summary = includes(known, label)
        ? `${use.subject} did not show its option ${quote(label)}. It may be locked.`
        : `No option ${quote(label)} in ${quote(use.name)}.${didYouMean(label, [...known, ...this.#list.labels])}`;
      throw use.failure("missing", summary, {
        Options: (known.length ? known : this.#list.labels).map(quote),
        ...byHand(),
      });
    }
    if (isAriaDisabled(option))
      throw use.failure("disabled", `The option ${quote(label)} in ${quote(use.name)} is disabled.`);
    const texts = [...new Set([option, ...others].map((each) => labelOfOption(use.page, each)))];
    if (texts.length > 1)
      throw use.failure(
        "ambiguous",
        `${quote(label)} is ambiguous: ${texts.length} options of ${quote(use.name)} match it.`,
        { Matches: { lines: texts.map(quote) } },
      );
    return option;
  }

  /** By each of the ways that widgets have for it, until one works. */
  async #remove(label: string): Promise<void> {
    const { use } = this;
    const isDone = (): boolean => use.isGone || !includes(this.#chosen, label);
    if (isDone()) return;
    if (this.#removeButton(label))
      await use.click(() => this.#removeButton(label), `the button that removes ${quote(label)}`);
    if (isDone()) return;
    await this.#list.open();
    const option = (): Element | undefined =>
      this.#list
        .named(label)
        .find((each) => !contains(use.widget.control, each) || keyword(use.widget.control, "role") === "listbox") ??
      this.#emptyOption();
    if (option())
      await use.click(
        () => (use.widget.field.attribs.multiple === undefined && this.#emptyOption()) || option(),
        `the option ${quote(label)}`,
      );
    if (isDone()) return;
    if (this.#tag(label)) await use.click(() => this.#tag(label), quote(label));
    else if (takesText(use.widget.control))
      await use.inField(
        () => use.widget.control,
        "emptied it",
        (target, keyboard) => keyboard.replace(target, ""),
      );
    // Backspace takes the last choice away, whichever was clicked, so it is safe only for that one.
    if (!isDone()) await use.press("Delete");
    if (!isDone() && includes(this.#chosen.slice(-1), label)) await use.press("Backspace");
    await use.until(() => {
      if (!isDone())
        throw use.failure(
          "bad-value",
          `No way was found to take ${quote(label)} out of ${quote(use.name)}.`,
          use.byHand(),
        );
    });
  }

  /** Such as "Choose one". */
  #emptyOption(): Element | undefined {
    const prompt = optionsOf(this.use.widget.field).find((option) => !optionValue(option));
    return prompt && optionLabel(prompt) ? this.#list.named(optionLabel(prompt))[0] : undefined;
  }

  #tag(label: string): Element | undefined {
    const { page, widget } = this.use;
    const isNamedSo = (each: Element): boolean => includes([ownText(each)], label);
    const isInList = (each: Element): boolean =>
      keyword(each, "role") === "listbox" && each !== widget.control && this.use.isNew(each);
    const shown = descendants(widget.box).filter(
      (each) =>
        page.isVisible(each) &&
        !page.isObstructed(each) &&
        !closest(each, isInList) &&
        !closest(each, ({ name }) => name === "select"),
    );
    return choiceTags(page, widget).find(isNamedSo) ?? shown.findLast(isNamedSo);
  }

  /** In the choice's own tag, or in a widget that has no other choice. */
  #removeButton(label: string): Element | undefined {
    const { page, widget } = this.use;
    const others = this.#chosen.filter((each) => !includes([each], label));
    const removes = (each: Element): boolean =>
      page.isVisible(each) &&
      [ariaName(page, each), each.attribs.title, each.attribs.class, each.attribs["data-testid"], page.text(each)].some(
        (name = "") => REMOVE_NAME.test(name),
      ) &&
      !page.text(each).includes(label);
    const isLast = !others.length;
    for (
      let box = this.#tag(label) ?? (isLast ? widget.box : undefined);
      box && contains(widget.box, box);
      box = parentElement(box)
    ) {
      if (
        !isLast &&
        (contains(box, widget.control) || others.some((other) => page.text(box).replace(label, "").includes(other)))
      )
        break;
      const button = descendants(box).find((each) => removes(each) && !contains(each, widget.control));
      if (button) return button;
    }
    return undefined;
  }
}
