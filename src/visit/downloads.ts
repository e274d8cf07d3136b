import querystring from "node:querystring";
import { parseDisposition } from "../http/disposition.js";
import { headerOf } from "../http/request.js";
import type { LoadedPage } from "./loaded-page.js";

const SHOWN_IN_WINDOW =
  /^(image|audio|video)\/|^text\/(?!csv|calendar|(x-)?vcard|tab-sep|rtf)|[/+](json|xml|javascript|pdf)$/;

/** The name under which a browser would save the response, if it would. `suggested` is a link's `download`. */
export function downloadName(page: LoadedPage, suggested: string | undefined): string | undefined {
  const { response, url } = page;
  if (response.status >= 300) return undefined;
  const { isAttachment, filename } = parseDisposition(headerOf(response, "content-disposition"));
  if (!isAttachment && suggested === undefined && SHOWN_IN_WINDOW.test(page.content.mediaType)) return undefined;
  return filename || suggested || querystring.unescape(url.pathname.split("/").at(-1)!) || "download";
}
