/** The work that synchronous calls have left for a real browser. */
export class Queue {
  #jobs: { owner: object; run: () => Promise<unknown> }[] = [];
  #running: Promise<void> | undefined;

  get isEmpty(): boolean {
    return !this.#jobs.length && !this.#running;
  }

  hasWorkOf(owner: object): boolean {
    return this.#jobs.some((job) => job.owner === owner);
  }

  add(owner: object, run: () => Promise<unknown>): void {
    this.#jobs.push({ owner, run });
  }

  clear(): void {
    this.#jobs = [];
  }

  /** In order. A failure drops the rest, as it would have had each call thrown at once. */
  run(): Promise<void> {
    return (this.#running ??= this.#runAll().finally(() => (this.#running = undefined)));
  }

  async #runAll(): Promise<void> {
    try {
      for (let job = this.#jobs.shift(); job; job = this.#jobs.shift()) await job.run();
    } finally {
      this.clear();
    }
  }
}
