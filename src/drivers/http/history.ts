import type { SavedChanges } from "../../form/state.js";
import type { Request, Response } from "../../http/request.js";

/** As in Chromium. */
const MOST_ENTRIES = 50;

/** A page that was loaded, without its DOM. Entries that differ only in their fragment share one. */
interface Visit {
  request: Request;
  /** Absent where the server forbade keeping it. */
  response: Response | undefined;
  changes?: SavedChanges | undefined;
}

export interface HistoryEntry {
  url: URL;
  visit: Visit;
}

export class History {
  readonly #entries: HistoryEntry[] = [];
  #position = -1;

  /** The entry so many steps from the current one. */
  at(offset: number): HistoryEntry | undefined {
    return this.#entries[this.#position + offset];
  }

  push(entry: HistoryEntry): void {
    this.#entries.length = this.#position + 1;
    if (this.#entries.push(entry) > MOST_ENTRIES) this.#entries.shift();
    this.#position = this.#entries.length - 1;
  }

  /** Moves by the offset, and puts the entry in place of the one there. */
  replace(entry: HistoryEntry, offset: number): void {
    this.#position += offset;
    this.#entries[this.#position] = entry;
  }
}
