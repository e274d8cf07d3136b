import type { Dialog } from "./view.js";

export type DialogAnswer = "dismiss" | { text: string };

/** The `alert`, `confirm` and `prompt` dialogs of a session: what they said, and how the next ones are answered. */
export class Dialogs {
  readonly #answers: DialogAnswer[] = [];
  #recent: Dialog[] = [];
  #areFromEarlierAction = false;

  /** Those of the last action. If it had none, the earlier ones that no step has checked. */
  get recent(): readonly Dialog[] {
    return this.#recent;
  }

  get hasAnswer(): boolean {
    return this.#answers.length > 0;
  }

  /** For the first dialog that has no answer yet. */
  addAnswer(answer: DialogAnswer): void {
    this.#answers.push(answer);
  }

  beginAction(): void {
    this.#recent = this.#recent.filter(({ isChecked }) => !isChecked);
    this.#areFromEarlierAction = true;
  }

  /** Returns the answer, or nothing to accept the dialog as it is. */
  ask(text: string): DialogAnswer | undefined {
    if (this.#areFromEarlierAction) this.#recent = [];
    this.#areFromEarlierAction = false;
    this.#recent.push({ text });
    return this.#answers.shift();
  }
}
