import { HtmlDriverError, invalidJson } from "../common/errors.js";
import { quote } from "../common/message.js";
import { SECRET_NAME } from "../common/secrets.js";
import { urlencode } from "../form/encode.js";
import type { Entry } from "../form/entry-list.js";
import { isToken } from "../http/headers.js";
import { isSafe, type Request } from "../http/request.js";
import { resolveAddress } from "../find/addresses.js";
import { flattenAll, textOf, type FieldValues } from "./fill/values.js";
import { missingToken } from "./csrf.js";
import { navigationFor } from "./submit.js";
import type { Navigation } from "../visit/gesture.js";
import type { View } from "../visit/view.js";

/** A request with any method, as if the current page had made it. */
export function directRequest(view: View, verb: string, address: string, fields: FieldValues): Navigation {
  const method = methodNamed(verb);
  const url = resolveAddress(view, address);
  const entries = flattenAll(fields).flatMap(({ name, items }) =>
    items.map((item): Entry => {
      const text = textOf(item, name);
      if (SECRET_NAME.test(name)) view.secrets.add(text);
      return [name, text];
    }),
  );
  if (isSafe({ method, url })) {
    if (entries.length) url.search += (url.search && "&") + urlencode(entries, "UTF-8");
    return { request: { method, url, initiator: view.lastPage?.initiator() } };
  }
  const navigation = navigationFor(view, { method, action: url, entries, enctype: "", encoding: "UTF-8" });
  if (!navigation.request.body?.bytes.length) navigation.request.body = undefined;
  return navigation;
}

/** `json` is JSON text, which is sent as it is written, or a value. */
export function jsonRequest(view: View, verb: string, address: string, json: unknown): Navigation {
  const { lastPage: page } = view;
  const request: Request = {
    method: methodNamed(verb),
    url: resolveAddress(view, address),
    initiator: page?.initiator(),
  };
  if (isSafe(request)) throw new HtmlDriverError("usage", `A ${request.method} request cannot carry JSON.`);
  const text = typeof json === "string" ? json : JSON.stringify(json);
  try {
    JSON.parse(text, (key, value: unknown) => {
      if (SECRET_NAME.test(key) && typeof value === "string") view.secrets.add(value);
      return value;
    });
  } catch (error) {
    throw invalidJson("to send", error);
  }
  request.body = { contentType: "application/json", bytes: Buffer.from(text) };
  if (page?.url.origin === request.url.origin) request.tokenHeader = missingToken(view, page, [])?.header;
  return { request, fields: [["JSON", text]] };
}

function methodNamed(verb: string): string {
  if (isToken(verb) && !/^connect$/i.test(verb)) return verb.toUpperCase();
  throw new HtmlDriverError("usage", `${quote(verb)} is not a method that can be sent.`);
}
