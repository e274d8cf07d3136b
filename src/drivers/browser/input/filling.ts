import type { Element } from "domhandler";
import { HtmlDriverError, outcomeOf } from "../../../common/errors.js";
import { quote } from "../../../common/message.js";
import { controlType, isCheckable, nameOf, TEXT_TYPES } from "../../../form/controls.js";
import type { Change, Edit, SavedChanges } from "../../../form/state.js";
import { labelsOf } from "../../../page/names.js";
import { nameText } from "../../../page/text.js";
import type { LoadedPage } from "../../../visit/loaded-page.js";
import type { NewState } from "../in-page/controls.js";
import type { BrowserWindow } from "../launch/window.js";
import { callInPage } from "../page-bridge.js";
import { LivePage, UNREAD } from "../snapshot/live-page.js";
import type { PendingRequests } from "../waiting/pending-requests.js";
import type { Retrier } from "../waiting/retrier.js";
import type { ActionRunner } from "./action-runner.js";
import { found, keyOf, type Action, type Progress } from "./action.js";
import { assertKept, assertTookText, type Done } from "./field-results.js";
import type { Input } from "./input.js";
import type { WidgetFilling } from "./widgets/widget-filling.js";
import type { Keyboard } from "./keyboard.js";

/** A field that loses the focus so often is being drawn anew for each key, and gets its text at once. */
const MISSES_TO_INSERT = 2;

/** Fills in fields. A change is first made on the snapshot, by the same code as without a browser, and then for real. */
export class Filling {
  constructor(
    private readonly window: BrowserWindow,
    private readonly retrier: Retrier,
    private readonly pending: PendingRequests,
    private readonly runner: ActionRunner,
    private readonly input: Input,
    private readonly keyboard: Keyboard,
    private readonly widgets: WidgetFilling,
    private readonly page: () => LoadedPage,
  ) {}

  /** One control at a time, each found anew. Returns what the changed fields held before. */
  async edit(dryRun: () => void): Promise<SavedChanges> {
    if (this.widgets.hasTypedChoice) await this.#finishTyping(dryRun);
    let before: SavedChanges | undefined;
    for (let next: number | undefined = 0; next !== undefined;) {
      const from: number = next;
      const requestsBefore = this.pending.events;
      let finish: (() => Promise<void>) | undefined;
      await this.runner.perform((progress) => {
        [finish, next] = [undefined, undefined];
        const page = this.page();
        if (!(page instanceof LivePage)) return void dryRun();
        const edits = page.forms.dryRun(dryRun);
        before ??= page.forms.save(edits.map(({ control, was }) => [control, was]));
        const [first, second] = [...edits.keys()].filter((at) => at >= from && needsInput(page, edits[at]!));
        if (first === undefined) return undefined;
        next = second && first + 1;

        const edit = edits[first]!;
        const name = nameFor(page, edit.control);
        const findAgain = (): Element | undefined => this.page().forms.dryRun(dryRun)[first]?.control;
        finish = this.widgets.workFor(page, edit, name, findAgain);
        if (finish) return undefined;
        const done = { edit, target: { page, element: edit.control, subject: `The field ${quote(name)}` } };
        const noteTyping = this.widgets.expectTyping(page, edit.control, name, edit.change.value ?? "", findAgain);
        finish = () => this.#verify(done, requestsBefore).then(noteTyping);
        return this.#actionFor(done, progress);
      });
      await finish?.();
    }
    return before ?? new Map();
  }

  /** One row at a time, as each may reveal the next. If one fails, those before it are put back. */
  async editRows<Row>(rows: Row[], fill: (rows: Row[]) => void, isOneField: boolean): Promise<void> {
    if (!rows.length) await this.edit(() => fill(rows));
    const undoing: SavedChanges[] = [];
    for (const [position, row] of rows.entries()) {
      try {
        undoing.unshift(await this.edit(() => fill([row])));
        if (!isOneField) await this.widgets.finishTyping("always");
      } catch (error) {
        if (!(error instanceof HtmlDriverError) || /^(timeout|browser|no-page)$/.test(error.reason)) throw error;
        // As without a browser, the failure reports every row that is wrong.
        const all = outcomeOf(() => fill(rows.slice(position)));
        for (const saved of undoing) await this.restore(saved, { skipsWidgets: true });
        await this.retrier.look();
        throw all instanceof HtmlDriverError && all.details.Problems ? all : error;
      }
    }
  }

