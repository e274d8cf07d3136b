// What a page tells of how the last action went: its alerts, flashes and field errors.
import type { Element } from "domhandler";
import { unique } from "../common/collections.js";
import { childElements, isLink, keyword, subtree } from "../common/dom.js";
import { quote, type Details } from "../common/message.js";
import { isButton, isFormField } from "../form/controls.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { Area } from "./area.js";
import { classesOf, isHint, isMarkedInvalid, messagesIn } from "./error-marks.js";
import { errorsOf, hasWords } from "./field-errors.js";

const NOTICE_CLASS = /(^|[-_])(alert|flash|notice|notification|toast|messages?|messagelist|callout|success)($|[-_])/i;
/** A page with more has been read as a whole, and not as a notice. */
const LONGEST_NOTICE = 1200;
const MARKED_FIELDS_READ = 20;

/** The visible ones on the whole page, each once. */
export function noticesOn(page: LoadedPage): Element[] {
  const body = page.all("body")[0];
  if (!body) return [];
  const marked = page.forms.controls.filter((control) => isMarkedInvalid(control) && page.isVisible(control));
  const tied = marked.slice(0, MARKED_FIELDS_READ).flatMap((control) => errorsOf(page, [control]).messages);
  const all = unique([
    ...childElements(body).flatMap((each) => [...alertsIn(each), ...messagesIn(page, each)]),
    ...tied,
  ]);
  return all.filter((each) => hasWords(page, each) && page.text(each).length <= LONGEST_NOTICE);
}

/** For the failure of a text that is missing, whose cause they often give. */
export function listNotices({ page }: Area): Details {
  const texts = unique(noticesOn(page).map((notice) => page.text(notice)));
  const lines = texts.filter((text) => !texts.some((other) => other !== text && other.includes(text))).map(quote);
  return { Messages: lines.length ? { lines, wraps: true } : undefined };
}

/** The outermost ones. */
function alertsIn(element: Element): Element[] {
  if (isLink(element) || isButton(element) || isHint(element)) return [];
  const isAlert =
    /^(alert|status)$/.test(keyword(element, "role")) ||
    [...classesOf(element), element.attribs.id ?? ""].some((name) => NOTICE_CLASS.test(name));
  return isAlert && !subtree(element).some(isFormField) ? [element] : childElements(element).flatMap(alertsIn);
}
