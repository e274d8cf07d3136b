import type { Element } from "domhandler";
import { linkNeedsHtmx, needsHtmx } from "../act/script-only.js";
import { closest, keyword } from "../common/dom.js";
import { outcomeOf } from "../common/errors.js";
import { printable } from "../common/message.js";
import { isWebUrl, localPart } from "../common/url.js";
import { secretHider, type View } from "../visit/view.js";
import { wholePage, type Area } from "../find/area.js";
import { BUTTON, LINK } from "../find/clickables.js";
import { chooseForm, describeForm, findForms, formsIn } from "../find/forms.js";
import { find } from "../find/pick.js";
import { isDisabled, isSubmitButton } from "../form/controls.js";
import { fieldRows } from "./field-rows.js";
import { literal, namesByElement, tableLines } from "./naming.js";

const FOOTER_LINKS_SHOWN = 5;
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
  const fields = rows.map(([name]) => name);
  const isFoundAs = (identifier: string | undefined): boolean =>
    outcomeOf(() => chooseForm(area, { identifier }, findForms(area, { identifier }), fields)) === form;
  const identifier = describeForm(page, form);
  // "POST /check" means nothing to a feature's readers.
  const isNameless = /^[A-Z]+ (\/|http)/.test(identifier) && isFoundAs(identifier) && isFoundAs(undefined);
  const subject = isNameless ? "the form" : `the ${literal(identifier)} form`;
  // Once a form is filled in, its own buttons come first. Otherwise a button's name must find it in all the page.
  const buttons = buttonSteps(area, form, rows.length ? isOwn : undefined);
  const steps = rows.length
    ? [
        `When I fill in ${subject}:`,
        ...tableLines(rows).map((row) => `  ${row}`),
        ...notes,
        `And ${buttons[0] ?? "I submit"}`,
      ]
    : [`When ${buttons[0] ?? `I submit ${subject}`}`];
  steps.push(...buttons.slice(1).map((button) => `# Or: ${button}`));
  const isFound = (!rows.length && buttons.length > 0) || isFoundAs(identifier);
  const obstacles = [
    ...(isFound ? [] : ['Other forms are like this one. Add a scope, such as: in the "…" row']),
    ...(page.capabilities.scripts !== "real" && needsHtmx(page, form, page.forms.defaultButton(form))
      ? [ONLY_HTMX]
      : []),
  ];
  return obstacles.length ? [...obstacles, ...steps].map((line) => `# ${line}`) : steps;
}

function buttonSteps(area: Area, form: Element, among: ((button: Element) => boolean) | undefined): string[] {
  const { page } = area;
  const isUsable = (button: Element): boolean =>
    page.forms.ownerOf(button) === form &&
    isSubmitButton(button) &&
    !isDisabled(button) &&
    (page.capabilities.scripts === "real" || needsHtmx(page, form) || !needsHtmx(page, form, button));
  return namesByElement(area, BUTTON, isUsable).flatMap((names) => {
    const name = names.find(({ item, text }) => outcomeOf(() => find(area, BUTTON, text, among)) === item);
    return name ? [`I press ${literal(name.text)}`] : [];
  });
}

/** The page's own links come before those of its menus. Its footer's get one line. */
function linkSteps(area: Area): string[] {
  const all = namesByElement(area, LINK, () => true).map(([name]) => name!);
  const inFooter = all.filter(({ item }) => isIn(item, /^(footer|contentinfo)$/));
  const inMenus = all.filter(({ item }) => isIn(item, /^(nav|navigation|header|banner)$/));
  const links = [...all.filter((link) => !inMenus.includes(link)), ...inMenus].filter(
    (link) => !inFooter.includes(link),
  );
  const steps = links.flatMap(({ item, text }) => {
    const url = linkNeedsHtmx(item) ? undefined : area.page.resolve(item.attribs.href!);
    return url && isWebUrl(url) ? [`I should see a link ${literal(text)} to ${literal(addressOf(area, url))}`] : [];
  });
  const scripted = links.filter(({ item }) => linkNeedsHtmx(item));
  const footer = inFooter.slice(0, FOOTER_LINKS_SHOWN).map(({ text }) => literal(text));
  if (inFooter.length > footer.length) footer.push(`and ${inFooter.length - footer.length} more`);
  return [
    ...[...new Set(steps)].map((step, index) => `${index ? "And" : "Then"} ${step}`),
    ...new Set(scripted.map(({ text }) => `# ${ONLY_HTMX}: I follow ${literal(text)}`)),
    ...(footer.length ? [`# In the footer: ${footer.join(", ")}`] : []),
  ];
}

/** By its tag or role. A header or footer inside the content is part of the content. */
function isIn(link: Element, landmark: RegExp): boolean {
  const around = closest(link, (each) => landmark.test(keyword(each, "role") || each.name));
  return around !== undefined && !closest(around, (each) => /^(main|article)$/.test(each.name));
}

function addressOf({ page }: Area, url: URL): string {
  return url.origin === page.url.origin ? localPart(url) : url.href;
}
