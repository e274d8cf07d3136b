import type { Element } from "domhandler";
import { numberIn, numbersOfOptions } from "../form/date-parts.js";
import type { DateParts } from "../form/dates.js";
import type { Named } from "../page/name-index.js";
import type { Area } from "./area.js";
import { dateFieldOf, startsOfDates, type DateField } from "./date-fields.js";
import { FIELD } from "./fields.js";
import { onlyOne } from "./pick.js";
import { isAvailable } from "./search.js";

/**
 * Whether a name stands for a date in parts: `"surely"` if it names the whole, and `"maybe"` if it is one part's label,
 * which often stands for all of them. A part that is asked for by its own name or id is a field like any other.
 */
export function namesDate({ page }: Area, matches: Named<Element>[]): "surely" | "maybe" | undefined {
  const { source, item } = matches[0]!;
  const field = /^(date|legend|text)$/.test(source) ? dateFieldOf(page, item) : undefined;
  if (!field) return undefined;
  if (source === "text") return field.size > 1 ? "maybe" : undefined;
  return matches.length > 1 ? "surely" : "maybe";
}

/** The parts that can be seen of the one date that the matches are parts of. */
export function oneDate(area: Area, name: string, matches: Named<Element>[]): DateField {
  const controls = matches.map(({ item }) => item);
  const start = onlyOne(area, FIELD, name, startsOfDates(area.page, controls));
  return new Map([...(dateFieldOf(area.page, start) ?? [])].filter(([control]) => isAvailable(area, FIELD, control)));
}

/** A part that is empty is absent, and one that holds no number is NaN. */
export function readDate({ page: { forms } }: Area, field: DateField): DateParts {
  const parts: DateParts = {};
  for (const [control, part] of field) {
    if (control.name === "select") {
      const [option] = forms.selection(control);
      parts[part] = option && numbersOfOptions(control, part).get(option);
    } else if (forms.value(control).trim()) parts[part] = numberIn(forms.value(control), part, control) ?? NaN;
  }
  return parts;
}
