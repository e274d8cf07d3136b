import type { Element } from "domhandler";
import { keyword } from "../../../../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../../../../common/errors.js";
import { controlType, isReadOnly } from "../../../../form/controls.js";
import { optionLabel, optionsOf, optionValue } from "../../../../form/options.js";
import type { Edit } from "../../../../form/state.js";
import { isExpanded } from "../../../../page/widgets/options.js";
import type { Widget } from "../../../../page/widgets/widgets.js";
import type { LivePage } from "../../snapshot/live-page.js";
import { Choosing } from "./choosing.js";
import { fillEditor } from "./editing.js";
import { OptionList } from "./option-list.js";
import { DatePicking } from "./picking-dates.js";
import { upload } from "./uploading.js";
import { WidgetUse, type WidgetTools } from "./widget-use.js";

/** Finds a field on the current page by the step's own words. */
type FindAgain = () => Element | undefined;

/** Works the widgets that a step means, where it would set a native control. */
export class WidgetFilling {
  /** A text that was typed into an autocomplete, whose suggestions the next step may yet use. */
  #typed: { use: WidgetUse; text: string } | undefined;

  constructor(private readonly tools: WidgetTools) {}

  get hasTypedChoice(): boolean {
    return this.#typed !== undefined;
  }

  /** What makes the edit, if its control is a widget's. */
  workFor(
    page: LivePage,
    { control, change }: Edit,
    name: string,
    findAgain: FindAgain,
  ): (() => Promise<void>) | undefined {
    const { tools } = this;
    const { widgetChoice, selected, checked, files, value } = change;
    const widget = widgetChoice ? page.widgets?.listFor(control) : page.widgets?.of(control);
    const use = this.#use(page, widget?.control ?? control, name, findAgain, Boolean(widgetChoice));
    if (files && !widget && controlType(control) !== "file")
      return () => upload(use, tools, () => tools.page().sameAs(control, page) ?? findAgain(), files);
    if (!widget) return undefined;
    if (files) return () => upload(use, tools, () => use.widget.control, files);
    if (checked !== undefined) return () => toggle(use, checked);
    if (widget.kind === "editor") return () => fillEditor(use, value!);
    if (widget.kind === "date" && isReadOnly(widget.control)) return () => new DatePicking(use, tools, value!).pick();
    const labels = selected
      ?.map((at) => optionsOf(control)[at]!)
      .filter(optionValue)
      .map(optionLabel);
    if (widgetChoice ?? labels)
      return () => new Choosing(use, tools).apply(widgetChoice ?? { labels: labels!, mode: "replace" });
    return undefined;
  }

  /** Before a text is typed into a field. Returns what notes that it has been, if the field is an autocomplete. */
  expectTyping(
    page: LivePage,
    control: Element,
    name: string,
    text: string,
    findAgain: FindAgain,
  ): (() => void) | undefined {
    if (page.widgets?.of(control)?.kind !== "choice" || !text) return undefined;
    const use = this.#use(page, control, name, findAgain, false);
    return () => (this.#typed = { use, text });
  }

  forgetTyping(): void {
    this.#typed = undefined;
  }

  /**
   * Makes a choice of the text that was typed, where the text alone would not be sent. `must` says when it fails for
   * want of such an option: if the widget has dropped the text, or also if it has a hidden select that lacks it.
   */
  async finishTyping(must: "never" | "if-dropped" | "always"): Promise<void> {
    const typed = this.#typed;
    this.#typed = undefined;
    if (!typed || typed.use.isGone) return;
    const { use, text } = typed;
    const choose = (): Promise<void> => new Choosing(use, this.tools).apply({ labels: [text], mode: "replace" });
    const isOffered = new OptionList(use, this.tools).named(text).length > 0;
    const { native } = use.widget;
    if (native && (isOffered || (must === "always" && native.name === "select"))) return choose();
    if (must === "never" && !isOffered) return;
    const before = use.page.widgets!.chosenIn(use.widget).filter((label) => label !== text);
    await this.tools.runner.leaveField();
    if (use.isGone) return;
    const { page, widget } = use;
    const isKept =
      page.forms.value(widget.control) === text ||
      page.widgets!.chosenIn(widget).some((label) => !before.includes(label));
    if (!isKept) await choose();
  }

  /** Nothing where the page has them all without being touched. */
  async readOptions(find: () => Element, texts: string[]): Promise<string[] | undefined> {
    const { tools } = this;
    const control = await tools.retrier.retry("presence", find);
    const page = tools.page();
    const widget = control.attribs.list === undefined ? page.widgets?.listFor(control) : undefined;
    if (!widget || widget.isDisabled || (page.widgets!.listsAllOptions(widget) && !isExpanded(widget)))
      return undefined;
    const use = this.#use(page, widget.control, page.widgets!.nameOf(control) ?? "", find, true);
    const list = new OptionList(use, tools);
    // The scenario has opened it, and means what it shows.
    if (isExpanded(widget) || (page.focused === widget.control && tools.keyboard.hasTyped)) return list.labelsInView();
    await list.open();
    const labels = list.labels;
    for (const text of texts) {
      await list.bringUp(text);
      labels.push(...list.labels);
    }
    await list.restoreText();
    await list.close();
    return [...new Set(labels)];
  }

  #use(start: LivePage, control: Element, name: string, findAgain: FindAgain, isForList: boolean): WidgetUse {
    function locate(page: LivePage): Widget | undefined {
      const widgetOf = (element: Element | undefined): Widget | undefined =>
        element && (isForList ? page.widgets?.listFor(element) : page.widgets?.of(element));
      const native = start.widgets?.of(control)?.native;
      const known = widgetOf(page.sameAs(control, start)) ?? widgetOf(native && page.sameAs(native, start));
      if (known) return known;
      const again = outcomeOf(findAgain);
      return again instanceof HtmlDriverError ? undefined : widgetOf(again);
    }
    return new WidgetUse(this.tools, name, locate);
  }
}

/** A box that is half checked may need a second click. */
async function toggle(use: WidgetUse, checked: boolean): Promise<void> {
  const isDone = (): boolean => use.isGone || use.page.forms.isChecked(use.widget.field) === checked;
  const wasMixed = keyword(use.widget.control, "aria-checked") === "mixed";
  await use.click(() => use.widget.control, "it");
  if (wasMixed && !isDone()) await use.click(() => use.widget.control, "it again");
  await use.until(() => {
    if (!isDone())
      throw use.failure(
        "mismatch",
        `${use.subject} was clicked, but the page left it ${checked ? "unchecked" : "checked"}.`,
        use.byHand(),
      );
  });
}
