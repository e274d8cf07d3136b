import { Choices } from "../act/fill/choices.js";
import { descendants, elementById } from "../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { comparing } from "../common/text.js";
import type { Area } from "../find/area.js";
import { oneField } from "../find/fields.js";
import { isDisabled } from "../form/controls.js";
import { isOptionDisabled, optionLabel, optionValue } from "../form/options.js";
import { amongWholes, isAsExpected } from "./finding.js";
import { assertNotEmpty, mismatch } from "./verdict.js";

interface Offer {
  /** A suggestion shows both its value and its label. */
  texts: string[];
  /** Such as "Choose one", which a list of the choices may leave out. */
  isPrompt: boolean;
}

/** One choice, or the whole list in order. Negated, none of them. `opened` is what a widget showed when it was opened. */
export function checkOffers(
  area: Area,
  expected: boolean,
  name: string,
  given: string | string[],
  opened?: string[],
): void {
  const wanted = [given].flat();
  for (const text of wanted.length ? wanted : [""]) assertNotEmpty(text, "option");
  const offers = opened?.map((label) => ({ texts: [label], isPrompt: false })) ?? offersOf(area, name);
  const comparable = comparing(area.view.config);
  const fits = ({ texts }: Offer, text = ""): boolean => texts.some((each) => comparable(each) === comparable(text));
  const isList = (list: Offer[]): boolean =>
    list.length === wanted.length && list.every((offer, at) => fits(offer, wanted[at]));
  const offered = wanted.filter((text) => offers.some((offer) => fits(offer, text)));
  const holds = Array.isArray(given)
    ? isList(offers) || isList(offers.filter(({ isPrompt }) => !isPrompt))
    : offered.length > 0;
  const texts = offers.flatMap((offer) => offer.texts);
  for (const text of wanted) isAsExpected(area.view, expected, amongWholes(text, texts, offered.includes(text)));
  if (expected ? holds : !offered.length) return;
  const claim =
    expected && Array.isArray(given)
      ? "offer just these, in this order"
      : `offer ${(expected ? wanted : offered).map(quote).join(" and ")}`;
  throw mismatch(`The field ${quote(name)}`, expected, claim, false, {
    Offered: offers.map(({ texts }) => quote(texts[0]!)),
  });
}

function offersOf(area: Area, name: string): Offer[] {
  const controls = oneField(area, name);
  const control = controls[0]!;
  const list =
    control.attribs.list === undefined ? undefined : elementById(area.page.dom, control.attribs.list, control);
  if (list?.name === "datalist") {
    const options = descendants(list).filter(
      (each) => each.name === "option" && !isOptionDisabled(each) && optionValue(each),
    );
    return isDisabled(control)
      ? []
      : options.map((option) => ({ texts: [optionValue(option), optionLabel(option)], isPrompt: false }));
  }
  const widget = area.page.widgets?.listFor(control);
  const choices = new Choices(area, name, widget ? [widget.field] : controls);
  if (controls.every(isDisabled) || widget?.isDisabled) return [];
  return choices.options
    .filter(
      (option) => choices.labelOf(option) && !(outcomeOf(() => choices.usable(option)) instanceof HtmlDriverError),
    )
    .map((option) => ({ texts: [choices.labelOf(option)], isPrompt: choices.valueOf(option) === "" }));
}
