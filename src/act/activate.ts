import type { Element } from "domhandler";
import { closest, isLink, keyword, parentElement, tokens } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { controlType, isButton, isSubmitButton } from "../form/controls.js";
import { implicitSubmission } from "../form/implicit-submission.js";
import { htmxRequestOf } from "../page/script-markup.js";
import type { Area } from "../find/area.js";
import { noRealControl, resolveLink } from "../find/clickables.js";
import { oneField } from "../find/fields.js";
import { assertUsable } from "../find/pick.js";
import { frameworkRequest } from "./method-links.js";
import { assertLinkNeedsNoScript } from "./script-only.js";
import { prepareToSubmit, submitForm, withDefaultAction } from "./submit.js";
import { notOnTheWeb, outOfReach } from "../visit/navigation-errors.js";
import type { Gesture, Navigation } from "../visit/gesture.js";

export function click(area: Area, name: string, element: Element): Gesture {
  const { page } = area;
  const noun = isLink(element) ? "link" : isButton(element) || element.name === "summary" ? "button" : "element";
  assertUsable(area, noun, name, element);
  const gesture: Gesture = { kind: "click", element, subject: `The ${noun} ${quote(name)}${area.where}` };
  if (page.isOutOfReach(element)) throw outOfReach(gesture.subject);
  const form = isSubmitButton(element) ? page.forms.ownerOf(element) : undefined;
  if (form && page.capabilities.scripts !== "none") prepareToSubmit(area, form, element);
  if (page.capabilities.scripts !== "real")
    return withDefaultAction(page, gesture, () => activate(area, name, element));

  // A browser would hand it to another program.
  const url = isLink(element) ? resolveLink(page, element.attribs.href!) : undefined;
  if (url && !/^(https?|javascript|blob|data|about):$/.test(url.protocol)) throw notOnTheWeb(url, false);
  return gesture;
}

/** Does what the markup says that a click does. Returns where that leads, if it leaves the page. */
function activate(area: Area, name: string, element: Element): Navigation | undefined {
  const { page } = area;
  if (element.name === "summary") {
    toggle(area, parentElement(element)!, "toggle");
    return undefined;
  }
  const scripted = frameworkRequest(area, element);
  if (scripted) return scripted;
  if (isLink(element)) return followLink(area, name, element);

  const form = page.forms.ownerOf(element);
  if (form && isSubmitButton(element)) return submitForm(area, form, element);
  if (form && controlType(element) === "reset") {
    page.forms.reset(form);
    return undefined;
  }
  if (runCommand(area, element)) return undefined;
  const link = closest(element, isLink);
  if (link) {
    const { navigation, defaultAction } = click(area, name, link);
    return navigation ?? defaultAction?.();
  }
  if (!isButton(element)) throw noRealControl("link or button", name, element);
  const idle = controlType(element) === "button" ? "it does not submit a form" : "it belongs to no form";
  const cause = htmxRequestOf(element) ? "only htmx works it" : idle;
  throw new HtmlDriverError("needs-javascript", `The button ${quote(name)} needs JavaScript: ${cause}.`);
}

export function pressEnter(area: Area, name: string): Gesture {
  const field = oneField(area, name)[0]!;
  assertUsable(area, "field", name, field);
  const element = area.page.widgets?.of(field)?.control ?? field;
  const subject = `The field ${quote(name)}${area.where}`;
  const gesture: Gesture = { kind: "enter", element, subject };
  if (area.page.capabilities.scripts === "none") return { ...gesture, navigation: submitFrom(area, name, element) };
  const { forms } = area.page;
  const form = forms.ownerOf(element);
  const effect = form && implicitSubmission(forms, form, element);
  const submits = effect !== undefined && !("obstacle" in effect);
  if (submits) prepareToSubmit(area, form!, effect.submitter);
  if (area.page.capabilities.scripts === "real") return gesture;
  return { ...gesture, defaultAction: () => submitFrom(area, name, element) };
}

function submitFrom(area: Area, name: string, field: Element): Navigation | undefined {
  const { forms } = area.page;
  const form = forms.ownerOf(field);
  if (!form)
    throw new HtmlDriverError(
      "needs-javascript",
      `The field ${quote(name)} is in no form, so Enter needs JavaScript to do anything.`,
    );
  const effect = implicitSubmission(forms, form, field);
  if (!("obstacle" in effect)) return submitForm(area, form, effect.submitter);
  throw new HtmlDriverError("disabled", `Enter in ${quote(name)} does not submit the form: ${effect.obstacle}.`);
}

function followLink(area: Area, name: string, link: Element): Navigation {
  const { page } = area;
  const url = resolveLink(page, link.attribs.href!);
  assertLinkNeedsNoScript(area, name, link);
  const policy = tokens(keyword(link, "rel")).includes("noreferrer") ? "no-referrer" : link.attribs.referrerpolicy;
  const download = url.origin === page.url.origin ? link.attribs.download : undefined;
  return { request: { method: "GET", url, initiator: page.initiator(policy) }, download };
}

/** Popovers and dialogs that a button opens or closes by markup alone. False if it names none. */
function runCommand(area: Area, button: Element): boolean {
  const { page } = area;
  const { commandfor, popovertarget = "" } = button.attribs;
  const target = page.dom.ids.get(commandfor ?? popovertarget);
  const command = commandfor
    ? keyword(button, "command")
    : `${keyword(button, "popovertargetaction") || "toggle"}-popover`;
  const isForDialog = target?.name === "dialog" && /^(show-modal|close|request-close)$/.test(command);
  const isForPopover = target?.attribs.popover !== undefined && /^(show|hide|toggle)-popover$/.test(command);
  if (!target || !(isForDialog || isForPopover)) return false;
  if (command === "show-modal") page.modal = target;
  toggle(area, target, command);
  return true;
}

function toggle({ page }: Area, element: Element, command: string): void {
  page.setOpen(element, command.startsWith("toggle") ? !page.visibility.isOpen(element) : command.startsWith("show"));
}
