import { DRAWING_MS } from "../../../common/timings.js";
import type { LoadedPage } from "../../../visit/loaded-page.js";
import type { SentSnapshot, Snapshot, Tree } from "../in-page/snapshot.js";
import type { Version } from "../in-page/look.js";
import type { SessionProxy } from "../network/session-proxy.js";
import { versionOf } from "./live-page.js";

const MOST_MOMENTS = 60;

/** One state of the page. */
export interface Moment {
  snapshot: Snapshot;
  /** Whether the page had gone idle by then, or would have but for its requests. */
  isSettled: boolean;
  /** Whether the passing of time brought it, and no answer from a server. */
  cameWithTime: boolean;
}

/** The states that the page has been seen in since the last input, for what it showed only for a while. */
export class Timeline {
  /** The page that the last action began on. */
  before: LoadedPage | undefined;
  #moments: Moment[] = [];
  #last: { content: string; snapshot: Snapshot; seenAt: number } | undefined;

  constructor(private readonly proxy: Pick<SessionProxy, "lastReceived">) {}

  /** Those of the current document, oldest first. */
  get moments(): readonly Moment[] {
    return this.#moments;
  }

  get version(): Version | undefined {
    return this.#last && versionOf(this.#last.snapshot);
  }

  clear(): void {
    this.#moments = [];
  }

  noteNoChange(): void {
    if (this.#last) this.#last.seenAt = performance.now();
  }

  add(json: string, isIdle: boolean): Snapshot {
    const last = this.#last;
    const { content, snapshot: fresh } = this.#read(json);
    const snapshot = content === last?.content && isSameTree(fresh.tree, last.snapshot.tree) ? last.snapshot : fresh;
    // The page numbers each copy of its tree, also one that turns out the same.
    snapshot.tree.number = fresh.tree.number;
    this.#last = { content, snapshot, seenAt: performance.now() };
    if (snapshot.documentId !== last?.snapshot.documentId) this.clear();
    const previous = this.#moments.at(-1);
    if (previous?.snapshot === snapshot) {
      previous.isSettled ||= isIdle;
      return snapshot;
    }
    const cameWithTime =
      last !== undefined &&
      (snapshot.changes.timed > last.snapshot.changes.timed || this.proxy.lastReceived < last.seenAt - DRAWING_MS);
    if (previous && snapshot.changes.late > previous.snapshot.changes.late) previous.isSettled = true;
    this.#moments.push({ snapshot, isSettled: isIdle || previous?.isSettled === true, cameWithTime });
    // A clock makes one after another. The first and the latest tell the most.
    if (this.#moments.length > MOST_MOMENTS) this.#moments.splice(MOST_MOMENTS / 2, 1);
    return snapshot;
  }

  /** `content` is all but the tree. */
  #read(json: string): { content: string; snapshot: Snapshot } {
    const { tree = this.#last!.snapshot.tree, ...rest } = JSON.parse(json) as SentSnapshot;
    return { content: JSON.stringify(rest), snapshot: { ...rest, tree } };
  }
}

function isSameTree(a: Tree, b: Tree): boolean {
  return a === b || JSON.stringify([a.root, a.shapes]) === JSON.stringify([b.root, b.shapes]);
}
