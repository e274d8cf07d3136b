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

/** A field with what stands around it. */
interface Surroundings {
  controls: Element[];
  others: Element[];
  /** The outermost element that holds no other field. */
  wrapper: Element;
  isMarked: boolean;
  /** The messages that can only be its own, those after it, and those above its label. */
  own: Element[];
  after: Element[];
  above: Element[];
  /** The fields that it shares those two places with. */
  previous: Element | undefined;
  next: Element | undefined;
}

/** Some frameworks have one class for help and for errors, and the field's mark tells which. */
const FEEDBACK =
  /^(help-(block|inline)|form-control-feedback|v-messages__message)$|form-requirement$|inlineValidation$/;

/** The errors of a field, or of the controls of one group. Only visible messages count. */
export function errorsOf(page: LoadedPage, named: Element[]): FieldErrors {
  const field = surroundingsOf(page, named);
  const { controls, others, isMarked, own, after, next } = field;
  const isNextsAbove = after.length > 0 && next !== undefined && hasErrorsAbove(page, surroundingsOf(page, [next]));
  const marked = [...own, ...(isNextsAbove ? [] : after)];
  if (marked.length || !isMarked) return { isMarked, messages: unique(marked) };

  const feedback = descendants(field.wrapper).filter((each) => classesOf(each).some((name) => FEEDBACK.test(name)));
  const plain = [...referred(page, controls, "aria-describedby"), ...feedback].filter((each) => !isHint(each));
  const messages = unique([...plain, ...summaryLines(page, controls, others)]).filter((each) => hasWords(page, each));
  return { isMarked, messages: messages.length || !hasErrorsAbove(page, field) ? messages : field.above };
}

/** Only if that leaves no marked field of its run without a message, and no message without a marked field. */
function hasErrorsAbove(page: LoadedPage, field: Surroundings): boolean {
  const takesAbove = ({ isMarked, own, above }: Surroundings): boolean => isMarked && !own.length && above.length > 0;
  const beside = (control: Element | undefined): Surroundings | undefined => control && surroundingsOf(page, [control]);
  for (let each = beside(field.previous); each?.isMarked && !each.own.length; each = beside(each.previous))
    if (!takesAbove(each)) return false;
  for (let each: Surroundings | undefined = field; each && takesAbove(each); each = beside(each.next))
    if (!each.after.length) return true;
  return false;
}

function surroundingsOf(page: LoadedPage, named: Element[]): Surroundings {
  const controls = withFellowChoices(page, named).flatMap((field) => partsOf(page, field));
  const groups = [groupOf(named[0]!)].filter((group) => group !== undefined);
  const isOthers = (element: Element): boolean => isField(page, element) && !controls.includes(element);
  const holdsOthers = (element: Element): boolean => subtree(element).some(isOthers);
  const others = [...page.forms.controls, ...(page.widgets?.all.map(({ control }) => control) ?? [])].filter(isOthers);
  const wrappers = wrappersOf(controls[0]!, holdsOthers);
  const wrapper = wrappers.at(-1)!;
  const labels = controls.flatMap((control) => labelsOf(page, control)).filter((label) => !isErrorLabel(page, label));
  const isMarked =
    [...controls, ...wrappers, ...labels].some(isMarkedInvalid) ||
    controls.some((control) => hasRedBorder(control, others));

  const claimed = [...referred(page, others, "aria-describedby"), ...tiedTo(page, others)];
  const isFree = (element: Element): boolean =>
    hasWords(page, element) && !claimed.some((each) => contains(each, element));
  const messagesOf = (elements: Element[]): Element[] =>
    elements.flatMap((each) => messagesIn(page, each)).filter(isFree);
  const siblings = childElements(wrapper.parent!);
  const [before, after] = [siblings.slice(0, siblings.indexOf(wrapper)), siblings.slice(siblings.indexOf(wrapper) + 1)];
  const lead = before.slice(before.findLastIndex(holdsOthers) + 1);
  const labelAt = lead.findIndex((each) => labels.some((label) => contains(each, label)));
  // Django puts its list before the field that it is about. Others put theirs after.
  const list = before.findLast((element) => element.name !== "label");
  const inner = [
    ...(labelAt < 0 ? [] : lead.slice(labelAt + 1)),
    ...(list && isDjangosList(list) ? [list] : []),
    wrapper,
  ];
  // An error that is tied to a group, such as a date, is that of each field in it.
  const tied = [
    ...tiedTo(page, controls).filter((each) => hasWords(page, each)),
    ...tiedTo(page, groups).filter(isFree),
  ];
  return {
    controls,
    others,
    wrapper,
    isMarked,
    own: [...tied, ...messagesOf(inner)],
    after: messagesOf(following(page, wrapper, after, holdsOthers)),
    above: messagesOf((labelAt < 0 ? lead : lead.slice(0, labelAt)).slice(-1)),
    previous: before.flatMap(subtree).findLast(isOthers),
    next: after.flatMap(subtree).find(isOthers),
  };
}

export function hasWords(page: LoadedPage, element: Element): boolean {
  return /[\p{L}\p{N}]/u.test(page.text(element));
}

function isDjangosList(element: Element): boolean {
  return tokens(element.attribs.class).includes("errorlist");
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

/** What stands after the field's wrapper, before the next field begins. */
function following(
  page: LoadedPage,
  wrapper: Element,
  after: Element[],
  holdsOthers: (element: Element) => boolean,
): Element[] {
  const isLabel = (element: Element): boolean => element.name === "label" && !isErrorLabel(page, element);
  // A wrapper that has its own label has its own errors too.
  if (wrapper.name !== "label" && descendants(wrapper).some(isLabel)) return [];
  const isOwnLabel = ({ attribs }: Element): boolean => attribs.for !== undefined && attribs.for === wrapper.attribs.id;
  const endsField = (element: Element): boolean =>
    (isLabel(element) && !isOwnLabel(element)) || isSubmitButton(element) || holdsOthers(element);
  // After the last field, the page's own text may follow.
  const isProse = (element: Element): boolean =>
    !isButton(element) && !isLabel(element) && !isHint(element) && page.text(element) !== "";
  const end = after.some(endsField) ? after.findIndex(endsField) : after.findIndex(isProse) + 1;
  return after.slice(0, end).filter((element) => !isDjangosList(element));
}
