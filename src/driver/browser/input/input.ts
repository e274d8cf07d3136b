import type { Element } from "domhandler";
import { HtmlDriverError, messageOf } from "../../../common/errors.js";
import { quote } from "../../../common/message.js";
import { controlType, TEXT_TYPES } from "../../../form/controls.js";
import type { Change } from "../../../form/state.js";
import { outOfReach } from "../../navigation-errors.js";
import type { Gesture } from "../../gesture.js";
import { aimThrough, ask, isGone } from "../page-bridge.js";
import type { Aim, Point } from "../in-page/aim.js";
import type { NewState } from "../in-page/controls.js";
import { UNREAD, type LivePage } from "../snapshot/live-page.js";
import type { BrowserWindow } from "../launch/window.js";

/** How often the pointer follows an element that moves as it is hovered over. */
const MOST_MOVES = 3;

/** Works the page with real input events. A failure here has changed nothing, so the step can be tried again. */
export class Input {
  constructor(private readonly window: BrowserWindow) {}

  async perform(page: LivePage, { kind, element, subject, text = "" }: Gesture): Promise<void> {
    const key = page.keyOf(element);
    const isClick = kind === "click" || (kind === "submit" && element.name !== "form" && page.isVisible(element));
    if (isClick) await this.#click(key, element, subject);
    else if (kind === "submit") found(await ask(this.window.frame, "submit", key), subject);
    else if (kind === "hover") {
      if (!(await this.#pointAt(key, subject))) throw outOfReach(subject);
    } else {
      await this.#focus(key, subject, kind === "type" ? "end" : undefined);
      if (kind === "enter") await this.press("Enter");
      else for (const character of text) await this.#typeKey(character);
    }
  }

  /** Makes a field on the real page what it has been made in the snapshot. */
  async change(page: LivePage, control: Element, change: Change, subject: string): Promise<void> {
    const key = page.keyOf(control);
    const type = controlType(control);
    if (change.checked !== undefined) return this.#click(key, control, subject);
    if (TEXT_TYPES.has(type) || type === "textarea" || type === "number")
      return this.#retype(key, change.value!, subject);
    // The rest have pickers that are no part of the page.
    if (type !== "hidden") {
      await this.#aim(key, subject);
      await ask(this.window.frame, "focus", key);
    }
    found(await this.set(page, control, change), subject);
  }

  /** Changes a field without the pointer or the keyboard, wherever it is. */
  set(page: LivePage, control: Element, { value, checked, selected, files }: Change): Promise<true | undefined> {
    const state: NewState = { value, checked, selected };
    // Those that the field holds already come first.
    state.files = files?.map(({ filename, contentType, content }, position) =>
      content === UNREAD ? position : { filename, contentType, base64: Buffer.from(content).toString("base64") },
    );
    return ask(this.window.frame, "set", page.keyOf(control), state);
  }

  async hoverIfPossible(key: number): Promise<void> {
    await this.#pointAt(key, "It").catch((error: unknown) => {
      if (!(error instanceof HtmlDriverError)) throw error;
    });
  }

  async press(key: string): Promise<void> {
    try {
      await send(this.window.tab.page.keyboard.press(key));
    } catch (error) {
      if (!messageOf(error).includes("Unknown key")) throw error;
      const examples = '"Enter", "Escape", "Tab", "ArrowDown", "a" and "Control+a"';
      throw new HtmlDriverError("usage", `There is no key ${quote(key)}. Keys have names such as ${examples}.`);
    }
  }

  async #click(key: number, element: Element, subject: string): Promise<void> {
    const type = controlType(element);
    const isPointedAt = await this.#pointAt(key, subject);
    // By the keyboard an image button sends 0,0, as it does without a browser.
    if (isPointedAt && type !== "image") {
      const { mouse } = this.window.tab.page;
      await send(Promise.all([mouse.down(), mouse.up()]));
      return;
    }
    const takesKeyboard =
      element.attribs.tabindex !== "-1" && found(await ask(this.window.frame, "focus", key), subject);
    if (!takesKeyboard) throw outOfReach(subject);
    await this.press(type === "checkbox" || type === "radio" ? "Space" : "Enter");
  }

  /** False if the element has no place that the pointer could be at. */
  async #pointAt(key: number, subject: string): Promise<boolean> {
    let aim = await this.#aim(key, subject);
    for (let moves = 0; "point" in aim; moves++) {
      if (moves === MOST_MOVES) throw new HtmlDriverError("disabled", `${subject} keeps moving, so it cannot be used.`);
      const { x, y } = aim.point;
      await this.window.tab.page.mouse.move(x, y);
      aim = await this.#aim(key, subject, { x, y });
      if ("point" in aim && aim.point.x === x && aim.point.y === y) return true;
    }
    return false;
  }

  /** Fails if something lies over the element. A point that still reaches it is kept. */
  async #aim(key: number, subject: string, earlier?: Point): Promise<Aim> {
    const { frame } = this.window;
    let aim = found(await ask(frame, "aim", key, frame.parentFrame() ? undefined : earlier), subject);
    for (let inner = frame; "point" in aim && inner.parentFrame(); inner = inner.parentFrame()!) {
      aim = await aimThrough(inner, aim.point);
    }
    if ("cover" in aim)
      throw new HtmlDriverError("disabled", `${subject} is covered by ${aim.cover}, so it cannot be used.`);
    return aim;
  }

  async #focus(key: number, subject: string, caret: "all" | "end" | undefined): Promise<void> {
    await this.#aim(key, subject);
    if (!found(await ask(this.window.frame, "focus", key, caret), subject)) throw outOfReach(subject);
  }

  /** All at once but for the last character, whose key events are what a live search listens for. */
  async #retype(key: number, value: string, subject: string): Promise<void> {
    const { keyboard } = this.window.tab.page;
    await this.#focus(key, subject, "all");
    const [, start = "", last = ""] = /^(.*?)([^\p{Cc}]?)$/su.exec(value)!;
    if (start) await send(keyboard.insertText(start));
    if (last) await this.#typeKey(last);
    else await this.press(start ? "Shift" : "Delete");
    await ask(this.window.frame, "finishTyping", key);
  }

  /** Playwright has key events only for what a US keyboard has. */
  async #typeKey(character: string): Promise<void> {
    const { page, protocol } = this.window.tab;
    if (character < "\x7f") return send(page.keyboard.type(character));
    await send((await protocol)?.send("Input.dispatchKeyEvent", { type: "keyDown", key: character }));
    await send(page.keyboard.insertText(character));
    await send((await protocol)?.send("Input.dispatchKeyEvent", { type: "keyUp", key: character }));
  }
}

/** Input may close the tab that gets it. */
async function send(input: Promise<unknown> | undefined): Promise<void> {
  try {
    await input;
  } catch (error) {
    if (!isGone(error)) throw error;
  }
}

function found<T>(result: T | undefined, subject: string): T {
  if (result !== undefined) return result;
  throw new HtmlDriverError("missing", `${subject} left the page before it could be used.`);
}
