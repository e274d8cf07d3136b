import type { Element } from "domhandler";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { isCheckable, nameOf } from "../../form/controls.js";
import { optionValue } from "../../form/options.js";
import { accessibleName } from "../../page/accessible-name.js";
import type { LoadedPage } from "../../visit/loaded-page.js";
import { describeUndoneChoice, fieldsLike, surroundingsOf } from "../redrawn-fields.js";

/**
 * Notes what a box or a select has just been set to. The function that it returns fails if the field's own request has
 * since drawn it anew with another choice, as the same step does in a browser.
 */
export function watchChoice(page: LoadedPage, control: Element): () => void {
  if (!isCheckable(control) && control.name !== "select") return () => {};
  const choiceIn = (field: Element): string =>
    field.name === "select"
      ? page.forms.selection(field).map(optionValue).sort().join("\n")
      : String(page.forms.isChecked(field));
  const [chosen, alike, surroundings] = [choiceIn(control), fieldsLike(page, control), surroundingsOf(page, control)];
  return () => {
    const now = fieldsLike(page, control);
    const field = now.length === alike.length ? now[alike.indexOf(control)] : undefined;
    // It may have gone, been given to another item, or been emptied for the next choice, just because it was changed.
    if (!field || !surroundingsOf(page, field).includes(surroundings) || ["", chosen].includes(choiceIn(field))) return;
    const problem = describeUndoneChoice(page, field);
    throw new HtmlDriverError(
      "mismatch",
      `The field ${quote(accessibleName(page, field, () => undefined) || nameOf(field))} ${problem}.`,
    );
  };
}
