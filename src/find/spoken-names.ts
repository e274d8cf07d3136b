import type { Element } from "domhandler";
import type { LoadedPage } from "../visit/loaded-page.js";
import { controlType, isButton, isCheckable } from "../form/controls.js";
import { optionLabel } from "../form/options.js";
import { accessibleName } from "../page/accessible-name.js";

/** What a screen reader calls an element. */
export function spokenName(page: LoadedPage, element: Element): string {
  return accessibleName(page, element, (control) => shownValue(page, control));
}

function shownValue(page: LoadedPage, control: Element): string | undefined {
  const type = controlType(control);
  if (!type || isButton(control) || isCheckable(control) || /^(file|password|hidden)$/.test(type)) return undefined;
  page.hasNamesWithValues = true;
  return type === "select" ? page.forms.selection(control).map(optionLabel).join(" ") : page.forms.value(control);
}
