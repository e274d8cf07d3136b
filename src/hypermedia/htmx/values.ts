// What both versions use to gather the names and values that a request carries.
import type { Element } from "domhandler";
import { ancestor } from "../../common/dom.js";
import { isButton, isDisabled, nameOf } from "../../form/controls.js";
import { entriesOf, type Entry } from "../../form/entry-list.js";
import type { Markup } from "./markup.js";
import type { Options } from "./options.js";

export function formAround({ page }: Markup, element: Element): Element | undefined {
  if (element.name === "form") return element;
  return page.forms.controls.includes(element) ? page.forms.ownerOf(element) : ancestor(element, "form");
}

export function overridden(entries: Entry[], winners: Entry[]): Entry[] {
  return [...entries.filter(([name]) => !winners.some(([other]) => other === name)), ...winners];
}

export function entriesFrom(values: Options): Entry[] {
  return Object.entries(values).flatMap(([name, value]): Entry[] =>
    Array.isArray(value)
      ? value.map((each) => [name, String(each)])
      : [[name, typeof value === "string" ? value : JSON.stringify(value)]],
  );
}

export function isField({ name }: Element): boolean {
  return /^(input|select|textarea)$/.test(name);
}

export function isGiven([, value]: Entry): boolean {
  return typeof value === "string" || value.filename !== "";
}

export function fieldEntries({ page }: Markup, control: Element): Entry[] {
  if (!isField(control) || isButton(control) || isDisabled(control) || !nameOf(control)) return [];
  const entries = entriesOf(page.forms, control).filter(isGiven);
  const isEmptySelect = control.name === "select" && control.attribs.multiple === undefined && !entries.length;
  return isEmptySelect ? [[nameOf(control), ""]] : entries;
}
