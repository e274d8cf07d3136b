import type { Element } from "domhandler";
import { cached } from "../common/collections.js";
import { ancestor, descendants, has, htmlTag, isDropDown, textContent, tokens } from "../common/dom.js";

const HOLDS_NO_OPTIONS = new Set(["option", "datalist", "select", "hr"]);

// Asked for once for each option, of which there may be thousands.
const optionLists = new WeakMap<Element, Element[]>();
const defaultSelections = new WeakMap<Element, Element[]>();

export function optionsOf(select: Element): Element[] {
  return cached(optionLists, select, () => findOptions(select));
}

export function defaultSelection(select: Element): Element[] {
  return cached(defaultSelections, select, () => findDefaultSelection(select));
}

/** After what it holds has changed. */
export function forgetOptions(select: Element): void {
  optionLists.delete(select);
  defaultSelections.delete(select);
}

function findOptions(select: Element): Element[] {
  const isNestedGroup = (element: Element): boolean => element.name === "optgroup" && !!groupOf(element);
  const enter = (element: Element): boolean => !HOLDS_NO_OPTIONS.has(element.name) && !isNestedGroup(element);
  return descendants(select, enter).filter((element) => htmlTag(element) === "option");
}

function groupOf(element: Element): Element | undefined {
  const group = ancestor(element, "optgroup");
  return group && ancestor(group, "select") === ancestor(element, "select") ? group : undefined;
}

function optionText(option: Element): string {
  return tokens(textContent(option, (element) => element.name === "script")).join(" ");
}

export function optionLabel(option: Element): string {
  return option.attribs.label || optionText(option);
}

export function optionValue(option: Element): string {
  return option.attribs.value ?? optionText(option);
}

export function isOptionDisabled(option: Element): boolean {
  const group = groupOf(option);
  return has(option, "disabled") || (group !== undefined && has(group, "disabled"));
}

function findDefaultSelection(select: Element): Element[] {
  const options = optionsOf(select);
  const marked = options.filter((option) => has(option, "selected"));
  if (has(select, "multiple")) return marked;
  const option = marked.at(-1) ?? (isDropDown(select) ? options.find((each) => !isOptionDisabled(each)) : undefined);
  return option ? [option] : [];
}
