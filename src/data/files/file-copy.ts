import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { DATA_POLL_MS, FILE_CLOCK_MS } from "../../common/timings.js";
import type { Database, Store } from "../store.js";
import { isSqlite, JOURNAL, SqliteFile, sqliteDriver } from "./sqlite.js";
import { copyEntries, copyFile, holds, listTree, originalEntries, stampOf } from "./tree.js";
import type { Listing, OriginalEntry } from "./tree.js";
import { makeWorkFolder, removeWorkFolder } from "./work-folder.js";

/** `content` is the path of the saved file, or a link's target. */
interface Entry {
  kind: "folder" | "file" | "link" | "sqlite";
  mode: number;
  content: string;
}

type State = Map<string, Entry>;

/** A copy of a folder, or of one file in a folder of its own. SQLite files in it are treated as databases. */
export class FileCopy implements Store {
  readonly #states = new Map<number, State>();
  #current: State = new Map();
  /** Of the ordinary files, at the last save or restore. */
  readonly #stamps = new Map<string, string>();
  readonly #databases = new Map<string, SqliteFile>();
  #originalStamp = "";
  #work: string | undefined;
  #root = "";
  #filesSaved = 0;

  constructor(
    private readonly original: string,
    private readonly lockMs: number,
  ) {}

  /** SQLite never opens the original, as that would write its journal files there. */
  async copy(): Promise<string> {
    const isFolder = fs.statSync(this.original).isDirectory();
    const work = (this.#work = makeWorkFolder());
    if (holds(this.original, work)) throw new HtmlDriverError("setting", "It holds the folder for temporary files.");
    this.#root = path.join(work, "copy", isFolder ? path.basename(this.original) : "");
    fs.mkdirSync(path.join(work, "saved"));
    for (const deadline = Date.now() + this.lockMs; !this.#copyIfStill(); await setTimeout(DATA_POLL_MS)) {
      if (Date.now() > deadline)
        throw new HtmlDriverError(
          "setting",
          `${quote(this.original)} is in use, and keeps changing. Stop what writes to it.`,
        );
    }
    if (this.#sqliteFiles().length) sqliteDriver();
    return isFolder ? this.#root : path.join(this.#root, path.basename(this.original));
  }

  async save(number: number): Promise<void> {
    const state: State = new Map();
    const listing = this.#list();
    for (const [name, stats] of listing) {
      // A database that is saved in this round comes before its journal files.
      if (isJournal(name, state) || !kindOf(stats)) continue;
      state.set(name, this.#isAsSaved(name, stats) ? this.#current.get(name)! : await this.#saveOne(name, stats));
    }
    this.#states.set(number, state);
    this.#current = new Map(state);
    // The clock that stamps files moves in steps, and a change within the same step would go unseen.
    const newest = [...listing.values()].reduce((time, { mtimeMs }) => Math.max(time, Number(mtimeMs)), 0);
    if (Date.now() - newest < FILE_CLOCK_MS) await setTimeout(FILE_CLOCK_MS);
  }

  async restore(number: number): Promise<void> {
    const state = this.#states.get(number)!;
    const listing = this.#list();
    for (const [name, stats] of [...listing].reverse()) {
      if (isJournal(name, state) || canKeep(stats, state.get(name))) continue;
      this.#forget(name);
      fs.rmSync(this.#pathOf(name), { recursive: true, force: true });
      listing.delete(name);
    }
    for (const [name, entry] of state) {
      const stats = listing.get(name);
      if (stats && entry === this.#current.get(name) && this.#isAsSaved(name, stats)) continue;
      // So that a failure from here on leaves it marked as changed.
      this.#stamps.delete(name);
      await this.#restoreOne(name, entry, stats);
      this.#noteAsSaved(name);
      this.#current.set(name, entry);
    }
    this.#current = new Map(state);
  }

  hasChanged(): Promise<boolean> {
    const listing = [...this.#list()].filter(([name, stats]) => kindOf(stats) && !isJournal(name, this.#current));
    const isSame = listing.length === this.#current.size && listing.every((each) => this.#isAsSaved(...each));
    return Promise.resolve(!isSame);
  }

  hasOriginalChanged(): Promise<boolean> {
    const earlier = this.#originalStamp;
    this.#originalStamp = stampOfAll(this.#originalEntries());
    return Promise.resolve(this.#originalStamp !== earlier);
  }

  databases(): Promise<Database[]> {
    return Promise.resolve(this.#sqliteFiles().map((name) => this.#database(name)));
  }

  remove(): Promise<void> {
    for (const name of this.#databases.keys()) this.#forget(name);
    if (this.#work) removeWorkFolder(this.#work);
    return Promise.resolve();
  }

  /** Whether the original stayed as it was meanwhile. */
  #copyIfStill(): boolean {
    const entries = this.#originalEntries();
    fs.rmSync(this.#root, { recursive: true, force: true });
    fs.mkdirSync(this.#root, { recursive: true });
    try {
      copyEntries(entries, this.#root);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return false;
      throw error;
    }
    this.#originalStamp = stampOfAll(this.#originalEntries());
    return this.#originalStamp === stampOfAll(entries);
  }

  /** Without what SQLite makes merely for reading. */
  #originalEntries(): OriginalEntry[] {
    const single = ["", "-wal", "-journal"].flatMap((ending) => {
      const real = this.original + ending;
      const stats = fs.statSync(real, { bigint: true, throwIfNoEntry: false });
      return stats ? { name: path.basename(real), real, stats } : [];
    });
    const entries = single[0]?.stats.isDirectory() ? originalEntries(this.original) : single;
    const isForReading = ({ name, real, stats }: OriginalEntry): boolean =>
      JOURNAL.test(name) && (name.endsWith("-shm") || !stats.size) && isSqlite(real.replace(JOURNAL, ""));
    return entries.filter((entry) => !isForReading(entry));
  }

  async #saveOne(name: string, stats: fs.BigIntStats): Promise<Entry> {
    const file = this.#pathOf(name);
    const kind = stats.isFile() && isSqlite(file) ? "sqlite" : kindOf(stats)!;
    const content =
      kind === "link" ? fs.readlinkSync(file) : path.join(this.#work!, "saved", String(this.#filesSaved++));
    if (kind === "file") copyFile(file, content);
    if (kind === "sqlite") await this.#database(name).saveAs(content);
    else this.#forget(name);
    this.#noteAsSaved(name);
    return { kind, mode: Number(stats.mode), content };
  }

  async #restoreOne(name: string, { kind, mode, content }: Entry, stats: fs.BigIntStats | undefined): Promise<void> {
    const file = this.#pathOf(name);
    if (kind === "link") {
      fs.rmSync(file, { force: true });
      return fs.symlinkSync(content, file);
    }
    if (stats) fs.chmodSync(file, mode | 0o600);
    if (kind === "folder") fs.mkdirSync(file, { recursive: true });
    else if (kind === "sqlite" && stats && isSqlite(file)) await this.#database(name).restoreFrom(content);
    else {
      this.#forget(name);
      // A journal that is left of a database would be played into the one that takes its place.
      if (kind === "sqlite")
        for (const ending of ["-wal", "-shm", "-journal"]) fs.rmSync(file + ending, { force: true });
      copyFile(content, file);
      if (kind === "sqlite") this.#database(name).noteAsSaved();
    }
    fs.chmodSync(file, mode);
  }

  #isAsSaved(name: string, stats: fs.BigIntStats): boolean {
    if (this.#current.get(name)?.kind !== "sqlite")
      return this.#current.has(name) && this.#stamps.get(name) === stampOf(stats);
    return this.#stamps.has(name) && isSqlite(this.#pathOf(name)) && !this.#database(name).hasChanged();
  }

  #noteAsSaved(name: string): void {
    this.#stamps.set(name, stampOf(fs.lstatSync(this.#pathOf(name), { bigint: true })));
  }

  #sqliteFiles(): string[] {
    return [...this.#list()].flatMap(([name, stats]) => (stats.isFile() && isSqlite(this.#pathOf(name)) ? name : []));
  }

  /** A file that has taken another's place gets a connection of its own. */
  #database(name: string): SqliteFile {
    if (this.#databases.get(name)?.isReplaced) this.#forget(name);
    if (!this.#databases.has(name)) this.#databases.set(name, new SqliteFile(this.#pathOf(name), this.lockMs));
    return this.#databases.get(name)!;
  }

  #forget(name: string): void {
    this.#databases.get(name)?.close();
    this.#databases.delete(name);
  }

  #list(): Listing {
    return listTree(this.#root);
  }

  #pathOf(name: string): string {
    return path.join(this.#root, name);
  }
}

function kindOf(stats: fs.BigIntStats): Entry["kind"] | undefined {
  return stats.isDirectory() ? "folder" : stats.isSymbolicLink() ? "link" : stats.isFile() ? "file" : undefined;
}

/** Whether it can be put right where it is. A file with a second name must not be written through. */
function canKeep(stats: fs.BigIntStats, entry: Entry | undefined): boolean {
  if (entry?.kind === "folder" || entry?.kind === "link") return kindOf(stats) === entry.kind;
  return entry !== undefined && stats.isFile() && stats.nlink === 1n;
}

function isJournal(name: string, state: State): boolean {
  return JOURNAL.test(name) && state.get(name.replace(JOURNAL, ""))?.kind === "sqlite";
}

function stampOfAll(entries: OriginalEntry[]): string {
  return entries.map(({ name, stats }) => `${name} ${stampOf(stats)}`).join("\n");
}
