import type { Element } from "domhandler";
import { cached } from "../../common/collections.js";
import { closest, contains, descendants, has, HTML_NAMESPACE, keyword, parentElement } from "../../common/dom.js";
import { controlType, isDisabled, isFormField } from "../../form/controls.js";
import { optionsOf, optionValue } from "../../form/options.js";
import type { AddName } from "../name-index.js";
import { newElement, newText } from "../nodes.js";
import { addOuterNames, addWidgetNames, isToolbar, labelsFor } from "./names.js";
import { isAriaDisabled, labelOfOption, listsOf, ownOptions } from "./options.js";
import {
  isConcealed,
  isEditable,
  isOwnField,
  isRadio,
  isTextBox,
  kindOf,
  takesText,
  type Parts,
  type WidgetPage,
} from "./roles.js";
import { findStandIns, isUploadButton, type Candidates } from "./stand-ins.js";
import { chosenIn, filesShownIn, screenOf, textInEditor } from "./values.js";

/** How many wrappers around a control may be a part of its widget. */
const MOST_WRAPPERS = 4;
const UPLOAD_WORDS = /\b(drop|upload|browse|attach|files?)\b/i;

/** A field that a script has made. */
export interface Widget extends Parts {
  /** What steps read. It is the native control where that holds the value, and else one made up from what is shown. */
  field: Element;
  isDisabled: boolean;
}

/** The widgets on one snapshot of a page. */
export class Widgets {
  readonly all: Widget[] = [];
  readonly #page: WidgetPage;
  readonly #candidates: Candidates = new Map();
  readonly #byElement = new Map<Element, Widget>();
  readonly #suggesting = new Map<Element, Widget>();

