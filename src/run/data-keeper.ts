// A program, not a module: it keeps one worker's copies of the data, and removes them at the end. See fresh-data.ts.
import { setTimeout } from "node:timers/promises";
import { SERVER_GRACE_MS } from "../common/timings.js";
import { Copies } from "../data/copies.js";
import { NamedTable } from "../data/rows.js";
import type { FreshDataOriginal } from "../settings/settings.js";
import { asFailure, readJob, RefCount, type Failure, type Sharing } from "./ref-count.js";

export interface Job extends Sharing {
  originals: Record<string, FreshDataOriginal>;
  lockMs: number;
}

export interface Report {
  variables?: Record<string, string>;
  failure?: Failure;
}

const job = await readJob<Job>();
const copies = new Copies();
let latest: Promise<unknown> = Promise.resolve();

/** One thing at a time, so that nothing is removed while it is being made. */
function inTurn<A extends unknown[], T>(work: (...args: A) => Promise<T>): (...args: A) => Promise<T> {
  return (...args) => {
    const result = latest.then(() => work(...args));
    latest = result.catch(() => {});
    return result;
  };
}

const table = async (name: string): Promise<NamedTable> => NamedTable.find(await copies.databases(), name);
const methods = {
  save: inTurn(() => copies.save()),
  restore: inTurn((state: number) => copies.restore(state)),
  hasChanged: inTurn(() => copies.hasChanged()),
  findIgnored: inTurn(() => copies.findIgnored()),
  insert: inTurn(async (name: string, rows: string[][]) => (await table(name)).insert(rows)),
  look: inTurn(async (name: string, rows: string[][], wantsWider: boolean) =>
    (await table(name)).look(rows, wantsWider),
  ),
  count: inTurn(async (name: string) => (await table(name)).count()),
  remove: inTurn(() => copies.remove()),
};
export type Methods = typeof methods;

const refCount: RefCount<Report> = new RefCount(job, {
  start: inTurn(async () => {
    try {
      refCount.status = { variables: await copies.make(job.originals, job.lockMs) };
    } catch (error) {
      await copies.remove().catch(() => {});
      refCount.status = { failure: asFailure(error) };
    }
    refCount.tell(refCount.status);
  }),
  async stop(isAbrupt) {
    await methods.remove().catch(() => {});
    refCount.close();
    if (!isAbrupt) return;
    // The server may still be running, and make a folder anew.
    await setTimeout(SERVER_GRACE_MS * 1.5);
    await methods.remove().catch(() => {});
  },
  methods,
});
