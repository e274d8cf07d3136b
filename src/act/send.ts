import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { SECRET_NAME } from "../common/secrets.js";
import { urlencode } from "../form/encode.js";
import type { Entry } from "../form/entry-list.js";
import { isToken } from "../http/headers.js";
import { isSafe } from "../http/request.js";
import { resolveAddress } from "../find/addresses.js";
import { flattenAll, textOf, type FieldValues } from "./fill/values.js";
import { navigationFor } from "./submit.js";
import type { Navigation } from "../driver/driver.js";
import type { View } from "../driver/view.js";

/** A request with any method, as if the current page had made it. */
export function directRequest(view: View, verb: string, address: string, fields: FieldValues): Navigation {
  if (!isToken(verb) || /^connect$/i.test(verb))
    throw new HtmlDriverError("usage", `${quote(verb)} is not a method that can be sent.`);
  const [method, url] = [verb.toUpperCase(), resolveAddress(view, address)];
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
