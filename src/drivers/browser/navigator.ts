import type { Page } from "playwright-core";
import { HtmlDriverError } from "../../common/errors.js";
import type { OpenWindow, Outcome } from "../../visit/view.js";
import { isWebUrl } from "../../common/url.js";
import { forReload, isSafe, leavesPageAsItIs, type Response } from "../../http/request.js";
import { noPageInHistory, notOnTheWeb } from "../../visit/navigation-errors.js";
import type { Handover } from "../driver.js";
import type { Navigation } from "../../visit/gesture.js";
import { HttpDriver } from "../http/http-driver.js";
import type { SessionState } from "../session-state.js";
import type { BrowserWindow } from "./launch/window.js";
import type { NavigationLog } from "./network/navigation-log.js";
import type { Retrier } from "./waiting/retrier.js";
import type { Filling } from "./input/filling.js";
import { carryOpenParts } from "./handover.js";
import { LivePage } from "./snapshot/live-page.js";
import { UNTIL_COMMIT } from "./launch/tab.js";
import type { PageObserver } from "./snapshot/page-observer.js";

/** Takes the browser to a page that no click leads to: by its address, through the history, or with a stored response. */
export class Navigator {
  /** The browser never shows an email, so its history lacks them. They are kept by the entry that follows each. */
  readonly #emailsBefore = new Map<number | undefined, Outcome>();
  /** The email that going back has put in front of the page that follows it. */
  #returnedTo: Outcome | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private readonly state: SessionState,
    private readonly log: NavigationLog,
    private readonly observer: PageObserver,
    private readonly retrier: Retrier,
    private readonly filling: Filling,
  ) {}

  followRedirects(follow = this.state.followsRedirects): void {
    this.window.proxy.holdsRedirects = !follow;
  }

  async visit(url: URL): Promise<void> {
    if (!isWebUrl(url)) throw notOnTheWeb(url, false);
    this.state.client.noteVisit(url);
    const { outcome } = this.observer;
    await this.#navigate((page) => page.goto(url.href, UNTIL_COMMIT));
    if (outcome?.response.emailHeaders && !this.observer.isShowingDownload)
      this.#emailsBefore.set(await this.window.tab.historyEntryAt(0), outcome);
  }

  reload(current: Response): Promise<void> {
    const { observer } = this;
    // The browser never made the request for a page that was handed to it, so cannot repeat it.
    const isHandedOver = !isSafe(current.request) && this.window.proxy.wasStored(current);
    if (!isHandedOver && !observer.isShowingDownload) return this.#navigate((page) => page.reload(UNTIL_COMMIT));
    return this.send({ request: { ...forReload(current.request), revalidates: true } });
  }

  async traverse(offset: number): Promise<void> {
    const { observer } = this;
    const { tab, pages } = this.window;
    const isBeforePage = this.#returnedTo !== undefined && observer.outcome === this.#returnedTo;
    const mayFollowEmail = offset < 0 && this.#emailsBefore.size > 0 && !observer.isShowingDownload;
    const email = mayFollowEmail ? this.#emailsBefore.get(await tab.historyEntryAt(0)) : undefined;
    if (email) return observer.showDownload((this.#returnedTo = { ...email }));
    if (observer.isShowingDownload && (isBeforePage ? offset > 0 : offset < 0)) {
      if (!observer.hasPageBehind) throw noPageInHistory(offset);
      observer.leaveDownload();
      return this.retrier.look();
    }
    if ((await tab.historyEntryAt(offset)) !== undefined) {
      return this.#navigate((page) => (offset < 0 ? page.goBack(UNTIL_COMMIT) : page.goForward(UNTIL_COMMIT)));
    }
    // As there is one tab without a browser, going back from a new one returns to its opener.
    if (offset > 0 || pages.length === 1) throw noPageInHistory(offset);
    return this.closeWindow();
  }

  async switchToWindow(find: (windows: OpenWindow[]) => OpenWindow): Promise<void> {
    const { window, retrier } = this;
    const chosen = await retrier.retry("presence", async () => {
      let windows: (OpenWindow & { page: Page })[] = [];
      await retrier.guarded(async () => {
        windows = await Promise.all(
          window.pages.map(async (page) => ({
            page,
            url: new URL(page.url()),
            title: await page.title().catch(() => ""),
          })),
        );
      });
      return find(windows) as (typeof windows)[number];
    });
    this.observer.leave();
    await retrier.act(async () => {
      window.bringToFront(chosen.page);
      this.log.showTrailOf(chosen.page);
      await chosen.page.bringToFront();
    });
  }

  async closeWindow(): Promise<void> {
    if (this.window.pages.length === 1)
      throw new HtmlDriverError("usage", "This is the only window, so it cannot be closed.");
    this.log.showTrailOf(this.window.pages.at(-2)!);
    await this.#navigate((page) => page.close());
  }

  /** No page can make a request of any method, so it goes as it would without a browser, and its answer is handed over. */
  async send(navigation: Navigation): Promise<void> {
    const { observer } = this;
    const { method, url, initiator } = navigation.request;
    // A link in an email is as good as typed.
    if (method === "GET" && !initiator && navigation.follow === undefined && !navigation.request.revalidates)
      return this.visit(url);
    const plain = new HttpDriver(this.state);
    plain.usesStyleSheets = false;
    try {
      await plain.send(() => navigation);
    } finally {
      this.log.trail = plain.trail;
    }
    if (observer.page && leavesPageAsItIs(plain.outcome.response)) observer.outcome = plain.outcome;
    else await this.takeOver(await plain.handOver());
  }

  async takeOver({ page, outcome, trail, heardFields }: Handover): Promise<void> {
    const { observer, retrier } = this;
    if (!page || !outcome) return;
    if (outcome.download !== undefined || !isWebUrl(page.url)) {
      this.log.trail = trail;
      observer.showDownload(outcome);
      return;
    }
    observer.leave();
    this.followRedirects();
    await retrier.act(() => observer.present(page.response, page.url, trail));
    if (outcome.response !== page.response) observer.outcome = outcome;
    const shown = observer.page;
    if (!(shown instanceof LivePage) || !page.isReadable) return;
    await retrier.guarded(() => carryOpenParts(this.window.frame, page, shown));
    for (const isSilent of [true, false]) {
      const changes = [...page.forms.changes].filter(([control]) => (heardFields?.has(control) ?? false) === isSilent);
      await this.filling.restore(page.forms.save(changes), { isSilent });
    }
    await retrier.look();
    const latest = observer.page!;
    if (page.lastForm) latest.lastForm = latest.forms.forms[page.forms.forms.indexOf(page.lastForm)];
  }

  async #navigate(start: (page: Page) => Promise<unknown>): Promise<void> {
    const { window } = this;
    this.followRedirects();
    this.observer.leave();
    await this.retrier.act(async () => {
      await window.replaceCrashedTab();
      await window.tab.navigate(start);
    });
  }
}
