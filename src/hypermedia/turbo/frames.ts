import type { Element } from "domhandler";
import { descendants, tokens } from "../../common/dom.js";
import { quote } from "../../common/message.js";
import type { Answer, Host } from "../library.js";
import { needsScript } from "../scripts.js";
import { keepElements, parseFragment, parsePage, setChildren } from "../tree.js";
import { asksForReload, hasPage, isPermanent, type Drive } from "./drive.js";
import { isSuccess } from "./request.js";
import type { Route } from "./routes.js";

const CONTENT_MISSING = '<strong class="turbo-frame-error">Content missing</strong>';

/** Puts into a frame what the frame of the same id holds in the answer. With an `action`, the address changes too. */
export async function showInFrame(
  host: Host,
  drive: Drive,
  frame: Element,
  answer: Answer,
  action: Route["action"],
): Promise<void> {
  const { page } = host;
  const { id = "" } = frame.attribs;
  const movesFrame = answer.isRedirected || (isSuccess(answer) && answer.isHtml);
  if (!hasPage(host, answer)) {
    if (movesFrame) frame.attribs.src = answer.url.href;

    return;
  }
  const next = parsePage(answer.text);
  if (asksForReload(next)) return drive.visit(answer, answer.url, undefined);
  const frames = descendants(next.body).filter(({ name }) => name === "turbo-frame");
  const fresh = frames.find(({ attribs }) => attribs.id === id);
  if (!fresh && frames.some(({ attribs }) => tokens(attribs.recurse).includes(id)))
    throw needsScript("The answer has a <turbo-frame> with recurse, which");
  if (fresh && action && !isSuccess(answer)) return drive.visit(answer, answer.url, action);
  if (fresh && action) drive.keepCopy(page.url);
  if (movesFrame) frame.attribs.src = answer.url.href;
  frame.attribs.complete = "";

  const leadsToItself = fresh?.attribs.src && page.resolve(fresh.attribs.src)?.href === frame.attribs.src;
  if (!fresh) host.note(`${answer.subject} has no frame ${quote(id)}, so Turbo shows "Content missing".`);
  else if (leadsToItself)
    host.note(`${answer.subject} has a frame ${quote(id)} that loads itself, so Turbo empties it.`);
  else keepElements(page, fresh, isPermanent);
  setChildren(frame, leadsToItself ? [] : (fresh ?? parseFragment(CONTENT_MISSING)).children);
  if (fresh && action) drive.followFrame(next, answer.url, action);
  page.reindex();
}
