// Steps that lead nowhere, in the same words for both drivers.
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { misspeltSetting } from "../settings/settings.js";
import type { View } from "./view.js";

export function tooManyRedirects({ config, trail }: Pick<View, "config" | "trail">, next: URL): HtmlDriverError {
  const isLoop = trail.some(({ url }) => url.href === next.href);
  const summary = isLoop
    ? `The app redirects in a loop, back to ${next.href}. It was stopped after ${config.maxRedirects} redirects.`
    : `The app redirects more than ${config.maxRedirects} times, the setting "maxRedirects".`;
  return new HtmlDriverError("redirect", summary + misspeltSetting(config, "maxRedirects"));
}

export function notOnTheWeb(url: URL, isRedirect: boolean): HtmlDriverError {
  if (/^(email|attachment):$/.test(url.protocol) && !isRedirect) {
    return new HtmlDriverError("usage", "An email cannot be reloaded. Open it again, or visit a page.");
  }
  if (url.protocol === "javascript:" && !isRedirect) {
    return new HtmlDriverError("needs-javascript", `It leads to ${quote(url.href)}, which needs JavaScript.`);
  }
  const summary = `${isRedirect ? "The app redirects" : "It leads"} to ${quote(url.href)}, which is no web page.`;
  return new HtmlDriverError(
    isRedirect ? "redirect" : "usage",
    `${summary} Only http and https addresses can be opened.`,
  );
}

export function noRedirect(): HtmlDriverError {
  return new HtmlDriverError("missing", "There is no redirect to follow.");
}

export function noPageInHistory(offset: number): HtmlDriverError {
  return new HtmlDriverError("missing", `There is no page to go ${offset < 0 ? "back" : "forward"} to.`);
}

export function formAnswerNotKept(): HtmlDriverError {
  return new HtmlDriverError(
    "missing",
    "That page answered a form, and the app forbids storing it. A browser would not show it again.",
  );
}

export function outOfReach(subject: string): HtmlDriverError {
  return new HtmlDriverError(
    "disabled",
    `${subject} cannot be reached with the mouse or the keyboard, so it cannot be used.`,
  );
}

/** For a `should not` under `strictSteps`. */
export function failedScriptRequest(request: string): HtmlDriverError {
  const summary = `A script's request failed (${request}), so this check would pass by accident.`;
  return new HtmlDriverError("mismatch", `${summary} If the failure is meant, check for what the page shows instead.`);
}
