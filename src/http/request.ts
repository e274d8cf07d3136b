import type { IncomingHttpHeaders } from "node:http";
import type { Body } from "../common/body.js";

export type Site = "same-origin" | "same-site" | "cross-site";

/** The page that a request comes from, as it stands after the redirects so far. */
export interface Initiator {
  url: URL;
  referrer: URL | undefined;
  referrerPolicy: string;
  /** The policy before any redirect changed it, which is the one that decides `Origin`. */
  pagePolicy?: string;
  /** Set where the page refreshed. A reload then refers to it afresh, whatever redirects came between. */
  isRefresh?: boolean;
  /** The furthest from the page that any earlier hop went. */
  furthest?: Site;
  /** Whether a redirect has crossed origins, after which `Origin` is "null". */
  isTainted?: boolean;
}

/** One hop of a navigation. */
export interface Request {
  method: string;
  url: URL;
  body?: Body | undefined;
  /** The body without a CSRF token that we added, for a redirect to another origin. */
  bodyElsewhere?: Body | undefined;
  /** That token as the header that some frameworks read. It stays with the first origin too. */
  tokenHeader?: Record<string, string> | undefined;
  /** Absent for an address that the visitor typed. */
  initiator?: Initiator | undefined;
  /** Set where no click or key on a page made it, as for a refresh. */
  isAutomatic?: boolean;
  /** Set for a reload, and for a POST and its redirects. */
  revalidates?: boolean;
  /** Set for a style sheet, which is no navigation. */
  isForStyle?: boolean;
  /** Set for a script's request, which is no navigation either: the headers that the script gives. */
  scriptHeaders?: Record<string, string>;
  /** Set for a custom step's own request, which may overlap others: its headers, which override all that are set. */
  ownHeaders?: Record<string, string>;
  /** Set where it takes no cookies, credentials or set headers, and keeps no cookies. */
  isAnonymous?: boolean;
  /** The headers that ask whether a stored response still holds. */
  conditions?: Record<string, string> | undefined;
}

export interface Response {
  /** For an email that is shown as a page. Apart from `headers`, so that none of them acts as it would in HTTP. */
  emailHeaders?: Record<string, string>;
  request: Request;
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export function isSafe({ method }: Request): boolean {
  return method === "GET" || method === "HEAD";
}

export function isHtml(response: Response): boolean {
  return /^\s*(text\/html|application\/xhtml\+xml)/i.test(headerOf(response, "content-type"));
}

export function isWholeDocument({ body }: Response): boolean {
  return /^\s*(<!--[^]*?-->\s*)*<(!doctype|html)/i.test(body.toString("utf8", 0, 2000));
}

export function isRedirect({ status, headers }: Pick<Response, "status" | "headers">): boolean {
  return [301, 302, 303, 307, 308].includes(status) && Boolean(headers.location);
}

export function leavesPageAsItIs({ status }: Response): boolean {
  return status === 204 || status === 205;
}

/** The request as a reload or a step through the history makes it, rid of what its redirects did to it. */
export function forReload(request: Request): Request {
  if (!request.initiator) return request;
  const initiator = { ...request.initiator, furthest: undefined };
  if (initiator.isRefresh) {
    initiator.referrer = initiator.url;
    initiator.referrerPolicy = initiator.pagePolicy ?? initiator.referrerPolicy;
  }
  return { ...request, initiator };
}

/** A header's value as Node gives it, one character a byte. Empty if absent. */
export function headerOf({ headers }: Response, name: string): string {
  const value = Object.hasOwn(headers, name) ? headers[name] : undefined;
  return Array.isArray(value) ? value.join(", ") : (value ?? "");
}
