import querystring from "node:querystring";
import { mime } from "../common/lazy-imports.js";
import { parseDisposition } from "../http/disposition.js";
import { headerOf } from "../http/request.js";
import type { LoadedPage } from "./loaded-page.js";
import type { Outcome } from "./view.js";

const SHOWN_IN_WINDOW =
  /^(image|audio|video)\/|^text\/(?!csv|calendar|(x-)?vcard|tab-sep|rtf)|[/+](json|xml|javascript|pdf)$/;

const ILLEGAL = /["*/:<>?\\|\p{Cc}\p{Cf}]|^~|~$/gu;
/** Chromium takes these for any file at all, and so gives them no ending. */
const UNTELLING_TYPE = /^(application|binary)\/(octet-stream|x-download|force-download|download|unknown)$/;

/** The names of a response that a browser would save. `suggested` is a link's `download`. */
export function downloadNames(page: LoadedPage, suggested: string | undefined): Pick<Outcome, "download" | "savedAs"> {
  const { response, url } = page;
  const { mediaType } = page.content;
  const { isAttachment, filename } = parseDisposition(headerOf(response, "content-disposition"));
  if (response.status >= 300 || (!isAttachment && suggested === undefined && SHOWN_IN_WINDOW.test(mediaType)))
    return {};
  const download = filename || suggested || querystring.unescape(url.pathname.split("/").at(-1)!) || "download";
  const safe = download.replace(/^[\s.]+|[\s.]+$/g, "").replace(ILLEGAL, "_") || "download";
  const needsEnding = !filename && !safe.includes(".") && !UNTELLING_TYPE.test(mediaType);
  const ending = needsEnding && mime().getExtension(mediaType);
  return { download, savedAs: ending ? `${safe}.${ending}` : safe };
}
