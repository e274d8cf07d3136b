import type { Request } from "playwright-core";
import { HtmlDriverError } from "../../../common/errors.js";
import { isWebUrl } from "../../../common/url.js";
import { redirectOf } from "../../../http/redirects.js";
import { isHtml, isWholeDocument, leavesPageAsItIs, type Response } from "../../../http/request.js";
import { formAnswerNotKept, notOnTheWeb, tooManyRedirects } from "../../../visit/navigation-errors.js";
import type { SessionState } from "../../session-state.js";
import type { SessionProxy } from "./session-proxy.js";
import { addressOf } from "./records.js";
import type { NavigationLog } from "./navigation-log.js";

/** How a navigation ended. The browser shows an error page of its own where it `refused`. */
export interface NavigationResult {
  kind: "page" | "nothing" | "download" | "refused";
  response: Response | undefined;
}

/** Fails as the navigation would have without a browser. */
export async function resultOf(
  request: Request,
  proxy: SessionProxy,
  state: SessionState,
  log: NavigationLog,
): Promise<NavigationResult> {
  const url = new URL(request.url());
  const failure = request.failure()?.errorText;
  if (failure && !isWebUrl(url)) throw notOnTheWeb(url, false);
  if (failure?.includes("CACHE_MISS")) throw formAnswerNotKept();
  const exchange = proxy.pages.get(url);
  await exchange?.done;
  const fault = proxy.pages.takeFault(url);
  if (fault) throw fault;
  const response = exchange?.response;
  if (!failure) return { kind: "page", response };
  if (response && failure.includes("TOO_MANY_REDIRECTS")) {
    const config = { ...state.config, maxRedirects: Math.min(state.config.maxRedirects, 20) };
    throw tooManyRedirects({ config, trail: log.trail }, redirectOf(response)?.url ?? url);
  }
  if (failure.includes("ABORTED")) {
    if (!response || leavesPageAsItIs(response)) return { kind: "nothing", response };
    // A page that its own script stopped, or left, is no download.
    const isFile = !isHtml(response) || response.headers["content-disposition"] !== undefined;
    return { kind: isFile ? "download" : "page", response };
  }
  if (response && response.status >= 400) return { kind: "refused", response };
  throw new HtmlDriverError("network", `The browser could not load ${url.href}.`, { Cause: failure });
}

/**
 * The page that a script has fetched and shown in place of this one, as Turbo and htmx's boosting do: the one at the
 * address that it has moved to, or a whole document in answer to a form. A part of a page is none.
 */
export function scriptedVisit(
  proxy: SessionProxy,
  log: NavigationLog,
  url: URL,
  hasMoved: boolean,
): Response | undefined {
  function pageFor(request: Request): Response | undefined {
    const response = proxy.fetches.get(request.url())?.response;
    if (!response || !isHtml(response) || request.redirectedTo()) return undefined;
    if (hasMoved && addressOf(request.url()) === addressOf(url)) return response;
    return beganAsForm(request) && isWholeDocument(response) ? response : undefined;
  }
  const request = log.fetches.findLast(pageFor);
  // Others are kept, as Turbo fetches a link's page when the pointer reaches it, and shows that on the click.
  if (request || hasMoved) log.forgetFetches();
  if (request) {
    log.adopt(request);
    return pageFor(request);
  }
  // Going back shows a page from the script's own cache.
  const earlier = hasMoved ? [proxy.fetches, proxy.pages].map((records) => records.get(url)?.response) : [];
  return earlier.find((response) => response && isHtml(response) && !redirectOf(response));
}

function beganAsForm(request: Request): boolean {
  const earlier = request.redirectedFrom();
  return earlier ? beganAsForm(earlier) : request.method() !== "GET";
}
