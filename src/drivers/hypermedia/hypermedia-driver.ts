import { setTimeout } from "node:timers/promises";
import type { Element } from "domhandler";
import { contains } from "../../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../../common/errors.js";
import type { Details } from "../../common/message.js";
import { PAGE_POLLING_MS, PAGE_POLL_PAUSE_MS } from "../../common/timings.js";
import { isWebUrl } from "../../common/url.js";
import type { Task } from "../../hypermedia/library.js";
import { assertNoScriptAsks, mayLoadLibrary } from "../../hypermedia/scripts.js";
import type { Claim, Handover, Progress, Subject, Unfinished } from "../driver.js";
import type { Gesture } from "../../visit/gesture.js";
import { HttpDriver } from "../http/http-driver.js";
import type { Edit } from "../../form/state.js";
import { LoadedPage } from "../../visit/loaded-page.js";
import { failedScriptRequest } from "../../visit/navigation-errors.js";
import { eventsOfEdit, eventsOfLeaving, isRealChange, raiseGesture } from "./events.js";
import { watchChoice } from "./field-results.js";
import { Interpreter, type DriverAccess } from "./interpreter.js";

/** The driver without a browser, on pages that behave as under htmx or Turbo. */
export class HypermediaDriver extends HttpDriver {
  #interpreter: Interpreter | undefined;
  #hasActed = false;
  #pointer: Element | undefined;
  /** The field last filled in, if something listens for its being left. */
  #focused: Element | undefined;

  override get notes(): Details {
    const lines = this.#current?.notes ?? [];
    return { ...super.notes, "Left out": lines.length ? { lines } : undefined };
  }

  override get progress(): Progress {
    return !this.#hasActed ? "not begun" : this.#current?.isLoading ? "only loads left" : "half done";
  }

  override check(claim: Claim, test: () => void, subject?: Subject): Unfinished {
    const attempt = (): void => {
      test();
      const failure = claim === "absence" && this.config.strictSteps && this.#current?.serverError;
      if (failure) throw failedScriptRequest(failure);
    };
    return this.#start(attempt, claim, subject?.kind === "field-error");
  }

  override lookUp(find: () => void): Unfinished {
    return this.#start(find, "presence", false);
  }

  override edit(change: () => void): Unfinished {
    return this.editRows([change], () => change());
  }

  /** Where a library listens to the fields, each row waits for the requests of the one before. */
  override editRows<Row>(rows: Row[], fill: (rows: Row[]) => void): Unfinished {
    const interpreter = this.#current;
    this.#hasActed = false;
    if (!interpreter) return super.editRows(rows, fill);
    this.state.dialogs.beginAction();
    const { forms } = interpreter.page;
    function mayNeedRequest(row: Row): boolean {
      const edits = outcomeOf(() => forms.dryRun(() => fill([row])));
      if (edits instanceof HtmlDriverError) return interpreter!.mayLoadMore;
      return interpreter!.listensTo(edits.flatMap((edit) => [...eventsOfEdit(edit), ...eventsOfLeaving(edit.control)]));
    }
    if (!this.#focused && !rows.some(mayNeedRequest)) return super.editRows(rows, fill);
    return async () => {
      for (const [at, row] of rows.entries()) {
        await this.#leaveField();
        // As without a library, a failure reports every row that is wrong.
        const { tasks, edits } = await this.#patiently("presence", () => this.#fillIn(() => fill([row]))).catch(
          (error: unknown) => {
            const all = outcomeOf(() => this.page.forms.dryRun(() => fill(rows.slice(at))));
            throw all instanceof HtmlDriverError && all.details.Problems ? all : error;
          },
        );
        const { page } = this;
        const checks = edits.map(({ control }) => watchChoice(page, control));
        // Filling in can be done again in a browser, so it does not count as having acted.
        await this.#run(tasks, { acts: at === rows.length - 1 });
        for (const check of checks) check();
      }
    };
  }

