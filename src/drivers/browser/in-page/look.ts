import type { Activity, WaitLimits } from "./activity.js";
import type { ClickGuard, ClickResult } from "./click-guard.js";
import type { Controls } from "./controls.js";
import type { Copier } from "./copy.js";

/** A state of the DOM that the driver has a copy of. */
export interface Version {
  documentId: number;
  changes: number;
  tree: number;
}

interface LookOptions {
  runsScripts: boolean;
  /** Absent once the driver has waited long enough. */
  limits: WaitLimits | undefined;
  /** Whether anything has happened that the page may not have drawn yet. With "if-needed", the page can tell. */
  awaitsFrame: boolean | "if-needed";
  /** No copy is made if the page is still this. */
  known: Version | undefined;
  /** The latest that the driver has, whose tree need not be sent again. */
  latest: Version | undefined;
}

export interface LookResult {
  isIdle: boolean;
  /** JSON, which crosses far quicker than objects do. */
  snapshot?: string | undefined;
  downloads: number;
  /** What came of a click, once the page is idle after it. */
  click?: ClickResult | undefined;
  /** Set if drawing the page again would run no script. */
  isDrawn?: boolean;
}

export interface Looking {
  /** Asking whether the page is idle and copying it are one call, so that nothing can happen between them. */
  look(options: LookOptions): Promise<LookResult>;
  /** Copies a page that is busy. Nothing if it is as `known`, is still being parsed, or has nothing that will pass. */
  copyWhileBusy(known: Version | undefined, awaitsAnswer: boolean): string | undefined;
}

export function makeLooking(activity: Activity, controls: Controls, copier: Copier, clickGuard: ClickGuard): Looking {
  /** A document that a script has opened for writing, and never closed, is "loading" for ever. */
  function isBeingParsed(): boolean {
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return document.readyState === "loading" && location.protocol !== "about:" && !navigation?.domInteractive;
  }

  function copyUnless(
    known: Version | undefined,
    latest: Version | undefined,
    runsScripts: boolean,
  ): string | undefined {
    const isKnown = known?.documentId === copier.documentId() && known.changes === activity.changes().all;
    return isKnown
      ? undefined
      : copier.copy(runsScripts, latest?.documentId === copier.documentId() ? latest.tree : undefined);
  }

  return {
    async look({ runsScripts, limits, awaitsFrame, known, latest }) {
      // With scripts off, our own timers would never fire either.
      if (runsScripts && (awaitsFrame === "if-needed" ? activity.needsFrame() : awaitsFrame))
        await activity.nextFrame();
      if (!limits) activity.giveUp();
      else if (runsScripts) await activity.finishBriefWork(limits);
      const downloads = activity.takeDownloads();
      const isBusy = isBeingParsed() || (limits && (document.readyState !== "complete" || activity.isBusy(limits)));
      // A copy of a page that is about to go would be wasted.
      if (activity.takeLeaving() || isBusy) return { isIdle: false, downloads };
      controls.restoreValidation();
      const snapshot = copyUnless(known, latest, runsScripts);
      return {
        isIdle: true,
        downloads,
        snapshot,
        click: clickGuard.takeClickResult(),
        isDrawn: !activity.needsFrame(),
      };
    },
    copyWhileBusy: (known, awaitsAnswer) =>
      isBeingParsed() || !(awaitsAnswer || activity.hasTimers()) ? undefined : copyUnless(known, known, true),
  };
}
