// A widget's options, and its file field, may come only once it is worked. So a step notes here what it wants of one.
import type { Element } from "domhandler";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import type { Area } from "../../find/area.js";
import { assertUsable } from "../../find/pick.js";
import type { WidgetChoice } from "../../form/state.js";
import { WHOLE_TIERS } from "../../page/name-index.js";
import { Choices } from "./choices.js";

/** False if the field is no widget with a list. */
export function chooseInWidget(
  area: Area,
  name: string,
  field: Element,
  texts: string[],
  mode: WidgetChoice["mode"],
): boolean {
  const { page } = area;
  const widget = page.widgets?.listFor(field);
  if (!widget) return false;
  assertUsable(area, "field", name, field);
  const choices = new Choices(area, name, [widget.field]);
  if (!choices.isMultiple && (mode !== "replace" || texts.length > 1)) throw takesOneChoice(name);
  // As without a browser, a step may give a value or a part of a label. But a server may have an option of just that name.
  const tiers = page.widgets!.listsAllOptions(widget) ? undefined : WHOLE_TIERS;
  const labels = texts.flatMap((text) => {
    if (!text) return [];
    const isListed = widget.field === widget.native && choices.match(text, tiers).length > 0;
    if (!isListed) return text;
    const option = choices.usable(choices.find(text, tiers));
    return choices.valueOf(option) ? choices.labelOf(option) : [];
  });
  page.forms.setWidgetChoice(field, { labels, mode });
  page.lastForm = page.forms.ownerOf(field) ?? page.lastForm;
  return true;
}

export function takesOneChoice(name: string): HtmlDriverError {
  return new HtmlDriverError(
    "bad-value",
    `The field ${quote(name)} holds exactly one choice. Select the one that it should have.`,
  );
}
