import { HtmlDriverError, outcomeOf } from "../../common/errors.js";
import { fold, foldCase } from "../../common/text.js";
import type { Claim, Subject } from "../driver.js";
import type { LoadedPage } from "../../visit/loaded-page.js";
import type { Snapshot } from "./in-page/snapshot.js";
import type { ActionRunner } from "./input/action-runner.js";
import type { WidgetFilling } from "./input/widgets/widget-filling.js";
import { LivePage } from "./snapshot/live-page.js";
import type { PageObserver } from "./snapshot/page-observer.js";
import type { ScriptErrors } from "./snapshot/script-errors.js";
import type { Moment, Timeline } from "./snapshot/timeline.js";
import type { Retrier } from "./waiting/retrier.js";

interface Check {
  test: () => void;
  subject: Subject;
}

function failureOf(test: () => void): HtmlDriverError | undefined {
  const outcome = outcomeOf(test);
  return outcome instanceof HtmlDriverError ? outcome : undefined;
}

/** Runs checks on a page that changes with time, where a notice may have come and gone before a step looks for it. */
export class Checker {
  /** The checks for something's presence that have held since the last action. */
  #passed: Check[] = [];

  constructor(
    private readonly observer: PageObserver,
    private readonly retrier: Retrier,
    private readonly runner: ActionRunner,
    private readonly widgets: WidgetFilling,
    private readonly timeline: Timeline,
    private readonly scriptErrors: ScriptErrors,
  ) {}

  beginAction(): void {
    this.#passed = [];
    this.timeline.before = this.observer.page;
  }

  async check(claim: Claim, test: () => void, subject: Subject | undefined): Promise<void> {
    // A check for a text may be about an autocomplete's suggestions, so those stay unless the check needs the choice.
    const needsChoice = (): boolean =>
      subject?.kind === "choice" ||
      subject?.kind === "field-error" ||
      (claim === "presence" && failureOf(test) !== undefined);
    if (this.widgets.hasTypedChoice && needsChoice()) await this.widgets.finishTyping("never");
    // Many pages judge a field only once it is left.
    if (subject?.kind === "field-error") await this.runner.leaveField();
    await this.retrier.retry(claim, () => {
      const failure = failureOf(test);
      if (failure && !(claim === "presence" && subject?.kind === "text" && this.#wasShownBriefly(test))) throw failure;
    });
    if (claim === "presence") {
      if (subject) this.#passed.push({ test, subject });
      return;
    }
    // A page that is itself the failed answer has a status, which a step can check.
    if ((this.observer.outcome?.response.status ?? 0) < 500) this.scriptErrors.assertCanShowAbsence();
    if (subject) this.#assertNotJustFaded({ test, subject });
  }

  #wasShownBriefly(test: () => void): boolean {
    return this.#lastBeforeFading((page) => !this.#failureOn(page, test)) !== undefined;
  }

  #assertNotJustFaded(check: Check): void {
    const failureOn = (page: LoadedPage | Snapshot): HtmlDriverError | undefined => {
      const failure = this.#failureOn(page, check.test);
      return failure?.reason === "mismatch" ? failure : undefined;
    };
    const moment = this.#lastBeforeFading((page) => failureOn(page) !== undefined);
    if (!moment?.isSettled || this.#passed.some((earlier) => this.#isAboutTheSame(earlier, check, moment))) return;
    const { summary, details } = failureOn(moment.snapshot)!;
    throw new HtmlDriverError("mismatch", summary.replace(/but it is\.$/, "but it was."), {
      ...details,
      Note: "It appeared after the last action, and went away only because time passed. If you expect that, first check that it is there.",
    });
  }

  /** The last moment that showed something which the last action brought, and which time has since taken away. */
  #lastBeforeFading(shows: (page: LoadedPage | Snapshot) => boolean): Moment | undefined {
    const { moments, before } = this.timeline;
    const { page } = this.observer;
    if (!(page instanceof LivePage)) return undefined;
    const at = moments.slice(0, -1).findLastIndex(({ snapshot }) => shows(snapshot));
    if (at < 0 || !moments[at + 1]!.cameWithTime) return undefined;
    return before && page.continues(before) && shows(before) ? undefined : moments[at];
  }

  #isAboutTheSame(earlier: Check, later: Check, { snapshot }: Moment): boolean {
    const hasGoneToo = !this.#failureOn(snapshot, earlier.test) && failureOf(earlier.test) !== undefined;
    const [some, others] = [earlier, later].map(({ subject }) => subject.texts?.map((text) => foldCase(fold(text))));
    return hasGoneToo && (!some || !others || some.some((a) => others.some((b) => a.includes(b) || b.includes(a))));
  }

  #failureOn(page: LoadedPage | Snapshot, test: () => void): HtmlDriverError | undefined {
    return this.observer.asOf(page, () => failureOf(test));
  }
}
