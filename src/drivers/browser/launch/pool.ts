import type { Browser } from "playwright-core";
import { cached } from "../../../common/collections.js";
import { BROWSER_IDLE_MS, SPARE_WINDOW_AFTER_MS } from "../../../common/timings.js";
import type { BrowserOptions } from "../../../settings/settings.js";
import { launch } from "./launch.js";
import { BrowserWindow } from "./window.js";

const pools = new Map<string, Pool>();

interface Spare {
  kind: string;
  opening: Promise<BrowserWindow>;
  window?: BrowserWindow;
}

/** One browser for this process, with a fresh window made ahead for the next session. */
export class Pool {
  #browser: Promise<Browser> | undefined;
  #spare: Spare | undefined;
  #inUse = 0;
  #spareTimer: NodeJS.Timeout | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  static for({ path, headed, sandbox }: BrowserOptions): Pool {
    return cached(pools, JSON.stringify([path, headed, sandbox]), () => new Pool());
  }

  static async closeAll(): Promise<void> {
    await Promise.all([...pools.values()].map((pool) => pool.#close()));
  }

  /** Resolves once a window is ready to be taken. */
  async prepare(options: BrowserOptions): Promise<void> {
    clearTimeout(this.#idleTimer);
    // Another session may take the one that is waited for.
    while (!this.isReady(options)) {
      const spare = this.#spareFor(options);
      await spare.opening.catch((error: unknown) => {
        if (this.#spare === spare) this.#spare = undefined;
        this.#closeWhenIdle();
        throw error;
      });
    }
  }

  isReady(options: BrowserOptions): boolean {
    return this.#spare?.window !== undefined && this.#spare.kind === kindOf(options);
  }

  /** Only when `isReady`. */
  take(options: BrowserOptions): BrowserWindow {
    const window = this.#spare!.window!;
    clearTimeout(this.#idleTimer);
    this.#inUse++;
    this.#spare = undefined;
    clearTimeout(this.#spareTimer);
    this.#spareTimer = setTimeout(
      () => this.#browser && (this.#spare ?? this.#spareFor(options)),
      SPARE_WINDOW_AFTER_MS,
    ).unref();
    return window;
  }

  /** A test run closes the browser itself, at its end. */
  release(window: BrowserWindow, { isInRun }: { isInRun: boolean }): void {
    // Once its proxy is closed, the window can reach nothing, so the next session need not wait until it has gone.
    window.proxy.close();
    void window.close();
    this.#inUse--;
    if (!isInRun) this.#closeWhenIdle();
  }

  #spareFor(options: BrowserOptions): Spare {
    if (this.#spare?.kind === kindOf(options)) return this.#spare;
    void this.#dropSpare();
    const opening = (this.#browser ??= this.#launch(options)).then((browser) => BrowserWindow.open(browser, options));
    const spare: Spare = { kind: kindOf(options), opening };
    opening.then((window) => (spare.window = window)).catch(() => {});
    return (this.#spare = spare);
  }

  #launch(options: BrowserOptions): Promise<Browser> {
    const launching = launch(options);
    // After a crash, the next session starts another.
    const forget = (): void => {
      if (this.#browser !== launching) return;
      this.#browser = undefined;
      void this.#dropSpare();
    };
    launching.then((browser) => browser.on("disconnected", forget), forget);
    return launching;
  }

  async #dropSpare(): Promise<void> {
    const opening = this.#spare?.opening;
    this.#spare = undefined;
    await opening?.then((window) => window.close()).catch(() => {});
  }

  #closeWhenIdle(): void {
    clearTimeout(this.#idleTimer);
    if (!this.#inUse) this.#idleTimer = setTimeout(() => void this.#close(), BROWSER_IDLE_MS).unref();
  }

  async #close(): Promise<void> {
    const launching = this.#browser;
    this.#browser = undefined;
    await this.#dropSpare();
    await launching?.then((browser) => browser.close()).catch(() => {});
  }
}

function kindOf({ javaScript, viewport }: BrowserOptions): string {
  return JSON.stringify([javaScript, viewport]);
}
