import { open } from "../support/servers.js";

/** Any script file may be the library. */
export const page = (body, head = "") => `<head><script src=/library.js></script>${head}</head><body>${body}`;
export const part = (body, headers, status) => ({ body, headers, status });

/** `sent()` gives the requests since the first page, as "POST /path body". */
export async function openWith(t, hypermedia, body, routes = {}, settings = {}) {
  const opened = await open(t, { "/": page(body), ...routes }, { hypermedia, ...settings });
  const sent = () => opened.requests.slice(1).map(({ method, url, body }) => `${method} ${url} ${body}`.trim());
  return { ...opened, sent };
}
