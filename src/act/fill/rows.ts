import type { Element } from "domhandler";
import { has } from "../../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../../common/errors.js";
import { count, quote } from "../../common/message.js";
import { controlType, isCheckable, nameOf, TEMPORAL_TYPES } from "../../form/controls.js";
import { inCommonForm, parseRealDateFor } from "../../form/dates.js";
import { typeInto } from "../../form/typing.js";
import type { Area } from "../../find/area.js";
import { FIELD, isGroup, oneField } from "../../find/fields.js";
import { findAll } from "../../find/pick.js";
import { Choices } from "./choices.js";
import { spreadDate } from "./spread-date.js";
import { chooseFile } from "./uploads.js";
import { textOf, toSwitch, type Item, type Row } from "./values.js";
import { chooseInWidget } from "./widgets.js";
import { allOrNothing, prepareToChange } from "./writable.js";
import { isPassword } from "../../page/passwords.js";

const FAILURES_IN_FULL = 12;

/** Fills in every row, or else none and reports all that failed. */
export function fillRows(area: Area, rows: Row[], accept?: (field: Element) => boolean): void {
  allOrNothing(area, () => {
    const failures = rows.flatMap((row) => {
      const error = outcomeOf(() => fillRow(area, row, accept));
      return error ? [{ row, error }] : [];
    });
    const first = failures[0]?.error;
    if (!first) return;
    if (failures.length === 1) throw first;
    const others = failures.slice(FAILURES_IN_FULL).map(({ row }) => quote(row.name));
    throw new HtmlDriverError(first.reason, `${failures.length} fields could not be filled in, so none was.`, {
      Problems: { lines: failures.slice(0, FAILURES_IN_FULL).map(({ error }) => error.summary) },
      "Hidden by": failures.find(({ error }) => error.details["Hidden by"])?.error.details["Hidden by"],
      Also: others.length ? others : undefined,
      Fields: failures.find(({ error }) => error.details.Fields)?.error.details.Fields,
    });
  });
}

function fillRow(area: Area, { name, items, isList }: Row, accept?: (field: Element) => boolean): void {
  const { forms } = area.page;
  const matches = findAll(area, FIELD, name, accept);
  if (!isList && spreadDate(area, name, matches, items[0]!)) return;

  const controls = matches.map(({ item }) => item);
  const first = controls[0]!;
  const isInOneForm = controls.every((control) => forms.ownerOf(control) === forms.ownerOf(first));
  const isSeries = controls.length > 1 && isInOneForm && !isGroup(area, matches);
  const isNamedAsList = controls.every((control) => nameOf(control) === nameOf(first)) && nameOf(first).endsWith("[]");
  if (!isSeries || !(isList || (isNamedAsList && matches[0]!.source === "name"))) {
    return setField(area, name, oneField(area, name, matches), items);
  }
  if (items.length > controls.length) throw tooMany(name, controls.length, items);
  for (const [index, item] of items.entries()) setField(area, name, [controls[index]!], [item]);
}

function setField(area: Area, name: string, controls: Element[], items: Item[]): void {
  const { page, view } = area;
  const control = controls[0]!;
  const type = controlType(control);
  const widget = page.widgets?.of(control);
  // A text box with suggestions is typed in, unless it is given several choices.
  if (widget?.kind === "choice" && (type === "select" || items.length !== 1)) {
    chooseInWidget(
      area,
      name,
      control,
      items.map((item) => textOf(item, name)),
      "replace",
    );
    return;
  }
  const isPicked =
    widget?.kind === "date" &&
    items.length === 1 &&
    parseRealDateFor(control, textOf(items[0]!, name), view.locale)?.day !== undefined;
  prepareToChange(area, name, controls, { isPicked });
  if (type === "file") return page.forms.setFiles(control, filesFor(area, name, control, items));
  if (type === "select" || isCheckable(control)) return choose(area, name, controls, items);
  if (items.length !== 1) throw tooMany(name, 1, items);

  const text = inCommonForm(
    textOf(items[0]!, name, type),
    isPicked || TEMPORAL_TYPES.has(type) ? view.locale : undefined,
  );
  const isSecret = isPassword(page, control);
  if (isSecret) view.secrets.add(text);
  const value = typeInto(control, text, name);
  // In a browser, boxes for a code take the rest, one after another.
  page.forms.setValue(
    control,
    value,
    has(control, "maxlength") && text.startsWith(value) && !/[\r\n]/.test(text) ? text : undefined,
  );
  if (isSecret) view.secrets.add(page.forms.value(control));
}

function choose(area: Area, name: string, controls: Element[], items: Item[]): void {
  const choices = new Choices(area, name, controls);
  const texts = items.map((item) => textOf(item, name));
  const [only] = controls.length === 1 && texts.length === 1 && isCheckable(controls[0]!) ? controls : [];
  const isOn = toSwitch(texts[0], area.view.locale);
  if (only && isOn !== undefined && (isOn || choices.isMultiple)) return choices.pick(isOn ? [only] : []);
  if (only && !choices.match(texts[0]!).length) {
    const expected = choices.isMultiple
      ? "a checkbox, which takes yes or no"
      : "a radio button, which can only be chosen, with yes";
    throw new HtmlDriverError(
      "bad-value",
      `The field ${quote(name)} is ${expected}. It cannot take ${quote(texts[0]!)}.`,
    );
  }
  // An empty value picks nothing, where that is possible and no option is itself empty.
  const named = texts.filter((text) => text !== "" || !choices.isMultiple || choices.match("").length);
  choices.pick(named.map((text) => choices.usable(choices.find(text))));
}

function filesFor({ view }: Area, name: string, input: Element, items: Item[]): ReturnType<typeof chooseFile>[] {
  const files = items.filter((item) => item !== "");
  if (files.length > 1 && !has(input, "multiple")) throw tooMany(name, 1, files);
  return files.map((file) =>
    chooseFile(typeof file === "object" && "filename" in file ? file : textOf(file, name), view.config),
  );
}

function tooMany(name: string, room: number, items: Item[]): HtmlDriverError {
  return new HtmlDriverError(
    "bad-value",
    `The field ${quote(name)} takes ${count(room, "value")}, but was given ${items.length}.`,
  );
}
