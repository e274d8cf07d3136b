import type { Element } from "domhandler";
import { prefer } from "../common/collections.js";
import { closest, descendants } from "../common/dom.js";
import { HtmlDriverError, outcomeOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { localPart } from "../common/url.js";
import { isButton, nameOf } from "../form/controls.js";
import { actionOf, methodOf, submissionOf } from "../form/submission.js";
import { fromBestSource } from "../page/name-index.js";
import { ariaName } from "../page/names.js";
import { nameText } from "../page/text.js";
import { holds, placeOf, type Area } from "./area.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { FIELD } from "./fields.js";
import { hiddenError } from "./hidden.js";
import { hintFor } from "./not-found.js";
import { onlyOne } from "./pick.js";
import { isAvailable, isInside, isShown, matchAmong, search, waysByName, type Kind } from "./search.js";

export interface FormQuery {
  identifier?: string | undefined;
  method?: string | undefined;
  finder?: string | undefined;
  position?: "first" | "last" | undefined;
}

const METHOD_PREFIX = /^(GET|POST|PUT|PATCH|DELETE)(?:\s+(.+))?$/s;
const TEST_IDS = ["data-testid", "data-test-id", "test-selector", "data-test-selector"];

const FORM: Kind = {
  noun: "form",
  elements: (page) => page.forms.forms,
  name(page, form, add) {
    add("text", ariaName(page, form) ?? form.attribs.title);
    add("id", form.attribs.id);
    add("name", form.attribs.name);
    for (const attribute of TEST_IDS) add("id", form.attribs[attribute]);
  },
  address: (page, form) => actionOf(page, form),
  // A form's controls need not be inside it, and a scope may be a part of a form.
  isShown: (page, form, visibility) =>
    visibility.isVisible(form) || page.forms.controlsOf(form).some((control) => visibility.isVisible(control)),
  isInside: (area, form) =>
    holds(area, form) || area.page.forms.controlsOf(form).some((control) => isInside(area, FIELD, control)),
  effect: (page, form) => JSON.stringify(outcomeOf(() => submissionOf(page, form, page.forms.defaultButton(form)))),
  detail: (page, form) => describeForm(page, form),
  takesSelector: true,
};

/** Apart from FORM, so that a form's text is read only when nothing else names it. */
const FORM_BY_TEXT: Kind = {
  ...FORM,
  name(page, form, add) {
    const headings = descendants(form).filter((element) => /^(h[1-6]|legend)$/.test(element.name));
    // A hidden form has names too, so that it can be called hidden.
    const isHidden = !FORM.isShown!(page, form, page.visibility);
    const textOf = (element: Element): string => (isHidden ? nameText(element, page.visibility) : page.text(element));
    const buttons = page.forms.controlsOf(form).filter((each) => isButton(each) && (isHidden || page.isVisible(each)));
    for (const element of [...headings, ...buttons])
      add("text", element.name === "input" ? element.attribs.value : textOf(element));
    add("hint", textOf(form));
  },
};

/** The method that the app will see: a POST may stand for another, in a `_method` field or parameter. */
function effectiveMethod(page: LoadedPage, form: Element): string {
  if (methodOf(form) !== "POST") return methodOf(form);
  const field = page.forms.controlsOf(form).findLast((control) => nameOf(control) === "_method" && !isButton(control));
  return (
    (field && page.forms.value(field)) ||
    actionOf(page, form)?.searchParams.get("_method") ||
    "POST"
  ).toUpperCase();
}

/** A form as a step could name it. */
export function describeForm(page: LoadedPage, form: Element): string {
  if (form.attribs.id) return `#${form.attribs.id}`;
  const action = actionOf(page, form);
  const address = action?.origin === page.url.origin ? localPart(action) : action?.href;
  return `${effectiveMethod(page, form)} ${address ?? ""}`.trim();
}

export function formsIn(area: Area): Element[] {
  return area.page.forms.forms.filter((form) => isAvailable(area, FORM, form));
}

/** The forms that fit the query, at least one, with the likeliest first. */
export function findForms(area: Area, query: FormQuery): Element[] {
  const { page } = area;
  const { identifier, finder, position } = query;
  const prefixed = METHOD_PREFIX.exec(identifier ?? "");
  const name = prefixed ? prefixed[2] : identifier;
  const methods = [prefixed?.[1], query.method?.toUpperCase()].filter(Boolean);
  const selected = finder === undefined ? undefined : new Set(page.select(finder));
  const fits = (form: Element): boolean =>
    methods.every((method) => method === effectiveMethod(page, form)) &&
    (!selected || !!closest(form, (each) => selected.has(each)));

  let forms: Element[];
  if (name === undefined) forms = formsIn(area).filter(fits);
  else {
    const matches = search(area, FORM, name, fits);
    forms = fromBestSource(matches.length ? matches : search(area, FORM_BY_TEXT, name, fits)).map(({ item }) => item);
  }
  if (!forms.length) throw noSuchForm(area, query, name, fits);
  return position === "last" ? forms.reverse() : forms;
}

function noSuchForm(
  area: Area,
  query: FormQuery,
  name: string | undefined,
  fits: (form: Element) => boolean,
): HtmlDriverError {
  const details = { Forms: formsIn(area).map((form) => quote(describeForm(area.page, form))) };
  const isHidden = (form: Element): boolean => fits(form) && isInside(area, FORM, form) && !isShown(area, FORM, form);
  const hidden =
    name === undefined
      ? area.page.forms.forms.find(isHidden)
      : [FORM, FORM_BY_TEXT].flatMap((kind) => matchAmong(area, kind, name, isHidden))[0]?.item;
  if (hidden) return hiddenError(area, name === undefined ? "The form" : `The form ${quote(name)}`, hidden, details);
  const { identifier, method, finder } = query;
  const sought = [
    identifier && quote(identifier),
    method && `with the method ${method}`,
    finder && `matching ${quote(finder)}`,
  ];
  const hint = name === undefined ? "" : hintFor(area, FORM, name, fits);
  return new HtmlDriverError(
    "missing",
    `${["No form", ...sought].filter(Boolean).join(" ")}${placeOf(area)}.${hint}`,
    details,
  );
}

/** Settles on one of the forms that fit, by the fields that are about to be filled in. */
export function chooseForm(area: Area, query: FormQuery, candidates: Element[], fields: string[]): Element {
  const { page } = area;
  const fitting = candidates.length > 1 && fields.length ? withFields(area, candidates, fields) : candidates;
  // A person who has filled in a form means that one, even if something has covered it since.
  const isMeant = (form: Element): boolean => !fields.length && form === page.lastForm;
  const forms = prefer(fitting, (form) => isMeant(form) || !page.isObstructed(form));
  if (query.position) return forms[0]!;
  const likeliest = prefer(forms, (form) => form === page.lastForm);
  if (query.identifier !== undefined) return onlyOne(area, FORM, query.identifier, likeliest);
  const isNarrowed = fields.length > 0 || query.method !== undefined || query.finder !== undefined;
  if (isNarrowed || likeliest.length === 1 || area.view.config.ambiguous === "first") return likeliest[0]!;
  const summary = `It is ambiguous which form is meant: there are ${forms.length}${placeOf(area)}, and none has been filled in.`;
  throw new HtmlDriverError("ambiguous", `${summary} Name one, or press its button.`, {
    Forms: forms.map((form) => quote(describeForm(page, form))),
  });
}

/** The forms that have all the fields, by the best kind of match. Failing that the closest, which will say what it lacks. */
function withFields(area: Area, forms: Element[], fields: string[]): Element[] {
  const { page } = area;
  const found = new Map(forms.map((form) => [form, new Set<string>()]));
  const needed = new Set(fields).size;
  for (const way of waysByName(area, FIELD)) {
    for (const field of fields) {
      for (const { item } of way.match(field)) {
        if (isAvailable(area, FIELD, item)) found.get(page.forms.ownerOf(item)!)?.add(field);
      }
    }
    const complete = forms.filter((form) => found.get(form)!.size === needed);
    if (complete.length) return complete;
  }
  return [forms.reduce((best, form) => (found.get(form)!.size > found.get(best)!.size ? form : best))];
}
