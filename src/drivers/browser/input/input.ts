import type { Element } from "domhandler";
import { closest, keyword, textContent } from "../../../common/dom.js";
import { HtmlDriverError } from "../../../common/errors.js";
import { controlType, isCheckable, isSubmitButton } from "../../../form/controls.js";
import { leadsNowhere } from "../../../page/script-markup.js";
import type { Gesture } from "../../../visit/gesture.js";
import { rowOf } from "../../redrawn-fields.js";
import { LivePage } from "../snapshot/live-page.js";
import { outOfReach } from "../../../visit/navigation-errors.js";
import type { Aim } from "../in-page/aim.js";
import type { FocusResult } from "../in-page/controls.js";
import type { Point } from "../in-page/keys.js";
import type { BrowserWindow } from "../launch/window.js";
import { callInPage } from "../page-bridge.js";
import type { PageObserver } from "../snapshot/page-observer.js";
import type { PendingRequests } from "../waiting/pending-requests.js";
import { found, keyOf, MissedInput, type Action, type Progress, type Target } from "./action.js";
import type { Keyboard } from "./keyboard.js";
import { assertUncovered, assertUnobstructed, type Pointer } from "./pointer.js";

/** A step that has found the same element so often, while its row's text kept changing, does not go by that text. */
const MISSES_TO_TRUST = 3;

interface Click {
  submits?: boolean;
  button?: "left" | "right";
  presses?: number;
}

/** The kinds of `Action`: how each brings its element within reach, and works it with real input. */
export class Input {
  constructor(
    private readonly window: BrowserWindow,
    private readonly observer: PageObserver,
    private readonly pending: PendingRequests,
    private readonly pointer: Pointer,
    private readonly keyboard: Keyboard,
  ) {}

  actionFor(page: LivePage, { kind, element, subject, text = "", destination }: Gesture, progress: Progress): Action {
    const target = { page, element, subject };
    switch (kind) {
      case "click":
        return this.click(target, progress);
      case "double-click":
        return this.click(target, progress, { presses: 2 });
      case "right-click":
        return this.click(target, progress, { button: "right" });
      case "drag":
        return this.#drag(target, { page, ...destination! });
      case "scroll":
      case "scroll-to-end":
        return this.#scroll(target, kind === "scroll" ? "scrollTo" : "scrollToEnd");
      case "hover":
        return this.#hover(target);
      case "submit":
        if (element.name === "form") return this.#submit(target, element);
        if (page.isVisible(element)) return this.click(target, progress, { submits: true });
        return this.#submit(target, page.forms.ownerOf(element)!);
      case "enter":
        return this.inField(target, () => this.keyboard.press("Enter"));
      case "type":
        return this.inField(target, () =>
          this.keyboard.append(target, text, progress.focused === keyOf(target) ? "kept" : "end"),
        );
    }
  }

  /** By the keyboard where the pointer has no place to be. With `submits`, it fails unless the form is submitted. */
  click(target: Target, { misses }: Progress, { submits = false, button = "left", presses = 1 }: Click = {}): Action {
    const { page, element } = target;
    const { frame } = this.window;
    let usesKeyboard = false;
    let moveWithClick: Point | undefined;
    // A click in a frame is not heard outside it.
    const isGuarded = page.capabilities.scripts === "real" && element.name !== "iframe";
    let requestsBefore = 0;
    return {
      target,
      prepare: async () => {
        const left = await this.#leaveFieldFor(target);
        const aim = await this.pointer.aim(target);
        // Only a style could answer a move that no script hears. If that moves the element, the guard stops the click.
        const isQuiet =
          isGuarded && !misses.length && aim.isUnheard && !aim.obstacle && !aim.hasScrolled && !left?.isHeard;
        moveWithClick = isQuiet && controlType(element) !== "image" ? aim.point : undefined;
        if (!moveWithClick && ((await this.pointer.moveTo(aim)) || left || aim.hasScrolled)) return true;
        // By the keyboard an image button sends 0,0, as it does without a browser.
        usesKeyboard = !aim.point || aim.obstacle !== undefined || controlType(element) === "image";
        if (!usesKeyboard) return false;
        assertUncovered(aim, target);
        const isPlainClick = button === "left" && presses === 1;
        // The focus brings a skip link in.
        const mayFocus = isPlainClick && element.attribs.tabindex !== "-1";
        const focus = mayFocus ? await this.#focus(target, aim) : "refused";
        if (focus === "taken" || focus === "unheard") return true;
        assertUnobstructed(aim, target);
        if (focus === "refused") throw outOfReach(target.subject);
        return false;
      },
      run: async () => {
        requestsBefore = this.pending.events;
        if (usesKeyboard) return this.keyboard.press(isCheckable(element) ? "Space" : "Enter");
        const identity = rowOf(element) ?? element;
        if (isGuarded) {
          await callInPage(frame, "expectClick", {
            key: keyOf(target),
            identity: { key: page.keyOf(identity), text: textContent(identity) },
            textMayChange: misses.filter((key) => key === keyOf(target)).length >= MISSES_TO_TRUST,
            needsWholeClick: needsWholeClick(target),
            presses,
          });
        }
        await this.pointer.click(button, presses, moveWithClick);
      },
      confirm: () => {
        const now = this.observer.page;
        if (usesKeyboard || !isGuarded || !now?.continues(page)) return;
        const result = this.observer.clickResult;
        const hasSent = now.url.href !== page.url.href || this.pending.events > requestsBefore;
        if (
          result === "missed" ||
          (result === "slipped" && (!hasSent || (needsWholeClick(target) && now.url.href === page.url.href)))
        )
          throw new MissedInput("disabled", `${target.subject} moved or changed each time that it was clicked.`);
        if (result === "unsubmitted" && submits && !hasSent) throw notSubmitted(target);
      },
    };
  }

