// Whether a field is what a step has made it, once the page has had its say.
import type { Element } from "domhandler";
import { HtmlDriverError } from "../../../common/errors.js";
import { quote } from "../../../common/message.js";
import { foldCase } from "../../../common/text.js";
import { optionLabel, optionsOf, optionValue } from "../../../form/options.js";
import type { Edit } from "../../../form/state.js";
import { describeUndoneChoice, surroundingsOf } from "../../redrawn-fields.js";
import type { Typed } from "../in-page/typing.js";
import type { LivePage } from "../snapshot/live-page.js";
import type { Target } from "./action.js";

export interface Done {
  target: Target;
  edit: Edit;
  typed?: Typed | undefined;
}

/** A mask may reshape a text, so only a field that took none of it fails. */
export function assertTookText({ subject }: Target, text: string, { before, during, after }: Typed): void {
  const sought = [...lettersOf(text)];
  const isPart = (value: string): boolean =>
    value !== before && (!sought.length || sought.some((letter) => lettersOf(value).includes(letter)));
  const isBlank = !/[^0]/.test(lettersOf(after));
  if (after === text || during.some(isPart) || (!text && isBlank)) return;
  throw new HtmlDriverError(
    "bad-value",
    text ? `${subject} took none of ${quote(text)}.` : `${subject} cannot be emptied.`,
  );
}

/** `hasSent` is whether a script has made a request since. */
export function assertKept(done: Done, now: LivePage, hasSent: boolean): void {
  const { page, element, subject } = done.target;
  const field = now.fieldFor(element, page);
  // It may have gone, or been given to another item, just because it was changed.
  if (!field || !surroundingsOf(now, field).includes(surroundingsOf(page, element))) return;
  const problem = problemWith(done, now, field);
  if (!problem) return;
  // Such as a box for a bar code, or a menu that adds a tag: the page uses the value up, and empties the field.
  const isRedrawn = field !== now.sameAs(element, page);
  const isUsedUp =
    hasSent || (isRedrawn ? problem.shown.some((text) => now.text().includes(text)) : now.text() !== page.text());
  if (!problem.isEmpty || !isUsedUp) throw new HtmlDriverError("mismatch", `${subject} ${problem.summary}.`);
}

interface Problem {
  summary: string;
  isEmpty: boolean;
  /** What the page would show of the value. */
  shown: string[];
}

function problemWith(
  { target, edit: { change, was }, typed }: Done,
  now: LivePage,
  field: Element,
): Problem | undefined {
  if (change.checked !== undefined) {
    const summary = describeUndoneChoice(now, field);
    return now.forms.isChecked(field) === change.checked ? undefined : { summary, isEmpty: false, shown: [] };
  }
  if (change.selected) {
    const [wanted, actual] = [change.selected.map((at) => optionsOf(target.element)[at]!), now.forms.selection(field)];
    const valuesOf = (options: Element[]): string => JSON.stringify(options.map(optionValue).sort());
    if (valuesOf(wanted) === valuesOf(actual)) return undefined;
    const summary = describeUndoneChoice(now, field);
    return { summary, isEmpty: !actual.some(optionValue), shown: wanted.map(optionLabel) };
  }
  // Scripts empty a file field once they have read it.
  if (change.files) return undefined;
  const [given, value] = [typed?.after ?? change.value!, now.forms.value(field)];
  const isCut = field !== now.sameAs(target.element, target.page) && given.startsWith(value);
  const isLost = value === "" || value === (typed?.before ?? was.value) || isCut;
  if (!isLost || lettersOf(value) === lettersOf(given)) return undefined;
  return {
    summary: `was filled in, but the page ${value ? "put another value back" : "emptied it"}`,
    isEmpty: !value,
    shown: [given],
  };
}

export function lettersOf(text: string): string {
  return foldCase(text)
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "");
}
