import type { Page } from "playwright-core";
import { isWebUrl } from "../../common/url.js";
import { forReload, isSafe, leavesPageAsItIs, type Response } from "../../http/request.js";
import { noPageInHistory, notOnTheWeb } from "../dead-ends.js";
import type { Handover, Navigation } from "../driver.js";
import { HttpDriver } from "../http/http-driver.js";
import type { Attempts } from "./attempts.js";
import type { Filling } from "./filling.js";
import { carryOpenParts } from "./handover.js";
import { LivePage } from "./live-page.js";
import { load, UNTIL_COMMIT, type Lookout } from "./lookout.js";

/** Takes the browser to a page that no click leads to: by its address, through the history, or from bytes at hand. */
export class Navigator {
  constructor(
    readonly lookout: Lookout,
    readonly attempts: Attempts,
    readonly filling: Filling,
  ) {}

  followRedirects(follow = this.lookout.profile.followsRedirects): void {
    this.lookout.window.gateway.holdsRedirects = !follow;
  }

  async visit(url: URL): Promise<void> {
    if (!isWebUrl(url)) throw notOnTheWeb(url, false);
    this.lookout.profile.client.noteVisit(url);
    await this.#navigate((page) => page.goto(url.href, UNTIL_COMMIT));
  }

  reload(current: Response): Promise<void> {
    const { lookout } = this;
    // The browser never made the request for a page that was handed to it, so cannot repeat it.
    const isHandedOver = !isSafe(current.request) && lookout.window.gateway.wasAtHand(current);
    if (!isHandedOver && !lookout.isShowingDownload) return this.#navigate((page) => page.reload(UNTIL_COMMIT));
    return this.send({ request: { ...forReload(current.request), revalidates: true } });
  }

  async traverse(offset: number): Promise<void> {
    const { lookout } = this;
    const { tab, pages } = lookout.window;
    if (lookout.isShowingDownload && offset < 0) {
      if (!lookout.hasPageBehind) throw noPageInHistory(offset);
      lookout.leaveDownload();
      return this.attempts.look();
    }
    if (await tab.hasHistoryAt(offset)) {
      return this.#navigate((page) => (offset < 0 ? page.goBack(UNTIL_COMMIT) : page.goForward(UNTIL_COMMIT)));
    }
    // As there is one tab without a browser, going back from a new one returns to its opener.
    if (offset > 0 || pages.length === 1) throw noPageInHistory(offset);
    return this.#navigate((page) => page.close());
  }

  /** No page can make a request of any method, so it goes as it would without a browser, and its answer is handed over. */
  async send(navigation: Navigation): Promise<void> {
    const { lookout } = this;
    const { method, url, initiator } = navigation.request;
    // A link in an email is as good as typed.
    if (method === "GET" && !initiator && navigation.follow === undefined && !navigation.request.revalidates)
      return this.visit(url);
    const plain = new HttpDriver(lookout.profile);
    plain.usesStyleSheets = false;
    try {
      await plain.send(() => navigation);
    } finally {
      lookout.requests.trail = plain.trail;
    }
    if (lookout.page && leavesPageAsItIs(plain.outcome.response)) lookout.outcome = plain.outcome;
    else await this.takeOver(await plain.handOver());
  }

  async takeOver({ page, outcome, trail }: Handover): Promise<void> {
    const { lookout, attempts } = this;
    if (!page || !outcome) return;
    if (outcome.download !== undefined || !isWebUrl(page.url)) {
      lookout.requests.trail = trail;
      lookout.showDownload(outcome);
      return;
    }
    lookout.leave();
    this.followRedirects();
    await attempts.act(() => lookout.present(page.response, page.url, trail));
    if (outcome.response !== page.response) lookout.outcome = outcome;
    const shown = lookout.page;
    if (!(shown instanceof LivePage) || !page.isReadable) return;
    await attempts.guarded(() => carryOpenParts(lookout.window.frame, page, shown));
    await this.filling.restore(page.forms.save(page.forms.changes));
    await attempts.look();
    const latest = lookout.page!;
    if (page.lastForm) latest.lastForm = latest.forms.forms[page.forms.forms.indexOf(page.lastForm)];
  }

  async #navigate(start: (page: Page) => Promise<unknown>): Promise<void> {
    const { window } = this.lookout;
    this.followRedirects();
    this.lookout.leave();
    await this.attempts.act(async () => {
      await window.replaceCrashedTab();
      await load(start(window.tab.page));
    });
  }
}
