import type { Element } from "domhandler";
import { parentElement } from "../../../../common/dom.js";
import { HtmlDriverError } from "../../../../common/errors.js";
import { quote, type Details } from "../../../../common/message.js";
import { visibleLines } from "../../../../page/text.js";
import { screenOf } from "../../../../page/widgets/values.js";
import type { Widget } from "../../../../page/widgets/widgets.js";
import { callInPage } from "../../page-bridge.js";
import type { LivePage } from "../../snapshot/live-page.js";
import type { BrowserWindow } from "../../launch/window.js";
import type { PendingRequests } from "../../waiting/pending-requests.js";
import type { Retrier } from "../../waiting/retrier.js";
import type { ActionRunner } from "../action-runner.js";
import type { Action, Progress, Target } from "../action.js";
import type { Input } from "../input.js";
import type { Keyboard } from "../keyboard.js";

export interface WidgetTools {
  window: BrowserWindow;
  pending: PendingRequests;
  retrier: Retrier;
  runner: ActionRunner;
  input: Input;
  keyboard: Keyboard;
  page: () => LivePage;
  cameWithFocus: (element: Element, page: LivePage) => boolean;
}

/** Finds a part of a widget on the current page. */
export type Part = () => Element | undefined;

/** One step's work on one widget: the widget as it is now, what can be done to it, and what has been tried. */
export class WidgetUse {
  readonly #start: LivePage;
  readonly #tried: string[] = [];

  /** `locate` finds it on any later snapshot. */
  constructor(
    private readonly tools: WidgetTools,
    readonly name: string,
    private readonly locate: (page: LivePage) => Widget | undefined,
  ) {
    this.#start = tools.page();
  }

  get page(): LivePage {
    return this.tools.page();
  }

  get subject(): string {
    return `The field ${quote(this.name)}`;
  }

  /** A choice may take its widget off the page. */
  get isGone(): boolean {
    return !this.page.continues(this.#start) || !this.locate(this.page);
  }

  get widget(): Widget {
    const widget = this.locate(this.page);
    if (!widget) throw new HtmlDriverError("missing", `${this.subject} left the page while it was being used.`);
    return widget;
  }

  /** What a person would click to use it. */
  get visiblePart(): Element {
    const { kind, control, box } = this.widget;
    if (!this.page.isTiny(control)) return control;
    return kind === "editor" ? screenOf(this.page, control) : (parentElement(control) ?? box);
  }

  /** Whether the element has come into view since the step began. */
  readonly isNew = (element: Element): boolean => {
    const same = this.#start.sameAs(element, this.page);
    return !same || !this.#start.isVisible(same) || this.#start.isObstructed(same);
  };

  click(part: Part, what: string): Promise<void> {
    return this.do(`clicked ${what}`, part, (target, progress) => this.tools.input.click(target, progress));
  }

  /** Many open on getting the focus, so one that has kept it since an earlier step must lose it first. */
  async open(isOpen: () => boolean): Promise<void> {
    const hadFocus = this.page.focused === this.widget.control;
    await this.click(() => this.visiblePart, "it");
    if (!hadFocus || isOpen()) return;
    await this.leave();
    await this.click(() => this.visiblePart, "it");
  }

  /** With the focus in that part. */
  inField(part: Part, what: string, work: (target: Target, keyboard: Keyboard) => Promise<unknown>): Promise<void> {
    return this.do(what, part, (target) => this.tools.input.inField(target, () => work(target, this.tools.keyboard)));
  }

  async press(key: string): Promise<void> {
    this.#tried.push(`pressed ${key}`);
    await this.tools.retrier.act(() => this.tools.keyboard.press(key));
  }

  async leave(): Promise<void> {
    await this.tools.retrier.act(() => callInPage(this.tools.window.frame, "blur"));
  }

  async do(what: string, part: Part, actionFor: (target: Target, progress: Progress) => Action): Promise<void> {
    if (this.#tried.at(-1) !== what) this.#tried.push(what);
    await this.tools.runner.perform((progress) => {
      const element = part();
      if (!element) throw this.failure("missing", `${this.subject} changed while it was being used.`);
      return actionFor({ page: this.page, element, subject: this.subject }, progress);
    });
  }

  /** Gives the page until `wait` to make `test` pass. */
  until<T>(test: () => T): Promise<T> {
    return this.tools.retrier.retry("presence", test);
  }

  failure(reason: HtmlDriverError["reason"], summary: string, details: Details = {}): HtmlDriverError {
    const { "By hand": byHand, ...others } = details;
    const tried = this.#tried.length ? { lines: [...this.#tried] } : undefined;
    return new HtmlDriverError(reason, summary, { ...others, Tried: tried, "By hand": byHand });
  }

  /** The steps by which a person could try it: a click on the widget, and then these. */
  byHand(...steps: string[]): Details {
    const widget = this.locate(this.page);
    const [text] = widget
      ? visibleLines(this.visiblePart, this.page.visibility).filter((line) => /\p{L}/u.test(line))
      : [];
    const opening =
      text && text.length < 40
        ? `I click ${quote(text)}`
        : widget && `I click the ${quote(selectorFor(this.visiblePart))} element`;
    return { "By hand": { lines: [...(opening ? [opening] : []), ...steps] } };
  }
}

function selectorFor({ name, attribs }: Element): string {
  const isPlain = (word = ""): boolean => /^[a-z][\w-]*$/i.test(word);
  const [className] = (attribs.class ?? "").split(" ").filter(isPlain);
  return isPlain(attribs.id) ? `#${attribs.id}` : className ? `.${className}` : name;
}
