import type { Element } from "domhandler";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import type { Area } from "../../find/area.js";
import { namesDate, oneDate } from "../../find/dates.js";
import { nameOf } from "../../form/controls.js";
import { numbersOfOptions, textForPart } from "../../form/date-parts.js";
import { inCommonForm, isReal, parseAnyDate, type PartName } from "../../form/dates.js";
import { languageOf } from "../../form/months.js";
import { refusal, typeInto } from "../../form/typing.js";
import type { Named } from "../../page/name-index.js";
import { Choices } from "./choices.js";
import { textOf, type Item } from "./values.js";
import { prepareToChange } from "./writable.js";

/** Spreads a date over the parts that a form has for it. False if the matches are not such parts. */
export function spreadDate(area: Area, name: string, matches: Named<Element>[], item: Item): boolean {
  const certainty = namesDate(area, matches);
  if (!certainty) return false;
  const text = inCommonForm(textOf(item, name), area.view.locale);
  const date =
    typeof item === "object" && "date" in item ? item.date : parseAnyDate(text, languageOf(matches[0]!.item));
  if (!date && certainty === "maybe") return false;
  if (!date) throw refusal("date", text, name);

  const given = [...oneDate(area, name, matches)].filter(([, part]) => date[part] !== undefined);
  if (!given.length)
    throw new HtmlDriverError("bad-value", `The field ${quote(name)} has no part that ${quote(text)} fills.`);
  // Text boxes take what no calendar has, which is how a server's check of it is tested.
  if (!isReal(date) && given.some(([control]) => control.name === "select")) throw refusal("date", text, name);
  for (const [control, part] of given) setPart(area, control, part, date[part]!);
  return true;
}

function setPart(area: Area, control: Element, part: PartName, number: number): void {
  const name = nameOf(control) || part;
  prepareToChange(area, name, [control]);
  if (control.name !== "select") {
    area.page.forms.setValue(control, typeInto(control, textForPart(part, number), name));
    return;
  }
  const choices = new Choices(area, name, [control]);
  const numbers = numbersOfOptions(control, part);
  const option = choices.options.find((each) => numbers.get(each) === number);
  if (!option) {
    const cause =
      numbers.size || part !== "month" ? "" : " Its months' names are not known: is the page's lang attribute right?";
    const details = { Options: choices.options.map((each) => quote(choices.labelOf(each))) };
    throw new HtmlDriverError("missing", `No option for the ${part} ${number} in ${quote(name)}.${cause}`, details);
  }
  choices.pick([choices.usable(option)]);
}
