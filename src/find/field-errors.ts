import type { Element } from "domhandler";
import { ancestor, contains, descendants, elementById, isTag, keyword, parentElement, tokens } from "../common/dom.js";
import type { LoadedPage } from "../driver/loaded-page.js";
import { controlType, isButton } from "../form/controls.js";
import { groupOf } from "../page/names.js";

/** As Django, Rails, Laravel, Phoenix, Bootstrap and GOV.UK name or colour an error. */
const NAMED_ERROR = /error|invalid/i;
const COLOURED_ERROR = /^(text-(danger|red|rose|destructive)|is-danger|alert-danger)\b/;
/** Errors of the whole form, and hints, whatever else their classes say. */
const NO_FIELD_ERROR = /nonfield|non-field|error-?(summary|note|explanation)|error_explanation|hint|helptext|no-error/i;

/** The visible messages that are tied to a field, or to the controls of one group, as its errors. */
export function errorsOf(page: LoadedPage, named: Element[]): string[] {
  const controls = withFellowChoices(page, named).flatMap((field) => partsOf(page, field));
  const group = groupOf(named[0]!);
  const isOthers = (element: Element): boolean => isField(page, element) && !controls.includes(element);
  const referred = (sources: Element[], attribute: string): Element[] =>
    sources.flatMap((source) =>
      tokens(source.attribs[attribute]).flatMap((id) => elementById(page.dom, id, source) ?? []),
    );
  const tiedTo = (owners: Element[]): Element[] => [
    ...referred(
      owners.filter((owner) => keyword(owner, "aria-invalid") !== "false"),
      "aria-errormessage",
    ),
    ...referred(owners, "aria-describedby").flatMap(errorsIn),
  ];

  const others = [...page.forms.controls, ...(page.widgets?.all.map(({ control }) => control) ?? [])].filter(isOthers);
  const claimed = [...referred(others, "aria-describedby"), ...referred(others, "aria-errormessage")];
  const nearby = around(controls[0]!, (element) => [element, ...descendants(element)].some(isOthers)).flatMap(errorsIn);
  // An error that is tied to a group, such as a date, is that of each field in it.
  const unclaimed = [...tiedTo(group ? [group] : []), ...nearby].filter(
    (error) => !claimed.some((each) => contains(each, error)),
  );

  const messages = [...new Set([...tiedTo(controls), ...unclaimed])].map((error) => page.text(error));
  return messages.filter((text) => /[\p{L}\p{N}]/u.test(text));
}

/** Radio buttons or boxes of one name are one question, and share its error. */
function withFellowChoices(page: LoadedPage, controls: Element[]): Element[] {
  const first = controls[0]!;
  const { name } = first.attribs;
  if (!name || !/^(radio|checkbox)$/.test(controlType(first))) return controls;
  const isFellow = (other: Element): boolean =>
    other.attribs.name === name &&
    ancestor(other, "form") === ancestor(first, "form") &&
    ancestor(other, "tr") === ancestor(first, "tr");
  return [...new Set([...controls, ...page.forms.controls.filter(isFellow)])];
}

function isField(page: LoadedPage, element: Element): boolean {
  const isControl = (controlType(element) !== "" && !isButton(element)) || page.widgets?.of(element) !== undefined;
  return isControl && page.isVisible(element);
}

/** A widget's box first, then all in it that could be taken for another field. */
function partsOf(page: LoadedPage, field: Element): Element[] {
  const widget = page.widgets?.of(field);
  if (!widget) return [field];
  const { box, control, native = control } = widget;
  return [box, control, native, ...descendants(box).filter((each) => isField(page, each))];
}

/** The field's own wrapper, and what stands beside that before the next field begins. */
function around(control: Element, holdsOtherField: (element: Element) => boolean): Element[] {
  let wrapper = control;
  for (
    let outer = parentElement(wrapper);
    outer && !isLimit(outer) && !holdsOtherField(outer);
    outer = parentElement(outer)
  ) {
    wrapper = outer;
  }
  const siblings = wrapper.parent!.children.filter(isTag);
  const at = siblings.indexOf(wrapper);
  const endsField = (element: Element): boolean =>
    element.name === "label" || isButton(element) || holdsOtherField(element);
  const after = siblings.slice(at + 1);
  const end = after.findIndex(endsField);
  // Django puts its list before the field that it is about. Others put theirs after.
  const isForNext = (element: Element): boolean => tokens(element.attribs.class).includes("errorlist");
  const before = siblings.slice(0, at).findLast((element) => element.name !== "label");
  // A wrapper that has its own label has its own errors too.
  const isWhole =
    wrapper !== control && wrapper.name !== "label" && descendants(wrapper).some(({ name }) => name === "label");
  const following = isWhole ? [] : after.slice(0, end < 0 ? 1 : end).filter((element) => !isForNext(element));
  return [...(before && isForNext(before) ? [before] : []), wrapper, ...following];
}

function isLimit(element: Element): boolean {
  return /^(form|body|main|dialog|table|tbody)$/.test(element.name);
}

/** The outermost that are marked as errors. A wrapper that is so marked, and holds the field or its label, is no message. */
function errorsIn(element: Element): Element[] {
  const { class: classes = "", id = "" } = element.attribs;
  // An id often holds the field's own name, such as "password-hint-error", so classes speak first.
  if (NO_FIELD_ERROR.test(classes) || (NO_FIELD_ERROR.test(id) && !NAMED_ERROR.test(classes))) return [];
  // Such as Tailwind's "invalid:border-red", which is a style for later.
  const names = tokens(classes).filter((name) => !name.includes(":"));
  // In a label, red is the mark of a required field.
  const isColoured = !ancestor(element, "label") && names.some((name) => COLOURED_ERROR.test(name));
  const isMarked =
    isColoured || keyword(element, "role") === "alert" || [...names, id].some((name) => NAMED_ERROR.test(name));
  const holdsField = [element, ...descendants(element)].some(
    (each) => controlType(each) !== "" || /^(label|legend)$/.test(each.name),
  );
  return isMarked && !holdsField ? [element] : element.children.filter(isTag).flatMap(errorsIn);
}
