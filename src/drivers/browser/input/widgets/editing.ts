import { quote } from "../../../../common/message.js";
import { textInEditor } from "../../../../page/widgets/values.js";
import { lettersOf } from "../field-results.js";
import type { WidgetUse } from "./widget-use.js";

const SELECT_ALL = process.platform === "darwin" ? "Meta+a" : "Control+a";
/** A code editor draws only the lines in view, so of a longer text it may show just a part. */
const ALWAYS_SHOWN = 200;

/** Replaces the text of a rich-text or code editor. It is pasted, as keys would close brackets and start lists. */
export async function fillEditor(use: WidgetUse, text: string): Promise<void> {
  function holdsText(): boolean {
    const shown = textInEditor(use.page, use.widget);
    const [actual, wanted] = [shown, text].map((each) => lettersOf(each) || each.trim());
    const hasLines = shown.includes("\n") || !text.trim().includes("\n");
    return (actual === wanted && hasLines) || (actual!.length > ALWAYS_SHOWN && wanted!.includes(actual!));
  }
  async function enter(pieces: string[]): Promise<void> {
    if (use.visiblePart !== use.widget.control) await use.click(() => use.visiblePart, "it");
    await use.inField(
      () => use.widget.control,
      "selected its text",
      (_, keyboard) => keyboard.press(SELECT_ALL),
    );
    await use.press("Delete");
    if (text)
      await use.inField(
        () => use.widget.control,
        `typed ${quote(text)}`,
        (target, keyboard) => keyboard.paste(target, pieces),
      );
  }

  await enter([text]);
  // Some take a line break only as a key.
  if (!use.isGone && !holdsText() && text.includes("\n")) await enter(text.split("\n"));
  await use.until(() => {
    if (use.isGone || holdsText()) return;
    throw use.failure("bad-value", `${use.subject} did not take the text.`, {
      "It shows": quote(textInEditor(use.page, use.widget)),
      ...use.byHand(`I type ${quote(text)} into ${quote(use.name)}`),
    });
  });
}
