// Links and forms whose markup alone would do something other than what a person gets.
import type { Element } from "domhandler";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { Area } from "../find/area.js";
import { describeForm } from "../find/forms.js";
import { actionOf, formAttribute, methodOf } from "../form/submission.js";
import { hasScriptAttribute, htmxRequestOf, leadsNowhere } from "../page/script-markup.js";

export function assertLinkNeedsNoScript({ page, view }: Area, name: string, link: Element): void {
  const href = link.attribs.href!.trim();
  const isScript = page.resolve(href)?.protocol === "javascript:";
  const fail = (cause: string): never => {
    throw new HtmlDriverError("needs-javascript", `The link ${quote(name)} needs JavaScript: ${cause}.`);
  };
  if (page.capabilities.scripts !== "interpreted" && linkNeedsHtmx(link)) fail("only htmx works it");
  if (isScript) fail(`it leads to ${quote(page.resolve(href)!.href)}`);
  if (!view.config.strictSteps || !leadsNowhere(link) || !hasScriptAttribute(link)) return;
  // A script may only add to a jump within the page, unless it is what shows the target.
  const isJump = page.dom.ids.has(href.slice(1)) && !Object.keys(link.attribs).some((key) => key.endsWith("toggle"));
  if (!isJump) fail(`it leads to ${quote(href)}, and only a script works it`);
}

export function linkNeedsHtmx(link: Element): boolean {
  return leadsNowhere(link) && htmxRequestOf(link) !== undefined;
}

export function assertFormNeedsNoScript(page: LoadedPage, form: Element, submitter: Element | undefined): void {
  if (page.capabilities.scripts === "interpreted" || !needsHtmx(page, form, submitter)) return;
  const summary = `The form ${describeForm(page, form)} needs JavaScript: only htmx sends it`;
  throw new HtmlDriverError("needs-javascript", `${summary}, and it has no method and action of its own to match.`);
}

/** Whether htmx would send the form, and the markup offers no like request to fall back on. */
export function needsHtmx(page: LoadedPage, form: Element, submitter?: Element): boolean {
  const ofButton = submitter && htmxRequestOf(submitter);
  const request = ofButton ?? htmxRequestOf(form);
  if (!request) return false;
  const method = methodOf(form, submitter);
  if (request.method !== "GET" && method !== "POST") return true;
  if (page.resolve(request.address)?.pathname === actionOf(page, form, submitter)?.pathname) {
    // A button's own request is not the form's, unless the two are alike in method too.
    return ofButton !== undefined && request.method !== method && !hasMethodField(page, form, request.method);
  }
  if (ofButton) return submitter?.attribs.formaction === undefined;
  return method === "GET" && formAttribute("action", form, submitter) === undefined;
}

function hasMethodField({ forms }: LoadedPage, form: Element, method: string): boolean {
  return forms
    .controlsOf(form)
    .some((field) => field.attribs.name === "_method" && forms.value(field).toUpperCase() === method);
}
