// `session.http`: axios, with an adapter that sends as the session does.
import { STATUS_CODES } from "node:http";
import { Readable } from "node:stream";
import type { AxiosInstance, AxiosResponse, InternalAxiosRequestConfig as AxiosConfig } from "axios";
import type { Body } from "../common/body.js";
import { HtmlDriverError } from "../common/errors.js";
import { axios } from "../common/lazy-imports.js";
import { explained } from "../session/explain.js";
import { withTimeout } from "../common/timeout.js";
import type { DriverSlot } from "../session/slot.js";
import { secretHider } from "../visit/view.js";
import { resolveAddress } from "../find/addresses.js";
import { SECRET_HEADER } from "../http/client.js";
import { basicAuthorization, checkHeader, toHeaderBytes } from "../http/headers.js";
import { redirectOf } from "../http/redirects.js";
import type { Request, Response } from "../http/request.js";

export function axiosFor(slot: DriverSlot): AxiosInstance {
  const instance = axios().create({
    adapter: (config) => explained(slot.driver, () => exchange(slot, instance.getUri(config), config)),
  });
  return instance;
}

async function exchange(slot: DriverSlot, address: string, config: AxiosConfig): Promise<AxiosResponse> {
  const { state } = slot;
  // Such as a cookie that a real browser has yet to set.
  await state.queue.run();
  await state.startApp();
  const request: Request = {
    method: (config.method ?? "get").toUpperCase(),
    url: resolveAddress(slot.driver, address),
    body: await bodyOf(config),
    scriptHeaders: {},
    ownHeaders: headersOf(slot, config),
  };
  const { maxRedirects = state.config.maxRedirects } = config;
  const next = (response: Response): Request | undefined => {
    const redirect = maxRedirects ? redirectOf(response) : undefined;
    if (!redirect || redirect.url.origin === request.url.origin) return redirect;
    const headers = Object.entries(redirect.ownHeaders!).filter(([name]) => !SECRET_HEADER.test(name));
    return { ...redirect, ownHeaders: Object.fromEntries(headers) };
  };
  const ms = config.timeout || state.config.timeout;
  const tooSlow = (): Error => new HtmlDriverError("timeout", `The request was not answered within ${ms} ms.`);
  const response = await withTimeout({ ms, tooSlow, outer: config.signal as AbortSignal | undefined }, (signal) =>
    state.send(request, { trail: [], signal, next, maxRedirects }),
  );
  return settle(slot, response, config);
}

/** axios has turned objects into text by now. The rest is what `fetch` takes as a body. */
async function bodyOf({ data, headers }: AxiosConfig): Promise<Body | undefined> {
  if (data === undefined || data === null) return undefined;
  const encoded = new globalThis.Response(data as string);
  const [own, given] = [encoded.headers.get("content-type"), headers.get("content-type")];
  const contentType =
    (data instanceof FormData || typeof given !== "string" ? own : given) ?? "application/octet-stream";
  return { contentType, bytes: Buffer.from(await encoded.arrayBuffer()) };
}

function headersOf({ state }: DriverSlot, { headers, auth }: AxiosConfig): Record<string, string> {
  const given = Object.entries(headers.toJSON(true));
  if (auth) given.push(["Authorization", basicAuthorization(auth.username, auth.password)]);
  for (const [name, value] of given) {
    if (SECRET_HEADER.test(name)) state.secrets.addHeader(value);
    checkHeader(name, value);
  }
  // The first goes with the body, and the second is axios's default, which gives way to one that the session has set.
  const isLeftOut = ([name, value]: [string, string]): boolean =>
    /^content-(type|length)$/i.test(name) ||
    (value === axios().defaults.headers.common.Accept && state.client.headerNames.includes("accept"));
  return Object.fromEntries(
    given.filter((header) => !isLeftOut(header)).map(([name, value]) => [name, toHeaderBytes(value)]),
  );
}

function settle(slot: DriverSlot, { request, status, headers, body }: Response, config: AxiosConfig): AxiosResponse {
  const { responseType, validateStatus } = config;
  const data =
    responseType === "arraybuffer" ? body : responseType === "stream" ? Readable.from(body) : body.toString();
  const response = {
    data,
    status,
    statusText: STATUS_CODES[status] ?? "",
    headers: { ...headers },
    config,
  } as AxiosResponse;
  if (!validateStatus || validateStatus(status)) return response;
  const message = `Request failed with status code ${status}: ${request.method} ${request.url.href}`;
  const code = status >= 500 ? "ERR_BAD_RESPONSE" : "ERR_BAD_REQUEST";
  throw new (axios().AxiosError)(secretHider(slot.driver)(message), code, config, undefined, response);
}
