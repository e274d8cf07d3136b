import { setTimeout } from "node:timers/promises";
import { outOfReach } from "../../../visit/navigation-errors.js";
import { HtmlDriverError } from "../../../common/errors.js";
import { DRAG_HOLD_MS } from "../../../common/timings.js";
import type { Aim } from "../in-page/aim.js";
import type { Point } from "../in-page/keys.js";
import type { BrowserWindow } from "../launch/window.js";
import { aimThrough, callInPage } from "../page-bridge.js";
import { found, keyOf, send, type Target } from "./action.js";

/** In pixels: enough for any library to take the move for a drag. */
const LIFT = 12;
const DRAG_STEPS = 10;

const OBSTACLES: Record<NonNullable<Aim["obstacle"]>, string> = {
  "off-screen": "is in a part of the page that is closed or off the screen. Open that first",
  transparent: "is in a part of the page that is transparent, such as a closed dialog. Open that first",
  modal: "is behind a dialog, so it cannot be used",
};

/** An `Aim` in the window's own coordinates, whatever frame the element is in. */
interface WindowAim extends Aim {
  /** The same point in that frame. */
  inFrame?: Point | undefined;
}

/** The mouse. */
export class Pointer {
  #position: { inWindow: Point; inFrame: Point | undefined } | undefined;

  constructor(private readonly window: BrowserWindow) {}

  /** The next aim starts afresh, and the pointer moves there even if it is there already. */
  forgetPosition(): void {
    this.#position = undefined;
  }

  /** Scrolls the element into view. Keeps to where the pointer is, if that reaches the element. */
  async aim(target: Target): Promise<WindowAim> {
    const { frame } = this.window;
    const own = found(await callInPage(frame, "aim", keyOf(target), this.#position?.inFrame), target);
    let aim: Aim = own;
    if (frame.parentFrame()) delete aim.place;
    for (let inner = frame; aim.point && inner.parentFrame(); inner = inner.parentFrame()!) {
      aim = { obstacle: aim.obstacle, ...(await aimThrough(inner, aim.point)) };
    }
    return { ...aim, hasScrolled: own.hasScrolled === true, focused: own.focused, inFrame: own.point };
  }

  /** Returns whether it had to move. */
  async moveTo({ point, place, inFrame }: WindowAim): Promise<boolean> {
    const [to, from] = [point ?? place, this.#position?.inWindow];
    if (!to) return false;
    this.#position = { inWindow: to, inFrame };
    if (to.x === from?.x && to.y === from.y) return false;
    await this.window.tab.page.mouse.move(to.x, to.y);
    return true;
  }

  async hoverIfPossible(target: Target): Promise<void> {
    try {
      await this.moveTo(await this.aim(target));
    } catch (error) {
      if (!(error instanceof HtmlDriverError)) throw error;
    }
  }

  /** Where the pointer is, or at `point`. A move by itself takes longer, as it waits for the page to be drawn. */
  async click(button: "left" | "right", presses: number, point?: Point): Promise<void> {
    const { mouse } = this.window.tab.page;
    if (point) return send(mouse.click(point.x, point.y, { button, clickCount: presses }));
    for (let clickCount = 1; clickCount <= presses; clickCount++)
      await send(Promise.all([mouse.down({ button, clickCount }), mouse.up({ button, clickCount })]));
  }

  /** From where the pointer is, at a person's pace, as lists make room while an item passes over them. */
  async dragTo(destination: Target): Promise<void> {
    const { frame, tab } = this.window;
    const { mouse } = tab.page;
    const glide = async (from: Point, to: Point, steps: number): Promise<void> => {
      for (let step = 1; step <= steps; step++) {
        await mouse.move(from.x + ((to.x - from.x) * step) / steps, from.y + ((to.y - from.y) * step) / steps);
        if (destination.page.capabilities.scripts === "real") await callInPage(frame, "nextFrame");
      }
    };
    const start = this.#position!.inWindow;
    this.forgetPosition();
    await mouse.down();
    try {
      // Before the drag begins, as a copy of the item may then follow the pointer.
      const aim = await this.aim(destination);
      assertUnobstructed(aim, destination);
      const end = aim.point ?? aim.place;
      if (!end) throw outOfReach(destination.subject);
      const lifted = { x: start.x + LIFT, y: start.y };
      await glide(start, lifted, 3);
      await setTimeout(DRAG_HOLD_MS);
      // A little past the middle, which is where a list lets two items change places.
      const past = { x: end.x + Math.sign(end.x - start.x) * 2, y: end.y + Math.sign(end.y - start.y) * 2 };
      await glide(lifted, past, DRAG_STEPS);
      for (const nudge of [1, 0]) {
        await setTimeout(DRAG_HOLD_MS);
        await mouse.move(past.x + nudge, past.y);
      }
    } finally {
      await send(mouse.up());
    }
  }
}

export function assertUncovered({ cover }: Aim, { subject }: Target): void {
  if (cover) throw new HtmlDriverError("disabled", `${subject} is covered by ${cover}, so it cannot be used.`);
}

export function assertUnobstructed(aim: Aim, target: Target): void {
  if (aim.obstacle)
    throw new HtmlDriverError(
      aim.obstacle === "modal" ? "disabled" : "hidden",
      `${target.subject} ${OBSTACLES[aim.obstacle]}.`,
    );
  assertUncovered(aim, target);
}
