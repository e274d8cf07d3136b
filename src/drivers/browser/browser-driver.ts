import { isDeepStrictEqual } from "node:util";
import type { Element } from "domhandler";
import type { Page } from "playwright-core";
import { HtmlDriverError, outcomeOf } from "../../common/errors.js";
import type { Details } from "../../common/message.js";
import { isWebUrl } from "../../common/url.js";
import { isSubmitButton } from "../../form/controls.js";
import { redirectOf } from "../../http/redirects.js";
import { Run } from "../../run/run.js";
import type { BrowserOptions } from "../../settings/settings.js";
import type { BrowserOnly } from "../browser-only.js";
import { noRedirect } from "../../visit/navigation-errors.js";
import { Driver, type Claim, type Handover, type Subject, type Unfinished } from "../driver.js";
import type { Gesture, Navigation } from "../../visit/gesture.js";
import type { LoadedPage } from "../../visit/loaded-page.js";
import type { SessionState } from "../session-state.js";
import { secretHider, type Hop, type OpenWindow, type Outcome } from "../../visit/view.js";
import { callInPage, frameIn } from "./page-bridge.js";
import { Retrier } from "./waiting/retrier.js";
import type { Dialogs } from "../../visit/dialogs.js";
import { Checker } from "./checker.js";
import { ActionRunner } from "./input/action-runner.js";
import { keyOf } from "./input/action.js";
import { WidgetFilling } from "./input/widgets/widget-filling.js";
import { Keyboard } from "./input/keyboard.js";
import { Pointer } from "./input/pointer.js";
import { ScriptErrors } from "./snapshot/script-errors.js";
import { Timeline } from "./snapshot/timeline.js";
import { answerDialogs } from "./input/dialogs.js";
import { Filling } from "./input/filling.js";
import { readChosenFiles } from "./handover.js";
import { Input } from "./input/input.js";
import type { Snapshot } from "./in-page/snapshot.js";
import { LivePage } from "./snapshot/live-page.js";
import { PageObserver } from "./snapshot/page-observer.js";
import { clearCookiesOfSite } from "./network/cookies.js";
import { Downloads } from "./network/downloads.js";
import { NavigationLog } from "./network/navigation-log.js";
import { IdleWaiter } from "./waiting/idle-waiter.js";
import { PendingRequests } from "./waiting/pending-requests.js";
import { Navigator } from "./navigator.js";
import { Pool } from "./launch/pool.js";
import { screenshot } from "./snapshot/screenshot.js";
import type { BrowserWindow } from "./launch/window.js";

export { Pool };

/** The driver for a real browser. It reads the page by snapshot, and leaves unfinished what the API does not await. */
export class BrowserDriver extends Driver implements BrowserOnly {
  readonly #window: BrowserWindow;
  readonly #log: NavigationLog;
  readonly #downloads: Downloads;
  readonly #observer: PageObserver;
  readonly #retrier: Retrier;
  readonly #timeline: Timeline;
  readonly #scriptErrors: ScriptErrors;
  readonly #keyboard: Keyboard;
  readonly #input: Input;
  readonly #runner: ActionRunner;
  readonly #widgets: WidgetFilling;
  readonly #checker: Checker;
  readonly #filling: Filling;
  readonly #navigator: Navigator;

