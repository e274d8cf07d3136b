interface Job {
  owner: object;
  /** Gives the stack of the line that asked for the work. */
  stack: () => string;
  run: () => Promise<unknown>;
}

const NEVER_RUN =
  'The process is ending, but this call is still queued and has never run. Put "await session.settle()" or "await session.close()" after it.';

/** The work that synchronous calls have left: for a real browser, or for the requests of htmx and Turbo. */
export class Queue {
  /** Those that have jobs. A check that never ran must not count as one that passed. */
  static readonly #waiting = new Set<Queue>();

  static #failProcess(this: void, code: number): void {
    const jobs = code === 0 ? [...Queue.#waiting].flatMap((queue) => queue.#jobs.slice(0, 1)) : [];
    for (const job of jobs) console.error(`HtmlDriverError: ${NEVER_RUN}${job.stack()}`);
    if (jobs.length) process.exitCode = 1;
  }

  #jobs: Job[] = [];
  #running: Promise<void> | undefined;

  get isEmpty(): boolean {
    return !this.#jobs.length && !this.#running;
  }

  hasWorkOf(owner: object): boolean {
    return this.#jobs.some((job) => job.owner === owner);
  }

  add(job: Job): void {
    if (!Queue.#waiting.size) process.on("exit", Queue.#failProcess);
    Queue.#waiting.add(this);
    this.#jobs.push(job);
  }

  clear(): void {
    if (Queue.#waiting.delete(this) && !Queue.#waiting.size) process.off("exit", Queue.#failProcess);
    this.#jobs = [];
  }

  /** In order. A failure drops the rest, as it would have had each call thrown at once. */
  run(): Promise<void> {
    return (this.#running ??= this.#runAll().finally(() => (this.#running = undefined)));
  }

  /** As `run`, but with no promise where there is nothing to do, as Cucumber has far less to do without one. */
  finish(): Promise<void> | undefined {
    return this.isEmpty ? undefined : this.run();
  }

  async #runAll(): Promise<void> {
    try {
      for (let job = this.#jobs.shift(); job; job = this.#jobs.shift()) await job.run();
    } finally {
      this.clear();
    }
  }
}
