export interface Patience {
  /** Timers and animations that take this long, or longer, are not waited for. */
  horizon: number;
  /** For how long the DOM must have been left alone. */
  stillness: number;
}

export interface Activity {
  /** From now on, a timer is taken for the visitor's doing until it has kept coming back. */
  noteGesture(): void;
  /** Lets the page draw, and run what was waiting for that. */
  nextFrame(): Promise<void>;
  isBusy(patience: Patience): boolean;
  /** Stops waiting for the timers that are running. */
  giveUp(): void;
  /** How many downloads scripts and links have begun since this was last asked. */
  takeDownloads(): number;
}

/** Keeps track of what the page's scripts have yet to do. It must run before they do. */
export function watchActivity(): Activity {
  /** A timer that is still being set again after this long is a clock or a poll, and no step of the page's work. */
  const RECURRING_AFTER_MS = 1000;
  /** A tab that is not drawn has no frames. */
  const LONGEST_FRAME_MS = 100;

  // Taken now, since a test may put a clock of its own in the page.
  const setTimeout = window.setTimeout.bind(window);
  const requestAnimationFrame = window.requestAnimationFrame.bind(window);
  const now = performance.now.bind(performance);
  const timers = new Map<number, { kind: string; delay: number }>();
  const recurring = new Set<string>();
  const history = new Map<string, { since: number; firings: number }>();
  let lastChange = -Infinity;
  let downloads = 0;

  /** Timers are of one kind if they run the same code after about the same delay. */
  function noteTimer(callback: unknown, delay: number): string {
    const kind = `${Math.round(Math.log2(delay + 1))} ${Function.prototype.toString.call(callback).slice(0, 200)}`;
    const past = history.get(kind);
    if (!past) history.set(kind, { since: now(), firings: 0 });
    else if (past.firings >= 2 && now() - past.since >= RECURRING_AFTER_MS) recurring.add(kind);
    return kind;
  }

  // An interval counts until its first tick.
  for (const name of ["setTimeout", "setInterval"] as const) {
    const original = window[name].bind(window);
    function tracked(callback: TimerHandler, given?: number, ...args: unknown[]): number {
      if (typeof callback !== "function") return original(callback, given);
      const delay = Math.max(0, Number(given) || 0);
      const kind = noteTimer(callback, delay);
      const id: number = original(() => {
        const past = history.get(kind);
        if (timers.delete(id) && past) past.firings++;
        Reflect.apply(callback, window, args);
      }, given);
      timers.set(id, { kind, delay });
      return id;
    }
    Object.assign(window, { [name]: tracked });
  }
  for (const name of ["clearTimeout", "clearInterval"] as const) {
    const original = window[name].bind(window);
    function tracked(id: number): void {
      timers.delete(Number(id));
      original(id);
    }
    Object.assign(window, { [name]: tracked });
  }

  // Only once it is parsed, as the parser's own work is waited for anyway.
  document.addEventListener("DOMContentLoaded", () => {
    const everything = { subtree: true, childList: true, attributes: true, characterData: true };
    new MutationObserver(() => (lastChange = now())).observe(document, everything);
  });
  window.navigation?.addEventListener("navigate", ({ downloadRequest }) => {
    if (downloadRequest !== null) downloads++;
  });

  function endsSoon(animation: Animation, horizon: number): boolean {
    const { endTime } = animation.effect?.getComputedTiming() ?? {};
    return animation.playState === "running" && typeof endTime === "number" && endTime < horizon;
  }

  return {
    noteGesture: () => history.clear(),
    nextFrame: () =>
      new Promise((resolve) => {
        requestAnimationFrame(() => setTimeout(resolve));
        setTimeout(resolve, LONGEST_FRAME_MS);
      }),
    isBusy: ({ horizon, stillness }) =>
      now() - lastChange < stillness ||
      [...timers.values()].some(({ kind, delay }) => delay < horizon && !recurring.has(kind)) ||
      document.getAnimations().some((animation) => endsSoon(animation, horizon)),
    giveUp() {
      for (const { kind } of timers.values()) recurring.add(kind);
    },
    takeDownloads() {
      const begun = downloads;
      downloads = 0;
      return begun;
    },
  };
}