  constructor(page: WidgetPage) {
    this.#page = page;
    for (const element of page.dom.elements) {
      const kind = kindOf(page, element);
      if (kind && page.isVisible(element)) this.#candidates.set(element, kind);
    }
    const lists = new Set([...this.#candidates.keys()].flatMap((control) => listsOf(page, control)));
    const isList = (control: Element): boolean => keyword(control, "role") === "listbox";
    for (const control of this.#candidates.keys())
      if (isList(control) && closest(control, (each) => lists.has(each))) this.#candidates.delete(control);
    for (const parts of findStandIns(page, this.#candidates)) this.#add(parts);
    for (const [control, kind] of this.#candidates) {
      const isOthersList = isList(control) && this.all.some(({ box }) => contains(box, control));
      if (!this.#byElement.has(control) && !isOthersList) this.#add(this.#withBox(kind, control));
    }
    for (const control of this.#uploadBoxes()) this.#add({ kind: "upload", control, box: control });
  }

  /** By its control, its hidden control or its field. */
  of(element: Element): Widget | undefined {
    return this.#byElement.get(element);
  }

  /** The widget in which to choose. A plain text box counts too if the browser's own suggestions are off for it. */
  listFor(element: Element): Widget | undefined {
    const widget = this.of(element);
    if (widget?.kind === "choice") return widget;
    const maySuggest =
      element.name === "input" &&
      isTextBox(element) &&
      (has(element, "readonly") || /^(off|nope?|false)$/.test(keyword(element, "autocomplete")));
    if (!maySuggest) return undefined;
    return cached(this.#suggesting, element, () => this.#complete(this.#withBox("choice", element)));
  }

  /** The element by which steps know a field: a text box that a person can type in, or else the widget's `field`. */
  fieldOf(element: Element): Element {
    const widget = this.of(element);
    const isTypedIn =
      widget?.control === element && isTextBox(element) && takesText(element) && widget.kind !== "editor";
    return !widget || isTypedIn ? element : widget.field;
  }

  addNames(field: Element, add: AddName): void {
    const widget = this.of(field);
    if (widget) addWidgetNames(this.#page, widget, this.#isField, add);
    else addOuterNames(this.#page, field, this.#isField, add);
  }

  /** The first name that a person would use. */
  nameOf(field: Element): string | undefined {
    const widget = this.of(field);
    return widget && this.#firstName(widget);
  }

  chosenIn(widget: Widget): string[] {
    return chosenIn(this.#page, widget);
  }

  /** Whether the markup has all of its options. Otherwise they come when it is opened, or from a server. */
  listsAllOptions(widget: Widget): boolean {
    const { native, control } = widget;
    if (native?.name !== "select") return !takesText(control) && ownOptions(this.#page, widget).length > 0;
    const selection = this.#page.forms.selection(native);
    return optionsOf(native).some((option) => optionValue(option) && !selection.includes(option));
  }

  readonly #isField = (element: Element): boolean =>
    (this.#candidates.has(element) && !closest(element, isToolbar)) ||
    (isFormField(element) && !isConcealed(this.#page, element));

  #firstName(parts: Parts): string | undefined {
    let name: string | undefined;
    addWidgetNames(this.#page, parts, this.#isField, (source, text) => {
      if (source === "text" && text) name ??= text;
    });
    return name;
  }

  #add(parts: Parts): void {
    const widget = this.#complete(parts);
    this.all.push(widget);
    for (const element of [widget.control, widget.native, widget.field])
      if (element) this.#byElement.set(element, widget);
  }

  /** Its box is the widest wrapper that has no label and no other field. */
  #withBox(kind: Parts["kind"], control: Element): Parts {
    const page = this.#page;
    const isOther = (each: Element): boolean =>
      each.name === "label" ||
      (each !== control && (isOwnField(page, each) || (this.#isField(each) && keyword(each, "role") !== "listbox")));
    if (kind === "editor") return { kind, control, box: screenOf(page, control) };
    const hasWrappers = kind === "choice" && (isTextBox(control) || isEditable(control));
    let box = control;
    for (let depth = 0; hasWrappers && depth < MOST_WRAPPERS; depth++) {
      const outer = parentElement(box);
      if (!outer || /^(form|body|main|fieldset|td|li|label)$/.test(outer.name) || descendants(outer).some(isOther))
        break;
      box = outer;
    }
    const native = kind === "choice" ? descendants(box).find((each) => controlType(each) === "hidden") : undefined;
    return { kind, control, box, native: native && !this.#byElement.has(native) ? native : undefined };
  }

  /** What a label points at, and speaks of files or has a hidden file field to go with it. */
  #uploadBoxes(): Element[] {
    const page = this.#page;
    const hasSpareInput = page.forms.controls.some(
      (each) =>
        controlType(each) === "file" && isConcealed(page, each) && !this.of(each) && !labelsFor(page, each).length,
    );
    const targets = page.all("label").flatMap((label) => page.dom.ids.get(label.attribs.for ?? "") ?? []);
    return [...new Set(targets)].filter(
      (box) =>
        page.isVisible(box) &&
        (controlType(box)
          ? isUploadButton(page, box)
          : !descendants(box).some((each) => this.#isField(each) || controlType(each) === "file")) &&
        !this.#byElement.has(box) &&
        (hasSpareInput || UPLOAD_WORDS.test(page.text(box))),
    );
  }

  #complete(parts: Parts): Widget {
    const { kind, control, native } = parts;
    const disabled =
      [control, native].some((each) => each && controlType(each) && isDisabled(each)) || isAriaDisabled(control);
    const holdsValue = native && kind !== "editor" && /^(select|checkbox|radio|file)$/.test(controlType(native));
    const field = kind === "date" ? control : holdsValue ? native : this.#madeUpField(parts, disabled);
    return { ...parts, field, isDisabled: disabled };
  }

  /** It knows its place on the page, but the page does not hold it, so no selector finds it and no form sends it. */
  #madeUpField(parts: Parts, disabled: boolean): Element {
    const page = this.#page;
    const { kind, control, native } = parts;
    const attribs: Element["attribs"] = {};
    const name = this.#firstName(parts);
    if (name) attribs["aria-label"] = name;
    if (disabled) attribs.disabled = "";
    if (keyword(control, "aria-required") === "true" || (native && has(native, "required"))) attribs.required = "";
    if (native?.attribs.name) attribs.name = native.attribs.name;

    let field: Element;
    if (kind === "choice") field = this.#madeUpSelect(parts, attribs);
    else if (kind === "editor") {
      const isLocked =
        keyword(control, "aria-readonly") === "true" ||
        has(control, "readonly") ||
        (has(control, "contenteditable") && !isEditable(control));
      field = newElement("textarea", { ...attribs, ...(isLocked && { readonly: "" }) }, HTML_NAMESPACE, [
        newText(textInEditor(page, parts)),
      ]);
    } else if (kind === "upload") {
      field = newElement("input", { ...attribs, type: "file", multiple: "" }, HTML_NAMESPACE, []);
      page.forms.setShownFiles(field, filesShownIn(page, parts));
    } else {
      const value = control.attribs.value ?? control.attribs["data-value"] ?? attribs["aria-label"] ?? "on";
      field = newElement(
        "input",
        { ...attribs, type: isRadio(control) ? "radio" : "checkbox", value },
        HTML_NAMESPACE,
        [],
      );
      if (keyword(control, "aria-checked") === "true") field.attribs.checked = "";
    }
    field.parent = control.parent;
    return field;
  }

  #madeUpSelect(parts: Parts, attribs: Element["attribs"]): Element {
    const page = this.#page;
    const chosen = chosenIn(page, parts);
    const listed = new Map(
      ownOptions(page, parts).map((option) => [labelOfOption(page, option), isAriaDisabled(option)]),
    );
    const options = [...new Set([...listed.keys(), ...chosen])].map((label) => {
      const states = { ...(chosen.includes(label) && { selected: "" }), ...(listed.get(label) && { disabled: "" }) };
      return newElement("option", states, HTML_NAMESPACE, [newText(label)]);
    });
    // Only trying it tells whether it takes several, and a multiple select can have none chosen.
    return newElement("select", { ...attribs, multiple: "" }, HTML_NAMESPACE, options);
  }
}
