import net from "node:net";
import type { BrowserContext, Cookie as BrowserCookie } from "playwright-core";
import { Cookie, type CookieJar } from "tough-cookie";
import type { Secrets } from "../../../common/secrets.js";
import { reachesSubdomains } from "../../../http/cookie-store.js";
import { isOfSite } from "../../../http/cookies.js";
import { fromHeaderBytes, toHeaderBytes } from "../../../http/headers.js";

type NewCookie = Parameters<BrowserContext["addCookies"]>[0][number];
const SAME_SITE = { strict: "Strict", lax: "Lax", none: "None" } as const;

/** Keeps the session's jar and the browser's cookies alike. Only what has changed is copied, so each keeps its order. */
export class CookieBridge {
  /** Each side as it was when they were last alike, by `identityOf`. */
  #inJar = new Map<string, NewCookie>();
  #inBrowser = new Map<string, BrowserCookie>();

  constructor(
    private readonly context: BrowserContext,
    private readonly jar: CookieJar,
    private readonly secrets: Secrets,
  ) {}

  async toBrowser(): Promise<void> {
    const cookies = await this.#readJar();
    const { changed, removed } = compare(this.#inJar, cookies);
    this.#inJar = cookies;
    if (!changed.length && !removed.length) return;
    // One at a time, as the order in which they are made is the order in which they are sent.
    for (const cookie of removed) await this.context.addCookies([{ ...cookie, expires: 1 }]);
    for (const cookie of changed) await this.context.addCookies([cookie]);
    for (const cookie of await this.context.cookies()) {
      if (changed.some((each) => identityOf(each) === identityOf(cookie)))
        this.#inBrowser.set(identityOf(cookie), cookie);
    }
    for (const cookie of removed) this.#inBrowser.delete(identityOf(cookie));
  }

  async toJar(): Promise<void> {
    const cookies = byIdentity(await this.context.cookies());
    const { changed, removed } = compare(this.#inBrowser, cookies);
    this.#inBrowser = cookies;
    if (!changed.length && !removed.length) return;
    for (const cookie of removed) await this.jar.store.putCookie(forJar({ ...cookie, expires: 0 }));
    for (const cookie of changed) {
      this.secrets.addCookie(cookie);
      await this.jar.store.putCookie(forJar(cookie));
    }
    this.#inJar = await this.#readJar();
  }

  async #readJar(): Promise<Map<string, NewCookie>> {
    const cookies = await this.jar.store.getAllCookies();
    return byIdentity(cookies.filter((cookie) => cookie.TTL() > 0).map(forBrowser));
  }
}

/** For a `Clear-Site-Data` header. Along with the cookies, Chromium would forget the password of the session's proxy. */
export function withoutCookies(types: string): string {
  return types.replaceAll('"*"', '"cache", "storage"').replaceAll('"cookies"', '"none"');
}

/** In place of Chromium, which is not told of it. */
export async function clearCookiesOfSite(context: BrowserContext, url: URL): Promise<void> {
  const own = (await context.cookies()).filter(({ domain }) => isOfSite(domain, url));
  await context.addCookies(own.map((cookie) => ({ ...cookie, expires: 1 })));
}

function identityOf({ name, domain, path }: NewCookie): string {
  return JSON.stringify([name, domain, path]);
}

function byIdentity<T extends NewCookie>(cookies: T[]): Map<string, T> {
  return new Map(cookies.map((cookie) => [identityOf(cookie), cookie]));
}

function compare<T>(before: Map<string, T>, after: Map<string, T>): { changed: T[]; removed: T[] } {
  const isChanged = (key: string): boolean => JSON.stringify(before.get(key)) !== JSON.stringify(after.get(key));
  return {
    changed: [...after].flatMap(([key, cookie]) => (isChanged(key) ? [cookie] : [])),
    removed: [...before].flatMap(([key, cookie]) => (after.has(key) ? [] : [cookie])),
  };
}

function forBrowser(cookie: Cookie): NewCookie {
  const { secure, httpOnly, sameSite } = cookie;
  const host = cookie.domain ?? "";
  const expiry = cookie.expiryTime(cookie.creation instanceof Date ? cookie.creation : undefined) ?? Infinity;
  return {
    name: fromHeaderBytes(cookie.key),
    value: fromHeaderBytes(cookie.value),
    domain: reachesSubdomains(cookie) ? `.${host}` : net.isIPv6(host) ? `[${host}]` : host,
    path: cookie.path ?? "/",
    expires: Number.isFinite(expiry) ? expiry / 1000 : -1,
    secure,
    httpOnly,
    sameSite: SAME_SITE[sameSite as keyof typeof SAME_SITE],
  };
}

function forJar({ name, value, domain, path, expires, secure, httpOnly, sameSite }: BrowserCookie): Cookie {
  return new Cookie({
    key: toHeaderBytes(name),
    value: toHeaderBytes(value),
    domain: domain.replace(/^\.|[[\]]/g, ""),
    hostOnly: !domain.startsWith("."),
    path,
    expires: expires < 0 ? "Infinity" : new Date(expires * 1000),
    secure,
    httpOnly,
    sameSite: sameSite.toLowerCase(),
  });
}
