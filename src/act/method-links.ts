import type { Element } from "domhandler";
import { closest, has } from "../common/dom.js";
import { FILE_ENDINGS } from "../common/file-endings.js";
import { isWebUrl, outputEncoding } from "../common/url.js";
import type { Navigation } from "../driver/gesture.js";
import type { LoadedPage } from "../driver/loaded-page.js";
import type { Area } from "../find/area.js";
import { isLink, resolveLink } from "../find/clickables.js";
import type { Entry } from "../form/entry-list.js";
import { navigationFor } from "./submit.js";

/** What the scripts of Rails, Turbo and Phoenix would send for `data-method` and `data-turbo-method`. */
export function frameworkRequest({ page, view }: Area, element: Element): Navigation | undefined {
  const { attribs } = element;
  const isTurbo = has(element, "data-turbo-method") && turboTakes(page, element);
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

/** Turbo leaves any other click to the browser. */
function turboTakes(page: LoadedPage, link: Element): boolean {
  if (link.name !== "a" || !isLink(link) || has(link, "download") || (link.attribs.target || "_self") !== "_self")
    return false;
  if (closest(link, (each) => has(each, "data-turbo"))?.attribs["data-turbo"] === "false") return false;
  const url = page.resolve(link.attribs.href!);
  const root = page.resolve(page.metaContents("turbo-root").at(-1) ?? "/");
  if (!url || !root || !`${url.origin}${url.pathname}/`.startsWith(root.href.replace(/\/?$/, "/"))) return false;
  return !FILE_ENDINGS.has(/\.([^./]*)$/.exec(url.pathname)?.[1] ?? "");
}