  /**
   * Sets fields to what they held on another page, or earlier on this one, whether or not a person could reach them.
   * A widget is worked, as it would not know of a change to its hidden control.
   */
  async restore(saved: SavedChanges, { skipsWidgets = false, isSilent = false } = {}): Promise<void> {
    const page = this.page();
    if (!(page instanceof LivePage)) return;
    const edits = page.forms.dryRun(() => page.forms.restore(saved));
    const works = edits.map((edit) => this.widgets.workFor(page, edit, nameFor(page, edit.control), () => undefined));
    const plain = edits.filter((_, at) => !works[at]);
    if (plain.length) {
      await this.retrier.act(async () => {
        for (const { control, change } of plain)
          await callInPage(this.window.frame, "set", page.keyOf(control), stateOf(change), isSilent);
      });
    }
    for (const [at, work] of works.entries()) if (!skipsWidgets && needsInput(page, edits[at]!)) await work?.();
  }

  /** A text that was typed into an autocomplete becomes its choice, unless the step is about that field again. */
  async #finishTyping(dryRun: () => void): Promise<void> {
    const page = this.page();
    const edits = outcomeOf(() => page.forms.dryRun(dryRun));
    if (edits instanceof HtmlDriverError) return this.widgets.finishTyping("never");
    const focused = page instanceof LivePage && page.focused && page.widgets?.of(page.focused);
    if (edits.some(({ control }) => focused && page.widgets?.of(control) === focused)) this.widgets.forgetTyping();
    else await this.widgets.finishTyping("if-dropped");
  }

  #actionFor(done: Done, progress: Progress): Action {
    const { target, edit } = done;
    const { checked, value = "", typed: text = value } = edit.change;
    const type = controlType(edit.control);
    if (checked !== undefined) return this.input.click(target, progress);
    if (TEXT_TYPES.has(type) || type === "textarea" || type === "number") {
      return this.input.inField(target, async () => {
        const atOnce = target.page.capabilities.scripts !== "real" || progress.misses.length >= MISSES_TO_INSERT;
        done.typed = await this.keyboard.replace(target, text, { atOnce });
        return done.typed?.isHeard === false ? "unheard" : undefined;
      });
    }
    // The rest have pickers that are no part of the page.
    const set = async (): Promise<void> => {
      await callInPage(this.window.frame, "noteGesture");
      found(await callInPage(this.window.frame, "set", keyOf(target), stateOf(edit.change)), target);
    };
    return type === "hidden"
      ? { target, prepare: () => Promise.resolve(false), run: set }
      : this.input.inField(target, set, { needsFocus: false });
  }

  async #verify(done: Done, requestsBefore: number): Promise<void> {
    const { target, edit, typed } = done;
    if (typed) assertTookText(target, edit.change.value!, typed);
    if (this.window.hasLostFrame) return;
    await this.retrier.retry("presence", () => {
      const page = this.page();
      if (page instanceof LivePage) assertKept(done, page, this.pending.events > requestsBefore);
    });
  }
}

/** A radio button is unchecked only by checking another. */
function needsInput(page: LoadedPage, { control, change: { checked } }: Edit): boolean {
  if (!isCheckable(control)) return true;
  if (page.widgets?.of(control)?.control.attribs["aria-checked"] === "mixed") return true;
  return checked !== page.forms.isChecked(control) && (checked === true || controlType(control) !== "radio");
}

function stateOf({ value, checked, selected, files }: Change): NewState {
  // Those that the field holds already come first.
  const copies = files?.map(({ filename, contentType, content }, position) =>
    content === UNREAD ? position : { filename, contentType, base64: Buffer.from(content).toString("base64") },
  );
  return { value, checked, selected, files: copies };
}

function nameFor(page: LoadedPage, control: Element): string {
  const [label] = labelsOf(page, control);
  const { "aria-label": ariaLabel, placeholder } = control.attribs;
  if (label) return nameText(label, page.visibility);
  return page.widgets?.nameOf(control) ?? ariaLabel ?? placeholder ?? (nameOf(control) || page.text(control));
}
