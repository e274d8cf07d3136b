import type { Element } from "domhandler";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { isDisabled, isReadOnly } from "../../form/controls.js";
import type { Area } from "../../find/area.js";
import { assertUsable } from "../../find/pick.js";

/** Fails where a person could not change the field. Otherwise its form becomes the one last filled in. */
export function prepareToChange(area: Area, name: string, controls: Element[], { isPicked = false } = {}): void {
  area.view.noteFound(controls);
  const control = controls.find((each) => !isDisabled(each)) ?? controls[0]!;
  assertUsable(area, "field", name, control);
  if (isReadOnly(control) && !isPicked)
    throw new HtmlDriverError("read-only", `The field ${quote(name)}${area.where} is read-only.`);
  area.page.lastForm = area.page.forms.ownerOf(control) ?? area.page.lastForm;
}

/** An action that fails leaves the page as it was. */
export function allOrNothing({ page }: Area, action: () => void): void {
  const { lastForm } = page;
  try {
    page.forms.transaction(action);
  } catch (error) {
    page.lastForm = lastForm;
    throw error;
  }
}
