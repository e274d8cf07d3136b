import { Cookie, type CookieJar } from "tough-cookie";
import { isSafe, type Request } from "./request.js";
import { isTrustworthy, siteBetween } from "./sites.js";

const LARGEST_COOKIE = 4096;
const LONGEST_LIFE = 400 * 86_400_000;
/** For this long, Chromium sends a new cookie that has no SameSite even with a cross-site POST. */
const LAX_GRACE = 2 * 60_000;

export function cookiesAt(jar: CookieJar, url: URL, allPaths = false): Cookie[] {
  return jar.getCookiesSync(jarUrl(url), { sort: true, allPaths });
}

export function cookieHeader(jar: CookieJar, request: Request): string {
  const isCrossSite = request.initiator && siteBetween(request.initiator.url, request.url) === "cross-site";
  return cookiesAt(jar, request.url)
    .filter((cookie) => !isCrossSite || crossesSites(cookie, request))
    .map((cookie) => cookie.cookieString())
    .join("; ");
}

function crossesSites({ sameSite, creation }: Cookie, request: Request): boolean {
  if (sameSite === "none" || sameSite === "strict") return sameSite === "none";
  if (request.isForStyle) return false;
  return isSafe(request) || (sameSite !== "lax" && Date.now() - Number(creation) < LAX_GRACE);
}

/** Stores a `Set-Cookie` header's cookie where Chromium would. Returns it even where it would not. */
export function storeCookie(jar: CookieJar, header: string, url: URL, serverDate?: string): Cookie | undefined {
  const cookie = Cookie.parse(header, { loose: true });
  if (!cookie || !isAcceptable(cookie, url)) return cookie;
  fixExpiry(cookie, serverDate);
  jar.setCookieSync(cookie, jarUrl(url), { ignoreError: true });
  return cookie;
}

function isAcceptable({ key, value, secure, sameSite, extensions }: Cookie, url: URL): boolean {
  const size = key.length + value.length;
  if (size === 0 || size > LARGEST_COOKIE) return false;
  if (secure) return isTrustworthy(url);
  const isPartitioned = extensions?.some((extension) => /^partitioned$/i.test(extension));
  return sameSite !== "none" && !isPartitioned && !/^__(secure|host)-/i.test(key);
}

/** tough-cookie would count Max-Age from the last use. Expires is by the server's clock, which tests often stop. */
function fixExpiry(cookie: Cookie, serverDate = ""): void {
  const now = Date.now();
  let life: number;
  if (cookie.maxAge !== null) life = Number(cookie.maxAge) * 1000;
  else if (cookie.expires instanceof Date) life = cookie.expires.getTime() - (Date.parse(serverDate) || now);
  else return;
  cookie.maxAge = null;
  cookie.expires = new Date(life > 0 ? now + Math.min(life, LONGEST_LIFE) : 0);
}

/** tough-cookie decodes a URL's path but not a cookie's, while a browser compares both as they are. */
function jarUrl({ origin, pathname }: URL): string {
  return origin + pathname.replaceAll("%", "%25");
}
