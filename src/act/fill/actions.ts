import type { Element } from "domhandler";
import { has } from "../../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { controlType } from "../../form/controls.js";
import type { Area } from "../../find/area.js";
import { FIELD, HIDDEN_FIELD, oneField } from "../../find/fields.js";
import { notFound } from "../../find/not-found.js";
import { find, findAll } from "../../find/pick.js";
import { search } from "../../find/search.js";
import { CLICKABLE } from "../../find/clickables.js";
import { findClickable } from "../../find/pointer-targets.js";
import { chooseInWidget, takesOneChoice } from "./widgets.js";
import { Choices } from "./choices.js";
import { chooseFile } from "./uploads.js";
import type { Upload } from "./values.js";
import { allOrNothing, prepareToChange } from "./writable.js";

type Test = (field: Element) => boolean;

/** A test for fields of these types. Fails if the name fits no such field. */
export function ofType(area: Area, name: string, noun: string, types: string[], accept: Test = () => true): Test {
  const { widgets } = area.page;
  const test: Test = (field) => types.includes(controlType(widgets?.of(field)?.field ?? field)) && accept(field);
  if (search(area, FIELD, name, test).length) return test;
  const failure = notFound(area, FIELD, name, test);
  if (failure.reason === "hidden" || !search(area, FIELD, name, accept).length) throw failure;
  throw new HtmlDriverError("bad-value", `The field ${quote(name)}${area.where} is not a ${noun}.`);
}

export function findChoices(area: Area, name: string): Element[] {
  const types = ["select", "radio", "checkbox"];
  const { widgets } = area.page;
  // A text box with suggestions comes last, as only trying it tells whether it has any.
  const suggests: Test = (field) => widgets?.listFor(field) !== undefined;
  const isList =
    !widgets ||
    !(outcomeOf(() => ofType(area, name, "", types)) instanceof Error) ||
    !search(area, FIELD, name, suggests).length;
  const test = isList ? ofType(area, name, "list of options", types) : suggests;
  return oneField(area, name, findAll(area, FIELD, name, test));
}

export function setChecked(area: Area, name: string, checked: boolean, accept?: Test): void {
  const test = ofType(area, name, "checkbox", checked ? ["checkbox", "radio"] : ["checkbox"], accept);
  tick(area, name, find(area, FIELD, name, test), checked);
}

export function chooseRadio(area: Area, name: string): void {
  tick(area, name, find(area, FIELD, name, ofType(area, name, "radio button", ["radio"])), true);
}

function tick(area: Area, name: string, input: Element, checked: boolean): void {
  prepareToChange(area, name, [input]);
  area.page.forms.setChecked(input, checked);
}

export function select(area: Area, text: string, name: string, mode: "replace" | "add" | "remove"): void {
  allOrNothing(area, () => {
    const controls = findChoices(area, name);
    if (chooseInWidget(area, name, controls[0]!, [text], mode)) return;
    prepareToChange(area, name, controls);
    const choices = new Choices(area, name, controls);
    const option = choices.usable(choices.find(text));
    if (mode !== "replace" && !choices.isMultiple) throw takesOneChoice(name);
    const kept = mode === "replace" ? [] : choices.selected.filter((each) => each !== option);
    choices.pick(mode === "remove" ? kept : [...kept, option]);
  });
}

export function attach(area: Area, name: string, file: string | Upload): void {
  const { forms } = area.page;
  const input = findUpload(area, name);
  const chosen = chooseFile(file, area.view.config);
  prepareToChange(area, name, [input]);
  // A widget keeps its earlier files itself.
  const keeps = has(input, "multiple") && !area.page.widgets?.of(input);
  forms.setFiles(input, keeps ? [...forms.files(input), chosen] : [chosen]);
}

/** Where scripts run, anything that has the name may open a file chooser, or take a file that is dropped on it. */
function findUpload(area: Area, name: string): Element {
  const input = outcomeOf(() => find(area, FIELD, name, ofType(area, name, "file field", ["file"])));
  if (!(input instanceof HtmlDriverError)) return input;
  const mayBeOther = area.page.capabilities.scripts === "real" && /^(missing|hidden)$/.test(input.reason);
  const other = mayBeOther ? outcomeOf(() => findClickable(area, CLICKABLE, name)) : input;
  if (!(other instanceof HtmlDriverError)) return other;
  throw other.reason === "ambiguous" ? other : input;
}

export function setHiddenField(area: Area, name: string, value: string): void {
  const input = find(area, HIDDEN_FIELD, name);
  prepareToChange(area, name, [input]);
  area.page.forms.setValue(input, value);
}
