// Playwright's own option for a proxy's password would turn the cache off, and hold up every request.
import type { BrowserContext, CDPSession, Page } from "playwright-core";
import { aroundOwnRequests } from "../playwright-internals.js";
import type { ProxyServer } from "./proxy-server.js";

/** The proxy answers this itself, with a 204. */
export const SIGN_IN_URL = "http://sign-in.cucumber-htmldriver.invalid/";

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

/** `page.request` and `route.fetch` use the proxy from this process. */
export function signInPlaywright(context: BrowserContext, server: ProxyServer): void {
  aroundOwnRequests(context, (send) => {
    server.guests++;
    return send({ "proxy-authorization": server.authorization }).finally(() => server.guests--);
  });
}
