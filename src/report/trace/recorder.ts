import type { Element } from "domhandler";
import type { LoadedPage } from "../../visit/loaded-page.js";
import type { DriverSlot } from "../../session/slot.js";
import type { Call, Observer } from "../../run/scenario.js";
import type { Hop } from "../../visit/view.js";
import { now } from "../../mail/email.js";

/** A page as it stood at one moment. */
export interface Checkpoint {
  slot: DriverSlot;
  page: LoadedPage;
  restore(): void;
  /** Of the window. */
  width: number;
}

/** One call of the API. Times are by `now`. */
export interface Action {
  slot: DriverSlot;
  call: Call;
  builtIn: Observer["builtIn"];
  start: number;
  end?: number;
  hasFailed?: boolean;
  requests: Hop[];
  found: { page: LoadedPage; elements: Element[] }[];
  /** The page on which it last found something. */
  before?: Checkpoint;
  after?: Checkpoint;
}

export interface StepRecord {
  /** Absent for what hooks do. */
  id: string | undefined;
  start: number;
  end?: number;
  status?: string;
  message?: string;
  actions: Action[];
  /** Those that no call of the API made, such as `session.http`'s. */
  requests: Hop[];
  after?: Checkpoint;
}

/** A checkpoint keeps its page in memory, so a long scenario keeps only its latest. */
const MOST_CHECKPOINTS = 400;
const MOST_ACTIONS_IN_STEP = 200;
const MOST_REQUESTS = 100;
const MOST_FINDS = 200;

/** What one scenario has done. In a browser, calls are queued, so events belong to the oldest call that is unfinished. */
export class Recorder implements Observer {
  readonly steps: StepRecord[] = [];
  readonly slots = new Set<DriverSlot>();
  builtIn: Observer["builtIn"];
  isCutOff = false;
  #unfinished: Action[] = [];
  readonly #withCheckpoints: (Action | StepRecord)[] = [];

  beginStep(id: string | undefined): StepRecord {
    this.builtIn = undefined;
    const step = { id, start: now(), actions: [], requests: [] };
    this.steps.push(step);
    return step;
  }

  /** `slot` is that of the current session, if there is one. */
  endStep(id: string, status: string, message: string | undefined, slot: DriverSlot | undefined): void {
    const step = this.steps.at(-1)?.id === id ? this.steps.at(-1)! : this.beginStep(id);
    this.failUnfinished();
    Object.assign(step, { end: now(), status, message });
    this.builtIn = undefined;
    if (slot && (!step.actions.length || step.actions.at(-1)!.slot !== slot)) this.#keepAfter(step, slot);
  }

  beginCall(call: Call, slot: DriverSlot): () => void {
    const action: Action = { call, slot, builtIn: this.builtIn, start: now(), requests: [], found: [] };
    const { actions } = this.#currentStep;
    if (actions.push(action) > MOST_ACTIONS_IN_STEP) this.isCutOff = Boolean(actions.shift());
    this.#unfinished.push(action);
    this.slots.add(slot);
    return () => this.#endAction(action);
  }

  #endAction(action: Action): void {
    if (!this.#unfinished.includes(action)) return;
    this.#unfinished = this.#unfinished.filter((each) => each !== action);
    action.end = now();
    if (this.#unfinished[0]) this.#unfinished[0].start = action.end;
    this.#keepAfter(action, action.slot);
  }

  failUnfinished(): void {
    const [failed] = this.#unfinished;
    if (!failed) return;
    failed.hasFailed = true;
    this.#endAction(failed);
    this.#unfinished = [];
  }

  noteRequest(hop: Hop): void {
    const { requests } = this.#unfinished[0] ?? this.#currentStep;
    if (requests.length < MOST_REQUESTS) requests.push(hop);
    else this.isCutOff = true;
  }

  noteFound(page: LoadedPage, elements: Element[]): void {
    const [action] = this.#unfinished;
    if (!action || !elements.length) return;
    if (action.before?.page !== page) action.before = checkpointOf(action.slot, page);
    if (action.found.push({ page, elements }) > MOST_FINDS) action.found.shift();
  }

  get #currentStep(): StepRecord {
    const last = this.steps.at(-1);
    return last && last.end === undefined ? last : this.beginStep(undefined);
  }

  #keepAfter(holder: Action | StepRecord, slot: DriverSlot): void {
    const page = slot.driver.lastPage;
    this.slots.add(slot);
    holder.after = page && checkpointOf(slot, page);
    if (this.#withCheckpoints.push(holder) <= MOST_CHECKPOINTS) return;
    Object.assign(this.#withCheckpoints.shift()!, { after: undefined, before: undefined, found: [] });
    this.isCutOff = true;
  }
}

export function checkpointOf(slot: DriverSlot, page: LoadedPage): Checkpoint {
  return { slot, page, restore: page.checkpoint(), width: slot.state.viewport.width };
}
