import { HtmlDriverError } from "../common/errors.js";
import { browserOptions, type BrowserOptions, type Config } from "../settings.js";
import type { BrowserOnly } from "./browser-only.js";
import type { Driver } from "./driver.js";
import { explained } from "./explain.js";
import { HttpDriver } from "./http/http-driver.js";
import { SessionState, stillLoading } from "./session-state.js";
import type { CurrentRun, TestRun } from "./test-run.js";

/** Loaded with the first scenario that needs it. */
let browserModule: typeof import("./browser/browser-driver.js") | undefined;

/**
 * Holds a session's driver, and hands the session from one to another. Every call of the API reaches the driver through
 * it. A session begins without a browser, and one that is to have it gets it at its first awaited call.
 */
export class DriverSlot {
  readonly state: SessionState;
  driver: Driver;
  /** Those of the browser that it is in. */
  #options: BrowserOptions | undefined;
  /** Once set, the settings and the tag no longer choose the driver. */
  #hasChosen = false;
  #call: Promise<unknown> | undefined;

  constructor(config: Config, currentRun: CurrentRun) {
    this.state = new SessionState(config, currentRun);
    this.driver = new HttpDriver(this.state);
  }

  get isInBrowser(): boolean {
    return this.#options !== undefined;
  }

  get isBoundForBrowser(): boolean {
    return !this.#hasChosen && wantsBrowser(this.state.config, this.state.currentRun());
  }

  /** For a call that is not awaited. */
  now<T>(action: (driver: Driver) => T): T {
    return explained(this.driver, () => {
      if (this.#call) throw stillLoading();
      return action(this.driver);
    });
  }

  /** For a getter. */
  read<T>(getter: (driver: Driver) => T): T {
    return this.now((driver) => {
      if (!this.state.queue.hasWorkOf(driver)) return getter(driver);
      const summary = "The browser has yet to do what was asked of it, so this cannot be read.";
      throw new HtmlDriverError("usage", `${summary} Put "await session.settle()" before it.`);
    });
  }

  /** For a call that is awaited. */
  async run<T>(action: (driver: Driver) => Promise<T>): Promise<T> {
    if (!this.isInBrowser && !this.isBoundForBrowser && this.state.queue.isEmpty) return this.now(action);
    return this.#whileBusy(async () => {
      if (this.isBoundForBrowser) await this.#moveTo(browserOptions(this.state.config));
      return explained(this.driver, () => action(this.driver));
    });
  }

  /** For what only a browser can do. Before the first visit, it takes the window that is ready for it. */
  inBrowser(): BrowserOnly {
    const options = browserOptions(this.state.config);
    if (this.isBoundForBrowser && !this.driver.lastPage && browserModule?.Pool.for(options).isReady(options)) {
      this.driver = new browserModule.BrowserDriver(this.state, options);
      this.#options = options;
      this.#hasChosen = true;
    }
    return this.now((driver) => {
      if (!this.isBoundForBrowser) return driver.browser;
      throw new HtmlDriverError("usage", 'The browser is not open yet. Put "await session.settle()" before this.');
    });
  }

  turnJavaScript(isOn: boolean): Promise<void> {
    const options = isOn ? { ...browserOptions(this.state.config), javaScript: true } : undefined;
    return this.#whileBusy(async () => {
      if (isOn ? !this.#options?.javaScript : this.isInBrowser) await this.#moveTo(options);
      this.#hasChosen = true;
    });
  }

  /** The last page stays readable, without the browser. */
  async close(): Promise<void> {
    const { driver, state } = this;
    try {
      if (!this.#call && state.queue.hasWorkOf(driver)) await state.queue.run();
    } finally {
      const closing = [state.close(), driver.close()];
      if (this.isInBrowser) {
        this.#options = undefined;
        this.driver = new HttpDriver(state);
        await this.driver.takeOver({ page: driver.lastPage, outcome: driver.lastOutcome, trail: driver.trail });
      }
      await Promise.all(closing);
    }
  }

  /** Resolves once no awaited call is under way, with that call's failure if it had one. */
  async finishCall(): Promise<unknown> {
    return this.#call?.then(
      () => undefined,
      (error: unknown) => error,
    );
  }

  async #whileBusy<T>(work: () => Promise<T>): Promise<T> {
    this.now(() => this.state.assertIdle());
    const call = this.state.queue.run().then(work);
    this.#call = call;
    try {
      return await call;
    } finally {
      this.#call = undefined;
    }
  }

  /** Into a browser with these options, or out of it. */
  async #moveTo(options: BrowserOptions | undefined): Promise<void> {
    const from = this.driver;
    const handover = await explained(from, () => from.handOver());
    const to = options ? await explained(from, () => openBrowser(this.state, options)) : new HttpDriver(this.state);
    this.driver = to;
    this.#options = options;
    this.#hasChosen = true;
    await from.close();
    await explained(to, () => to.takeOver(handover));
  }
}

export function wantsBrowser(config: Config, run: TestRun | undefined): boolean {
  return Boolean(config.realBrowser) && (run?.wantsBrowser === true || browserOptions(config).scenarios === "all");
}

/** Starts the browser if need be, and has a window ready. */
export async function prepareBrowser(options: BrowserOptions): Promise<void> {
  browserModule ??= await import("./browser/browser-driver.js");
  await browserModule.Pool.for(options).prepare(options);
}

export async function closeBrowsers(): Promise<void> {
  await browserModule?.Pool.closeAll();
}

async function openBrowser(state: SessionState, options: BrowserOptions): Promise<Driver> {
  // Another session may take the window first.
  do await prepareBrowser(options);
  while (!browserModule!.Pool.for(options).isReady(options));
  return new browserModule!.BrowserDriver(state, options);
}
