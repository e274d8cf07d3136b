import type { Element } from "domhandler";
import { Choices } from "../act/fill/choices.js";
import { holderOfValue, valuesOf } from "../check/values.js";
import { outcomeOf } from "../common/errors.js";
import type { Area } from "../find/area.js";
import { dateFieldOf } from "../find/date-fields.js";
import { namesDate, readDate } from "../find/dates.js";
import { FIELD, isGroup } from "../find/fields.js";
import { search } from "../find/search.js";
import { controlType, isCheckable, isDisabled, isReadOnly } from "../form/controls.js";
import { fromBestSource, loosen, type Named } from "../page/name-index.js";
import { groupName } from "../page/names.js";
import { isPassword } from "../page/passwords.js";
import { literal, namesByElement } from "./naming.js";

const OPTIONS_SHOWN = 12;

/** One question of a form: the controls that answer it, and its rows in a table. */
interface Question {
  name: string;
  controls: Element[];
  values: string[];
  note?: string | undefined;
}

type Filter = (control: Element) => boolean;

/** A form's fields as the rows of a table, with notes on what they take. */
export function fieldRows(area: Area, isOwn: Filter): { rows: [string, string][]; notes: string[] } {
  const questions: Question[] = [];
  const done = new Set<Element>();
  for (const names of namesByElement(area, FIELD, (each) => isOwn(each) && !isDisabled(each) && !isReadOnly(each))) {
    if (done.has(names[0]!.item)) continue;
    const question = dateQuestion(area, names[0]!.item, isOwn) ?? plainQuestion(area, names, isOwn);
    if (!question) continue;
    questions.push(question);
    for (const control of question.controls) done.add(control);
  }
  return {
    rows: questions.flatMap(({ name, values }) => values.map((value): [string, string] => [name, value])),
    notes: questions.flatMap(({ name, note }) => (note ? `# ${name} takes${note}` : [])),
  };
}

/** Day, Month and Year go under their question. */
function dateQuestion(area: Area, field: Element, isOwn: Filter): Question | undefined {
  const date = dateFieldOf(area.page, field);
  const name = loosen(groupName(area.page, field) ?? "");
  if (!date || !name || [...date.values()].sort().join() !== "day,month,year") return undefined;
  const matches = fromBestSource(search(area, FIELD, name, isOwn));
  if (!matches.length || !matches.every(({ item }) => date.has(item)) || !namesDate(area, matches)) return undefined;
  const { year, month, day } = readDate(area, date);
  const twoDigits = (number: number): string => String(number).padStart(2, "0");
  // Where there is none yet, one that its selects, if it has any, are likely to offer.
  const value = year && month && day ? `${year}-${twoDigits(month)}-${twoDigits(day)}` : sampleDate(area, date);
  return { name, controls: [...date.keys()], values: [value], note: " a date" };
}

function sampleDate(area: Area, date: Map<Element, string>): string {
  const year = [...date.keys()].find((control) => date.get(control) === "year")!;
  const choices = year.name === "select" ? new Choices(area, "", [year]) : undefined;
  const offered = choices?.options.map((option) => choices.labelOf(option)).find((label) => /^\d{4}$/.test(label));
  return `${offered ?? 2000}-01-31`;
}

function plainQuestion(area: Area, names: Named<Element>[], isOwn: Filter): Question | undefined {
  const field = names[0]!.item;
  const holder = holderOfValue(area.page, field);
  const type = controlType(holder);
  const fitting = names
    .map(({ text }) => ({
      name: loosen(text),
      matches: fromBestSource(search(area, FIELD, loosen(text) || text, isOwn)),
    }))
    .filter(({ matches }) => matches.some(({ item }) => item === field));
  const asGroup = type === "radio" ? fitting.findLast((each) => isGroup(area, each.matches)) : undefined;
  const { name, matches } = asGroup ?? fitting.find((each) => each.matches.length === 1) ?? fitting[0] ?? {};
  if (!name || !matches) return undefined;

  const controls = isGroup(area, matches) ? matches.map(({ item }) => item) : [holder];
  const values = isPassword(area.page, field) ? [""] : valuesOf(area, name, controls, "label");
  if (type === "checkbox" && controls.length === 1) return { name, controls, values: [values.length ? "yes" : "no"] };
  if (type === "select" || isCheckable(field)) return choiceQuestion(area, { name, controls, values });
  return { name, controls, values: values.length ? values : [""] };
}

/** Radio buttons of which none is chosen get their first. A choice that nobody could make again gets no row. */
function choiceQuestion(area: Area, { name, controls, values }: Question): Question {
  const choices = new Choices(area, name, controls);
  const isUsable = (option: Element): boolean => !(outcomeOf(() => choices.usable(option)) instanceof Error);
  const labels = choices.options.map((option) => literal(choices.labelOf(option)));
  const note = `: ${labels.slice(0, OPTIONS_SHOWN).join(", ")}${labels.length > OPTIONS_SHOWN ? ", …" : ""}`;
  if (!choices.selected.every(isUsable)) return { name, controls, values: [], note };
  if (values.length) return { name, controls, values, note };
  if (choices.isMultiple) return { name, controls, values: [""], note };
  const first = isCheckable(controls[0]!) ? choices.options.find(isUsable) : undefined;
  return { name, controls, values: first ? [choices.labelOf(first)] : [], note };
}
