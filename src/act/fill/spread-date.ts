import type { Element } from "domhandler";
import { groupBy } from "../../common/collections.js";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { nameOf } from "../../form/controls.js";
import { datePartOf, optionForPart, textForPart } from "../../form/date-parts.js";
import { parseDate, type DateParts } from "../../form/dates.js";
import { refusal, typeInto } from "../../form/typing.js";
import type { Named } from "../../page/name-index.js";
import type { Area } from "../../find/area.js";
import { FIELD } from "../../find/fields.js";
import { onlyOne } from "../../find/pick.js";
import { indexOf, isAvailable } from "../../find/search.js";
import { Choices } from "./choices.js";
import { textOf, type Item } from "./values.js";
import { prepareToChange } from "./writable.js";

/** Spreads a date over the parts that a form has for it. False if the matches are not such parts. */
export function spreadDate(area: Area, name: string, matches: Named<Element>[], item: Item): boolean {
  const { page } = area;
  const { source, item: first } = matches[0]!;
  // A part that is asked for by its own name is a field like any other.
  if (!datePartOf(first) || (source !== "date" && source !== "text")) return false;
  const date = typeof item === "object" && "date" in item ? item.date : parseDate(textOf(item, name));
  if (!date && source === "date" && matches.length > 1) throw refusal("date", textOf(item, name), name);
  if (!date) return false;

  const dates = groupBy(
    matches.map((match) => match.item),
    (part) => JSON.stringify([page.forms.forms.indexOf(page.forms.ownerOf(part)!), datePartOf(part)?.whole]),
  );
  // A date whose first part is there twice is two dates.
  const starts = [...dates.values()].flatMap((parts) => parts.filter((part) => nameOf(part) === nameOf(parts[0]!)));
  const start = onlyOne(area, FIELD, name, starts);
  const whole = datePartOf(start)?.whole ?? "";
  const isSibling = (part: Element): boolean =>
    datePartOf(part)?.whole === whole &&
    page.forms.ownerOf(part) === page.forms.ownerOf(start) &&
    isAvailable(area, FIELD, part);
  const parts = indexOf(page, FIELD)
    .best(whole, isSibling, ["exact"])
    .map((match) => match.item);
  if (source === "text" && new Set(parts).size < 2) return false;

  const given = parts.filter((part) => date[datePartOf(part)!.part] !== undefined);
  if (!given.length)
    throw new HtmlDriverError(
      "bad-value",
      `The field ${quote(name)} has no part that ${quote(textOf(item, name))} fills.`,
    );
  for (const part of given) setPart(area, part, date);
  return true;
}

function setPart(area: Area, control: Element, date: DateParts): void {
  const { part } = datePartOf(control)!;
  const [name, number] = [nameOf(control), date[part]!];
  prepareToChange(area, name, [control]);
  if (control.name !== "select")
    return area.page.forms.setValue(control, typeInto(control, textForPart(part, number), name));
  const choices = new Choices(area, name, [control]);
  const option = optionForPart(control, part, number);
  if (!option) {
    const details = { Options: choices.options.map((each) => quote(choices.labelOf(each))) };
    throw new HtmlDriverError("missing", `No option for the ${part} ${number} in ${quote(name)}.`, details);
  }
  choices.pick([choices.usable(option)]);
}
