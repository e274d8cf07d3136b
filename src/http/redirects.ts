import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { parseUrl } from "../common/url.js";
import { referrerFor, referrerPolicyFrom } from "./referrer.js";
import { headerOf, isRedirect, isSafe, type Initiator, type Request, type Response } from "./request.js";
import { further, siteBetween } from "./sites.js";

interface Redirects {
  send: (request: Request) => Promise<Response>;
  /** The request to go on with, if it is not simply the redirect. */
  next?: (response: Response) => Request | undefined | Promise<Request | undefined>;
  most: number;
  tooMany: (next: URL) => Error;
}

/** Resolves with the first response that leads no further. */
export async function followRedirects(first: Request, redirects: Redirects): Promise<Response> {
  const { send, next = redirectOf, most, tooMany } = redirects;
  for (let request = first, count = 0; ; count++) {
    const response = await send(request);
    const following = await next(response);
    if (!following) return response;
    if (count >= most) throw tooMany(following.url);
    request = following;
  }
}

/** The request that a response redirects to, by Fetch's "HTTP-redirect fetch". */
export function redirectOf(response: Response): Request | undefined {
  const { request, status } = response;
  if (!isRedirect(response)) return undefined;
  const location = headerOf(response, "location");

  // Raw bytes go back to the server as they came, whatever their encoding.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const url = parseUrl(escaped, request.url);
  if (!url)
    throw new HtmlDriverError("redirect", `The app redirects to ${quote(location)}, which is not a valid address.`);
  if (!location.includes("#")) url.hash = request.url.hash;

  const isCrossing = url.origin !== request.url.origin;
  const next = { ...request, url, initiator: request.initiator && afterHop(request.initiator, response, isCrossing) };
  if (status === 303 ? !isSafe(request) : status <= 302 && request.method === "POST") {
    return { ...next, method: "GET", body: undefined, bodyElsewhere: undefined, tokenHeader: undefined };
  }
  return isCrossing ? { ...next, body: request.bodyElsewhere ?? request.body, tokenHeader: undefined } : next;
}

function afterHop(initiator: Initiator, response: Response, isCrossing: boolean): Initiator {
  const { url } = response.request;
  return {
    ...initiator,
    pagePolicy: initiator.pagePolicy ?? initiator.referrerPolicy,
    referrer: referrerFor(initiator, url),
    referrerPolicy: referrerPolicyFrom([initiator.referrerPolicy, ...headerOf(response, "referrer-policy").split(",")]),
    furthest: further(siteBetween(initiator.url, url), initiator.furthest),
    isTainted: initiator.isTainted || isCrossing,
  };
}
