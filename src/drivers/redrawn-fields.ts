// How a field is known again after a script or a library has drawn it anew.
import type { Element } from "domhandler";
import { closest, keyword, textContent } from "../common/dom.js";
import { controlType, isCheckable, nameOf } from "../form/controls.js";
import { labelsOf } from "../page/names.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { quote } from "../common/message.js";
import { optionLabel } from "../form/options.js";

/** The page's fields that have this one's id, or else its name and kind. */
export function fieldsLike({ forms }: LoadedPage, control: Element): Element[] {
  const likeness = (each: Element): string =>
    JSON.stringify([
      controlType(each),
      each.attribs.id ?? nameOf(each),
      isCheckable(each) && each.attribs.value,
      each.attribs["aria-label"],
    ]);
  const sought = likeness(control);
  return forms.controls.filter((each) => likeness(each) === sought);
}

export function rowOf(element: Element): Element | undefined {
  return closest(element, (each) => /^(tr|li)$/.test(each.name) || /^(row|listitem)$/.test(keyword(each, "role")));
}

/** The words that tell a field from its like in a list. */
export function surroundingsOf(page: LoadedPage, field: Element): string {
  const row = rowOf(field);
  return row
    ? page.text(row)
    : labelsOf(page, field)
        .map((label) => textContent(label, ({ name }) => name === "textarea"))
        .join();
}

/** For a box or a select that the page has not left as a step set it. It ends a sentence about the field. */
export function describeUndoneChoice({ forms }: LoadedPage, field: Element): string {
  if (field.name !== "select")
    return `was clicked, but the page left it ${forms.isChecked(field) ? "checked" : "unchecked"}`;
  const labels = forms.selection(field).map((option) => quote(optionLabel(option)));
  return `was set, but the page changed it to ${labels.join(" and ") || "nothing"}`;
}
