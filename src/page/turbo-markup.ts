// What Turbo takes over, by the markup alone. It leaves the rest to the browser.
import type { Element } from "domhandler";
import { closest, has } from "../common/dom.js";
import { FILE_ENDINGS } from "../common/file-endings.js";
import type { Page } from "./page.js";

export function isTurboOff(element: Element): boolean {
  return closest(element, (each) => has(each, "data-turbo"))?.attribs["data-turbo"] === "false";
}

export function isVisitable(page: Page, url: URL): boolean {
  const root = page.resolve(page.metaContents("turbo-root").at(-1) ?? "/");
  if (!root || !`${url.origin}${url.pathname}/`.startsWith(root.href.replace(/\/?$/, "/"))) return false;
  return !FILE_ENDINGS.has(/\.([^./]*)$/.exec(url.pathname)?.[1] ?? "");
}

export function turboTakesLink(page: Page, link: Element): boolean {
  const { href, target } = link.attribs;
  if (link.name !== "a" || href === undefined || has(link, "download") || (target || "_self") !== "_self") return false;
  const url = page.resolve(href);
  return url !== undefined && !isTurboOff(link) && isVisitable(page, url);
}
