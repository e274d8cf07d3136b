// Ways in which a check, and above all a `should not`, could pass with nothing to go on.
import type { Element } from "domhandler";
import { has, isComment } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import type { View } from "../visit/view.js";
import { holds, placeOf, textIn, type Area } from "../find/area.js";
import type { Response } from "../http/request.js";

const FRAME_TAGS = ["iframe", "frame", "object", "embed", "turbo-frame"];

const REFUSALS = [401, 403, 404, 405, 410];

const checkedStatuses = new WeakSet<Response>();

/** A test that has looked at a response's status knows what kind of page it is on. */
export function noteStatusChecked(response: Response): void {
  checkedStatuses.add(response);
}

/** Fails where the area lacks things only because it does not show what a person would see there. */
export function assertCanShowAbsence(area: Area): void {
  assertNoErrorPage(area.view);
  const { page, view } = area;
  if (view.config.strictSteps && page.all("template").some(isPendingSuspense)) {
    const summary =
      "Part of the page was streamed, and needs JavaScript to be shown. So this check could pass by accident.";
    throw new HtmlDriverError("needs-javascript", summary);
  }
  const frames = FRAME_TAGS.flatMap((tag) => page.all(tag));
  const unread = frames.filter((frame) => isUnread(area, frame) && holds(area, frame) && page.isVisible(frame));
  // Frames beside the page's own text, such as a video or a map, are not what the check is about.
  const framed = unread.map((frame) => page.text(frame)).join(" ");
  if (!unread.length || framed.trim().length < textIn(area).length) return;
  const summary = `There is nothing${placeOf(area)} but a frame, whose content is not read. So this check could pass by accident.`;
  if (page.capabilities.scripts === "real")
    throw new HtmlDriverError("missing", `${summary} Use: I switch to the "…" frame.`);
  throw new HtmlDriverError("needs-javascript", summary);
}

/** Under `strictSteps`: without one of the app's own sheets, what is visible is anyone's guess. */
export function assertIsFullyStyled({ page, view }: Area): void {
  const problem = view.config.strictSteps ? page.styles?.problems.find(({ isOwn }) => isOwn) : undefined;
  if (!problem) return;
  throw new HtmlDriverError(
    "missing",
    `The style sheet ${problem.name} did not load, so this check cannot know what is visible.`,
  );
}

export function assertNoErrorPage(view: View): void {
  const { status } = view.page.response;
  if (view.config.strictSteps && status >= 500) assertIsExpected(view.page.response, "a server error");
  if (view.config.strictSteps === 2 && REFUSALS.includes(status)) assertIsExpected(view.page.response, "an error");
}

/** An app that has crashed sends no email, whatever it would have done. */
export function assertCanShowNoEmail({ config, lastPage }: View): void {
  if (config.strictSteps === 2 && lastPage && lastPage.response.status >= 500)
    assertIsExpected(lastPage.response, "a server error");
}

function assertIsExpected(response: Response, kind: string): void {
  if (checkedStatuses.has(response)) return;
  const summary = `The page is ${kind} (${response.status}), so this check would pass by accident.`;
  throw new HtmlDriverError(
    "mismatch",
    `${summary} If you expect that, first check: the response status should be ${response.status}.`,
  );
}

function isUnread({ page }: Area, frame: Element): boolean {
  if (frame.name === "turbo-frame")
    return has(frame, "src") && !has(frame, "complete") && page.capabilities.scripts === "none";
  return ["src", "srcdoc", "data"].some((name) => has(frame, name)) || page.capabilities.scripts === "real";
}

/** React marks a boundary whose content a script has yet to put in place with a comment, and a template such as "B:0". */
function isPendingSuspense({ prev, attribs }: Element): boolean {
  if (/B:[\da-f]+$/.test(attribs.id ?? "")) return true;
  return prev !== null && isComment(prev) && /^\$[?~!]$/.test(prev.data);
}