  override async perform(plan: () => Gesture): Promise<void> {
    this.#hasActed = false;
    this.state.dialogs.beginAction();
    await this.#leaveField();
    const gesture = await this.#patiently("presence", plan);
    if (this.dialogs.hasAnswer) assertNoScriptAsks(gesture.element);
    const interpreter = this.#current;
    if (!interpreter) return super.perform(() => gesture);
    interpreter.serverError = undefined;
    const { kind, element, defaultAction } = gesture;
    // Without a layout, what comes into view is what holds the element or is inside it.
    if (kind.startsWith("scroll"))
      return this.#run(interpreter.reveal((each) => contains(element, each) || contains(each, element)));

    const { tasks, isPrevented } = raiseGesture(interpreter, gesture, this.#pointer);
    const outcome = isPrevented ? undefined : outcomeOf(() => defaultAction?.());
    // A button that does nothing by itself is no failure where a library has heard it.
    if (
      outcome instanceof HtmlDriverError &&
      !(tasks.length && (kind === "enter" || outcome.reason === "needs-javascript"))
    )
      throw outcome;
    if (kind === "click") this.#pointer = element;
    await this.#run(tasks);
    // A part that has just been opened may hold a lazy frame.
    if (!tasks.length && !outcome) await this.#loadNewParts();
    if (outcome && !(outcome instanceof HtmlDriverError))
      await super.perform(() => ({ ...gesture, navigation: outcome }));
  }

  override async traverse(offset: number): Promise<void> {
    const [interpreter, from] = [this.#current, this.page.url];
    this.#hasActed = false;
    await super.traverse(offset);
    if (offset === 0 || !interpreter || interpreter !== this.#current) return;
    await this.#run(interpreter.restore(from));
    interpreter.recallResponse();
  }

  override async handOver(): Promise<Handover> {
    const interpreter = this.#current;
    if (!interpreter) return super.handOver();
    const edits = [...interpreter.page.forms.changes].map(([control, change]) => ({ control, change, was: {} }));
    const heard = edits.filter((edit) => interpreter.listensTo(eventsOfEdit(edit)));
    interpreter.prepareHandover();
    interpreter.page.saveAsResponse();
    return { ...(await super.handOver()), heardFields: new Set(heard.map(({ control }) => control)) };
  }

  /** A browser's page cannot be changed, so its markup is read anew. */
  override async takeOver(handover: Handover): Promise<void> {
    const { page: live } = handover;
    if (!live?.capabilities.isFromBrowser || !mayLoadLibrary(live)) return super.takeOver(handover);
    live.saveAsResponse();
    const page = new LoadedPage(live.response, this.config);
    page.moveTo(live.url);
    page.forms.restore(live.forms.save(live.forms.changes));
    await super.takeOver({ ...handover, page });
    this.#interpreter = new Interpreter(page, this.#access());
    this.#interpreter.skipLoads();
    await this.loadStyleSheets();
  }

  protected override async afterArrival(): Promise<void> {
    await super.afterArrival();
    const page = this.lastPage;
    if (!page || this.#current || this.lastOutcome?.download !== undefined || !isWebUrl(page.url)) return;
    if (page.content.kind !== "html" || !page.isReadable || !mayLoadLibrary(page)) return;
    this.#pointer = this.#focused = undefined;
    this.#interpreter = new Interpreter(page, this.#access());
    await this.#loadNewParts();
  }

  async #loadNewParts(): Promise<void> {
    this.#hasActed = true;
    await this.#current?.run([], () => this.loadStyleSheets());
    this.#hasActed = false;
  }

  get #current(): Interpreter | undefined {
    return this.#interpreter?.page === this.lastPage ? this.#interpreter : undefined;
  }

  #access(): DriverAccess {
    return {
      view: this,
      state: this.state,
      load: (url) => this.loadByScript(url),
      moveTo: (url, how) => this.tab.moveByScript(url, how),
      adopt: (response, trail) => {
        this.page.response = response;
        this.lastOutcome = { response };
        this.trail = trail;
      },
    };
  }

  async #run(tasks: Task[], { acts = true } = {}): Promise<void> {
    if (!tasks.length) return;
    this.#hasActed ||= acts;
    await this.#current?.run(tasks, () => this.loadStyleSheets());
    this.#hasActed = false;
  }

  /** For a call that is not awaited. It is left unfinished only where a request could change its result. */
  #start(attempt: () => void, claim: Claim, leavesField: boolean): Unfinished {
    this.#hasActed = false;
    if (!(leavesField && this.#focused)) {
      if (!this.#current?.mayLoadMore) return void attempt();
      if (!(outcomeOf(attempt) instanceof HtmlDriverError)) return;
    }
    return async () => {
      if (leavesField) await this.#leaveField();
      await this.#patiently(claim, attempt);
    };
  }

  /** Tries again after what loads on being seen has loaded, and then while the page polls. */
  async #patiently<T>(claim: Claim, attempt: () => T): Promise<T> {
    const deadline = performance.now() + PAGE_POLLING_MS;
    for (let round = 0; ; round++) {
      const result = outcomeOf(attempt);
      if (!(result instanceof HtmlDriverError)) return result;
      const interpreter = /^(missing|mismatch|hidden|disabled)$/.test(result.reason) ? this.#current : undefined;
      const lazy = round === 0 && claim === "presence" ? (interpreter?.reveal(() => true) ?? []) : [];
      const tasks = lazy.length || performance.now() > deadline ? lazy : (interpreter?.poll() ?? []);
      if (!tasks.length) throw result;
      if (round > 0) await setTimeout(PAGE_POLL_PAUSE_MS);
      await this.#run(tasks, { acts: false });
    }
  }

  /** Makes the change, unless what listens to it needs a script. */
  #fillIn(change: () => void): { tasks: Task[]; edits: Edit[] } {
    const [interpreter, { forms }] = [this.#current, this.page];
    const edits = forms.dryRun(change).filter((edit) => isRealChange(forms, edit));
    let tasks: Task[] = [];
    forms.transaction(() => {
      change();
      tasks = interpreter?.dispatch(edits.flatMap(eventsOfEdit)) ?? [];
    });
    const last = edits.at(-1)?.control;
    this.#focused = last && interpreter?.listensTo(eventsOfLeaving(last)) ? last : undefined;
    return { tasks, edits };
  }

  async #leaveField(): Promise<void> {
    const tasks = (this.#focused && this.#current?.dispatch(eventsOfLeaving(this.#focused))) ?? [];
    this.#focused = undefined;
    await this.#run(tasks, { acts: false });
  }
}
