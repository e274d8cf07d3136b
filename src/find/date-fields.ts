import type { Element } from "domhandler";
import { groupBy } from "../common/collections.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { controlType, nameOf } from "../form/controls.js";
import { datePartOf, partNamed } from "../form/date-parts.js";
import type { PartName } from "../form/dates.js";
import { languageOf } from "../form/months.js";
import { ariaName, groupOf, labelsOf } from "../page/names.js";
import { nameText } from "../page/text.js";

/** A date that is spread over several controls. */
export type DateField = Map<Element, PartName>;

/** The date that a control holds a part of: by the controls' names, else by their labels within one group. */
export function dateFieldOf(page: LoadedPage, control: Element): DateField | undefined {
  return page.derive(dateFieldOf, () => dateFields(page)).get(control);
}

function dateFields(page: LoadedPage): Map<Element, DateField> {
  const { forms } = page;
  const controls = forms.controls.filter((control) => /^(text|number|tel|select)$/.test(controlType(control)));
  const named = groupBy(
    controls.filter((control) => datePartOf(control)),
    (control) => JSON.stringify([forms.forms.indexOf(forms.ownerOf(control)!), datePartOf(control)!.whole]),
  );
  const byName = [...named.values()].map(
    (parts): DateField => new Map(parts.map((each) => [each, datePartOf(each)!.part])),
  );

  const grouped = groupBy(controls, groupOf);
  grouped.delete(undefined);
  const byLabel = [...grouped.values()]
    .map((members) => members.flatMap((each) => labelledPart(page, each)))
    .filter((parts) => parts.length > 1 && new Set(parts.map(([, part]) => part)).size === parts.length)
    .map((parts): DateField => new Map(parts));

  // The later wins, so a whole date by its names stands, and one part by its name gives way.
  const all = [...byName.filter(({ size }) => size === 1), ...byLabel, ...byName.filter(({ size }) => size > 1)];
  return new Map(all.flatMap((field) => [...field.keys()].map((control) => [control, field])));
}

function labelledPart(page: LoadedPage, control: Element): [Element, PartName][] {
  const labels = [...labelsOf(page, control).map((label) => nameText(label, page.visibility)), ariaName(page, control)];
  const part = labels.map((label) => label && partNamed(label, languageOf(control))).find(Boolean);
  return part ? [[control, part]] : [];
}

/** The first control of each date among these. A date whose first part is there twice is two dates. */
export function startsOfDates(page: LoadedPage, controls: Element[]): Element[] {
  const dates = [...groupBy(controls, (control) => dateFieldOf(page, control)).values()];
  const isTwin = (control: Element, first: Element): boolean =>
    control === first || (nameOf(control) !== "" && nameOf(control) === nameOf(first));
  return dates.flatMap((parts) => parts.filter((part) => isTwin(part, parts[0]!)));
}
