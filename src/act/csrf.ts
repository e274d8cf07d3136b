import type { LoadedPage } from "../visit/loaded-page.js";
import type { View } from "../visit/view.js";
import type { Entry } from "../form/entry-list.js";
import { isToken } from "../http/headers.js";

/** What frameworks call their CSRF token, as a field or as a header. */
export const TOKEN_NAME = /csrf|xsrf|authenticity_token|verificationtoken|(^|\[)_token\]?$/i;

interface Token {
  field: Entry;
  header: Record<string, string> | undefined;
}

/** The page's token, as a field and as a header, unless the request has one already. */
export function missingToken(
  { config, client }: View,
  page: LoadedPage,
  entries: Entry[],
  ownToken?: string,
): Token | undefined {
  const meta = (name: string): string | undefined => page.metaContents(name)[0] || undefined;
  // Rails, Laravel and Phoenix write the first, and Spring the second.
  const token = ownToken ?? (config.csrf ? (meta("csrf-token") ?? meta("_csrf")) : undefined);
  if (!token) return undefined;
  const isSpring = token === meta("_csrf") && !meta("csrf-token");
  const name = isSpring ? (meta("_csrf_parameter") ?? "_csrf") : (meta("csrf-param") ?? "_csrf_token");
  const header = (isSpring && meta("_csrf_header")) || "X-CSRF-Token";
  const isGiven =
    entries.some(([key, value]) => key === name || TOKEN_NAME.test(key) || value === token) ||
    client.headerNames.some((each) => TOKEN_NAME.test(each) || each === header.toLowerCase());
  if (isGiven) return undefined;
  // The page must not be able to write any header that it likes.
  const isSafeHeader = isToken(header) && /^x-|csrf|xsrf|token/i.test(header) && /^[ -~]+$/.test(token);
  return { field: [name, token], header: isSafeHeader ? { [header]: token } : undefined };
}
