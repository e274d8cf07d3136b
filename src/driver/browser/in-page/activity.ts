import type { Features } from "./features.js";

export interface WaitLimits {
  /** Timers and animations that take this long, or longer, are not waited for. */
  horizon: number;
  /** For how long the DOM must have been left alone, if scripts may be at work that cannot be watched. */
  stillness: number;
  /** Set while such work may yet begin to show. */
  isEarly: boolean;
}

export interface Changes {
  /** Goes up with each change to the DOM. */
  all: number;
  /** Goes up with each by which a timer or an animation took something away, once a person could have read it. */
  timed: number;
  /** Goes up with those of them that follow a timer too long to be waited for. */
  late: number;
}

export interface Activity {
  /** From now on, a timer is taken for the visitor's doing until it has kept coming back. */
  noteGesture(): void;
  /** Lets the page draw, and run what was waiting for that. */
  nextFrame(): Promise<void>;
  /** Whether drawing the page could run a script: one has asked for that, or something has come or moved since it was drawn. */
  needsFrame(): boolean;
  /** Waits a moment for a busy page, which saves the driver from asking again. */
  finishBriefWork(limits: WaitLimits): Promise<void>;
  noteScroll(): void;
  /** Lets what a key has put off for a moment run, as masks do to move the caret. */
  finishKey(): Promise<void>;
  /** Runs the callback ahead of any timer. */
  afterTask(callback: () => void): void;
  isBusy(limits: WaitLimits): boolean;
  /** Whether time alone could change the page. */
  hasTimers(): boolean;
  /** Stops waiting for the timers that are running. */
  giveUp(): void;
  /** How many downloads scripts and links have begun since this was last asked. */
  takeDownloads(): number;
  /** Whether the page has begun to load another since this was last asked. */
  takeLeaving(): boolean;
  changes(): Changes;
  watch(root: Document | ShadowRoot): void;
}

