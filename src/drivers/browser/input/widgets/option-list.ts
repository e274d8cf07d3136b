import type { Element } from "domhandler";
import { contains, keyword } from "../../../../common/dom.js";
import { quote } from "../../../../common/message.js";
import {
  isAriaDisabled,
  isExpanded,
  labelOfOption,
  listsOf,
  optionsNamed,
  shownOptions,
} from "../../../../page/widgets/options.js";
import { takesText } from "../../../../page/widgets/roles.js";
import type { WidgetTools, WidgetUse } from "./widget-use.js";

/** For a list that draws only the options in view, or loads more as it is scrolled. */
const MOST_SCROLLS = 100;
/** In pixels: less than any list is high, so that no option is passed over. */
const WHEEL = 100;

/** The list of a select or an autocomplete: opening, searching and closing it. */
export class OptionList {
  /** What the widget's text box held before it was searched. */
  #textBefore: string | undefined;
  #hasOpened = false;

  constructor(
    private readonly use: WidgetUse,
    private readonly tools: WidgetTools,
  ) {}

  get options(): Element[] {
    const { page, widget, isNew } = this.use;
    // One that was open already has options that are not new.
    const wasOpen = !this.#hasOpened && isExpanded(widget);
    return shownOptions(
      page,
      widget,
      (element) => isNew(element) || (wasOpen && keyword(element, "role") === "option"),
    );
  }

  get labels(): string[] {
    return this.options
      .filter((option) => !isAriaDisabled(option))
      .map((option) => labelOfOption(this.use.page, option));
  }

  /** For a list that an earlier step has opened, by typing. */
  labelsInView(): string[] {
    const { page, widget } = this.use;
    const options = shownOptions(page, widget, (element) => this.tools.cameWithFocus(element, page));
    return options.filter((option) => !isAriaDisabled(option)).map((option) => labelOfOption(page, option));
  }

  named(label: string): Element[] {
    return optionsNamed(this.use.page, this.options, label);
  }

  async open(): Promise<void> {
    const { use } = this;
    const isPlainList =
      keyword(use.widget.control, "role") === "listbox" && use.widget.control.attribs["aria-haspopup"] === undefined;
    if (isExpanded(use.widget) || (this.options.length && (isPlainList || this.#hasOpened))) return;
    this.#hasOpened = true;
    await use.open(() => this.#isOpen() || this.#searchBox() !== undefined);
    if (!this.#isOpen() && !this.#searchBox()) await use.press("ArrowDown");
  }

  /** Opens the list, and searches or scrolls it until it shows the option, if it has one. */
  async bringUp(label: string): Promise<void> {
    if (this.named(label).length) return;
    await this.open();
    // A server may search by less than the whole label.
    const [start = ""] = /^.{3}[\p{L}\p{N}]*/u.exec(label) ?? [];
    for (const text of new Set([label, start || label])) {
      if (this.named(label).length || !this.#searchBox()) break;
      await this.#search(text);
    }
    if (!this.named(label).length) await this.#scrollTo(label, -1);
    if (!this.named(label).length) await this.#scrollTo(label, 0);
  }

  /** So that it covers nothing. Escape comes last, as it may also close a dialog around the widget. */
  async close(): Promise<void> {
    const { use } = this;
    if (use.isGone || !this.#hasOpened || !this.#isOpen()) return;
    if (use.page.focused && takesText(use.page.focused)) await use.leave();
    if (use.isGone || !this.#isOpen()) return;
    // A list's own search box must have the focus to hear the key.
    const box = this.#searchBox();
    if (!box || contains(use.widget.box, box)) return use.press("Escape");
    await use.inField(
      () => this.#searchBox(),
      "pressed Escape",
      (_, keyboard) => keyboard.press("Escape"),
    );
  }

  /** After a search that was only for a look. */
  async restoreText(): Promise<void> {
    const text = this.#textBefore;
    if (text !== undefined && this.#searchBox()) await this.#search(text);
  }

  #isOpen(): boolean {
    const { widget, isNew } = this.use;
    return (
      isExpanded(widget) ||
      this.options.some(
        (option) =>
          isNew(option) &&
          keyword(option, "role") === "option" &&
          !contains(widget.control, option) &&
          widget.control.attribs["aria-expanded"] !== "false",
      )
    );
  }

  /** The widget's own, or one that came with its list. */
  #searchBox(): Element | undefined {
    const { page, widget, isNew } = this.use;
    const lists = listsOf(page, widget.control);
    const searchesItsList = (input: Element): boolean => listsOf(page, input).some((list) => lists.includes(list));
    const isItsOwn = (input: Element): boolean =>
      takesText(input) &&
      page.isVisible(input) &&
      (input === widget.control || contains(widget.box, input) || isNew(input) || searchesItsList(input));
    return [page.focused, widget.control, ...page.all("input")].find((input) => input && isItsOwn(input));
  }

  #search(text: string): Promise<void> {
    return this.use.inField(
      () => this.#searchBox(),
      `typed ${quote(text)}`,
      async (target, keyboard) => {
        this.#textBefore ??= target.page.forms.value(target.element);
        await keyboard.replace(target, text, { announces: false });
      },
    );
  }

  async #scrollTo(label: string, end: 0 | -1): Promise<void> {
    const { use, tools } = this;
    const labelAtEnd = (): string | undefined => this.labels.at(end);
    for (let scrolls = 0, last: string | undefined; scrolls < MOST_SCROLLS && this.options.length > 1; scrolls++) {
      if (this.named(label).length || labelAtEnd() === last) return;
      last = labelAtEnd();
      await use.do(
        "scrolled its list",
        () => this.options.at(end),
        (target) => tools.input.wheel(target, end ? WHEEL : -WHEEL),
      );
    }
  }
}
