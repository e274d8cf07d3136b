import type { Element } from "domhandler";
import { closest, has, keyword } from "../../../../common/dom.js";
import { quote } from "../../../../common/message.js";
import { formatDate, parseDate, type DateParts } from "../../../../form/dates.js";
import { languageOf, monthNumber } from "../../../../form/months.js";
import { optionLabel, optionsOf } from "../../../../form/options.js";
import { monthsShown, partField, turnButton, type Month } from "../../../../page/widgets/calendar.js";
import { callInPage } from "../../page-bridge.js";
import { keyOf } from "../action.js";
import type { WidgetTools, WidgetUse } from "./widget-use.js";

/** A hundred years. */
const MOST_TURNS = 1200;

/** Picks a date in the calendar that a read-only field opens. */
export class DatePicking {
  readonly #date: DateParts;

  constructor(
    private readonly use: WidgetUse,
    private readonly tools: WidgetTools,
    text: string,
  ) {
    this.#date = parseDate(text, languageOf(use.widget.control))!;
  }

  async pick(): Promise<void> {
    const { use } = this;
    await use.open(() => this.#months.length > 0);
    await use.until(() => {
      if (!this.#months.length) throw use.failure("read-only", `${use.subject} is read-only, and opens no calendar.`);
    });
    await this.#turnToMonth();
    await use.click(() => this.#day(), `the day ${this.#date.day}`);
    if (this.#date.hour !== undefined) for (const part of ["hour", "minute"] as const) await this.#set(part);
    if (!use.isGone && this.#months.some(({ days }) => use.isNew(days[0]!))) await this.#close();
    await use.until(() => {
      if (use.isGone || this.#holdsDate()) return;
      throw use.failure(
        "bad-value",
        `${use.subject} did not take ${quote(formatDate(this.#date))}. Its calendar may not allow that day.`,
        {
          "It shows": quote(use.page.forms.value(use.widget.control)),
          ...use.byHand(`I click "${this.#date.day}"`),
        },
      );
    });
  }

  /** Those that the field has opened, or else those that were on the page. */
  get #months(): Month[] {
    const all = monthsShown(this.use.page);
    const opened = all.filter(({ days }) => this.use.isNew(days[0]!));
    return opened.length ? opened : all;
  }

  /** In months. 0 once the calendar shows the date. */
  #distance(): number {
    const distances = this.#months.map(({ year, month }) => (this.#date.year! - year) * 12 + this.#date.month! - month);
    return distances.includes(0) ? 0 : (distances[0] ?? NaN);
  }

  async #turnToMonth(): Promise<void> {
    const { use } = this;
    if (Math.abs(this.#distance()) > 12 && partField(use.page, this.#months[0]!, "year")) await this.#set("year");
    for (let turns = 0, distance = this.#distance(); distance !== 0; turns++) {
      const direction = distance > 0 ? 1 : -1;
      const button = (unit: "month" | "year"): Element | undefined =>
        this.#months[0] && turnButton(use.page, this.#months[0], direction, unit);
      const unit = Math.abs(distance) >= 12 && button("year") ? "year" : "month";
      if (button(unit))
        await use.click(() => button(unit), `the button for the ${direction > 0 ? "next" : "previous"} ${unit}`);
      const before = distance;
      distance = this.#distance();
      if (Math.abs(distance) < Math.abs(before) && turns < MOST_TURNS) continue;
      throw use.failure(
        "bad-value",
        `The calendar of ${quote(use.name)} cannot be turned to ${quote(formatDate(this.#date))}.`,
        use.byHand(),
      );
    }
  }

  #day(): Element | undefined {
    const { use } = this;
    const { year, month, day } = this.#date;
    const cell = this.#months.find((each) => each.year === year && each.month === month)?.days[day! - 1];
    if (
      !closest(
        cell,
        (each) =>
          has(each, "disabled") ||
          keyword(each, "aria-disabled") === "true" ||
          (each === cell && /disabled/.test(each.attribs.class ?? "")),
      )
    )
      return cell;
    throw use.failure(
      "bad-value",
      `The calendar of ${quote(use.name)} does not allow ${quote(formatDate(this.#date))}.`,
    );
  }

  async #set(part: "year" | "hour" | "minute"): Promise<void> {
    const { use, tools } = this;
    const number = this.#date[part] ?? 0;
    const field = (): Element | undefined => this.#months[0] && partField(use.page, this.#months[0], part);
    if (!field())
      throw use.failure("bad-value", `The calendar of ${quote(use.name)} has no ${part} to set.`, use.byHand());
    await use.inField(field, `set the ${part}`, async (target, keyboard) => {
      if (target.element.name !== "select") return keyboard.replace(target, String(number));
      const at = optionsOf(target.element).findIndex((option) => Number(optionLabel(option)) === number);
      return at >= 0 && callInPage(tools.window.frame, "set", keyOf(target), { selected: [at] });
    });
    await tools.runner.leaveField();
  }

  async #close(): Promise<void> {
    const { use } = this;
    await use.inField(
      () => use.widget.control,
      "pressed Escape",
      (_, keyboard) => keyboard.press("Escape"),
    );
  }

  /** In whatever order and form the field writes it. */
  #holdsDate(): boolean {
    const { page, widget } = this.use;
    const { year, month, day, hour, minute } = this.#date;
    const language = languageOf(widget.control);
    const values = [widget.native, widget.control].flatMap((each) => (each ? page.forms.value(each) : []));
    const read = values.map((value) => parseDate(value, language)).find((date) => date?.day);
    if (read)
      return (
        read.year === year &&
        read.month === month &&
        read.day === day &&
        (hour === undefined || (read.hour === hour && read.minute === minute))
      );
    const numbers = (values.at(-1)!.match(/\d+|\p{L}+/gu) ?? []).map(
      (word) => Number(word) || monthNumber(word, language),
    );
    const take = (number: number): boolean =>
      numbers.includes(number) && numbers.splice(numbers.indexOf(number), 1).length > 0;
    return take(day!) && take(month!) && (take(year!) || take(year! % 100) || !numbers.some((each) => each > 31));
  }
}
