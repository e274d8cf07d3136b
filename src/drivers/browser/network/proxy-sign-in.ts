// Playwright's own option for a proxy's password would turn the cache off, and hold up every request.
import type { BrowserContext, CDPSession, Page, Request } from "playwright-core";
import type { ProxyServer } from "./proxy-server.js";

/** The proxy answers this itself, with a 204. */
export const SIGN_IN_URL = "http://sign-in.cucumber-htmldriver.invalid/";

interface FetchOptions {
  request?: Request;
  headers?: Record<string, string>;
}

/** Once it has been asked for the password, Chromium sends it with every request of the context. */
export async function signInBrowser(page: Page, protocol: CDPSession, { credentials }: ProxyServer): Promise<void> {
  const ignore = (): void => {};
  const proceed = ({ requestId }: { requestId: string }): void =>
    void protocol.send("Fetch.continueRequest", { requestId }).catch(ignore);
  const answer = ({ requestId }: { requestId: string }): void => {
    const authChallengeResponse = { response: "ProvideCredentials", ...credentials } as const;
    protocol.send("Fetch.continueWithAuth", { requestId, authChallengeResponse }).catch(ignore);
  };
  protocol.on("Fetch.requestPaused", proceed).on("Fetch.authRequired", answer);
  await protocol.send("Fetch.enable", { handleAuthRequests: true });
  // Playwright takes a 204 for a failure.
  await page.goto(SIGN_IN_URL, { timeout: 0 }).catch(ignore);
  await protocol.send("Fetch.disable");
}

/** `page.request` and `route.fetch` use the proxy from this process. Both go through this method, which is not public. */
export function signInPlaywright(context: BrowserContext, server: ProxyServer): void {
  const api = context.request as unknown as { _innerFetch?: (options?: FetchOptions) => Promise<unknown> };
  const fetch = api._innerFetch?.bind(api);
  if (!fetch) return;
  api._innerFetch = (options = {}) => {
    const headers = { ...(options.headers ?? options.request?.headers()), "proxy-authorization": server.authorization };
    server.guests++;
    return fetch({ ...options, headers }).finally(() => server.guests--);
  };
}
