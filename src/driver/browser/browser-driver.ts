import type { Element } from "domhandler";
import type { Page } from "playwright-core";
import { HtmlDriverError, outcomeOf } from "../../common/errors.js";
import type { Details } from "../../common/message.js";
import { isWebUrl } from "../../common/url.js";
import { redirectOf } from "../../http/redirects.js";
import type { BrowserOptions } from "../../settings.js";
import type { BrowserOnly } from "../browser-only.js";
import { noRedirect } from "../dead-ends.js";
import { Driver, type Claim, type Gesture, type Handover, type Navigation } from "../driver.js";
import { explained } from "../explain.js";
import type { LoadedPage } from "../loaded-page.js";
import type { Profile } from "../profile.js";
import { secretHider, type Hop, type Outcome } from "../view.js";
import { ask, frameIn } from "./agent.js";
import { Attempts } from "./attempts.js";
import { DialogAnswerer } from "./dialogs.js";
import { Filling } from "./filling.js";
import { readChosenFiles } from "./handover.js";
import { Hands } from "./hands.js";
import type { Snapshot } from "./in-page/copy.js";
import { LivePage } from "./live-page.js";
import { Lookout } from "./lookout.js";
import { Navigator } from "./navigator.js";
import { Pool } from "./pool.js";
import { screenshot } from "./screenshot.js";
import type { BrowserWindow } from "./window.js";

export { Pool };

/** The driver for a real browser. It reads the page by snapshot, and queues what the API does not let it wait for. */
export class BrowserDriver extends Driver implements BrowserOnly {
  readonly dialogs: DialogAnswerer;
  readonly #window: BrowserWindow;
  readonly #lookout: Lookout;
  readonly #attempts: Attempts;
  readonly #hands: Hands;
  readonly #filling: Filling;
  readonly #navigator: Navigator;

  /** The pool must have a window ready. */
  constructor(
    profile: Profile,
    readonly options: BrowserOptions,
  ) {
    super(profile);
    this.#window = Pool.for(options).take(options);
    this.#window.gateway.serve(profile);
    this.dialogs = new DialogAnswerer(this.#window.context);
    this.#lookout = new Lookout(this.#window, profile, options);
    this.#hands = new Hands(this.#window);
    this.#attempts = new Attempts(this.#lookout, this.#hands, profile);
    this.#filling = new Filling(this.#attempts, this.#hands, () => this.page);
    this.#navigator = new Navigator(this.#lookout, this.#attempts, this.#filling);
  }

  get lastPage(): LoadedPage | undefined {
    return this.#lookout.page;
  }

  get lastOutcome(): Outcome | undefined {
    return this.#lookout.outcome;
  }

  get trail(): Hop[] {
    return this.#lookout.requests.trail;
  }

  override get notes(): Details {
    return this.#lookout.notes;
  }

  override get browser(): BrowserOnly {
    return this;
  }

  get playwrightPage(): Page {
    this.#attempts.isShared = true;
    return this.#window.tab.page;
  }

  check(claim: Claim, test: () => void): void {
    this.#queue(() =>
      this.#attempts.retry(claim, () => {
        test();
      }),
    );
  }

  /** Not queued where it succeeds at once, so that a getter can follow it. */
  lookUp(find: () => void): void {
    if (this.profile.queue.hasWorkOf(this) || outcomeOf(find) instanceof HtmlDriverError) this.check("presence", find);
  }

  edit(change: () => void): void {
    this.#queue(() => this.#filling.edit(change));
  }

  editRows<Row>(rows: Row[], fill: (rows: Row[]) => void): void {
    this.#queue(() => this.#filling.editRows(rows, fill));
  }

  inTurn(work: () => void): void {
    if (this.profile.queue.hasWorkOf(this)) this.#queue(() => Promise.resolve().then(work));
    else work();
  }

  settle(): Promise<void> {
    return this.#attempts.look();
  }

  async perform(plan: () => Gesture): Promise<void> {
    let direct: Navigation | undefined;
    await this.#attempts.retry("presence", () => {
      const gesture = plan();
      const { navigation, follow, element } = gesture;
      const { page } = this;
      const isForBrowser = page instanceof LivePage && !navigation?.standsInForScript;
      if (!isForBrowser || (navigation && !isWebUrl(navigation.request.url))) {
        direct = navigation && { ...navigation, follow };
        return undefined;
      }
      return async () => {
        const { frame } = this.#window;
        this.#navigator.followRedirects(follow);
        await ask(frame, "noteGesture");
        if (!this.config.validate) await ask(frame, "skipValidation", page.keyOf(element));
        await this.#hands.perform(page, gesture);
        if (navigation?.download !== undefined) this.#lookout.downloads.expect(1);
      };
    });
    if (direct) await this.#navigator.send(direct);
  }

  visit(url: URL): Promise<void> {
    return this.#navigator.visit(url);
  }

  async send(plan: () => Navigation): Promise<void> {
    await this.settle();
    await this.#navigator.send(plan());
  }

  async traverse(offset: number): Promise<void> {
    const { response } = this.page;
    await (offset === 0 ? this.#navigator.reload(response) : this.#navigator.traverse(offset));
  }

  show(outcome: Outcome): Promise<void> {
    this.#window.switchTo(undefined);
    this.#lookout.requests.trail = [];
    this.#lookout.showDownload(outcome);
    return Promise.resolve();
  }

  async followRedirect(): Promise<void> {
    const { pending, response } = this.outcome;
    if (!pending) throw noRedirect();
    await this.#navigator.send({ request: pending, follow: !redirectOf(response) && this.profile.followsRedirects });
  }

  async pressKey(key: string): Promise<void> {
    await this.#attempts.retry("presence", () => {
      this.assertVisited();
      return async () => {
        this.#navigator.followRedirects();
        await ask(this.#window.frame, "noteGesture");
        await this.#hands.press(key);
      };
    });
  }

  async switchToFrame(find: (() => Element) | undefined): Promise<void> {
    this.assertVisited();
    if (!find) return this.#attempts.act(() => Promise.resolve(this.#window.switchTo(undefined)));
    await this.#attempts.retry("presence", () => {
      const element = find();
      const key = (this.page as LivePage).keyOf(element);
      return async () => {
        const frame = await frameIn(this.#window.frame, key);
        if (!frame?.url()) throw new HtmlDriverError("missing", "The frame has not loaded.");
        this.#window.switchTo(frame);
      };
    });
  }

  async screenshot(): Promise<Buffer> {
    const { response } = this.page;
    const read = (snapshot: Snapshot): LivePage => new LivePage(response, this.config, snapshot);
    let picture!: Buffer;
    await this.#attempts.guarded(async () => {
      picture = await screenshot(this.#window.tab.page, read, secretHider(this));
    });
    return picture;
  }

  async handOver(): Promise<Handover> {
    this.#window.switchTo(undefined);
    await this.settle();
    const { lastPage: page, lastOutcome: outcome, trail } = this;
    if (page instanceof LivePage) await this.#attempts.guarded(() => readChosenFiles(this.#window.frame, page));
    return { page, outcome, trail };
  }

  takeOver(handover: Handover): Promise<void> {
    return this.#navigator.takeOver(handover);
  }

  override close(): Promise<void> {
    return Pool.for(this.options).release(this.#window);
  }

  #queue(work: () => Promise<unknown>): void {
    // Made now, so that a failure points at the line that asked for the work.
    const caller = new Error();
    this.profile.queue.add(this, () => explained(this, work, caller));
  }
}
