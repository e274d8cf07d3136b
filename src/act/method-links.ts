import type { Element } from "domhandler";
import { has } from "../common/dom.js";
import { isWebUrl, outputEncoding } from "../common/url.js";
import type { Navigation } from "../visit/gesture.js";
import type { Area } from "../find/area.js";
import { resolveLink } from "../find/clickables.js";
import type { Entry } from "../form/entry-list.js";
import { turboTakesLink } from "../page/turbo-markup.js";
import { navigationFor } from "./submit.js";

/** What the scripts of Rails, Turbo and Phoenix would send for `data-method` and `data-turbo-method`. */
export function frameworkRequest({ page, view }: Area, element: Element): Navigation | undefined {
  const { attribs } = element;
  const isTurbo = has(element, "data-turbo-method") && turboTakesLink(page, element);
  const method = isTurbo ? attribs["data-turbo-method"] : attribs["data-method"];
  const target = isTurbo ? attribs.href : (attribs["data-to"] ?? attribs.href);
  // Other scripts use the attribute for purposes of their own, and an email has no scripts.
  if (!isWebUrl(page.url) || !method || target === undefined || !/^(get|post|put|patch|delete)$/i.test(method))
    return undefined;
  const action = resolveLink(page, target);
  if (/^get$/i.test(method)) {
    return { request: { method: "GET", url: action, initiator: page.initiator() }, standsInForScript: true };
  }
  // Turbo moves the query into the body.
  const entries: Entry[] = [...(isTurbo ? action.searchParams : []), ["_method", method]];
  if (isTurbo) action.search = "";
  const submission = { method: "POST", action, entries, enctype: "", encoding: outputEncoding(page.encoding) };
  return { ...navigationFor(view, submission, attribs["data-csrf"]), standsInForScript: true };
}
