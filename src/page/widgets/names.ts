import type { Element } from "domhandler";
import { groupBy, unique } from "../../common/collections.js";
import {
  closest,
  contains,
  descendants,
  elementById,
  has,
  isTag,
  keyword,
  parentElement,
  subtree,
  tokens,
} from "../../common/dom.js";
import { isFormField, nameOf } from "../../form/controls.js";
import type { AddName } from "../name-index.js";
import { ariaName, labelsOf, sightedText } from "../names.js";
import { nameText } from "../text.js";
import { isOwnField, isRadio, type Parts, type WidgetPage } from "./roles.js";

/** How far out from a control its label's target, or a label that has none, may be. */
const MOST_WRAPPERS = 8;

/** Also for what HTML lets no label name, such as a `div`, a custom element or a hidden input. */
export function labelsFor(page: WidgetPage, element: Element): Element[] {
  const byTarget = page.derive(labelsFor, () =>
    groupBy(page.all("label"), (label) =>
      has(label, "for") ? elementById(page.dom, label.attribs.for!, label) : undefined,
    ),
  );
  return unique([...labelsOf(page, element), ...(byTarget.get(element) ?? [])]);
}

/** The control, then the elements around it that hold no field before it. `isField` knows the widgets too. */
function wrappersOf(control: Element, isField: (element: Element) => boolean): Element[] {
  const wrappers = [control];
  for (let outer = parentElement(control); outer && wrappers.length < MOST_WRAPPERS; outer = parentElement(outer)) {
    const first = descendants(outer).find(isField) ?? control;
    if (/^(form|body)$/.test(outer.name) || !(contains(first, control) || contains(control, first))) break;
    wrappers.push(outer);
  }
  return wrappers;
}

/** The names that a field has from what is around it: a web component, or a box that a label points at. */
export function addOuterNames(
  page: WidgetPage,
  control: Element,
  isField: (element: Element) => boolean,
  add: AddName,
): void {
  for (const wrapper of wrappersOf(control, isField)) {
    if (keyword(wrapper, "role").endsWith("group") || wrapper.name === "fieldset") return;
    for (const label of labelsFor(page, wrapper)) addLabel(page, label, add);
    if (wrapper.name === "label") addLabel(page, wrapper, add, control);
    if (wrapper.name.includes("-") || keyword(wrapper, "role") === "combobox") {
      add("text", ariaName(page, wrapper) ?? wrapper.attribs.label);
      add("name", wrapper.attribs.name);
    }
  }
}

export function addWidgetNames(
  page: WidgetPage,
  parts: Parts,
  isField: (element: Element) => boolean,
  addAny: AddName,
): void {
  const { kind, control, box, native } = parts;
  let isNamed = false;
  const add: AddName = (source, text) => {
    isNamed ||= source === "text" && Boolean(text);
    addAny(source, text);
  };
  for (const named of native ? [native, control] : [control]) {
    for (const label of labelsFor(page, named)) addLabel(page, label, add, box);
    // A widget may name itself by its label and by its value.
    for (const id of tokens(named.attribs["aria-labelledby"])) {
      const label = elementById(page.dom, id, named);
      if (label && !contains(control, label) && (label.name === "label" || !contains(box, label)))
        addLabel(page, label, add);
    }
  }
  addOuterNames(page, control, isField, add);
  if (kind === "toggle") add("text", nameText(control, page.visibility, { alt: true }));
  const loose = isNamed || isRadio(control) ? undefined : looseLabelBefore(page, box, isField);
  if (loose) addLabel(page, loose, add);
  for (const named of native ? [native, control] : [control]) {
    const {
      "aria-label": label,
      "aria-placeholder": placeholder,
      placeholder: own,
      "data-placeholder": data,
      title,
      id,
    } = named.attribs;
    add("text", label);
    for (const hint of [placeholder, own, data, title]) add("hint", hint);
    add("name", nameOf(named));
    add("id", id);
  }
  if (kind === "upload" || (kind === "choice" && keyword(control, "role") !== "listbox"))
    add("hint", page.text(control));
  if (isRadio(control)) add("legend", radioGroupName(page, control, isField));
}

function addLabel(page: WidgetPage, label: Element, add: AddName, widget?: Element): void {
  const text = nameText(label, page.visibility, { alt: true, skip: (each) => each === widget });
  for (const name of unique([text, widget && contains(label, widget) ? "" : sightedText(page, label)]))
    add("text", name);
}

function radioGroupName(page: WidgetPage, radio: Element, isField: (element: Element) => boolean): string | undefined {
  const group = closest(radio, (each) => keyword(each, "role") === "radiogroup");
  if (!group) return undefined;
  const label = labelsFor(page, group)[0] ?? looseLabelBefore(page, group, isField);
  return ariaName(page, group) ?? (label && page.text(label));
}

/** A label that names no control, and stands before the widget with no other field between them. */
function looseLabelBefore(page: WidgetPage, box: Element, isField: (element: Element) => boolean): Element | undefined {
  for (const wrapper of wrappersOf(box, (each) => isField(each) || each === box)) {
    for (let before = wrapper.prev; before; before = before.prev) {
      if (!isTag(before) || !page.isVisible(before)) continue;
      const inside = subtree(before);
      if (inside.some((each) => isOwnField(page, each) || (isField(each) && !closest(each, isToolbar))))
        return undefined;
      const label = inside.findLast((each) => each.name === "label");
      if (!label) continue;
      const target = elementById(page.dom, label.attribs.for ?? "", label);
      return target || descendants(label).some(isFormField) ? undefined : label;
    }
  }
  return undefined;
}

export function isToolbar(element: Element): boolean {
  return keyword(element, "role") === "toolbar";
}
