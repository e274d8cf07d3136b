import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { fold } from "../common/text.js";
import { parseUrl, readable } from "../common/url.js";
import { hasOwnPort, misspeltSetting, withPort, type Config } from "../settings/settings.js";
import type { View } from "../visit/view.js";

const FULL_URL = /^[a-z][a-z\d+.-]*:\S/i;

/** The value that a setting such as `pages` has for a name. */
export function named(names: Record<string, string>, name: string): string | undefined {
  const sought = fold(name);
  return Object.entries(names).find(([key]) => fold(key) === sought)?.[1];
}

/** The key of `pages` for a name, with or without "the" and "page". The home page is "/" unless it is named there. */
export function pageCalled({ pages }: Config, name: string): string {
  const core = (text: string): string =>
    fold(text)
      .toLowerCase()
      .replace(/^the | page$/g, "");
  const keys = Object.keys(pages);
  const key = keys.find((each) => fold(each) === fold(name)) ?? keys.find((each) => core(each) === core(name));
  if (key !== undefined || core(name) === "home") return key ?? "/";
  const summary = `No page is named ${quote(name)}.${didYouMean(core(name), keys.map(core))} Name it in the setting "pages".`;
  throw new HtmlDriverError("missing", summary, { Pages: keys.map(quote) });
}

export function isAddress(text: string): boolean {
  return text.startsWith("/") || FULL_URL.test(text);
}

export function hasOrigin({ pages }: Config, given: string): boolean {
  return FULL_URL.test(named(pages, given) ?? given);
}

/** A name from `pages`, a full URL, or a path under the base URL. */
export function resolveAddress({ config, client }: View, given: string): URL {
  const written = (named(config.pages, given) ?? given).trim();
  const address = hasOwnPort(config) ? withPort(written, client.baseUrl!.port) : written;
  const suggestion = isAddress(address) ? "" : didYouMean(address, Object.keys(config.pages));
  if (suggestion || (!isAddress(address) && /\s/.test(address))) {
    const summary = `No page is named ${quote(address)}.${suggestion}${misspeltSetting(config, "pages")}`;
    throw new HtmlDriverError("missing", summary, { Pages: Object.keys(config.pages).map(quote) });
  }
  const base = client.baseUrl;
  if (!base && !FULL_URL.test(address)) {
    const advice = misspeltSetting(config, "baseUrl", "server", "app") || ' Set "baseUrl", "app" or "server".';
    throw new HtmlDriverError(
      "setting",
      `The settings do not say where the app is, so ${quote(address)} leads nowhere.${advice}`,
    );
  }
  const isPath = base && !FULL_URL.test(address);
  const url = parseUrl(
    isPath ? `${base.origin}${base.pathname.replace(/\/$/, "")}/${address.replace(/^\//, "")}` : address,
  );
  if (!url) throw new HtmlDriverError("usage", `${quote(address)} is not a valid address.`);
  return url;
}

/** A test for URLs: it compares the path, and the query, fragment or origin where the address has them. */
export function addressTest(view: View, given: string): (url: URL) => boolean {
  const address = named(view.config.pages, given) ?? given;
  const expected = resolveAddress(view, given);
  const paths = [readable(expected.pathname)];
  // Links and redirects spell out the base URL's own path, so a feature may too.
  const basePath = view.client.baseUrl?.pathname.replace(/\/$/, "") ?? "";
  if (basePath && address.startsWith(`${basePath}/`)) paths.push(readable(expected.pathname.slice(basePath.length)));
  return (url) =>
    paths.includes(readable(url.pathname)) &&
    (!/^[^#]*\?/.test(address) || sortedQuery(url) === sortedQuery(expected)) &&
    (!address.includes("#") || readable(url.hash) === readable(expected.hash)) &&
    (!FULL_URL.test(address) || (url.protocol === expected.protocol && url.host === expected.host));
}

/** Spelt alike whether a space is `+` or `%20`. Bytes are compared, as a query need not be UTF-8. */
function sortedQuery({ search }: URL): string {
  const parameters = new URLSearchParams(
    search.replace(/%([89a-f][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
  );
  parameters.sort();
  return parameters.toString();
}
