import { fileURLToPath } from "node:url";
import { HtmlDriverError } from "../common/errors.js";
import { count, type Details } from "../common/message.js";
import { localPart, withoutFragment } from "../common/url.js";
import type { Driver } from "../drivers/driver.js";
import { describeServerError } from "./server-error.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import { describePage, secretHider, type Hop } from "../visit/view.js";

const OWN_FOLDER = new URL("..", import.meta.url);
const HOPS_SHOWN = 5;
const OWN_FRAMES = 10;

const HOW_TO_GET_A_BROWSER =
  'tag the scenario @javascript and set "realBrowser": true, or use the step: I turn JavaScript on';

/** A failure of queued work comes out of a later call, perhaps another session's. */
const alreadyExplained = new WeakSet<HtmlDriverError>();

/** Runs an action, and adds to its failure where the visitor stands. `caller` has the stack to show, if not this one. */
export function explained<T>(driver: Driver, action: () => T, caller?: Error): T {
  const rethrow = (error: unknown): never => {
    throw error instanceof HtmlDriverError && !alreadyExplained.has(error) ? explain(driver, error, caller) : error;
  };
  try {
    const result = action();
    return result instanceof Promise ? (result.catch(rethrow) as T) : result;
  } catch (error) {
    return rethrow(error);
  }
}

/** For its stack. Node keeps ten frames, which the package's own can use up before the caller's is reached. */
export function errorHere<T extends Error>(make: () => T): T {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = limit + OWN_FRAMES;
  try {
    return make();
  } finally {
    Error.stackTraceLimit = limit;
  }
}

function explain(driver: Driver, cause: HtmlDriverError, caller: Error | undefined): HtmlDriverError {
  const { trail, lastPage: page } = driver;
  const last = trail.at(-1);
  const dropped = [...driver.client.droppedCookies.values()];
  const details: Details = {
    ...cause.details,
    "For a browser": cause.reason === "needs-javascript" ? HOW_TO_GET_A_BROWSER : undefined,
    ...Object.fromEntries(Object.entries(driver.notes).filter(([label]) => !(label in cause.details))),
    Request: last && !isAnswerTo(last, page) ? `${last.method} ${last.url.href}` : undefined,
    Page: page && describePage(page),
    ...describeServerError(page, driver.state.serverOutput),
    Refresh: pendingRefresh(driver),
    "Cookies dropped": dropped.length ? { lines: dropped } : undefined,
    Redirects: trail.length > 1 ? describeTrail(trail) : undefined,
  };
  const error = errorHere(() => new HtmlDriverError(cause.reason, cause.summary, details, secretHider(driver)));
  alreadyExplained.add(error);
  error.stack = String(error) + callersFrames(caller ?? error);
  return error;
}

/** A stack without its message and the package's own frames, since the lines that matter are the caller's. */
export function callersFrames({ stack = "", message }: Error): string {
  const frames = stack.slice(stack.indexOf(message || "\n") + message.length).split("\n");
  const isOurs = (frame: string): boolean =>
    frame.includes(OWN_FOLDER.href) || frame.includes(fileURLToPath(OWN_FOLDER));
  return frames.filter((frame) => !isOurs(frame)).join("\n");
}

function pendingRefresh({ lastPage: page, lastOutcome }: Driver): string | undefined {
  const refresh = page?.isReadable && lastOutcome?.response === page.response ? page.refresh : undefined;
  const target = refresh && page?.resolve(refresh.target || page.url.href);
  if (!refresh || !target) return undefined;
  const wait = count(refresh.seconds, "second");
  return `After ${wait} the page moves on to ${target.href}. To go there, use: I follow the redirect`;
}

function isAnswerTo({ method, url, status }: Hop, page: LoadedPage | undefined): boolean {
  const request = page?.response.request;
  return status !== undefined && request?.method === method && withoutFragment(request.url) === withoutFragment(url);
}

function describeTrail(trail: Hop[]): string {
  const hops = trail.map(({ method, url, status }, index) => {
    const address = index === 0 || url.origin === trail[index - 1]!.url.origin ? localPart(url) : url.href;
    return `${method} ${address} (${status ?? "no answer"})`;
  });
  if (hops.length > HOPS_SHOWN) hops.splice(2, hops.length - 4, `${hops.length - 4} more`);
  return hops.join(" → ");
}