  /** The pool must have a window ready. */
  constructor(
    state: SessionState,
    readonly options: BrowserOptions,
  ) {
    super(state);
    const window = (this.#window = Pool.for(options).take(options));
    answerDialogs(window.context, this.dialogs);
    const pending = new PendingRequests(window);
    const log = (this.#log = new NavigationLog(window, state, pending));
    const downloads = (this.#downloads = new Downloads(window, state.config.maxResponseBytes));
    window.proxy.serve(
      state,
      (url) => log.isForFrame(url),
      (url) => clearCookiesOfSite(window.context, url),
    );

    const timeline = (this.#timeline = new Timeline(window.proxy));
    const scriptErrors = (this.#scriptErrors = new ScriptErrors(window.context, state));
    const idleWaiter = new IdleWaiter(window, options, log, pending, downloads, timeline);
    const observer = new PageObserver(window, state, options, pending, log, downloads, idleWaiter, scriptErrors);
    const retrier = new Retrier(window, state, options, observer, pending, timeline, scriptErrors);
    [this.#observer, this.#retrier] = [observer, retrier];

    const pointer = new Pointer(window);
    const keyboard = (this.#keyboard = new Keyboard(window));
    const input = (this.#input = new Input(window, observer, pending, pointer, keyboard));
    const runner = (this.#runner = new ActionRunner(observer, retrier, pointer, keyboard));
    const page = (): LivePage => this.page as LivePage;
    const cameWithFocus = observer.cameWithFocus.bind(observer);
    const widgets = (this.#widgets = new WidgetFilling({
      window,
      pending,
      retrier,
      runner,
      input,
      keyboard,
      page,
      cameWithFocus,
    }));
    this.#filling = new Filling(window, retrier, pending, runner, input, keyboard, widgets, () => this.page);
    this.#checker = new Checker(observer, retrier, runner, widgets, timeline, scriptErrors);
    this.#navigator = new Navigator(window, state, log, observer, retrier, this.#filling);
  }

  get lastPage(): LoadedPage | undefined {
    return this.#observer.page;
  }

  get lastOutcome(): Outcome | undefined {
    return this.#observer.outcome;
  }

  get trail(): Hop[] {
    return this.#log.trail;
  }

  override get notes(): Details {
    return this.#observer.notes;
  }

  override get browser(): BrowserOnly {
    return this;
  }

  override get dialogs(): Dialogs {
    return this.state.dialogs;
  }

  get playwrightPage(): Page {
    this.#retrier.isShared = true;
    // What goes from the page now may be the test's own doing.
    this.#timeline.clear();
    return this.#window.tab.page;
  }

  check(claim: Claim, test: () => void, subject?: Subject): Unfinished {
    return () => this.#checker.check(claim, test, subject);
  }

  /** Nothing is left where it succeeds at once, so that a getter can follow it. */
  lookUp(find: () => void): Unfinished {
    if (outcomeOf(find) instanceof HtmlDriverError) return this.check("presence", find);
  }

  edit(change: () => void): Unfinished {
    return () => {
      this.#beginAction();
      return this.#filling.edit(change);
    };
  }

  editRows<Row>(rows: Row[], fill: (rows: Row[]) => void, { isOneField } = { isOneField: false }): Unfinished {
    return () => {
      this.#beginAction();
      return this.#filling.editRows(rows, fill, isOneField);
    };
  }

  override readOptions(find: () => Element, texts: string[], take: (labels: string[]) => void): Unfinished {
    return async () => {
      const labels = await this.#widgets.readOptions(find, texts);
      if (labels) take(labels);
    };
  }

  settle(): Promise<void> {
    return this.#retrier.look();
  }

  async perform(plan: () => Gesture): Promise<void> {
    let direct: Navigation | undefined;
    this.#beginAttempt();
    if (this.#widgets.hasTypedChoice) await this.#finishTyping(plan);
    await this.#runner.perform((progress) => {
      const gesture = plan();
      const { navigation, follow } = gesture;
      const { page } = this;
      const isForBrowser = page instanceof LivePage && !navigation?.standsInForScript;
      if (!isForBrowser || (navigation && !isWebUrl(navigation.request.url))) {
        direct = navigation && { ...navigation, follow };
        return undefined;
      }
      this.#navigator.followRedirects(follow);
      const action = this.#input.actionFor(page, gesture, progress);
      const run = async (): Promise<void> => {
        const hasForm =
          action.target.element.name === "form" || page.forms.ownerOf(action.target.element) !== undefined;
        if (hasForm && !this.config.validate)
          await callInPage(this.#window.frame, "skipValidation", keyOf(action.target));
        await action.run();
        if (navigation?.download !== undefined) this.#downloads.expect(1);
      };
      return { ...action, run };
    });
    if (direct) await this.#navigator.send(direct);
  }

  visit(url: URL): Promise<void> {
    this.#beginAttempt();
    return this.#navigator.visit(url);
  }

  async send(plan: () => Navigation): Promise<void> {
    await this.settle();
    this.#beginAttempt();
    await this.#navigator.send(plan());
  }

  async traverse(offset: number): Promise<void> {
    const { response } = this.page;
    this.#beginAttempt();
    await (offset === 0 ? this.#navigator.reload(response) : this.#navigator.traverse(offset));
  }

  show(outcome: Outcome): Promise<void> {
    this.#beginAttempt();
    this.#window.switchTo(undefined);
    this.#log.trail = [];
    this.#observer.showDownload(outcome);
    return Promise.resolve();
  }

  override showDownload(file: Outcome): void {
    const { downloads } = this.outcome;
    if (downloads) this.#observer.showDownload({ ...file, downloads });
  }

  async followRedirect(): Promise<void> {
    const { pending, response } = this.outcome;
    if (!pending) throw noRedirect();
    this.#beginAttempt();
    await this.#navigator.send({ request: pending, follow: !redirectOf(response) && this.state.followsRedirects });
  }

  async pressKey(key: string): Promise<void> {
    this.#beginAttempt();
    this.#widgets.forgetTyping();
    await this.#retrier.retry("presence", () => this.assertVisited());
    this.#navigator.followRedirects();
    await this.#retrier.act(() => this.#keyboard.press(key));
  }

  async switchToFrame(find: (() => Element) | undefined): Promise<void> {
    this.assertVisited();
    if (!find) return this.#retrier.act(() => Promise.resolve(this.#window.switchTo(undefined)));
    await this.#runner.perform(() => {
      const target = { element: find(), page: this.page as LivePage, subject: "The frame" };
      return this.#input.inView(target, async () => {
        const frame = await frameIn(this.#window.frame, keyOf(target));
        if (!frame?.url()) throw new HtmlDriverError("missing", "The frame has not loaded.");
        this.#window.switchTo(frame);
      });
    });
  }

  switchToWindow(find: (windows: OpenWindow[]) => OpenWindow): Promise<void> {
    this.assertVisited();
    return this.#navigator.switchToWindow(find);
  }

  closeWindow(): Promise<void> {
    this.assertVisited();
    this.#beginAttempt();
    return this.#navigator.closeWindow();
  }

  applyViewport(): Promise<void> {
    return this.#retrier.act(() => this.#window.resize(this.viewport));
  }

  async screenshot(): Promise<Buffer> {
    const { response } = this.page;
    const read = (snapshot: Snapshot): LivePage => new LivePage(response, this.config, snapshot);
    let picture!: Buffer;
    await this.#retrier.guarded(async () => {
      picture = await screenshot(this.#window.tab.page, read, secretHider(this));
    });
    return picture;
  }

  async handOver(): Promise<Handover> {
    this.#window.switchTo(undefined);
    await this.settle();
    const { lastPage: page, lastOutcome: outcome, trail } = this;
    if (page instanceof LivePage) await this.#retrier.guarded(() => readChosenFiles(this.#window.frame, page));
    return { page, outcome, trail };
  }

  async takeOver(handover: Handover): Promise<void> {
    if (!isDeepStrictEqual(this.viewport, this.options.viewport)) await this.applyViewport();
    await this.#navigator.takeOver(handover);
  }

  override close(): Promise<void> {
    Pool.for(this.options).release(this.#window, { isInRun: Run.current !== undefined });
    return Promise.resolve();
  }

  /** A text that was typed into an autocomplete becomes its choice, unless the gesture goes on with it. */
  async #finishTyping(plan: () => Gesture): Promise<void> {
    const gesture = outcomeOf(plan);
    const { page } = this;
    if (gesture instanceof HtmlDriverError || !(page instanceof LivePage)) return this.#widgets.finishTyping("never");
    const { kind, element } = gesture;
    if (kind === "hover" || kind.startsWith("scroll")) return;
    if (element === page.focused || this.#observer.cameWithFocus(element, page)) return this.#widgets.forgetTyping();
    await this.#widgets.finishTyping(kind === "submit" || isSubmitButton(element) ? "if-dropped" : "never");
  }

  #beginAction(): void {
    this.dialogs.beginAction();
    this.#checker.beginAction();
  }

  /** For an action that is more than filling in, and so may put right a request that failed. */
  #beginAttempt(): void {
    this.#beginAction();
    this.#scriptErrors.noteNewAttempt();
  }
}
