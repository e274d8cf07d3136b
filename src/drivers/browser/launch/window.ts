import type { Browser, BrowserContext, Frame, Page } from "playwright-core";
import { HtmlDriverError } from "../../../common/errors.js";
import { USER_AGENT } from "../../../http/headers.js";
import type { BrowserOptions, Viewport } from "../../../settings/settings.js";
import { IN_PAGE_SCRIPT } from "../page-bridge.js";
import { SessionProxy } from "../network/session-proxy.js";
import { signInBrowser, signInPlaywright } from "../network/proxy-sign-in.js";
import { BrowserTab } from "./tab.js";

/** One session's part of the browser: a context of its own behind a proxy, and the tab and frame that steps look at. */
export class BrowserWindow {
  /** Tabs that a page has opened and that are not here yet. */
  comingTabs = 0;
  /** The addresses of the tabs that were opened last, in the order in which the page asked for them. */
  readonly openedUrls: string[] = [];
  readonly #tabs: BrowserTab[] = [];
  #frame: Frame | undefined;
  #viewport: Viewport | undefined;

  static async open(browser: Browser, { javaScript, viewport }: BrowserOptions): Promise<BrowserWindow> {
    const proxy = new SessionProxy();
    try {
      const context = await browser.newContext({
        proxy: { server: await proxy.server.listen(), bypass: "<-loopback>" },
        javaScriptEnabled: javaScript,
        viewport,
        // As without a browser. Some apps sign a visitor out whose browser changes.
        userAgent: USER_AGENT,
        // A page that one of these answered would have no response to check.
        serviceWorkers: "block",
      });
      await context.addInitScript(IN_PAGE_SCRIPT);
      const window = new BrowserWindow(context, proxy);
      const page = await context.newPage();
      await signInBrowser(page, (await window.tab.protocol)!, proxy.server);
      signInPlaywright(context, proxy.server);
      return window;
    } catch (error) {
      proxy.close();
      throw error;
    }
  }

  private constructor(
    readonly context: BrowserContext,
    readonly proxy: SessionProxy,
  ) {
    context.on("page", (page) => this.#add(page));
    // Also for a session that was never closed, whose port would keep the process alive.
    context.on("close", () => proxy.close());
  }

  get pages(): Page[] {
    return this.#tabs.map(({ page }) => page);
  }

  /** The one in front. */
  get tab(): BrowserTab {
    const tab = this.#tabs.at(-1);
    if (!tab) throw new HtmlDriverError("browser", "The browser has closed or crashed.");
    return tab;
  }

  get frame(): Frame {
    return this.#frame && !this.hasLostFrame ? this.#frame : this.tab.page.mainFrame();
  }

  get hasLostFrame(): boolean {
    return this.#frame?.isDetached() ?? false;
  }

  /** Nothing means the main page. */
  switchTo(frame: Frame | undefined): void {
    this.#frame = frame;
  }

  bringToFront(page: Page): void {
    const at = this.pages.indexOf(page);
    if (at < 0 || at === this.#tabs.length - 1) return;
    this.#tabs.push(...this.#tabs.splice(at, 1));
    this.#frame = undefined;
  }

  /** Whether a navigation there changes what steps look at. */
  shows(frame: Frame): boolean {
    return frame === this.#frame || frame === this.#tabs.at(-1)?.page.mainFrame();
  }

  /** Also for tabs that are opened later. */
  async resize(viewport: Viewport): Promise<void> {
    this.#viewport = viewport;
    await Promise.all(this.pages.map((page) => page.setViewportSize(viewport)));
  }

  async replaceCrashedTab(): Promise<void> {
    const { hasCrashed, page } = this.tab;
    if (!hasCrashed) return;
    await this.context.newPage();
    await page.close();
  }

  async close(): Promise<void> {
    // It fails only where the browser has gone already.
    await this.context.close().catch(() => {});
    this.proxy.close();
  }

  #add(page: Page): void {
    const tab = new BrowserTab(page, (url) => {
      this.comingTabs++;
      this.openedUrls.push(url);
    });
    this.#tabs.push(tab);
    // It fails only where the tab has closed already.
    if (this.#viewport) page.setViewportSize(this.#viewport).catch(() => {});
    this.#frame = undefined;
    this.comingTabs = Math.max(0, this.comingTabs - 1);
    page.on("close", () => {
      if (tab === this.#tabs.at(-1)) this.#frame = undefined;
      this.#tabs.splice(this.#tabs.indexOf(tab), 1);
    });
  }
}
