import path from "node:path";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { FreshDataOriginal } from "../settings/settings.js";
import { readOriginal, type Original } from "./originals.js";
import type { Database, Store } from "./store.js";

interface Copy {
  variable: string;
  source: string;
  store: Store;
  place?: string;
}

/** Each is loaded only for an original of its kind. */
const STORES: Record<Original["kind"], () => Promise<new (source: string, lockMs: number) => Store>> = {
  files: async () => (await import("./files/file-copy.js")).FileCopy,
  postgres: async () => (await import("./postgres/postgres-copy.js")).PostgresCopy,
  mysql: async () => (await import("./mysql/mysql-copy.js")).MysqlCopy,
};

/** One worker's copies of all the originals. */
export class Copies {
  readonly #copies: Copy[] = [];
  #states = 0;

  /** Resolves with the variables that point at them. */
  async make(given: Record<string, FreshDataOriginal>, lockMs: number): Promise<Record<string, string>> {
    const variables: Record<string, string> = {};
    const originals: [string, Original][] = [];
    for (const [variable, value] of Object.entries(given))
      originals.push([variable, await about(variable, "copied", () => readOriginal(value))]);
    // A folder comes before what is in it, which shares its copy.
    originals.sort(([, a], [, b]) => a.source.length - b.source.length);
    for (const [variable, { kind, source, spell }] of originals) {
      let copy = this.#copies.find((each) => source === each.source || source.startsWith(each.source + path.sep));
      if (!copy) {
        copy = { variable, source, store: new (await STORES[kind]())(source, lockMs) };
        this.#copies.push(copy);
        copy.place = await about(variable, "copied", () => copy!.store.copy());
      }
      variables[variable] = spell(copy.place + source.slice(copy.source.length));
    }
    return variables;
  }

  /** Resolves with the state's number. */
  async save(): Promise<number> {
    const state = this.#states++;
    await this.#each("saved", (store) => store.save(state));
    return state;
  }

  async restore(state: number): Promise<void> {
    await this.#each("put back", (store) => store.restore(state));
  }

  async hasChanged(): Promise<boolean> {
    return (await this.#each("read", (store) => store.hasChanged())).includes(true);
  }

  /** The variable, if there is one, whose original has changed while its copy has not. */
  async findIgnored(): Promise<string | undefined> {
    const isIgnored = async (store: Store): Promise<boolean> =>
      (await store.hasOriginalChanged()) && (!this.#states || !(await store.hasChanged()));
    return this.#copies[(await this.#each("read", isIgnored)).indexOf(true)]?.variable;
  }

  async databases(): Promise<[variable: string, database: Database][]> {
    const all = await this.#each("read", (store) => store.databases());
    return all.flatMap((own, at) => own.map((each): [string, Database] => [this.#copies[at]!.variable, each]));
  }

  async remove(): Promise<void> {
    await this.#each("removed", (store) => store.remove());
  }

  /** One that fails does not leave the others half done. */
  async #each<T>(done: string, work: (store: Store) => Promise<T>): Promise<T[]> {
    const results = this.#copies.map(({ variable, store }) => about(variable, done, () => work(store)));
    await Promise.allSettled(results);
    return Promise.all(results);
  }
}

async function about<T>(variable: string, done: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const start = `The data for ${quote(variable)} in "freshData" could not be ${done}.`;
    if (error instanceof HtmlDriverError)
      throw new HtmlDriverError(error.reason, `${start} ${error.summary}`, error.details);
    throw new HtmlDriverError(done === "copied" ? "setting" : "app", start, { Cause: causeOf(error) });
  }
}

/** Where a host has several addresses, each has its error. */
function causeOf(error: unknown): string {
  const cause = (error instanceof AggregateError ? error.errors.at(-1) : error) as NodeJS.ErrnoException;
  const isDown = /^(ECONNREFUSED|ETIMEDOUT|ENOTFOUND|EAI_AGAIN)$/.test(cause.code ?? "") || cause.syscall === "connect";
  return isDown ? `The database server does not answer. Is it running? (${cause.message})` : messageOf(cause);
}
