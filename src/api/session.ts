import type { CheerioAPI } from "cheerio/slim";
import type { CookieJar } from "tough-cookie";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { basicAuthorization, fromHeaderBytes, toHeaderBytes } from "../http/headers.js";
import { headerOf } from "../http/request.js";
import { readSettings, type Settings } from "../settings.js";
import { resolveAddress } from "../find/addresses.js";
import { cookiesOf } from "../check/cookies.js";
import { explained } from "../driver/explain.js";
import type { FieldValues } from "../act/fill/values.js";
import { Scope } from "./scope.js";
import { directRequest } from "../act/send.js";
import { Visitor } from "../driver/http/http-driver.js";

/** One visitor to the app, with cookies, a current page and a history. */
export class Session extends Scope {
  constructor(settings: Settings = {}) {
    super(new Visitor(readSettings(settings)));
  }

  get cookieJar(): CookieJar {
    return this.visitor.client.cookieJar;
  }

  /** The page as it was served, for reading: what is typed is kept beside it. */
  get $(): CheerioAPI {
    return this.#use(({ page }) => page.$);
  }

  get url(): URL {
    return this.#use(({ page }) => new URL(page.url));
  }

  get path(): string {
    return this.url.pathname;
  }

  get title(): string {
    return this.#use(({ page }) => page.title);
  }

  get html(): string {
    return this.#use(({ page }) => page.content.source);
  }

  get body(): Buffer {
    return this.#use(({ outcome }) => outcome.response.body);
  }

  get status(): number {
    return this.#use(({ outcome }) => outcome.response.status);
  }

  get followsRedirects(): boolean {
    return this.visitor.followsRedirects;
  }

  set followsRedirects(follow: boolean) {
    this.visitor.followsRedirects = follow;
  }

  /** A path under the base URL, a full URL, or a name from `pages`. */
  visit(address: string): Promise<void> {
    return this.#use(async (visitor) =>
      visitor.navigate({ request: { method: "GET", url: resolveAddress(visitor, address) } }),
    );
  }

  /** Any method. The fields are form-encoded: in the query for GET and HEAD, else in the body. */
  send(method: string, address: string, fields: FieldValues = {}): Promise<void> {
    return this.#use(async (visitor) => visitor.navigate(directRequest(visitor, method, address, fields)));
  }

  reload(): Promise<void> {
    return this.#use((visitor) => visitor.traverse(0));
  }

  back(): Promise<void> {
    return this.#use((visitor) => visitor.traverse(-1));
  }

  forward(): Promise<void> {
    return this.#use((visitor) => visitor.traverse(1));
  }

  /** One hop of a redirect that was not followed, or a delayed refresh. */
  followRedirect(): Promise<void> {
    return this.#use((visitor) => visitor.followRedirect());
  }

  /** A header of the last response. */
  header(name: string): string | undefined {
    return this.#use(({ outcome }) => fromHeaderBytes(headerOf(outcome.response, name.toLowerCase())) || undefined);
  }

  /** Sent from now on, to the app's own origin only. */
  setHeader(name: string, value: string): void {
    this.#use(({ client }) => client.setHeader(name, value));
  }

  useBasicAuthentication(user: string, password: string): void {
    this.visitor.secrets.add(password);
    this.#use(({ client }) => {
      if (user.includes(":"))
        throw new HtmlDriverError("usage", "A user name for basic authentication cannot hold a colon.");
      client.setHeader("Authorization", basicAuthorization(user, password));
    });
  }

  cookie(name: string): string | undefined {
    return this.#use((visitor) => cookiesOf(visitor).find((cookie) => cookie.name === name)?.value);
  }

  /** For all of the app's paths. The value is sent as given. */
  setCookie(name: string, value: string): void {
    this.#use((visitor) => {
      if (!/^[^\s=;\p{Cc}]+$/u.test(name) || /[;\p{Cc}]/u.test(value)) {
        const rule = 'a name has no space or "=", and neither it nor the value has a semicolon or line break';
        throw new HtmlDriverError("usage", `The cookie ${quote(name)} cannot be set: ${rule}.`);
      }
      const secure = /^__(secure|host)-/i.test(name) ? "; Secure" : "";
      visitor.client.storeCookie(toHeaderBytes(`${name}=${value}; Path=/${secure}`), resolveAddress(visitor, "/"));
      if (this.cookie(name) === undefined)
        throw new HtmlDriverError(
          "usage",
          `A browser would not keep the cookie ${quote(name)}: it is too large, or needs HTTPS.`,
        );
    });
  }

  clearCookies(): void {
    this.cookieJar.removeAllCookiesSync();
  }

  /** Closes the session's connections, and stops a `server` that no other session uses. */
  close(): Promise<void> {
    return this.visitor.close();
  }

  #use<T>(action: (visitor: Visitor) => T): T {
    return explained(this.visitor, () => action(this.visitor));
  }
}
