import { HtmlDriverError } from "../common/errors.js";
import type { Driver, Unfinished } from "../drivers/driver.js";
import { SessionState, stillLoading } from "../drivers/session-state.js";
import type { Call } from "../run/scenario.js";
import type { Config } from "../settings/settings.js";
import { DriverChoice } from "./driver-choice.js";
import { callersFrames, errorHere, explained } from "./explain.js";

export function call(verb: string, ...names: unknown[]): Call {
  return { verb, names };
}

/** A call whose effect stays in view. */
export function inPlace(verb: string, ...names: unknown[]): Call {
  return { verb, names, keepsPage: true };
}

/** Every call of the API reaches the session's driver through this. It keeps calls in order, and tells a trace of them. */
export class DriverSlot {
  readonly state: SessionState;
  readonly #choice: DriverChoice;
  #underWay: Promise<unknown> | undefined;

  constructor(config: Config) {
    this.state = new SessionState(config);
    this.#choice = new DriverChoice(this.state);
  }

  get driver(): Driver {
    return this.#choice.driver;
  }

  get isInBrowser(): boolean {
    return this.#choice.isInBrowser;
  }

  /** For what needs no page, and so need not wait its turn. */
  now<T>(action: (driver: Driver) => T): T {
    return explained(this.driver, () => {
      if (this.#underWay) throw stillLoading();
      return action(this.driver);
    });
  }

  /** For a getter. */
  read<T>(getter: (driver: Driver) => T): T {
    return this.now((driver) => {
      if (!this.state.queue.hasWorkOf(this)) return getter(driver);
      const summary = "The session still has calls in its queue, so this cannot be read yet.";
      throw new HtmlDriverError("usage", `${summary} Put "await session.settle()" before it.`);
    });
  }

  /** For a call that is not awaited. It is queued behind earlier work, and so is what the driver leaves unfinished. */
  start(traced: Call | undefined, action: (driver: Driver) => Unfinished): void {
    const { queue } = this.state;
    const [succeed, fail] = this.#observe(traced);
    const whole = async (driver: Driver): Promise<unknown> => action(driver)?.();
    let rest: typeof whole | void = whole;
    try {
      rest = this.now((driver) => (queue.hasWorkOf(this) ? whole : action(driver)));
    } catch (error) {
      if (!this.#choice.canGoOnInBrowser(error)) fail(error);
    }
    if (!rest) return succeed(undefined);
    // Made now, so that a failure points at the line that asked for the work.
    const caller = errorHere(() => new Error());
    const run = (): Promise<unknown> => this.#choice.withBrowserIfNeeded(rest, whole, caller).then(succeed, fail);
    queue.add({ owner: this, stack: () => callersFrames(caller), run });
  }

  /** For a call that is awaited. */
  run<T>(traced: Call | undefined, action: (driver: Driver) => Promise<T>): Promise<T> {
    return this.#awaited(traced, () => {
      if (this.#choice.staysWithoutBrowser && this.state.queue.isEmpty) return this.now(action);
      return this.#afterQueue(async () => {
        await this.#choice.prepare();
        return this.#choice.withBrowserIfNeeded(action);
      });
    });
  }

  /** As `run`, for a call that needs neither the page nor the browser. */
  runApart<T>(traced: Call, action: (state: SessionState) => Promise<T>): Promise<T> {
    return this.#awaited(traced, () => this.#afterQueue(() => explained(this.driver, () => action(this.state))));
  }

  turnJavaScript(isOn: boolean): Promise<void> {
    const traced = call(`Turn JavaScript ${isOn ? "on" : "off"}`);
    return this.#awaited(traced, () => this.#afterQueue(() => this.#choice.turnJavaScript(isOn)));
  }

  /** Before a call that needs a browser and is not awaited. */
  takeWindow(): void {
    this.#choice.takeWindow();
    this.now(() => {
      if (!this.#choice.isBoundForBrowser) return;
      throw new HtmlDriverError("usage", 'The browser is not open yet. Put "await session.settle()" before this.');
    });
  }

  async close(): Promise<void> {
    const { state } = this;
    try {
      if (!this.#underWay && state.queue.hasWorkOf(this)) await state.queue.run();
    } finally {
      await Promise.all([state.close(), this.#choice.close()]);
    }
  }

  /** Resolves once no awaited call is under way, with that call's failure if it had one. */
  async finishCall(): Promise<unknown> {
    return this.#underWay?.then(
      () => undefined,
      (error: unknown) => error,
    );
  }

  /** Tells the trace that a call begins, and returns the two ways in which it can end. */
  #observe(traced: Call | undefined): [succeed: <T>(result: T) => T, fail: (error: unknown) => never] {
    const observer = this.state.scenario?.observer;
    const end = traced && observer?.beginCall(traced, this);
    function succeed<T>(result: T): T {
      end?.();
      return result;
    }
    function fail(error: unknown): never {
      observer?.failUnfinished();
      throw error;
    }
    return [succeed, fail];
  }

  async #awaited<T>(traced: Call | undefined, work: () => Promise<T>): Promise<T> {
    const [succeed, fail] = this.#observe(traced);
    try {
      return succeed(await work());
    } catch (error) {
      return fail(error);
    }
  }

  async #afterQueue<T>(work: () => Promise<T>): Promise<T> {
    this.now(() => this.state.assertIdle());
    const underWay = this.state.queue.run().then(work);
    this.#underWay = underWay;
    try {
      return await underWay;
    } finally {
      this.#underWay = undefined;
    }
  }
}
