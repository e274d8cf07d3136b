import type { Element } from "domhandler";
import { unique } from "../../common/collections.js";
import { childElements, closest, contains, descendants, directText, has, keyword } from "../../common/dom.js";
import { collapseSpace } from "../../common/text.js";
import { optionLabel, optionValue } from "../../form/options.js";
import { visibleText } from "../text.js";
import { isSelected, labelOfOption, ownOptions } from "./options.js";
import { isEditable, isTextBox, type Parts, type WidgetPage } from "./roles.js";

/** As classes call the box that shows a choice. */
const CHOICE_CLASS = /value|chip|tag|token|item|select(ed|ion)|pill|choice\b/i;
const FILE_NAME = /[^\s/\\]+\.[a-z][a-z\d]{1,4}\b/gi;

function isPlaceholder(element: Element): boolean {
  return /placeholder/i.test(element.attribs.class ?? "") || has(element, "data-placeholder-shown");
}

/** The labels of what is chosen in a select or an autocomplete. */
export function chosenIn(page: WidgetPage, parts: Parts): string[] {
  const { control, native } = parts;
  if (native?.name === "select") return page.forms.selection(native).filter(optionValue).map(optionLabel);
  const options = ownOptions(page, parts);
  const labels = options.map((option) => labelOfOption(page, option));
  const selected = unique(labels.filter((_, at) => isSelected(options[at]!)));
  if (keyword(control, "role") === "listbox") return selected;
  // A floating label may stand inside the control.
  const tags = choiceTags(page, parts)
    .map(ownText)
    .filter((text) => text !== control.attribs["aria-label"] || labels.includes(text));
  const typed = isTextBox(control) ? page.forms.value(control).trim() : "";
  const shown = tags.length ? tags : typed ? [typed] : [];
  if (isTextBox(control) && !has(control, "readonly")) return shown;
  // Several choices may be shown as one text, or as a count.
  const each = shown.flatMap((text) => (labels.includes(text) ? text : text.split(", ")));
  return options.length && !each.some((text) => labels.includes(text)) ? selected : each;
}

/** The elements whose own words show the choices, one each. */
export function choiceTags(page: WidgetPage, { control, box }: Parts): Element[] {
  const root = isTextBox(control) || isEditable(control) ? box : control;
  const isNoValue = (each: Element): boolean =>
    isPlaceholder(each) ||
    /^(label|legend|select)$/.test(each.name) ||
    has(each, "aria-live") ||
    (each !== control &&
      (each.name === "button" ||
        keyword(each, "aria-hidden") === "true" ||
        /^(listbox|status)$/.test(keyword(each, "role"))));
  const holdsControl = (each: Element): boolean => contains(each, control);
  const isChoice = (tag: Element): boolean =>
    root === control ||
    holdsControl(tag) ||
    !holdsControl(closest(tag, (each) => holdsControl(each) || CHOICE_CLASS.test(each.attribs.class ?? ""))!);
  return [root, ...descendants(root, (each) => !isNoValue(each))].filter(
    (each) => !isNoValue(each) && /[\p{L}\p{N}]/u.test(ownText(each)) && page.isVisible(each) && isChoice(each),
  );
}

export function ownText(element: Element): string {
  return collapseSpace(directText(element));
}

/** What shows an editor's text. A code editor draws it beside the tiny box that takes the keys. */
export function screenOf(page: WidgetPage, control: Element): Element {
  const hasLines = (box: Element): boolean => box !== control && childElements(box).length > 1;
  return (page.isTiny(control) && closest(control, hasLines)) || control;
}

/** With a line for each block. */
export function textInEditor(page: WidgetPage, { control }: Parts): string {
  const inFrame = page.editorTextOf(control);
  if (inFrame !== undefined) return inFrame.trim();
  const skip = (each: Element): boolean =>
    keyword(each, "aria-hidden") === "true" || (isPlaceholder(each) && !page.isVisible(each));
  const text = visibleText(screenOf(page, control), page.visibility, { skip, separator: "\0" });
  return text
    .replace(/[\u200b\ufeff]/g, "")
    .split("\0")
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n");
}

export function filesShownIn(page: WidgetPage, { box }: Parts): string[] {
  return unique(page.text(box).match(FILE_NAME) ?? []);
}
