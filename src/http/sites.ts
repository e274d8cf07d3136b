import { getPublicSuffix } from "tough-cookie";
import type { Site } from "./request.js";

const NEAREST_FIRST: Site[] = ["same-origin", "same-site", "cross-site"];

export function siteBetween(from: URL, to: URL): Site {
  if (from.origin === to.origin) return "same-origin";
  return from.protocol === to.protocol && siteName(from) === siteName(to) ? "same-site" : "cross-site";
}

export function further(a: Site, b: Site = "same-origin"): Site {
  return NEAREST_FIRST.indexOf(a) > NEAREST_FIRST.indexOf(b) ? a : b;
}

export function siteName({ hostname }: URL): string {
  return getPublicSuffix(hostname, { allowSpecialUseDomain: true, ignoreError: true }) ?? hostname;
}

/** HTTPS or this machine: where a browser sends `Sec-Fetch-*` headers and `Secure` cookies. */
export function isTrustworthy({ protocol, hostname }: URL): boolean {
  return protocol === "https:" || /^127(\.\d+){3}$|^\[::1\]$|(^|\.)localhost\.?$/.test(hostname);
}

/** `*.example.com` stands for every name under example.com, at any depth, and not for that name itself. */
export function matchesHost(pattern: string, { hostname }: URL): boolean {
  const name = new URL(`http://${pattern.replace("*.", "")}`).hostname;
  return pattern.startsWith("*.") ? hostname.endsWith(`.${name}`) : hostname === name;
}
