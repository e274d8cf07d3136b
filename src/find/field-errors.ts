import type { Element } from "domhandler";
import { unique } from "../common/collections.js";
import {
  ancestor,
  childElements,
  contains,
  descendants,
  elementById,
  keyword,
  parentElement,
  subtree,
  tokens,
} from "../common/dom.js";
import { foldCase } from "../common/text.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { controlType, isButton, isFormField, isSubmitButton } from "../form/controls.js";
import { loosen } from "../page/name-index.js";
import { groupOf, labelsOf } from "../page/names.js";
import { classesOf, hasRedBorder, isErrorLabel, isHint, isMarkedInvalid, messagesIn } from "./error-marks.js";

interface FieldErrors {
  /** Whether the field itself is marked as invalid, with or without a message. */
  isMarked: boolean;
  messages: Element[];
}

/** Bootstrap 2 to 4 have one class for help and for errors, and the wrapper tells which. */
const FEEDBACK = /^(help-(block|inline)|form-control-feedback)$/;

/** The errors of a field, or of the controls of one group. Only visible messages count. */
export function errorsOf(page: LoadedPage, named: Element[]): FieldErrors {
  const controls = withFellowChoices(page, named).flatMap((field) => partsOf(page, field));
  const groups = [groupOf(named[0]!)].filter((group) => group !== undefined);
  const isOthers = (element: Element): boolean => isField(page, element) && !controls.includes(element);
  const holdsOthers = (element: Element): boolean => subtree(element).some(isOthers);
  const others = [...page.forms.controls, ...(page.widgets?.all.map(({ control }) => control) ?? [])].filter(isOthers);
  const wrappers = wrappersOf(controls[0]!, holdsOthers);
  const labels = controls.flatMap((control) => labelsOf(page, control));
  const isMarked =
    [...controls, ...wrappers, ...labels.filter((label) => !isErrorLabel(page, label))].some(isMarkedInvalid) ||
    controls.some((control) => hasRedBorder(control, others));

  const claimed = [...referred(page, others, "aria-describedby"), ...tiedTo(page, others)];
  const isFree = (element: Element): boolean => !claimed.some((each) => contains(each, element));
  const hasWords = (element: Element): boolean => /[\p{L}\p{N}]/u.test(page.text(element));
  const nearby = around(page, wrappers.at(-1)!, holdsOthers).flatMap((element) => messagesIn(page, element));
  // An error that is tied to a group, such as a date, is that of each field in it.
  const marked = [...tiedTo(page, controls), ...[...tiedTo(page, groups), ...nearby].filter(isFree)].filter(hasWords);
  if (marked.length || !isMarked) return { isMarked, messages: unique(marked) };

  const feedback = descendants(wrappers.at(-1)!).filter((each) => classesOf(each).some((name) => FEEDBACK.test(name)));
  const plain = [...referred(page, controls, "aria-describedby"), ...feedback].filter((each) => !isHint(each));
  return { isMarked, messages: unique([...plain, ...summaryLines(page, controls, others)]).filter(hasWords) };
}

function referred(page: LoadedPage, sources: Element[], attribute: string): Element[] {
  return sources.flatMap((source) =>
    tokens(source.attribs[attribute]).flatMap((id) => elementById(page.dom, id, source) ?? []),
  );
}

/** The messages that the markup itself gives to these. */
function tiedTo(page: LoadedPage, owners: Element[]): Element[] {
  const mayBeInvalid = owners.filter((owner) => keyword(owner, "aria-invalid") !== "false");
  const described = [...referred(page, owners, "aria-describedby"), ...owners.flatMap((each) => labelsOf(page, each))];
  return [
    ...referred(page, mayBeInvalid, "aria-errormessage"),
    ...described.flatMap((element) => messagesIn(page, element)),
  ];
}

/** The items of a list in the form that begin with the field's label, as Rails writes them: "Name can't be blank". */
function summaryLines(page: LoadedPage, controls: Element[], others: Element[]): Element[] {
  const namesOf = (fields: Element[]): string[] =>
    fields.flatMap((field) => labelsOf(page, field)).map((label) => foldCase(loosen(page.text(label))));
  const [own, foreign] = [namesOf(controls), namesOf(others)];
  const longest = (names: string[], text: string): number =>
    Math.max(0, ...names.filter((name) => text.startsWith(`${name} `)).map((name) => name.length));
  const form = ancestor(controls[0]!, "form");
  return (form ? descendants(form) : []).filter((item) => {
    const text = item.name === "li" && !descendants(item).some(controlType) ? foldCase(page.text(item)) : "";
    return longest(own, text) > longest(foreign, text);
  });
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
  const isControl = isFormField(element) || page.widgets?.of(element) !== undefined;
  return isControl && page.isVisible(element);
}

/** A widget's box first, then all in it that could be taken for another field. */
function partsOf(page: LoadedPage, field: Element): Element[] {
  const widget = page.widgets?.of(field);
  if (!widget) return [field];
  const { box, control, native = control } = widget;
  return [box, control, native, ...descendants(box).filter((each) => isField(page, each))];
}

/** The control, and what is around it and holds no other field, from the inside out. */
function wrappersOf(control: Element, holdsOthers: (element: Element) => boolean): Element[] {
  const outer = parentElement(control);
  const isLimit = !outer || /^(form|body|main|dialog|table|tbody)$/.test(outer.name) || holdsOthers(outer);
  return isLimit ? [control] : [control, ...wrappersOf(outer, holdsOthers)];
}

/** The field's own wrapper, and what stands beside that before the next field begins. */
function around(page: LoadedPage, wrapper: Element, holdsOthers: (element: Element) => boolean): Element[] {
  const siblings = childElements(wrapper.parent!);
  const at = siblings.indexOf(wrapper);
  const isLabel = (element: Element): boolean => element.name === "label" && !isErrorLabel(page, element);
  // Django puts its list before the field that it is about. Others put theirs after.
  const isForNext = (element: Element): boolean => tokens(element.attribs.class).includes("errorlist");
  const before = siblings.slice(0, at).findLast((element) => element.name !== "label");
  const own = [...(before && isForNext(before) ? [before] : []), wrapper];
  // A wrapper that has its own label has its own errors too.
  if (wrapper.name !== "label" && descendants(wrapper).some(isLabel)) return own;

  const after = siblings.slice(at + 1);
  const isOwnLabel = ({ attribs }: Element): boolean => attribs.for !== undefined && attribs.for === wrapper.attribs.id;
  const endsField = (element: Element): boolean =>
    (isLabel(element) && !isOwnLabel(element)) || isSubmitButton(element) || holdsOthers(element);
  // After the last field, the page's own text may follow.
  const isProse = (element: Element): boolean =>
    !isButton(element) && !isLabel(element) && !isHint(element) && page.text(element) !== "";
  const end = after.some(endsField) ? after.findIndex(endsField) : after.findIndex(isProse) + 1;
  return [...own, ...after.slice(0, end).filter((element) => !isForNext(element))];
}
