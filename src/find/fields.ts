import type { Element } from "domhandler";
import { groupBy } from "../common/collections.js";
import { contains, firstChild } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { controlType, isButton, isCheckable, nameOf } from "../form/controls.js";
import { datePartOf } from "../form/date-parts.js";
import type { AddName, Named } from "../page/name-index.js";
import { addContentNames, ariaName, groupName, groupOf, labelsOf, sightedText } from "../page/names.js";
import { nameText } from "../page/text.js";
import { holds, type Area } from "./area.js";
import { dateFieldOf } from "./date-fields.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { findAll, onlyOne } from "./pick.js";
import { spokenName } from "./spoken-names.js";
import { search, type Kind } from "./search.js";

export const FIELD: Kind = {
  noun: "field",
  elements: nativeFields,
  name(page, field, add) {
    for (const label of labelsOf(page, field)) addContentNames(page, label, add);
    add("text", ariaName(page, field));
    add("hint", field.attribs.placeholder);
    addPlainNames(field, add);
    if (isCheckable(field)) add("legend", groupName(page, field));
    else addDateNames(page, field, add);
  },
  more: {
    elements: fieldsAndWidgets,
    name(page, field, add) {
      page.widgets?.addNames(field, add);
      add("text", spokenName(page, field));
      for (const label of labelsOf(page, field)) add("text", sightedText(page, label));
      add("hint", field.attribs.title);
      add("hint", field.attribs["aria-placeholder"]);
      if (!isCheckable(field) && !dateFieldOf(page, field)) return;
      const legend = firstChild(groupOf(field) ?? field, "legend");
      add("legend", groupName(page, field));
      add("legend", legend && sightedText(page, legend));
    },
  },
  wholeOf(page, { item, source }) {
    if (!/^(name|legend|date)$/.test(source)) return undefined;
    if (controlType(item) === "radio") return page.forms.radioGroup(item)[0];
    return source === "name" ? undefined : dateFieldOf(page, item);
  },
  resolve: (page, field) => page.widgets?.fieldOf(field) ?? field,
  visiblePartOf: (page, field) => page.widgets?.of(field)?.control ?? field,
  effect: (page, field) => page.widgets?.of(field) ?? field,
  // A scope may be one of a select's groups of options.
  isInside: (area, field) =>
    holds(area, area.page.widgets?.of(field)?.control ?? field) ||
    (field.name === "select" && contains(field, area.root)),
  // Styled controls hide the input itself, and are worked through their label.
  isShown: (page, field, visibility) =>
    visibility.isVisible(field) ||
    page.widgets?.of(field) !== undefined ||
    ((isCheckable(field) || controlType(field) === "file") &&
      labelsOf(page, field).some((label) => visibility.isVisible(label))),
  detail: (page, field) => {
    const group = groupName(page, field);
    return `${controlType(field)} ${quote(nameOf(field) || (field.attribs.id ?? ""))}${group ? ` under ${quote(group)}` : ""}`;
  },
  diagnose(area, query) {
    if (!search(area, HIDDEN_FIELD, query).length) return undefined;
    const advice = `To change it on purpose, use: I set the hidden field ${quote(query)} to "…".`;
    return new HtmlDriverError(
      "hidden",
      `The field ${quote(query)} is a hidden one, which nobody can see or fill in. ${advice}`,
    );
  },
};

export const HIDDEN_FIELD: Kind = {
  noun: "hidden field",
  elements: (page) => page.forms.controls.filter((control) => controlType(control) === "hidden"),
  name: (_, field, add) => addPlainNames(field, add),
  isShown: () => true,
  detail: (page, field) => `in the form for ${quote(page.forms.ownerOf(field)?.attribs.action ?? "")}`,
};

export const EDITABLE: Kind = {
  noun: "field",
  elements: ({ dom }) => dom.elements.filter(({ attribs }) => (attribs.contenteditable ?? "false") !== "false"),
  name(page, editor, add) {
    add("text", ariaName(page, editor));
    add("hint", editor.attribs["aria-placeholder"] ?? editor.attribs.placeholder);
    add("id", editor.attribs.id);
  },
  takesSelector: true,
};

function nativeFields({ forms }: LoadedPage): Element[] {
  return forms.controls.filter((control) => !isButton(control) && controlType(control) !== "hidden");
}

/** In the order of the page. */
function fieldsAndWidgets(page: LoadedPage): Element[] {
  const { widgets } = page;
  if (!widgets?.all.length) return nativeFields(page);
  const natives = new Set(nativeFields(page));
  const isListed = (element: Element): boolean =>
    (widgets.of(element)?.control ?? (natives.has(element) && element)) === element;
  return page.dom.elements.filter(isListed).map((element) => widgets.fieldOf(element));
}

function addPlainNames(field: Element, add: AddName): void {
  const name = nameOf(field);
  add("name", name);
  if (name.endsWith("[]")) add("name", name.slice(0, -2));
  add("id", field.attribs.id);
}

/** Each part of a date also answers to the names of the whole. */
function addDateNames(page: LoadedPage, field: Element, add: AddName): void {
  const whole = datePartOf(field)?.whole;
  if (!whole) return;
  add("date", whole);
  add("date", groupName(page, field));
  // Rails and Phoenix point the label at an id that only the parts' ids begin with.
  const labels = page.derive(addDateNames, () => groupBy(page.all("label"), (label) => label.attribs.for));
  const stem = /^(.+)[_-][^_-]+$/.exec(field.attribs.id ?? "")?.[1];
  for (const label of (stem && labels.get(stem)) || []) add("date", nameText(label, page.visibility));
}

/** Whether the matches are radio buttons or checkboxes that were named together, by their name or legend. */
export function isGroup({ page }: Area, matches: Named<Element>[]): boolean {
  const { item: first, source } = matches[0]!;
  const isLikeFirst = ({ item }: Named<Element>): boolean =>
    controlType(item) === controlType(first) && page.forms.ownerOf(item) === page.forms.ownerOf(first);
  return isCheckable(first) && (source === "name" || source === "legend") && matches.every(isLikeFirst);
}

/** One field: a single control, or all of a group. */
export function oneField(area: Area, query: string, matches = findAll(area, FIELD, query)): Element[] {
  const controls = matches.map(({ item }) => item);
  if (isGroup(area, matches)) {
    area.view.noteFound(controls);
    return controls;
  }
  const { forms } = area.page;
  const chosen = onlyOne(area, FIELD, query, controls);
  const inSameForm = matches.filter(({ item }) => forms.ownerOf(item) === forms.ownerOf(chosen));
  return isGroup(area, inSameForm) ? inSameForm.map(({ item }) => item) : [chosen];
}

/** What a person would call a radio button or checkbox. */
export function choiceLabel(page: LoadedPage, input: Element): string {
  const labels = labelsOf(page, input).map((label) => nameText(label, page.visibility, { alt: true }));
  return labels.find(Boolean) ?? ariaName(page, input) ?? page.widgets?.nameOf(input) ?? "";
}