  #hover(target: Target): Action {
    return {
      target,
      prepare: async () => {
        const aim = await this.pointer.aim(target);
        if ((await this.pointer.moveTo(aim)) || aim.hasScrolled) return true;
        assertUnobstructed(aim, target);
        if (!aim.point) throw outOfReach(target.subject);
        return false;
      },
      run: async () => {},
    };
  }

  #drag(target: Target, destination: Target): Action {
    const approach = this.#hover(target);
    let requestsBefore = 0;
    let versionBefore = 0;
    return {
      target,
      prepare: async () => (await this.keyboard.leaveField()) !== undefined || approach.prepare(),
      run: async () => {
        requestsBefore = this.pending.events;
        versionBefore = (await callInPage(this.window.frame, "changes"))?.all ?? 0;
        await callInPage(this.window.frame, "noteGesture");
        await this.pointer.dragTo(destination);
      },
      confirm: () => {
        const now = this.observer.page;
        const isUnchanged =
          now instanceof LivePage && now.continues(target.page) && now.version.changes === versionBefore;
        if (!isUnchanged || this.pending.events > requestsBefore) return;
        throw new HtmlDriverError(
          "bad-value",
          `${target.subject} cannot be dragged: the page did nothing when it was.`,
        );
      },
    };
  }

  #scroll(target: Target, how: "scrollTo" | "scrollToEnd"): Action {
    const run = async (): Promise<void> => {
      await callInPage(this.window.frame, "noteGesture");
      found(await callInPage(this.window.frame, how, keyOf(target)), target);
    };
    return { target, prepare: () => Promise.resolve(false), run };
  }

  /** For a form that has no button to be seen, which Enter in one of its fields would submit. */
  #submit(target: Target, form: Element): Action {
    const { frame } = this.window;
    return {
      target,
      prepare: async () => {
        if (await this.keyboard.leaveField()) return true;
        assertUnobstructed(await this.pointer.aim({ ...target, element: form }), target);
        return false;
      },
      run: async () => {
        await callInPage(frame, "noteGesture");
        const isHeard = found(await callInPage(frame, "submit", keyOf(target)), target);
        if (!isHeard && target.page.capabilities.scripts === "real") throw notSubmitted(target);
      },
    };
  }

  /** Runs `work` with the focus in a field. A file field that is hidden behind its label needs none. */
  inField(target: Target, work: () => Promise<unknown>, { needsFocus = true } = {}): Action {
    return {
      target,
      prepare: async () => {
        const { page, element } = target;
        if ((await this.keyboard.leaveField(target))?.isHeard) return true;
        // What a person sees of a widget's tiny text box is the widget.
        const seen = (page.isTiny(element) && page.widgets?.of(element)?.box) || element;
        const aim = await this.pointer.aim({ ...target, element: seen });
        assertUncovered(aim, target);
        const focus = await this.#focus(target, aim);
        // The focus may bring in what was transparent.
        if (focus === "taken" || (focus === "unheard" && aim.obstacle) || aim.hasScrolled) return true;
        // Some fields are transparent until their row is hovered over.
        if (aim.obstacle && (await this.pointer.moveTo(aim))) return true;
        assertUnobstructed(aim, target);
        if (focus === "refused" && needsFocus) throw outOfReach(target.subject);
        return false;
      },
      run: work,
    };
  }

  /** For what is only looked into, such as a frame, which may load once it is in view. */
  inView(target: Target, work: () => Promise<void>): Action {
    return { target, prepare: async () => (await this.pointer.aim(target)).hasScrolled === true, run: work };
  }

  /** Scrolls to the element, and turns the wheel over it, for a list that draws its own scroll bar. */
  wheel(target: Target, pixels: number): Action {
    const run = async (): Promise<void> => {
      await this.pointer.hoverIfPossible(target);
      await this.window.tab.page.mouse.wheel(0, pixels);
    };
    return { target, prepare: () => Promise.resolve(false), run };
  }

  async #focus(target: Target, { obstacle, focused }: Aim): Promise<FocusResult> {
    if (obstacle === "modal") return "refused";
    return focused === keyOf(target)
      ? "kept"
      : found(await callInPage(this.window.frame, "focus", keyOf(target)), target);
  }

  /** But not for a suggestion, which leaving the field would take away. */
  async #leaveFieldFor(target: Target): ReturnType<Keyboard["leaveField"]> {
    const { page, element } = target;
    if (!this.keyboard.hasTyped) return undefined;
    const isSuggestion =
      closest(element, (each) => /^(listbox|option|menu)$/.test(keyword(each, "role"))) !== undefined;
    return isSuggestion || this.observer.cameWithFocus(element, page) ? undefined : this.keyboard.leaveField(target);
  }
}

function needsWholeClick({ page, element }: Target): boolean {
  if (element.name === "a") return !leadsNowhere(element);
  return isCheckable(element) || (isSubmitButton(element) && page.forms.ownerOf(element) !== undefined);
}

function notSubmitted({ subject }: Target): HtmlDriverError {
  return new HtmlDriverError(
    "bad-value",
    `${subject} was not submitted: the browser refused it, or a script disabled or removed its button.`,
  );
}
