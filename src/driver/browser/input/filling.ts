import type { Element } from "domhandler";
import { HtmlDriverError, outcomeOf } from "../../../common/errors.js";
import { quote } from "../../../common/message.js";
import { controlType, isCheckable, nameOf } from "../../../form/controls.js";
import type { Change, SavedChanges } from "../../../form/state.js";
import { labelsOf } from "../../../page/names.js";
import { nameText } from "../../../page/text.js";
import type { LoadedPage } from "../../loaded-page.js";
import { ask } from "../page-bridge.js";
import type { BrowserWindow } from "../launch/window.js";
import type { Retrier } from "../waiting/retrier.js";
import type { Input } from "./input.js";
import { LivePage } from "../snapshot/live-page.js";

/** Fills in fields. A change is first made on the snapshot, by the same code as without a browser, and then for real. */
export class Filling {
  constructor(
    private readonly window: BrowserWindow,
    private readonly retrier: Retrier,
    private readonly input: Input,
    private readonly page: () => LoadedPage,
  ) {}

  /** Returns what the changed fields held before. */
  async edit(rehearse: () => void): Promise<SavedChanges> {
    let before: SavedChanges = new Map();
    await this.retrier.retry("presence", () => {
      const page = this.page();
      const edits = page.forms.edits(rehearse);
      if (!(page instanceof LivePage)) return undefined;
      before = page.forms.save(edits.map(({ control, was }) => [control, was]));
      return async () => {
        await ask(this.window.frame, "noteGesture");
        for (const { control, change, was } of edits) {
          if (needsInput(control, change, was))
            await this.input.change(page, control, change, subjectOf(page, control));
        }
      };
    });
    return before;
  }

  /** One row at a time, as each may reveal the next. If one fails, those before it are put back. */
  async editRows<Row>(rows: Row[], fill: (rows: Row[]) => void): Promise<void> {
    if (!rows.length) await this.edit(() => fill(rows));
    const undoing: SavedChanges[] = [];
    for (const [position, row] of rows.entries()) {
      try {
        undoing.unshift(await this.edit(() => fill([row])));
      } catch (error) {
        if (!(error instanceof HtmlDriverError) || /^(timeout|browser|no-page)$/.test(error.reason)) throw error;
        // As without a browser, the failure reports every row that is wrong.
        const all = outcomeOf(() => fill(rows.slice(position)));
        for (const saved of undoing) await this.restore(saved);
        await this.retrier.look();
        throw all instanceof HtmlDriverError && all.details.Problems ? all : error;
      }
    }
  }

  /** Sets fields to what they held on another page, or earlier on this one, whether or not a person could reach them. */
  async restore(saved: SavedChanges): Promise<void> {
    const page = this.page();
    if (!(page instanceof LivePage)) return;
    const edits = page.forms.edits(() => page.forms.restore(saved));
    if (!edits.length) return;
    await this.retrier.act(async () => {
      for (const { control, change } of edits) await this.input.set(page, control, change);
    });
  }
}

/** A radio button is unchecked only by checking another. */
function needsInput(control: Element, { checked }: Change, was: Change): boolean {
  if (!isCheckable(control)) return true;
  return checked !== was.checked && (checked === true || controlType(control) !== "radio");
}

function subjectOf(page: LoadedPage, control: Element): string {
  const [label] = labelsOf(page, control);
  const { "aria-label": ariaLabel, placeholder } = control.attribs;
  return `The field ${quote(label ? nameText(label, page.visibility) : (ariaLabel ?? placeholder ?? nameOf(control)))}`;
}
