import { isWebUrl } from "../common/url.js";
import type { View } from "../visit/view.js";
import { cookiesAt } from "../http/cookies.js";
import { fromHeaderBytes } from "../http/headers.js";
import { resolveAddress } from "./addresses.js";

/** The app's cookies: those for the current page first, then those for its other paths. */
export function cookiesOf(view: View): { name: string; value: string; httpOnly: boolean }[] {
  const urls = [view.lastPage?.url ?? resolveAddress(view, "/"), resolveAddress(view, "/")].filter(isWebUrl);
  const cookies = [false, true].flatMap((allPaths) =>
    urls.flatMap((url) => cookiesAt(view.client.cookieJar, view.client.cookieUrl(url), allPaths)),
  );
  return [...new Set(cookies)].map(({ key, value, httpOnly }) => ({
    name: fromHeaderBytes(key),
    value: fromHeaderBytes(value),
    httpOnly,
  }));
}

export function cookieValue(view: View, name: string): string | undefined {
  return cookiesOf(view).find((cookie) => cookie.name === name)?.value;
}
