import { HtmlDriverError, messageOf } from "../../../common/errors.js";
import { quote } from "../../../common/message.js";
import type { Typed, TypingState } from "../in-page/typing.js";
import type { BrowserWindow } from "../launch/window.js";
import { callInPage } from "../page-bridge.js";
import { keyOf, MissedInput, send, type Target } from "./action.js";

/** Masks and filters listen to each key. Few fields have one and take more than this. */
const LONGEST_TYPED = 40;
const SHIFTED = /(?<=\bShift\+(?:\w+\+)*)[a-z\d]$/;
const CONTROL = /\p{Cc}/u;

function placeOf(character: string): string {
  return /\d/.test(character) ? `Digit${character}` : `Key${character.toUpperCase()}`;
}

/** The keys, and the field that was last typed in. */
export class Keyboard {
  /** Whether a field may have been typed in and not yet left. */
  hasTyped = false;
  #hasLeftField = false;

  constructor(private readonly window: BrowserWindow) {}

  /** Where the focus is. A field that was left only so that a check could be made gets it back first. */
  async press(key: string): Promise<void> {
    if (this.#hasLeftField) await callInPage(this.window.frame, "returnToField");
    this.#hasLeftField = false;
    await callInPage(this.window.frame, "noteGesture");
    try {
      // Playwright shifts a key that is named by its place, and not one that is named by its letter.
      await send(this.window.tab.page.keyboard.press(key.replace(SHIFTED, placeOf)));
    } catch (error) {
      if (!messageOf(error).includes("Unknown key")) throw error;
      const examples = '"Enter", "Escape", "Tab", "ArrowDown", "a" and "Control+a"';
      throw new HtmlDriverError("usage", `There is no key ${quote(key)}. Keys have names such as ${examples}.`);
    }
  }

  /** For `next`, if a step is about to use that. Nothing if no field had the focus any more. */
  async leaveField(next?: Target): Promise<{ isHeard: boolean } | undefined> {
    this.#hasLeftField = false;
    if (!this.hasTyped) return undefined;
    this.hasTyped = false;
    const left = await callInPage(this.window.frame, "leaveField", next && keyOf(next));
    this.#hasLeftField = left !== undefined && !next;
    return left;
  }

  /** Replaces the text of a field that has the focus. `atOnce` inserts all but the last key, as for a long text. */
  replace(target: Target, text: string, { atOnce = false, announces = true } = {}): Promise<Typed | undefined> {
    const characters = [...text];
    const isInserted = characters.length > 1 && (atOnce || characters.length > LONGEST_TYPED);
    // A live search listens for the last key. As keys, a line break or a tab would submit the form or leave the field.
    const pieces = isInserted ? [characters.slice(0, -1).join(""), characters.at(-1)!] : characters;
    const strokes = pieces.map(
      (piece) => () => ([...piece].length > 1 || CONTROL.test(piece) ? this.#insert(piece) : this.#typeKey(piece)),
    );
    const finalKey = !text ? "Delete" : CONTROL.test(characters.at(-1)!) ? "Shift" : undefined;
    if (finalKey) strokes.push(() => send(this.window.tab.page.keyboard.press(finalKey)));
    const whole = finalKey ? undefined : (): Promise<void> => this.#insert(text);
    return this.#type(target, "all", strokes, announces, whole);
  }

  /** At the caret, with the Enter key between the pieces. A last key tells those who listen only for keys. */
  async paste(target: Target, pieces: string[]): Promise<void> {
    const press = (key: string) => () => send(this.window.tab.page.keyboard.press(key));
    const strokes = pieces.flatMap((piece, at) => [
      ...(at ? [press("Enter")] : []),
      ...(piece ? [() => this.#insert(piece)] : []),
    ]);
    await this.#type(target, "kept", [...strokes, press("Shift")]);
  }

  /** Key by key, into a field that has the focus. */
  async append(target: Target, text: string, caret: "end" | "kept"): Promise<void> {
    const characters = [...text];
    // Enter and Tab may rightly take the focus away.
    const guarded = characters.slice(0, characters.findIndex((character) => CONTROL.test(character)) + 1 || undefined);
    await this.#type(
      target,
      caret,
      guarded.map((character) => () => this.#typeKey(character)),
    );
    for (const character of characters.slice(guarded.length)) await this.#typeKey(character);
  }

  /** Nothing if the page went away on the last key. `whole` takes the place of the strokes if no script listens for keys. */
  async #type(
    target: Target,
    caret: "all" | "end" | "kept",
    strokes: (() => Promise<void>)[],
    announces = false,
    whole?: () => Promise<void>,
  ): Promise<Typed | undefined> {
    const { frame } = this.window;
    const summary = `${target.subject} lost the focus while it was being typed in.`;
    const start = await callInPage(frame, "startTyping", keyOf(target), caret);
    if (!start) throw new MissedInput("disabled", summary);
    const needed = whole && !start.needsKeys ? [whole] : strokes;
    let state: TypingState | undefined = "ready";
    for (const stroke of needed.slice(0, -1)) {
      await stroke();
      state = await callInPage(frame, "afterKey");
      if (state !== "ready") break;
    }
    if (state === "ready") await needed.at(-1)?.();
    const typed =
      state === "ready"
        ? await callInPage(frame, "afterLastKey", announces)
        : await callInPage(frame, "finishTyping", announces && state === "full");
    // Keys that were added to a text cannot be typed again.
    if (typed === "blocked" || (state !== "ready" && state !== "full"))
      throw caret === "all" ? new MissedInput("disabled", summary) : new HtmlDriverError("bad-value", summary);
    this.hasTyped = true;
    return typed;
  }

  #insert(text: string): Promise<void> {
    return send(this.window.tab.page.keyboard.insertText(text));
  }

  /** Playwright has key events only for what a US keyboard has. */
  async #typeKey(character: string): Promise<void> {
    const { page, protocol } = this.window.tab;
    if (character < "\x7f") return send(Promise.all([page.keyboard.down(character), page.keyboard.up(character)]));
    await send((await protocol)?.send("Input.dispatchKeyEvent", { type: "keyDown", key: character }));
    await this.#insert(character);
    await send((await protocol)?.send("Input.dispatchKeyEvent", { type: "keyUp", key: character }));
  }
}
