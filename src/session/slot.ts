import { HtmlDriverError } from "../common/errors.js";
import { browserOptions, type BrowserOptions, type Config } from "../settings/settings.js";
import type { Driver } from "../drivers/driver.js";
import { errorHere, explained } from "./explain.js";
import { HttpDriver } from "../drivers/http/http-driver.js";
import { SessionState, stillLoading } from "../drivers/session-state.js";
import type { CurrentRun, TestRun } from "../run/run.js";

/** Loaded with the first scenario that needs it. */
let browserModule: typeof import("../drivers/browser/browser-driver.js") | undefined;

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

  /** As `now`, for a call that returns nothing. If it has to wait for a request or a browser, the rest is queued. */
  start(action: (driver: Driver) => void): void {
    const { queue } = this.state;
    const whole = async (driver: Driver): Promise<void> => {
      action(driver);
      await driver.takeUnfinished?.()?.();
    };
    let rest: ((driver: Driver) => Promise<void>) | undefined = whole;
    try {
      if (!queue.hasWorkOf(this)) rest = this.now((driver) => (action(driver), driver.takeUnfinished?.()));
    } catch (error) {
      if (!this.#canGoOnInBrowser(error)) throw error;
    }
    // Made now, so that a failure points at the line that asked for the work.
    const caller = rest && errorHere(() => new Error());
    if (rest) queue.add(this, () => this.#withBrowserIfNeeded(rest, whole, caller));
  }

  /** For a getter. */
  read<T>(getter: (driver: Driver) => T): T {
    return this.now((driver) => {
      if (!this.#hasQueuedWork) return getter(driver);
      const summary = "The session still has calls in its queue, so this cannot be read yet.";
      throw new HtmlDriverError("usage", `${summary} Put "await session.settle()" before it.`);
    });
  }

  /** For a call that is awaited. */
  async run<T>(action: (driver: Driver) => Promise<T>): Promise<T> {
    const isReady = !this.isInBrowser && !this.isBoundForBrowser && !this.#mayMove && !this.#lacksLibraries;
    if (isReady && this.state.queue.isEmpty) return this.now(action);
    return this.#whileBusy(async () => {
      if (this.isBoundForBrowser) await this.#moveTo(browserOptions(this.state.config));
      else if (this.#lacksLibraries) await this.#moveTo(undefined, { isChoice: false });
      return this.#withBrowserIfNeeded(action, action);
    });
  }

  /** Before a call that needs a browser and is not awaited. Before the first visit, it takes the window that is ready. */
  takeWindow(): void {
    const options = browserOptions(this.state.config);
    if (this.isBoundForBrowser && !this.driver.lastPage && browserModule?.Pool.for(options).isReady(options)) {
      this.driver = new browserModule.BrowserDriver(this.state, options);
      this.#options = options;
      this.#hasChosen = true;
    }
    this.now(() => {
      if (!this.isBoundForBrowser) return;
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
    const { state } = this;
    try {
      if (!this.#call && this.#hasQueuedWork) await state.queue.run();
    } finally {
      const { driver } = this;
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

  get #hasQueuedWork(): boolean {
    return this.state.queue.hasWorkOf(this.driver) || this.state.queue.hasWorkOf(this);
  }

  get #mayMove(): boolean {
    const { realBrowser } = this.state.config;
    return !this.#hasChosen && typeof realBrowser === "object" && realBrowser.scenarios === "auto";
  }

  /** They are loaded with the first awaited call. */
  get #lacksLibraries(): boolean {
    return this.state.config.hypermedia !== undefined && this.driver.constructor === HttpDriver;
  }

  /** Not where a request has had its effect, which must not be had twice. */
  #canGoOnInBrowser(error: unknown): boolean {
    const needsBrowser = error instanceof HtmlDriverError && error.reason === "needs-javascript";
    return needsBrowser && this.#mayMove && this.driver.progress !== "half done";
  }

  /** Under `scenarios: "auto"`, work that needs JavaScript is done `again` in a browser. */
  async #withBrowserIfNeeded<T>(work: (driver: Driver) => Promise<T>, again: typeof work, caller?: Error): Promise<T> {
    try {
      return await explained(this.driver, () => work(this.driver), caller);
    } catch (error) {
      if (!this.#canGoOnInBrowser(error)) throw error;
    }
    const isDone = this.driver.progress === "only loads left";
    await this.#moveTo(browserOptions(this.state.config));
    return isDone ? (undefined as T) : explained(this.driver, () => again(this.driver), caller);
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
  async #moveTo(options: BrowserOptions | undefined, { isChoice = true } = {}): Promise<void> {
    const from = this.driver;
    const handover = await explained(from, () => from.handOver());
    const to = options
      ? await explained(from, () => openBrowser(this.state, options))
      : await withoutBrowser(this.state);
    this.driver = to;
    this.#options = options;
    this.#hasChosen ||= isChoice;
    await from.close();
    await explained(to, () => to.takeOver(handover));
  }
}

export function wantsBrowser(config: Config, run: TestRun | undefined): boolean {
  return Boolean(config.realBrowser) && (run?.wantsBrowser === true || browserOptions(config).scenarios === "all");
}

/** Starts the browser if need be, and has a window ready. */
export async function prepareBrowser(options: BrowserOptions): Promise<void> {
  browserModule ??= await import("../drivers/browser/browser-driver.js");
  await browserModule.Pool.for(options).prepare(options);
}

export async function closeBrowsers(): Promise<void> {
  await browserModule?.Pool.closeAll();
}

async function withoutBrowser(state: SessionState): Promise<Driver> {
  if (!state.config.hypermedia) return new HttpDriver(state);
  return new (await import("../drivers/hypermedia/hypermedia-driver.js")).HypermediaDriver(state);
}

async function openBrowser(state: SessionState, options: BrowserOptions): Promise<Driver> {
  // Another session may take the window first.
  do await prepareBrowser(options);
  while (!browserModule!.Pool.for(options).isReady(options));
  return new browserModule!.BrowserDriver(state, options);
}
