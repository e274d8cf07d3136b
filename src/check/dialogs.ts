import { quote } from "../common/message.js";
import { fold } from "../common/text.js";
import { hasWholeWords } from "../common/words.js";
import type { Config } from "../settings.js";
import { assertNotEmpty, caseFolder, mismatch } from "./verdict.js";

/** `asked` is the last dialog's text, if there has been one. */
export function checkDialog(config: Config, expected: boolean, asked: string | undefined, text: string): void {
  assertNotEmpty(text, "text");
  const inCase = caseFolder(config);
  if (hasWholeWords(inCase(fold(asked ?? "")), inCase(fold(text))) === expected) return;
  const but = asked === undefined ? "there has been no dialog" : `the last one said ${quote(asked)}`;
  throw mismatch("A dialog", expected, `have asked ${quote(text)}`, but);
}
