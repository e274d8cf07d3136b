import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { Driver } from "../drivers/driver.js";
import { resolveAddress } from "../find/addresses.js";
import { cookieValue } from "../find/cookies.js";
import { basicAuthorization, toHeaderBytes } from "../http/headers.js";

export function useBasicAuthentication({ client, secrets }: Driver, user: string, password: string): void {
  secrets.add(password);
  if (user.includes(":")) {
    throw new HtmlDriverError("usage", "A user name for basic authentication cannot hold a colon.");
  }
  client.setHeader("Authorization", basicAuthorization(user, password));
}

export function setCookie(driver: Driver, name: string, value: string): void {
  if (!/^[^\s=;\p{Cc}]+$/u.test(name) || /[;\p{Cc}]/u.test(value)) {
    const rule = 'a name has no space or "=", and neither it nor the value has a semicolon or line break';
    throw new HtmlDriverError("usage", `The cookie ${quote(name)} cannot be set: ${rule}.`);
  }
  const secure = /^__(secure|host)-/i.test(name) ? "; Secure" : "";
  driver.client.storeCookie(toHeaderBytes(`${name}=${value}; Path=/${secure}`), resolveAddress(driver, "/"));
  if (cookieValue(driver, name) !== undefined) return;
  throw new HtmlDriverError(
    "usage",
    `A browser would not keep the cookie ${quote(name)}: it is too large, or needs HTTPS.`,
  );
}
