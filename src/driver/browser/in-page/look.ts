import type { Activity, Patience } from "./activity.js";
import type { Controls } from "./controls.js";

export interface LookOptions {
  runsScripts: boolean;
  /** Absent once the driver has waited long enough. */
  patience: Patience | undefined;
  /** Whether anything has happened that the page may not have drawn yet. */
  awaitsFrame: boolean;
}

export interface Sight {
  /** JSON, which crosses far quicker than objects do. Absent while the page is busy. */
  snapshot?: string;
  downloads: number;
}

export type Look = (options: LookOptions) => Promise<Sight>;

/** Asking whether the page is quiet and copying it are one call, so that nothing can happen between them. */
export function makeLook(activity: Activity, controls: Controls, copy: (runsScripts: boolean) => string): Look {
  /** A document that a script has opened for writing, and never closed, is "loading" for ever. */
  function isBeingParsed(): boolean {
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return document.readyState === "loading" && location.protocol !== "about:" && !navigation?.domInteractive;
  }

  return async ({ runsScripts, patience, awaitsFrame }) => {
    // With scripts off, our own timers would never fire either.
    if (runsScripts && awaitsFrame) await activity.nextFrame();
    if (!patience) activity.giveUp();
    const downloads = activity.takeDownloads();
    if (isBeingParsed()) return { downloads };
    if (patience && (document.readyState !== "complete" || activity.isBusy(patience))) return { downloads };
    controls.restoreValidation();
    return { downloads, snapshot: copy(runsScripts) };
  };
}
