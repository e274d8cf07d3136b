import type { IN_PAGE_MS } from "../../../common/timings.js";
import type { Features } from "./features.js";
import type { Timers } from "./timers.js";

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
  /** If the page is waiting for a frame, runs the callback in that frame, ahead of the page's own. */
  beforeAskedFrame(callback: () => void): void;
  /** Whether drawing the page could run a script: one has asked for that, or something has come or moved since it was drawn. */
  needsFrame(): boolean;
  /** Waits a moment for a busy page, which saves the driver from asking again. */
  finishBriefWork(limits: WaitLimits): Promise<void>;
  noteScroll(): void;
  /** Lets what a key has put off for a moment run, as masks do to move the caret. */
  finishKey(): Promise<void>;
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
export function watchActivity(features: Features, timers: Timers, timings: typeof IN_PAGE_MS): Activity {
  const { setTimeout, now } = features;
  // Taken now, since a test may put a clock of its own in the page.
  const requestAnimationFrame = window.requestAnimationFrame.bind(window);

  const changes: Changes = { all: 0, timed: 0, late: 0 };
  const observer = new MutationObserver(noteChange);
  const watched = new WeakSet<Document | ShadowRoot>();
  let lastXhr = -Infinity;
  let lastChange = -Infinity;
  let hasAskedForFrame = false;
  let lastFrameRequest = -Infinity;
  /** Set while the page is waiting for a frame. */
  let aheadOfFrame: (() => void)[] | undefined;
  let hasMoved = true;
  let isLeaving = false;
  let downloads = 0;
  let openXhrs = 0;

  function noteChange(records: MutationRecord[]): void {
    lastChange = now();
    hasMoved ||= records.some(({ type }) => type !== "attributes");
    changes.all++;
    const isTimed = timers.isInLongTimer() || /^(transition|animation)end$/.test(window.event?.type ?? "");
    const isLate = now() - timers.lastLateTimer() < timings.longestFade;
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

  function watch(root: Document | ShadowRoot): void {
    if (!watched.has(root))
      observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
    watched.add(root);
    if (root !== document) features.addShadowRoot(root as ShadowRoot);
  }

  const fetch = window.fetch.bind(window);
  const send = Reflect.get(XMLHttpRequest.prototype, "send");
  window.fetch = (...args) => {
    timers.noteRequest();
    return fetch(...args);
  };
  XMLHttpRequest.prototype.send = function (...args) {
    timers.noteRequest();
    lastXhr = now();
    send.apply(this, args);
    if (this.readyState === this.DONE) return;
    // Some kinds of answer are handed over a while after the browser has told the driver of their end.
    openXhrs++;
    this.addEventListener("loadend", () => openXhrs--, { once: true });
  };
  window.requestAnimationFrame = (callback) => {
    hasAskedForFrame = hasMoved = true;
    lastFrameRequest = now();
    if (!aheadOfFrame) requestAnimationFrame(beginFrame);
    aheadOfFrame ??= [];
    return requestAnimationFrame(callback);
  };

  function beginFrame(): void {
    for (const callback of aheadOfFrame ?? []) callback();
    aheadOfFrame = undefined;
  }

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
    return features.roots().flatMap((root) => features.animationsIn(root));
  }

  function endsSoon(animation: Animation, horizon: number): boolean {
    const { endTime } = animation.effect?.getComputedTiming() ?? {};
    return animation.playState === "running" && typeof endTime === "number" && endTime < horizon;
  }

  /** Otherwise each further change has a cause that is watched: a timer, a request or an animation. */
  function mayGoOnChanging(stillness: number): boolean {
    const isRepeating = timers.hasIntervals() || now() - lastFrameRequest < stillness;
    return isRepeating || features.hasUnwatchedWork() || features.watchesLayout();
  }

  function noteGesture(): void {
    timers.noteGesture();
    hasAskedForFrame = false;
  }

  function nextFrame(): Promise<void> {
    hasMoved = false;
    return new Promise((resolve) => {
      requestAnimationFrame(() => setTimeout(resolve));
      setTimeout(resolve, timings.longestFrame);
    });
  }

  function needsFrame(): boolean {
    return hasMoved || openXhrs > 0 || features.watchesLayout() || features.hasUnwatchedWork();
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
      timers.areAwaited(horizon)
    );
  }

  return {
    noteGesture,
    nextFrame,
    beforeAskedFrame: (callback) => void aheadOfFrame?.push(callback),
    needsFrame,
    isBusy,
    noteScroll: () => void (hasMoved = true),
    watch,
    async finishKey() {
      const end = timers.endOfShortOnes(timings.betweenKeys);
      if (end !== undefined) await new Promise((resolve) => setTimeout(resolve, end - now() + 1));
      if (hasAskedForFrame) await nextFrame();
      noteGesture();
    },
    async finishBriefWork(limits) {
      const isAtWork = (): boolean => isBusy(limits) || (openXhrs > 0 && now() - lastXhr < timings.briefWork);
      if (!isAtWork()) return;
      const end = now() + timings.briefWork;
      do await (hasMoved ? nextFrame() : new Promise((resolve) => setTimeout(resolve, 1)));
      while (isAtWork() && now() < end);
      if (needsFrame()) await nextFrame();
    },
    hasTimers: () => timers.hasAny() || animations().length > 0 || features.hasUnwatchedWork(),
    giveUp: () => timers.giveUp(),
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
