import type { Element } from "domhandler";
import { groupBy, prefer } from "../../common/collections.js";
import { closest, contains, descendants, isTag, keyword, parentElement, subtree } from "../../common/dom.js";
import { controlType, isButton, isCheckable, isSubmitButton, nameOf } from "../../form/controls.js";
import { optionLabel } from "../../form/options.js";
import { labelsFor } from "./names.js";
import {
  isConcealed,
  isOwnField,
  isTextBox,
  opensList,
  type Parts,
  type WidgetKind,
  type WidgetPage,
} from "./roles.js";

/** How many wrappers a hidden control may have between it and its widget. */
const MOST_WRAPPERS = 3;

type Side = "next" | "prev";
export type Candidates = Map<Element, WidgetKind>;

/** The widgets that stand beside or around the page's hidden controls. */
export function findStandIns(page: WidgetPage, candidates: Candidates): Parts[] {
  const natives = page.forms.controls.filter((control) => !candidates.has(control) && mayHaveStandIn(page, control));
  const found = [...groupBy(natives, ({ parent }) => parent).values()].flatMap((siblings) => {
    // In a row of hidden controls and widgets, each widget is beside two. The side that leaves none out is the right one.
    const count = (side: Side): number =>
      siblings.filter((native) => beside(page, candidates, native, native, side)).length;
    const sides: Side[] = count("prev") > count("next") ? ["prev", "next"] : ["next", "prev"];
    return siblings.flatMap((native) => standInFor(page, candidates, native, sides) ?? []);
  });
  return found.filter((parts) => found.find(({ control }) => control === parts.control) === parts);
}

/** A field that the page has put away for now has its label put away too. */
function mayHaveStandIn(page: WidgetPage, control: Element): boolean {
  if (isButton(control) || isInList(control) || !isConcealed(page, control)) return false;
  const labels = labelsFor(page, control);
  if (controlType(control) === "hidden") return labels.some((label) => page.isVisible(label));
  return !labels.length || labels.some((label) => page.isVisible(label));
}

function standInFor(page: WidgetPage, candidates: Candidates, native: Element, sides: Side[]): Parts | undefined {
  const outer = closest(native, (each) => candidates.has(each) || opensList(each));
  const inner = outer && controlIn(candidates, native, outer);
  if (inner) return { kind: candidates.get(inner)!, control: inner, box: outer, native };
  let holder = native;
  for (let depth = 0; depth < MOST_WRAPPERS; depth++) {
    const parts = sides.map((side) => beside(page, candidates, native, holder, side)).find(Boolean);
    const parent = parentElement(holder);
    if (parts || !parent || /^(form|body|fieldset|td|li|details|dialog)$/.test(parent.name)) return parts;
    const isAnothers = (each: Element): boolean => each.name === "label" || (each !== native && isOwnField(page, each));
    if (descendants(parent).some(isAnothers)) return undefined;
    holder = parent;
  }
  return undefined;
}

function beside(
  page: WidgetPage,
  candidates: Candidates,
  native: Element,
  holder: Element,
  side: Side,
): Parts | undefined {
  let box = holder[side];
  // Passes over what shows nothing, such as a live region, but not over another hidden field.
  while (box && !(isTag(box) && (showsSomething(page, candidates, box) || isFieldOfItsOwn(box)))) box = box[side];
  if (!box || !isTag(box) || !page.isVisible(box)) return undefined;
  const inside = subtree(box).filter((each) => page.isVisible(each));
  const control = controlIn(candidates, native, box);
  const isAnothers = (each: Element): boolean => each !== control && isOwnField(page, each) && !isInList(each);
  if (inside.some(isAnothers) || isLabelledApart(page, native, control ?? box)) return undefined;
  if (control) return { kind: candidates.get(control)!, control, box, native };
  return inside.some((each) => each.name === "label")
    ? undefined
    : withoutRole(page, native, box, inside, side === "next" && holder === native);
}

/** A list box is the control only where nothing opens it. */
function controlIn(candidates: Candidates, native: Element, box: Element): Element | undefined {
  const fitting = subtree(box).filter((each) => candidates.has(each) && fits(native, each, candidates.get(each)!));
  return prefer(fitting, (each) => each === box || keyword(each, "role") !== "listbox")[0];
}

function showsSomething(page: WidgetPage, candidates: Candidates, element: Element): boolean {
  if (!page.isVisible(element) || /^(br|hr)$/.test(element.name)) return false;
  const inside = subtree(element);
  if (inside.some((each) => candidates.has(each) || (controlType(each) !== "" && page.isVisible(each)))) return true;
  return element.attribs["aria-live"] === undefined && page.text(element) !== "";
}

function isFieldOfItsOwn(element: Element): boolean {
  return controlType(element) !== "" && controlType(element) !== "hidden";
}

/** A box for searching the options may have a name, though nobody means to send it. */
function isInList(element: Element): boolean {
  return keyword(element, "type") === "search" || keyword(element, "role") === "searchbox";
}

function isLabelledApart(page: WidgetPage, native: Element, control: Element): boolean {
  const [own, theirs] = [labelsFor(page, native), labelsFor(page, control)];
  return (
    own.length > 0 &&
    theirs.length > 0 &&
    !own.some((label) => contains(label, control) || page.text(label) === page.text(theirs[0]))
  );
}

function fits(native: Element, control: Element, kind: WidgetKind): boolean {
  const type = controlType(native);
  // A read-only box that is sent itself stands in for nothing.
  if (kind === "date" && nameOf(control)) return false;
  if (isCheckable(native)) return kind === "toggle";
  if (type === "select") return kind === "choice";
  if (type === "textarea") return kind === "editor" || kind === "choice";
  return type !== "file" && (kind !== "toggle" || type === "hidden");
}

/** Older widgets have no roles. They show the hidden control's value, or have a text box that sends nothing. */
function withoutRole(
  page: WidgetPage,
  native: Element,
  box: Element,
  inside: Element[],
  isJustAfter: boolean,
): Parts | undefined {
  const type = controlType(native);
  if (type === "file") {
    const button = inside.find((each) => isUploadButton(page, each));
    return button && { kind: "upload", control: button, box: parentElement(box) ?? box, native };
  }
  if (!isJustAfter) return undefined;
  const input = inside.find(
    (each) => isTextBox(each) && !nameOf(each) && !page.isObstructed(each) && !page.isTiny(each),
  );
  if (type === "hidden") return input === box ? { kind: "date", control: input, box, native } : undefined;
  if (type !== "select" || isSubmitButton(box)) return undefined;
  const values = [...page.forms.selection(native).map(optionLabel), native.attribs["data-placeholder"] ?? ""].filter(
    Boolean,
  );
  const face = inside.findLast((each) => values.includes(page.text(each)) && !page.isObstructed(each));
  const control = face && !page.forms.controls.includes(face) && native.attribs.multiple === undefined ? face : input;
  return control && { kind: "choice", control, box, native };
}

/** A click on anything else could leave the page. */
export function isUploadButton(page: WidgetPage, element: Element): boolean {
  if (isButton(element)) return !isSubmitButton(element) || page.forms.ownerOf(element) === undefined;
  return keyword(element, "role") === "button";
}
