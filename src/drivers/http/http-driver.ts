import type { Details } from "../../common/message.js";
import { redirectOf } from "../../http/redirects.js";
import { forReload, leavesPageAsItIs, type Request, type Response } from "../../http/request.js";
import { formAnswerNotKept, noRedirect } from "../../visit/navigation-errors.js";
import { downloadNames } from "../../visit/downloads.js";
import { Driver, type Claim, type Handover, type Unfinished } from "../driver.js";
import type { Gesture, Navigation } from "../../visit/gesture.js";
import type { LoadedPage } from "../../visit/loaded-page.js";
import type { Hop, Outcome } from "../../visit/view.js";
import type { SheetLoader } from "./sheets/loader.js";
import { libraryHint } from "./library-hint.js";
import { Tab } from "./tab.js";

/** The driver without a browser: requests, their redirects and refreshes. Nothing changes a page but its steps. */
export class HttpDriver extends Driver {
  trail: Hop[] = [];
  lastOutcome: Outcome | undefined;
  /** Unset for a request whose page a browser will show. */
  usesStyleSheets = Boolean(this.config.styleSheets);
  protected readonly tab = new Tab(this.config);
  #sheetLoader?: SheetLoader;

  get lastPage(): LoadedPage | undefined {
    return this.tab.page;
  }

  override get notes(): Details {
    const lines = this.lastPage?.styles?.problems.map(({ name, cause }) => `${name}: ${cause}`) ?? [];
    return { "Style sheets missing": lines.length ? { lines } : undefined, "Not run": libraryHint(this) };
  }

  check(_: Claim, test: () => void): Unfinished {
    test();
  }

  lookUp(find: () => void): Unfinished {
    find();
  }

  edit(change: () => void): Unfinished {
    change();
  }

  editRows<Row>(rows: Row[], fill: (rows: Row[]) => void): Unfinished {
    fill(rows);
  }

  async perform(plan: () => Gesture): Promise<void> {
    const { navigation, follow } = plan();
    if (navigation) await this.#navigate({ ...navigation, follow });
  }

  visit(url: URL): Promise<void> {
    return this.#navigate({ request: { method: "GET", url } });
  }

  async send(plan: () => Navigation): Promise<void> {
    await this.#navigate(plan());
  }

  async followRedirect(): Promise<void> {
    const { pending, response } = this.outcome;
    if (!pending) throw noRedirect();
    // A refresh starts a navigation of its own, which has redirects of its own.
    const follow = !redirectOf(response) && this.state.followsRedirects;
    await this.state.withDeadline((signal) => this.#load({ request: pending, follow, offset: 0 }, signal));
    await this.afterArrival();
  }

  async traverse(offset: number): Promise<void> {
    this.assertVisited();
    const { url, visit } = this.tab.entryAt(offset);
    if (offset !== 0 && this.tab.showStored(offset)) {
      this.lastOutcome = { response: this.page.response };
      this.trail = [];
      return this.afterArrival();
    }
    if (offset !== 0 && visit.request.method !== "GET") throw formAnswerNotKept();
    const isAutomatic = offset !== 0 && visit.request.initiator !== undefined;
    const request = { ...forReload(visit.request), url, isAutomatic, revalidates: offset === 0 };
    await this.#navigate({ request, offset });
  }

  async show(outcome: Outcome): Promise<void> {
    this.state.assertIdle();
    await this.tab.show(outcome.response);
    this.lastOutcome = outcome;
    this.trail = [];
    await this.afterArrival();
  }

  async settle(): Promise<void> {}

  async applyViewport(): Promise<void> {
    if (this.lastPage) this.lastPage.styles = undefined;
    await this.loadStyleSheets();
  }

  handOver(): Promise<Handover> {
    return Promise.resolve({ page: this.lastPage, outcome: this.lastOutcome, trail: this.trail });
  }

  async takeOver({ page, outcome, trail }: Handover): Promise<void> {
    this.lastOutcome = outcome;
    this.trail = trail;
    if (!page) return;
    page.stopScripts();
    await this.tab.adopt(page);
  }

  /** Once the tab may show another page. */
  protected afterArrival(): Promise<void> {
    return this.loadStyleSheets();
  }

  /** As a script does by `location`. Without an address it reloads. */
  protected loadByScript(url: URL | undefined): Promise<void> {
    const initiator = this.page.initiator();
    if (url) return this.#navigate({ request: { method: "GET", url, initiator } });
    const { url: current, visit } = this.tab.entryAt(0);
    return this.#navigate({ request: { ...visit.request, url: current, initiator, revalidates: true }, offset: 0 });
  }

  async #navigate(navigation: Navigation): Promise<void> {
    this.state.assertIdle();
    const { request } = navigation;
    this.trail = [];
    if (navigation.offset === undefined && this.tab.showFragment(request)) return;
    const isSameAddress = request.method === "GET" && request.url.href === this.lastPage?.url.href;
    const entry = isSameAddress ? { offset: 0, ...navigation } : navigation;
    await this.state.withDeadline((signal) => this.#load(entry, signal));
    await this.afterArrival();
  }

  /** With a time limit of their own, so that a slow sheet never fails the page. */
  protected async loadStyleSheets(): Promise<void> {
    const { page } = this.tab;
    if (!this.usesStyleSheets || !page || page.styles || page.capabilities.isFromBrowser) return;
    if (page.content.kind !== "html" || !page.isReadable) return;
    await this.state.withDeadline(async (signal) => {
      this.#sheetLoader ??= new (await import("./sheets/loader.js")).SheetLoader(this.state);
      await this.#sheetLoader.load(page, signal);
    });
  }

  async #load(navigation: Navigation, signal: AbortSignal): Promise<void> {
    const { request, fields, follow = this.state.followsRedirects, download } = navigation;
    let { offset } = navigation;
    const next = async (response: Response): Promise<Request | undefined> => {
      const redirect = redirectOf(response);
      if (redirect && follow) return redirect;
      const isImmediate = await this.#arrive(response, redirect, offset, download);
      const refresh = this.lastOutcome!.pending;
      offset = 0;
      return refresh && follow && isImmediate && !this.tab.showFragment(refresh) ? refresh : undefined;
    };
    await this.state.send(request, { trail: this.trail, signal, next, fields });
  }

  /** Takes in a navigation's response, and tells whether it refreshes at once. */
  async #arrive(
    response: Response,
    redirect: Request | undefined,
    offset?: number,
    suggestedName?: string,
  ): Promise<boolean> {
    const outcome: Outcome = { response, pending: redirect };
    this.lastOutcome = outcome;
    if (leavesPageAsItIs(response) && this.lastPage) return false;
    const page = await this.tab.show(response, offset);
    Object.assign(outcome, downloadNames(page, suggestedName));
    if (redirect || outcome.download) return false;
    outcome.pending = page.refreshRequest;
    return outcome.pending !== undefined && page.refresh?.seconds === 0;
  }
}
