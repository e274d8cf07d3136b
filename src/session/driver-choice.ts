import { HtmlDriverError } from "../common/errors.js";
import type { Driver } from "../drivers/driver.js";
import { HttpDriver } from "../drivers/http/http-driver.js";
import type { SessionState } from "../drivers/session-state.js";
import type { Scenario } from "../run/scenario.js";
import { browserOptions, type BrowserOptions, type Config } from "../settings/settings.js";
import { explained } from "./explain.js";

/** Loaded with the first scenario that needs it. */
let browserModule: typeof import("../drivers/browser/browser-driver.js") | undefined;

/** Which driver a session has. It begins without a browser, and one that is to have it gets it at its first awaited call. */
export class DriverChoice {
  driver: Driver;
  /** Those of the browser that it is in. */
  #options: BrowserOptions | undefined;
  /** Once set, the settings and the tag no longer choose the driver. */
  #hasChosen = false;

  constructor(private readonly state: SessionState) {
    this.driver = new HttpDriver(state);
  }

  get isInBrowser(): boolean {
    return this.#options !== undefined;
  }

  get isBoundForBrowser(): boolean {
    return !this.#hasChosen && wantsBrowser(this.state.config, this.state.scenario);
  }

  /** Whether the next call needs nothing prepared, and is sure to be done without a browser. */
  get staysWithoutBrowser(): boolean {
    return (
      !this.isInBrowser && !this.isBoundForBrowser && !this.#mayMove && !this.#lacksLibraries && !this.state.lacksPort
    );
  }

  /** Before an awaited call, it takes the driver that the settings and the tag ask for. */
  async prepare(): Promise<void> {
    if (this.state.lacksPort) await explained(this.driver, () => this.state.startApp());
    if (this.isBoundForBrowser) await this.#moveTo(browserOptions(this.state.config));
    else if (this.#lacksLibraries) await this.#moveTo(undefined, { isChoice: false });
  }

  /** As `prepare`, where there can be no wait. Before the first visit, it takes the window that is ready. */
  takeWindow(): void {
    const options = browserOptions(this.state.config);
    if (!this.isBoundForBrowser || this.driver.lastPage || !browserModule?.Pool.for(options).isReady(options)) return;
    this.driver = new browserModule.BrowserDriver(this.state, options);
    this.#options = options;
    this.#hasChosen = true;
  }

  async turnJavaScript(isOn: boolean): Promise<void> {
    const options = isOn ? { ...browserOptions(this.state.config), javaScript: true } : undefined;
    if (isOn ? !this.#options?.javaScript : this.isInBrowser) await this.#moveTo(options);
    this.#hasChosen = true;
  }

  /** Not where a request has had its effect, which must not be had twice. */
  canGoOnInBrowser(error: unknown): boolean {
    const needsBrowser = error instanceof HtmlDriverError && error.reason === "needs-javascript";
    return needsBrowser && this.#mayMove && this.driver.progress !== "half done";
  }

  /** Under `scenarios: "auto"`, work that needs JavaScript is done `again` in a browser. */
  async withBrowserIfNeeded<T>(work: (driver: Driver) => Promise<T>, again = work, caller?: Error): Promise<T> {
    try {
      return await explained(this.driver, () => work(this.driver), caller);
    } catch (error) {
      if (!this.canGoOnInBrowser(error)) throw error;
    }
    const isDone = this.driver.progress === "only loads left";
    await this.#moveTo(browserOptions(this.state.config));
    return isDone ? (undefined as T) : explained(this.driver, () => again(this.driver), caller);
  }

  /** The last page stays readable, without the browser. */
  async close(): Promise<void> {
    const { driver } = this;
    const closing = driver.close();
    if (this.isInBrowser) {
      this.#options = undefined;
      this.driver = new HttpDriver(this.state);
      await this.driver.takeOver({ page: driver.lastPage, outcome: driver.lastOutcome, trail: driver.trail });
    }
    await closing;
  }

  get #mayMove(): boolean {
    const { realBrowser } = this.state.config;
    return !this.#hasChosen && typeof realBrowser === "object" && realBrowser.scenarios === "auto";
  }

  /** They are loaded with the first awaited call. */
  get #lacksLibraries(): boolean {
    return this.state.config.hypermedia !== undefined && this.driver.constructor === HttpDriver;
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

export function wantsBrowser(config: Config, scenario: Scenario | undefined): boolean {
  return Boolean(config.realBrowser) && (scenario?.wantsBrowser || browserOptions(config).scenarios === "all");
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
