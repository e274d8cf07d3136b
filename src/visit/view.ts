import type { Element } from "domhandler";
import type { Locale } from "../common/locale.js";
import { quote } from "../common/message.js";
import type { Secrets } from "../common/secrets.js";
import type { HttpClient } from "../http/client.js";
import { fromHeaderBytes } from "../http/headers.js";
import type { Request, Response } from "../http/request.js";
import type { Email, SmtpProgress } from "../mail/email.js";
import { holdsSecret } from "../page/passwords.js";
import type { Config, Viewport } from "../settings/settings.js";
import type { LoadedPage } from "./loaded-page.js";

/** A request as it is reported. It has no status if it got no answer. */
export interface Hop {
  method: string;
  url: URL;
  status?: number | undefined;
  fields?: [string, string][] | undefined;
}

/** An `alert`, a `confirm` or a `prompt` that the page has shown. */
export interface Dialog {
  text: string;
  /** Set once a step has found that it was asked. */
  isChecked?: boolean;
}

/** A tab or a window of the real browser. */
export interface OpenWindow {
  title: string;
  url: URL;
}

/** How the last navigation ended. */
export interface Outcome {
  /** Not the page's own after a 204, which leaves the page as it is. */
  response: Response;
  /** A redirect or refresh that has not been followed. */
  pending?: Request | undefined;
  download?: string | undefined;
  /** The name that Chromium gives the download, which may be more or less than the app gave it. */
  savedAs?: string | undefined;
  /** All the files of an action that saved several, this one included. */
  downloads?: Outcome[];
}

export interface Mailbox {
  opened: { email: Email; page: LoadedPage } | undefined;
  /** Oldest first. */
  emails(): Promise<Email[]>;
  server(): Promise<{ port: number; progress: SmtpProgress | undefined }>;
}

/** All that finding and checking may know of a session, whichever driver it has. Nothing here moves it. */
export interface View {
  readonly config: Config;
  readonly secrets: Secrets;
  readonly viewport: Viewport;
  /** How the scenario writes yes, no and dates, if not in English. */
  readonly locale: Locale | undefined;
  readonly client: Pick<HttpClient, "baseUrl" | "cookieJar" | "cookieUrl" | "headerNames" | "isOwn">;
  readonly mail: Mailbox;
  /** These two fail before the first visit, and while a page loads. */
  readonly page: LoadedPage;
  readonly outcome: Outcome;
  /** The page, for where its absence is no failure. */
  readonly lastPage: LoadedPage | undefined;
  /** The hops of the last navigation. */
  readonly trail: Hop[];
  /** The texts that steps have named, and found, since the last page arrived. */
  readonly namesGiven: Set<string>;
  /** The step under way, without its keyword. */
  readonly stepText: string | undefined;
  assertVisited(): void;
  /** For a trace to point out. */
  noteFound(elements: Element[]): void;
}

export function describePage(page: LoadedPage): string {
  const title = page.isReadable && page.title;
  return `${page.response.status} ${page.response.request.method} ${page.url.href}${title ? `, ${quote(title)}` : ""}`;
}

/** Hides the session's secrets in a text, with any password that was in the page, and any cookie put straight in the jar. */
export function secretHider({ secrets, client, lastPage }: View, page = lastPage): (text: string) => string {
  for (const control of page?.isReadable ? [...page.all("input"), ...page.all("textarea")] : []) {
    for (const value of [control.attribs.value ?? "", page!.forms.value(control)])
      if (holdsSecret(page!, control, value)) secrets.add(value);
  }
  for (const { key = "", value = "", httpOnly } of client.cookieJar.serializeSync()?.cookies ?? [])
    secrets.addCookie({ name: key, value: fromHeaderBytes(value), httpOnly: httpOnly === true });
  return secrets.hide;
}
