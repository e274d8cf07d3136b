import type { IN_PAGE_MS } from "../../../common/timings.js";
import type { Features } from "./features.js";

export interface Timers {
  /** From now on, a timer is taken for the visitor's doing until it has kept coming back. */
  noteGesture(): void;
  noteRequest(): void;
  /** Whether one is running that is shorter than `horizon`, or may be a debounce, and is no clock or poll. */
  areAwaited(horizon: number): boolean;
  /** When the last ends of those set since the gesture for at most `longest` ms. Nothing if there is none. */
  endOfShortOnes(longest: number): number | undefined;
  hasAny(): boolean;
  hasIntervals(): boolean;
  /** Whether the task under way is a timer's that gave a person time to read something. */
  isInLongTimer(): boolean;
  /** When a timer last ran that was too long to be waited for. */
  lastLateTimer(): number;
  /** Stops waiting for those that are running. */
  giveUp(): void;
}

/** Keeps track of the timers that the page's scripts set. It must run before they do. */
export function watchTimers({ afterTask, now }: Features, timings: typeof IN_PAGE_MS): Timers {
  const timers = new Map<number, { kind: string; delay: number; since: number; mayDebounce: boolean }>();
  const recurring = new Set<string>();
  /** Those that have not been cleared. */
  const intervals = new Set<number>();
  const history = new Map<string, { since: number; firings: number }>();
  let runningKind: string | undefined;
  let isInLongTimer = false;
  let lastLateTimer = -Infinity;
  let lastRequest = -Infinity;
  let lastGesture: number | undefined;

  /** Timers are of one kind if they run the same code after about the same delay. */
  function noteTimer(callback: unknown, delay: number): string {
    const kind = `${Math.round(Math.log2(delay + 1))} ${Function.prototype.toString.call(callback).slice(0, 200)}`;
    const past = history.get(kind);
    if (!past) history.set(kind, { since: now(), firings: 0 });
    else if (past.firings >= 2 && now() - past.since >= timings.recurringAfter) recurring.add(kind);
    return kind;
  }

  // An interval counts until its first tick.
  for (const name of ["setTimeout", "setInterval"] as const) {
    const original = window[name].bind(window);
    function tracked(callback: TimerHandler, given?: number, ...args: unknown[]): number {
      if (typeof callback !== "function") return original(callback, given);
      const delay = Math.max(0, Number(given) || 0);
      const kind = noteTimer(callback, delay);
      const isOneOff = name === "setTimeout" && kind !== runningKind;
      const id: number = original(() => {
        const past = history.get(kind);
        if (timers.delete(id) && past) past.firings++;
        if (isOneOff && delay >= timings.readable) {
          isInLongTimer = true;
          afterTask(() => (isInLongTimer = false));
        }
        runningKind = kind;
        const before = now();
        try {
          Reflect.apply(callback, window, args);
        } finally {
          runningKind = undefined;
          // One that sends a request is a poll, and what follows is the answer's doing.
          if (isOneOff && delay > timings.longestDebounce && lastRequest < before) lastLateTimer = now();
        }
      }, given);
      const mayDebounce = isOneOff && lastGesture !== undefined && delay <= timings.longestDebounce;
      if (name === "setInterval") intervals.add(id);
      timers.set(id, { kind, delay, since: now(), mayDebounce });
      return id;
    }
    Object.assign(window, { [name]: tracked });
  }
  for (const name of ["clearTimeout", "clearInterval"] as const) {
    const original = window[name].bind(window);
    function tracked(id: number): void {
      timers.delete(Number(id));
      intervals.delete(Number(id));
      original(id);
    }
    Object.assign(window, { [name]: tracked });
  }

  return {
    noteGesture() {
      history.clear();
      lastGesture = now();
    },
    noteRequest: () => void (lastRequest = now()),
    areAwaited: (horizon) =>
      [...timers.values()].some(
        ({ kind, delay, mayDebounce }) => (delay < horizon || mayDebounce) && !recurring.has(kind),
      ),
    endOfShortOnes(longest) {
      const short = [...timers.values()].filter(({ since, delay }) => since >= lastGesture! && delay <= longest);
      return short.length ? Math.max(...short.map(({ since, delay }) => since + delay)) : undefined;
    },
    hasAny: () => timers.size + intervals.size > 0,
    hasIntervals: () => intervals.size > 0,
    isInLongTimer: () => isInLongTimer,
    lastLateTimer: () => lastLateTimer,
    giveUp() {
      for (const { kind } of timers.values()) recurring.add(kind);
    },
  };
}