/** Keeps track of what the page's scripts have yet to do. It must run before they do. */
export function watchActivity(features: Features): Activity {
  /** A timer that is still being set again after this long is a clock or a poll, and no step of the page's work. */
  const RECURRING_AFTER_MS = 1000;
  /** A tab that is not drawn has no frames. */
  const LONGEST_FRAME_MS = 100;
  /** A timer that an action sets for up to this long may be a debounce, and is always waited for. */
  const LONGEST_DEBOUNCE_MS = 1100;
  const BETWEEN_KEYS_MS = 20;
  const BRIEF_WORK_MS = 50;
  const READABLE_MS = 200;
  const LONGEST_FADE_MS = 700;

  // Taken now, since a test may put a clock of its own in the page.
  const setTimeout = window.setTimeout.bind(window);
  const requestAnimationFrame = window.requestAnimationFrame.bind(window);
  const { postTask } = features;
  const now = performance.now.bind(performance);
  const timers = new Map<number, { kind: string; delay: number; since: number; mayDebounce: boolean }>();
  const recurring = new Set<string>();
  /** Those that have not been cleared. */
  const intervals = new Set<number>();
  const history = new Map<string, { since: number; firings: number }>();
  const changes: Changes = { all: 0, timed: 0, late: 0 };
  const observer = new MutationObserver(noteChange);
  const watched = new Set<Document | ShadowRoot>();
  let runningKind: string | undefined;
  let isInLongTimer = false;
  let lastLateTimer = -Infinity;
  let lastRequest = -Infinity;
  let lastChange = -Infinity;
  let lastGesture: number | undefined;
  let hasAskedForFrame = false;
  let lastFrameRequest = -Infinity;
  let hasMoved = true;
  let isLeaving = false;
  let downloads = 0;
  let openRequests = 0;

  function noteChange(records: MutationRecord[]): void {
    lastChange = now();
    hasMoved ||= records.some(({ type }) => type !== "attributes");
    changes.all++;
    const isTimed = isInLongTimer || /^(transition|animation)end$/.test(window.event?.type ?? "");
    const isLate = now() - lastLateTimer < LONGEST_FADE_MS;
    if (!(isTimed || isLate) || !records.some(takesAway)) return;
    changes.timed++;
    if (isLate) changes.late++;
  }

  function takesAway({ type, target, removedNodes }: MutationRecord): boolean {
    if (type === "childList") return removedNodes.length > 0;
    return (
      !(target instanceof Element) || !Element.prototype.checkVisibility.call(target, { visibilityProperty: true })
    );
  }

  function afterTask(callback: () => void): void {
    void postTask(callback, { priority: "user-blocking" });
  }

  function watch(root: Document | ShadowRoot): void {
    if (!watched.has(root))
      observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
    watched.add(root);
  }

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
      const isOneOff = name === "setTimeout" && kind !== runningKind;
      const id: number = original(() => {
        const past = history.get(kind);
        if (timers.delete(id) && past) past.firings++;
        if (isOneOff && delay >= READABLE_MS) {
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
          if (isOneOff && delay > LONGEST_DEBOUNCE_MS && lastRequest < before) lastLateTimer = now();
        }
      }, given);
      const mayDebounce = isOneOff && lastGesture !== undefined && delay <= LONGEST_DEBOUNCE_MS;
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
  const fetch = window.fetch.bind(window);
  const send = Reflect.get(XMLHttpRequest.prototype, "send");
  window.fetch = (...args) => ((lastRequest = now()), fetch(...args));
  XMLHttpRequest.prototype.send = function (...args) {
    lastRequest = now();
    send.apply(this, args);
    if (this.readyState === this.DONE) return;
    // Some kinds of answer are handed over a while after the browser has told the driver of their end.
    openRequests++;
    this.addEventListener("loadend", () => openRequests--, { once: true });
  };
  window.requestAnimationFrame = (callback) => {
    hasAskedForFrame = hasMoved = true;
    lastFrameRequest = now();
    return requestAnimationFrame(callback);
  };

  // Only once it is parsed, as the parser's own work is waited for anyway.
  document.addEventListener("DOMContentLoaded", () => watch(document));
  // Until it is dropped, what is dragged by the browser itself changes nothing else.
  window.addEventListener("dragstart", () => changes.all++, true);
  window.navigation?.addEventListener("navigate", ({ downloadRequest, destination }) => {
    if (downloadRequest !== null) downloads++;
    else if (!destination.sameDocument) isLeaving = true;
  });

  /** Each shadow root keeps its own. */
  function animations(): Animation[] {
    for (const root of watched) if (!root.isConnected) watched.delete(root);
    return [...new Set([document, ...watched])].flatMap((root) => root.getAnimations());
  }

  function endsSoon(animation: Animation, horizon: number): boolean {
    const { endTime } = animation.effect?.getComputedTiming() ?? {};
    return animation.playState === "running" && typeof endTime === "number" && endTime < horizon;
  }

  /** Otherwise each further change has a cause that is watched: a timer, a request or an animation. */
  function mayGoOnChanging(stillness: number): boolean {
    const isRepeating = intervals.size > 0 || now() - lastFrameRequest < stillness;
    return isRepeating || features.hasUnwatchedWork() || features.watchesLayout();
  }

  function noteGesture(): void {
    history.clear();
    lastGesture = now();
    hasAskedForFrame = false;
  }

  function nextFrame(): Promise<void> {
    hasMoved = false;
    return new Promise((resolve) => {
      requestAnimationFrame(() => setTimeout(resolve));
      setTimeout(resolve, LONGEST_FRAME_MS);
    });
  }

  function needsFrame(): boolean {
    return hasMoved || openRequests > 0 || features.watchesLayout() || features.hasUnwatchedWork();
  }

  function isAnimating(horizon: number): boolean {
    const isRunning = animations().some((animation) => endsSoon(animation, horizon));
    // Scripts hear of its end when the page is next drawn.
    hasMoved ||= isRunning;
    return isRunning;
  }

  function isBusy({ horizon, stillness, isEarly }: WaitLimits): boolean {
    return (
      isAnimating(horizon) ||
      (isEarly && features.hasUnwatchedWork()) ||
      (now() - lastChange < stillness && mayGoOnChanging(stillness)) ||
      [...timers.values()].some(
        ({ kind, delay, mayDebounce }) => (delay < horizon || mayDebounce) && !recurring.has(kind),
      )
    );
  }

  return {
    noteGesture,
    nextFrame,
    needsFrame,
    isBusy,
    noteScroll: () => void (hasMoved = true),
    watch,
    async finishKey() {
      const soon = [...timers.values()].filter(({ since, delay }) => since >= lastGesture! && delay <= BETWEEN_KEYS_MS);
      const end = Math.max(...soon.map(({ since, delay }) => since + delay));
      if (soon.length) await new Promise((resolve) => setTimeout(resolve, end - now() + 1));
      if (hasAskedForFrame) await nextFrame();
      noteGesture();
    },
    async finishBriefWork(limits) {
      const isAtWork = (): boolean => isBusy(limits) || (openRequests > 0 && now() - lastRequest < BRIEF_WORK_MS);
      if (!isAtWork()) return;
      const end = now() + BRIEF_WORK_MS;
      do await (hasMoved ? nextFrame() : new Promise((resolve) => setTimeout(resolve, 1)));
      while (isAtWork() && now() < end);
      if (needsFrame()) await nextFrame();
    },

    afterTask,
    hasTimers: () => timers.size + intervals.size + animations().length > 0 || features.hasUnwatchedWork(),
    giveUp() {
      for (const { kind } of timers.values()) recurring.add(kind);
    },
    takeDownloads() {
      const begun = downloads;
      downloads = 0;
      return begun;
    },
    takeLeaving() {
      const hasBegun = isLeaving;
      isLeaving = false;
      return hasBegun;
    },
    changes: () => ({ ...changes }),
  };
}
