import type { Browser, BrowserContext, Frame, Page } from "playwright-core";
import { HtmlDriverError } from "../../../common/errors.js";
import type { BrowserOptions } from "../../../settings.js";
import { IN_PAGE_SCRIPT } from "../page-bridge.js";
import { SessionProxy } from "../network/session-proxy.js";
import { BrowserTab } from "./tab.js";

/** One session's part of the browser: a context of its own behind a proxy, and the tab and frame that steps look at. */
export class BrowserWindow {
  /** Tabs that a page has opened and that are not here yet. */
  comingTabs = 0;
  readonly #tabs: BrowserTab[] = [];
  #frame: Frame | undefined;

  static async open(browser: Browser, { javaScript, viewport }: BrowserOptions): Promise<BrowserWindow> {
    const proxy = new SessionProxy();
    try {
      const context = await browser.newContext({
        proxy: { server: await proxy.listen(), bypass: "<-loopback>" },
        javaScriptEnabled: javaScript,
        viewport,
        // A page that one of these answered would have no response to check.
        serviceWorkers: "block",
      });
      await context.addInitScript(IN_PAGE_SCRIPT);
      const window = new BrowserWindow(context, proxy);
      await context.newPage();
      await window.tab.protocol;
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

  /** The newest that is open. */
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

  /** Whether a navigation there changes what steps look at. */
  shows(frame: Frame): boolean {
    return frame === this.#frame || frame === this.#tabs.at(-1)?.page.mainFrame();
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
    const tab = new BrowserTab(page, () => this.comingTabs++);
    this.#tabs.push(tab);
    this.#frame = undefined;
    this.comingTabs = Math.max(0, this.comingTabs - 1);
    page.on("close", () => {
      if (tab === this.#tabs.at(-1)) this.#frame = undefined;
      this.#tabs.splice(this.#tabs.indexOf(tab), 1);
    });
  }
}
