import type { BrowserContext } from "playwright-core";
import type { Dialogs } from "../../../visit/dialogs.js";

/** Answers each dialog as it opens, since the page stands still until then. */
export function answerDialogs(context: BrowserContext, dialogs: Dialogs): void {
  context.on("dialog", (dialog) => {
    const answer = dialogs.ask(dialog.message());
    const answering = answer === "dismiss" ? dialog.dismiss() : dialog.accept(answer?.text ?? dialog.defaultValue());
    // It fails only where the page has gone, and its dialog with it.
    answering.catch(() => {});
  });
}
