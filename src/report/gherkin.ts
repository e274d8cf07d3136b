import type { Element } from "domhandler";
import { groupBy } from "../common/collections.js";
import { has } from "../common/dom.js";
import { outcomeOf } from "../common/errors.js";
import { printable } from "../common/message.js";
import { isWebUrl, localPart } from "../common/url.js";
import { controlType, isCheckable, isDisabled, isReadOnly, isSubmitButton } from "../form/controls.js";
import { fromBestSource, loosen, type Named } from "../page/name-index.js";
import { wholePage, type Area } from "../find/area.js";
import { valuesOf } from "../check/values.js";
import { secretHider, type View } from "../driver/view.js";
import { linkNeedsHtmx, needsHtmx } from "../act/script-only.js";
import { Choices } from "../act/fill/choices.js";
import { BUTTON, LINK } from "../find/clickables.js";
import { FIELD, isGroup } from "../find/fields.js";
import { chooseForm, describeForm, findForms, formsIn } from "../find/forms.js";
import { find } from "../find/pick.js";
import { indexOf, isAvailable, search, type Kind } from "../find/search.js";

const OPTIONS_SHOWN = 12;
const ONLY_HTMX = "Only htmx sends this, so it needs a scenario tagged @javascript";

/** The page's forms and links as scenarios, with each thing under a name that finds it. */
export function pageAsGherkin(view: View): string {
  const area = wholePage(view);
  const { page } = area;
  const hide = secretHider(view);
  const scenario = (title: string, steps: string[]): string[] =>
    steps.length
      ? [
          `  Scenario: ${title}`,
          ...[`Given I visit ${literal(addressOf(area, page.url))}`, ...steps].map((step) => `    ${step}`),
          "",
        ]
      : [];
  const lines = [
    ...formsIn(area).flatMap((form) => scenario(`The form ${describeForm(page, form)}`, formSteps(area, form))),
    ...scenario("The links", linkSteps(area)),
  ];
  return lines.map((line) => printable(hide(line))).join("\n") || "  # The page has no forms or links.\n";
}

function formSteps(area: Area, form: Element): string[] {
  const { page } = area;
  const isOwn = (control: Element): boolean => page.forms.ownerOf(control) === form;
  const { rows, notes } = fieldRows(area, isOwn);
  const identifier = describeForm(page, form);
  const fields = rows.map(([name]) => name);
  const isFound = outcomeOf(() => chooseForm(area, { identifier }, findForms(area, { identifier }), fields)) === form;
  const subject = `the ${literal(identifier)} form`;
  const buttons = namesByElement(
    area,
    BUTTON,
    (button) =>
      isOwn(button) &&
      isSubmitButton(button) &&
      !isDisabled(button) &&
      (page.runsScripts || needsHtmx(page, form) || !needsHtmx(page, form, button)),
  ).flatMap((names) => {
    const name = names.find(({ item, text }) => outcomeOf(() => find(area, BUTTON, text, isOwn)) === item);
    return name ? [`I press ${literal(name.text)}`] : [];
  });
  const widths = [0, 1].map((column) => Math.max(...rows.map((row) => cell(row[column]!).length)));
  const table = rows.map((row) => `  | ${row.map((text, column) => cell(text).padEnd(widths[column]!)).join(" | ")} |`);
  const steps = rows.length
    ? [`When I fill in ${subject}:`, ...table, ...notes, `And ${buttons[0] ?? "I submit"}`]
    : [`When I submit ${subject}`];
  steps.push(...buttons.slice(1).map((button) => `# Or: ${button}`));
  const obstacles = [
    ...(isFound ? [] : ['Other forms are like this one. Add a scope, such as: in the "…" row']),
    ...(!page.runsScripts && needsHtmx(page, form, page.forms.defaultButton(form)) ? [ONLY_HTMX] : []),
  ];
  return obstacles.length ? [...obstacles, ...steps].map((line) => `# ${line}`) : steps;
}

function fieldRows(area: Area, isOwn: (control: Element) => boolean): { rows: [string, string][]; notes: string[] } {
  const rows: [string, string][] = [];
  const notes: string[] = [];
  const done = new Set<Element>();
  for (const names of namesByElement(
    area,
    FIELD,
    (field) => isOwn(field) && !isDisabled(field) && !isReadOnly(field),
  )) {
    const field = names[0]!.item;
    if (done.has(field)) continue;
    const type = controlType(field);
    const options = names.map(({ text }) => ({
      name: loosen(text),
      matches: fromBestSource(search(area, FIELD, loosen(text) || text, isOwn)),
    }));
    const fitting = options.filter(({ matches }) => matches.some(({ item }) => item === field));
    const { name, matches } =
      (type === "radio" && fitting.findLast((each) => isGroup(area, each.matches))) ||
      (fitting.find((each) => each.matches.length === 1) ?? fitting[0] ?? {});
    if (!name || !matches) continue;
    const controls = isGroup(area, matches) ? matches.map(({ item }) => item) : [field];
    for (const control of controls) done.add(control);

    const values = type === "password" ? [""] : valuesOf(area, name, controls, "label");
    const isList = type === "checkbox" || has(field, "multiple") || type === "file";
    const choices =
      type === "select" || (isCheckable(field) && (controls.length > 1 || type === "radio"))
        ? new Choices(area, name, controls)
        : undefined;
    const canStay =
      !choices || choices.selected.every((option) => !(outcomeOf(() => choices.usable(option)) instanceof Error));
    if (!choices && type === "checkbox") rows.push([name, values.length ? "yes" : "no"]);
    else if (canStay) for (const value of values.length || !isList ? values : [""]) rows.push([name, value]);
    const labels = choices?.options.map((option) => literal(choices.labelOf(option)));
    if (labels)
      notes.push(
        `# ${name} takes: ${labels.slice(0, OPTIONS_SHOWN).join(", ")}${labels.length > OPTIONS_SHOWN ? ", …" : ""}`,
      );
  }
  return { rows, notes };
}

function linkSteps(area: Area): string[] {
  const links = namesByElement(area, LINK, () => true).map(([name]) => name!);
  const [scripted, plain] = [true, false].map((isScripted) =>
    links.filter(({ item }) => linkNeedsHtmx(item) === isScripted),
  );
  const steps = plain!.flatMap(({ item, text }) => {
    const url = area.page.resolve(item.attribs.href!);
    return url && isWebUrl(url) ? [`I should see a link ${literal(text)} to ${literal(addressOf(area, url))}`] : [];
  });
  return [
    ...[...new Set(steps)].map((step, index) => `${index ? "And" : "Then"} ${step}`),
    ...new Set(scripted!.map(({ text }) => `# ${ONLY_HTMX}: I follow ${literal(text)}`)),
  ];
}

function namesByElement(area: Area, kind: Kind, accept: (element: Element) => boolean): Named<Element>[][] {
  const names = indexOf(area.page, kind).names.filter(
    ({ item, text }) => text.trim() && accept(item) && isAvailable(area, kind, item),
  );
  return [...groupBy(names, ({ item }) => item).values()];
}

function addressOf({ page }: Area, url: URL): string {
  return url.origin === page.url.origin ? localPart(url) : url.href;
}

function literal(text: string): string {
  return `"${text.replaceAll('"', '\\"')}"`;
}

function cell(text: string): string {
  return text.replace(/[\\|]/g, "\\$&").replaceAll("\n", "\\n");
}
