import { quote } from "../common/message.js";
import { comparing } from "../common/text.js";
import { hasWholeWords } from "../common/words.js";
import type { Dialog, View } from "../visit/view.js";
import { amongParts, isAsExpected } from "./finding.js";
import { assertNotEmpty, mismatch } from "./verdict.js";

export function checkDialog(view: View, expected: boolean, dialogs: readonly Dialog[], text: string): void {
  assertNotEmpty(text, "text");
  const comparable = comparing(view.config);
  const asking = dialogs.filter((dialog) => hasWholeWords(comparable(dialog.text), comparable(text)));
  const texts = dialogs.map((dialog) => dialog.text);
  if (isAsExpected(view, expected, amongParts(text, texts, asking.length > 0))) {
    for (const dialog of asking) dialog.isChecked = true;
    return;
  }
  const said = (expected ? dialogs : asking).map((dialog) => quote(dialog.text)).join(", then ");
  const but = said ? `the page said ${said}` : "there has been no dialog since the last action began";
  throw mismatch("A dialog", expected, `have asked ${quote(text)}`, but);
}
