// The names and values that an element's request carries. The two versions gather them in different orders.
import type { Element } from "domhandler";
import { ancestor, descendants } from "../../common/dom.js";
import { controlType, isButton, isDisabled, isSubmitButton, nameOf } from "../../form/controls.js";
import { entriesOf, entryList, type Entry } from "../../form/entry-list.js";
import type { Markup } from "./markup.js";
import { splitList, type Options } from "./options.js";

interface Gathered {
  entries: Entry[];
  /** The controls that they came from. */
  controls: Set<Element>;
}

export function formAround({ page }: Markup, element: Element): Element | undefined {
  if (element.name === "form") return element;
  return page.forms.controls.includes(element) ? page.forms.ownerOf(element) : ancestor(element, "form");
}

export function valuesForHtmx2(markup: Markup, element: Element, method: string, submitter?: Element): Gathered {
  const { forms } = markup.page;
  const seen = new Set<Element>();
  function withValuesOf(entries: Entry[], each: Element | undefined): Entry[] {
    if (!each || seen.has(each)) return entries;
    seen.add(each);
    if (each.name !== "form") return [...entries, ...fieldEntries(markup, each)];
    const repeated = forms
      .controlsOf(each)
      .flatMap((control) => (seen.has(control) ? fieldEntries(markup, control) : []));
    for (const control of forms.controlsOf(each)) seen.add(control);
    return [
      ...entries.filter(([name, value]) => !repeated.some((other) => other[0] === name && other[1] === value)),
      ...entryList(forms, each).filter(isGiven),
    ];
  }

  // The form around it and the button win over the rest.
  const first = withValuesOf([], method === "GET" ? undefined : formAround(markup, element));
  const button = submitter ?? (element.name === "button" || controlType(element) === "submit" ? element : undefined);
  if (button?.attribs.name !== undefined) first.push([button.attribs.name, button.attribs.value ?? ""]);
  const included = markup
    .selectedBy(element, "include")
    .flatMap((each) => (each.name === "form" ? each : [each, ...descendants(each).filter(isField)]));
  const entries = overridden([element, ...included].reduce(withValuesOf, []), first);
  return { entries: overridden(entries, entriesFrom(markup.options(element, "vals"))), controls: seen };
}

export function valuesForHtmx4(markup: Markup, element: Element, isInQuery: boolean, submitter?: Element): Gathered {
  const { forms } = markup.page;
  const form = isInQuery && element.name !== "form" ? undefined : formAround(markup, element);
  const entries = form ? entryList(forms, form) : [];
  const seen = new Set(form ? forms.controlsOf(form) : []);
  function add(root: Element, takesInside: boolean): void {
    const inside = takesInside || root.name === "fieldset" ? descendants(root).filter(isField) : [];
    for (const control of root.name === "button" || isField(root) ? [root] : inside) {
      if (seen.has(control) || !nameOf(control) || isDisabled(control)) continue;
      seen.add(control);
      const own: Entry = [nameOf(control), control.attribs.value ?? ""];
      entries.push(...(isButton(control) ? [own] : fieldEntries(markup, control)));
    }
  }

  if (!form) add(element, !isInQuery && element.name !== "body");
  const button = submitter ?? (form && isSubmitButton(element) ? element : undefined);
  if (button && nameOf(button)) entries.push([nameOf(button), button.attribs.value ?? ""]);
  for (const included of markup.selectedBy(element, "include")) add(included, included.name !== "body");

  let all = entries;
  for (const [name, value] of Object.entries(markup.options(element, "vals"))) {
    const at = all.findIndex(([each]) => each === name);
    all = all.filter(([each]) => each !== name).toSpliced(at < 0 ? all.length : at, 0, [name, String(value)]);
  }
  return { entries: all, controls: seen };
}

/** By htmx 2's `hx-params`. */
export function onlyWanted(entries: Entry[], params = "*"): Entry[] {
  if (params === "*" || params === "none") return params === "*" ? entries : [];
  const names = splitList(params.replace(/^not /, ""));
  if (params.startsWith("not ")) return entries.filter(([name]) => !names.includes(name));
  return names.flatMap((wanted) => entries.filter(([name]) => name === wanted));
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

function isField({ name }: Element): boolean {
  return /^(input|select|textarea)$/.test(name);
}

function isGiven([, value]: Entry): boolean {
  return typeof value === "string" || value.filename !== "";
}

function fieldEntries({ page }: Markup, control: Element): Entry[] {
  if (!isField(control) || isButton(control) || isDisabled(control) || !nameOf(control)) return [];
  const entries = entriesOf(page.forms, control).filter(isGiven);
  const isEmptySelect = control.name === "select" && control.attribs.multiple === undefined && !entries.length;
  return isEmptySelect ? [[nameOf(control), ""]] : entries;
}
