import type { BrowserContext, Dialog } from "playwright-core";
import type { DialogAnswer, Dialogs } from "../../browser-only.js";

/** Answers each `alert`, `confirm` and `prompt` as it opens, since the page stands still until then. */
export class DialogAnswerer implements Dialogs {
  lastText: string | undefined;
  nextAnswer: DialogAnswer | undefined;

  constructor(context: BrowserContext) {
    // It fails only where the page has gone, and its dialog with it.
    context.on("dialog", (dialog) => this.#answer(dialog).catch(() => {}));
  }

  #answer(dialog: Dialog): Promise<void> {
    const answer = this.nextAnswer;
    this.nextAnswer = undefined;
    this.lastText = dialog.message();
    return answer === "dismiss" ? dialog.dismiss() : dialog.accept(answer?.text ?? dialog.defaultValue());
  }
}
