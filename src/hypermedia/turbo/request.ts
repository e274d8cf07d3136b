import { randomUUID } from "node:crypto";
import { encodeBody } from "../../form/encode.js";
import type { Answer, Host, ScriptRequest } from "../library.js";
import type { Route } from "./routes.js";

const STREAM_TYPE = "text/vnd.turbo-stream.html";
const PAGE_TYPES = "text/html, application/xhtml+xml";

export type Fetch = Pick<Route, "url"> & Partial<Route>;

export function isStream(answer: Answer): boolean {
  return answer.header("content-type")?.startsWith(STREAM_TYPE) ?? false;
}

export function isSuccess({ status }: Answer): boolean {
  return status >= 200 && status < 300;
}

/** The request that Turbo sends for a route, or for an address alone. */
export function requestFor(host: Host, route: Fetch): ScriptRequest {
  const { method = "GET", entries = [], frame, isForm } = route;
  const url = new URL(route.url);
  const headers: Record<string, string> = {
    Accept: method !== "GET" || route.acceptsStreams ? `${STREAM_TYPE}, ${PAGE_TYPES}` : PAGE_TYPES,
    "X-Turbo-Request-Id": randomUUID(),
  };
  if (frame) headers["Turbo-Frame"] = frame.attribs.id ?? "";
  // With no values of its own, it sends those of the address.
  const texts = entries.filter((entry): entry is [string, string] => typeof entry[1] === "string");
  const query = new URLSearchParams(entries.length || (isForm && method === "GET") ? texts : url.search).toString();
  if (method === "GET") {
    url.search = query;
    return { method, url, headers };
  }
  const [param = "", token] = ["csrf-param", "csrf-token"].map((name) => host.page.metaContents(name)[0]);
  const csrf = host.cookie(param) || token;
  if (csrf) headers["X-CSRF-Token"] = csrf;
  const body = route.isMultipart
    ? encodeBody(entries, "multipart/form-data", "UTF-8")
    : { contentType: "application/x-www-form-urlencoded;charset=UTF-8", bytes: Buffer.from(query) };
  return { method, url, headers, body, entries };
}
