// All that we know of playwright-core beyond its public API.
import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { BrowserContext, BrowserType, Request } from "playwright-core";
import { HtmlDriverError, messageOf } from "../../common/errors.js";

type Headers = Record<string, string>;
type InnerFetch = (options?: { request?: Request; headers?: Headers }) => Promise<unknown>;

/** Playwright's handlers would let the run go on. Chromium ends by itself when its pipe to us closes. */
export const SIGNALS = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };

let disabledFeatures: Promise<string[]> | undefined;

function unsupported(lacking: string): HtmlDriverError {
  const { version } = createRequire(import.meta.url)("playwright-core/package.json") as { version: string };
  const summary = `This release of cucumber-htmldriver does not work with playwright-core ${version}.`;
  return new HtmlDriverError("browser", summary, {
    "Playwright lacks": lacking,
    "What to do": "update cucumber-htmldriver, or install the playwright-core that you had before",
  });
}

/**
 * Chromium heeds only the last list of disabled features, so ours must hold Playwright's, which is not exported. A launch
 * that fails quotes its arguments, and Node, given them, fails at once.
 */
export function featuresDisabledBy(chromium: BrowserType): Promise<string[]> {
  const launch = (): Promise<unknown> => chromium.launch({ executablePath: process.execPath, ...SIGNALS });
  return (disabledFeatures ??= launch()
    .catch(messageOf)
    .then((failure) => {
      const list = /--disable-features=([\w,]+)/.exec(String(failure))?.[1];
      if (!list) throw unsupported("its arguments, in the error of a launch that fails");
      return list.split(",");
    }));
}

/** Wraps each request of `page.request` and `route.fetch`, which may be given more headers. */
export function aroundOwnRequests(
  context: BrowserContext,
  wrapper: (send: (more: Headers) => Promise<unknown>) => Promise<unknown>,
): void {
  const api = context.request as unknown as { _innerFetch?: InnerFetch };
  const fetch = api._innerFetch?.bind(api);
  if (!fetch) throw unsupported("_innerFetch");
  api._innerFetch = (options = {}) =>
    wrapper((more) => fetch({ ...options, headers: { ...(options.headers ?? options.request?.headers()), ...more } }));
}

/** Playwright installs the shell in a folder next to its Chromium's, and has no way to ask for that path. */
export function shellsBeside(chromium: string, ending: string): string[] {
  const [, start, revision] = /^(.*[/\\])chromium-(\d+)[/\\]/.exec(chromium) ?? [];
  const folder = `${start}chromium_headless_shell-${revision}`;
  if (!revision || !existsSync(folder)) return [];
  return readdirSync(folder).map((platform) => path.join(folder, platform, `chrome-headless-shell${ending}`));
}

/** Whether Playwright failed because a document, frame or tab went away under it. It has no error types for these. */
export function isGone(error: unknown): boolean {
  return /context was destroyed|Cannot find (default execution )?context|target navigated|Promise was collected|frame (was|got|has been) detached|has been closed|Target closed/i.test(
    String(error),
  );
}
