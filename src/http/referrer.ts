import type { Initiator } from "./request.js";
import { isTrustworthy } from "./sites.js";

type Amount = "all" | "origin" | "none";

/** How much of the page's URL each policy sends: to its own origin, to another, and from HTTPS to HTTP. */
const POLICIES = new Map<string, [Amount, Amount, Amount]>([
  ["no-referrer", ["none", "none", "none"]],
  ["no-referrer-when-downgrade", ["all", "all", "none"]],
  ["same-origin", ["all", "none", "none"]],
  ["origin", ["origin", "origin", "origin"]],
  ["strict-origin", ["origin", "origin", "none"]],
  ["origin-when-cross-origin", ["all", "origin", "origin"]],
  ["strict-origin-when-cross-origin", ["all", "origin", "none"]],
  ["unsafe-url", ["all", "all", "all"]],
]);
const DEFAULT_POLICY = "strict-origin-when-cross-origin";
const LONGEST_REFERRER = 4096;

/** Old spellings that a `meta` element may still use. */
export const LEGACY_POLICIES = new Map([
  ["never", "no-referrer"],
  ["always", "unsafe-url"],
  ["default", DEFAULT_POLICY],
  ["origin-when-crossorigin", "origin-when-cross-origin"],
]);

/** The last of the candidates that names a policy. */
export function referrerPolicyFrom(candidates: string[]): string {
  return candidates.map((name) => name.trim().toLowerCase()).findLast((name) => POLICIES.has(name)) ?? DEFAULT_POLICY;
}

export function amountSent(policy: string, from: URL, to: URL): Amount {
  const isDowngrade = from.protocol === "https:" && !isTrustworthy(to);
  return POLICIES.get(policy)![from.origin === to.origin ? 0 : isDowngrade ? 2 : 1];
}

export function referrerFor({ referrer, referrerPolicy }: Initiator, to: URL): URL | undefined {
  const amount = referrer ? amountSent(referrerPolicy, referrer, to) : "none";
  if (!referrer || amount === "none") return undefined;
  const whole = new URL(referrer);
  whole.username = whole.password = whole.hash = "";
  return amount === "all" && whole.href.length <= LONGEST_REFERRER ? whole : new URL(referrer.origin);
}
