import { domainMatch, getPublicSuffix, type Cookie, type CookieJar } from "tough-cookie";
import { isSafe, type Request } from "./request.js";
import { isTrustworthy, siteBetween, siteName } from "./sites.js";
import { bareHost } from "../common/url.js";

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

export function storeCookie(jar: CookieJar, cookie: Cookie, url: URL, serverDate?: string): void {
  fixExpiry(cookie, serverDate);
  jar.setCookieSync(cookie, jarUrl(url), { ignoreError: true });
}

/** Whether a `Clear-Site-Data` header asks that the cookies go. A browser heeds one only from a trustworthy origin. */
export function asksToClearCookies(header: string | string[] | undefined, url: URL): boolean {
  return (
    isTrustworthy(url) &&
    String(header)
      .split(",")
      .some((type) => /^"(cookies|\*)"$/.test(type.trim()))
  );
}

/** The whole site, with all its subdomains. */
export function isOfSite(domain: string, url: URL): boolean {
  return domain.replace(/^\[|\]$/g, "") === bareHost(url) || domainMatch(domain, siteName(url)) === true;
}

export function removeCookiesOfSite({ store }: CookieJar, url: URL): void {
  store.getAllCookies((_, cookies = []) => {
    for (const { domain } of cookies) if (domain && isOfSite(domain, url)) void store.removeCookies(domain, null);
  });
}

/** Why Chromium would not keep a cookie from this URL, if it would not. */
export function whyDropped(cookie: Cookie, url: URL): string | undefined {
  const { key, value, secure, sameSite, extensions, path } = cookie;
  const size = key.length + value.length;
  const domain = cookie.cdomain();
  const host = bareHost(url);
  if (size === 0) return "is empty";
  if (size > LARGEST_COOKIE) return `has ${size} bytes, and the limit is ${LARGEST_COOKIE}`;
  if (domain && domain !== host) {
    if (!domainMatch(host, domain)) return `is for the domain ${domain}, but came from ${host}`;
    const site = getPublicSuffix(domain, { allowSpecialUseDomain: true, ignoreError: true });
    if (!site) return `is for all of ${domain}, which is no one site`;
  }
  if (secure && !isTrustworthy(url)) return "is Secure, but came over plain HTTP";
  if (key.startsWith("__Host-") && (domain || path !== "/")) return "needs Path=/ and no Domain, by its name";
  if (secure) return undefined;
  if (sameSite === "none") return "has SameSite=None without Secure";
  if (extensions?.some((extension) => /^partitioned$/i.test(extension))) return "is Partitioned without Secure";
  return /^__(secure|host)-/i.test(key) ? "needs to be Secure, by its name" : undefined;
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
