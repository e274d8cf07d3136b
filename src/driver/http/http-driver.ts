import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { Secrets } from "../../common/secrets.js";
import { isWebUrl } from "../../common/url.js";
import { Client } from "../../http/client.js";
import { redirectOf } from "../../http/redirects.js";
import { forReload, type Request, type Response } from "../../http/request.js";
import type { Server } from "../../app/server.js";
import { misspeltSetting, type Config } from "../../settings.js";
import { downloadName } from "../downloads.js";
import type { LoadedPage } from "../loaded-page.js";
import { Window } from "./tab.js";

const HOPS_LOGGED = 50;

export interface Navigation {
  request: Request;
  follow?: boolean | undefined;
  /** The history entry to load into, counted from the current one. A new entry if absent. */
  offset?: number;
  /** A link's `download` attribute. */
  download?: string | undefined;
  /** What a form sent, for the report. */
  fields?: [string, string][];
}

/** A request as it is reported. It has no status if it got no answer. */
export interface Hop {
  method: string;
  url: URL;
  status?: number;
  fields?: [string, string][] | undefined;
}

/** How the last navigation ended. */
interface Outcome {
  /** Not the page's own after a 204, which leaves the page as it is. */
  response: Response;
  /** A redirect or refresh that has not been followed. */
  pending?: Request | undefined;
  download?: string | undefined;
}

/** One visitor's navigations: requests, their redirects and refreshes, and the deadline over them. */
export class Visitor {
  readonly secrets = new Secrets();
  readonly client: Client;
  readonly window: Window;
  readonly log: Hop[] = [];
  /** The hops of the last navigation. */
  trail: Hop[] = [];
  followsRedirects = true;
  #outcome?: Outcome;
  #underWay: AbortController | undefined;
  #server: Server | undefined;

  constructor(readonly config: Config) {
    this.client = new Client(config, this.secrets);
    this.window = new Window(config);
  }

  get outcome(): Outcome {
    this.#assertIdle();
    if (this.#outcome) return this.#outcome;
    throw new HtmlDriverError("no-page", 'No page has been visited yet. Begin with a step such as: I visit "/".');
  }

  get page(): LoadedPage {
    return this.outcome && this.window.page!;
  }

  async navigate(navigation: Navigation): Promise<void> {
    this.#assertIdle();
    const { request } = navigation;
    this.trail = [];
    if (navigation.offset === undefined && this.window.showFragment(request)) return;
    const isSameAddress = request.method === "GET" && request.url.href === this.window.page?.url.href;
    await this.#withDeadline((signal) => this.#load(isSameAddress ? { offset: 0, ...navigation } : navigation, signal));
  }

  async followRedirect(): Promise<void> {
    const { pending } = this.outcome;
    if (!pending) throw new HtmlDriverError("missing", "There is no redirect to follow.");
    // A refresh starts a navigation of its own, which has redirects of its own.
    const follow = !redirectOf(this.outcome.response) && this.followsRedirects;
    await this.#withDeadline((signal) => this.#load({ request: pending, follow, offset: 0 }, signal));
  }

  /** Reloads the page, for an offset of 0, or goes back or forward. */
  async traverse(offset: number): Promise<void> {
    void this.page;
    const { url, visit } = this.window.entryAt(offset);
    if (offset !== 0 && this.window.showStored(offset)) {
      [this.#outcome, this.trail] = [{ response: this.window.page!.response }, []];
      return;
    }
    if (offset !== 0 && visit.request.method !== "GET") {
      throw new HtmlDriverError(
        "missing",
        "That page answered a form and was not kept, so a browser would not show it again.",
      );
    }
    const isAutomatic = offset !== 0 && visit.request.initiator !== undefined;
    const request = { ...forReload(visit.request), url, isAutomatic, revalidates: offset === 0 };
    await this.navigate({ request, offset });
  }

  async close(): Promise<void> {
    this.#underWay?.abort(new HtmlDriverError("usage", "The session was closed before the page had loaded."));
    this.client.close();
    const server = this.#server;
    this.#server = undefined;
    await server?.release();
  }

  /** Without this, a forgotten `await` would have the next check look at the page before. */
  #assertIdle(): void {
    if (this.#underWay)
      throw new HtmlDriverError("usage", 'A page is still loading. Is an "await" missing before this?');
  }

  async #withDeadline(load: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { config } = this;
    const controller = (this.#underWay = new AbortController());
    let timer: NodeJS.Timeout | undefined;
    try {
      if (config.server) await (this.#server ??= await holdServer(config)).ready();
      timer = setTimeout(() => {
        const summary = `The page did not finish loading within ${config.timeout} ms, the setting "timeout".`;
        controller.abort(new HtmlDriverError("timeout", summary + misspeltSetting(config, "timeout")));
      }, config.timeout);
      await load(controller.signal);
    } catch (error) {
      const isNetwork = error instanceof HtmlDriverError && error.reason === "network";
      throw (isNetwork && (await this.#server?.recentFailure())) || error;
    } finally {
      clearTimeout(timer);
      this.#underWay = undefined;
    }
  }

  async #load(navigation: Navigation, signal: AbortSignal): Promise<void> {
    const { follow = this.followsRedirects, download } = navigation;
    let { request, offset, fields } = navigation;
    for (let redirects = 0; ; redirects++, fields = undefined) {
      const response = await this.#send(request, fields, signal);
      let next = redirectOf(response);
      if (!next || !follow) {
        const isImmediate = await this.#arrive(response, next, offset, download);
        next = this.#outcome!.pending;
        if (!next || !follow || !isImmediate || this.window.showFragment(next)) return;
        offset = 0;
      }
      if (redirects >= this.config.maxRedirects) throw this.#tooManyRedirects(next);
      request = next;
    }
  }

  async #send(request: Request, fields: Hop["fields"], signal: AbortSignal): Promise<Response> {
    const { method, url } = request;
    if (!isWebUrl(url)) throw notOnTheWeb(url, this.trail.length > 0);
    const hop: Hop = { method, url, fields };
    this.trail.push(hop);
    if (this.log.push(hop) > HOPS_LOGGED) this.log.shift();
    const response = await this.client.send(request, signal);
    hop.status = response.status;
    return response;
  }

  /** Takes in a navigation's response, and tells whether it refreshes at once. */
  async #arrive(
    response: Response,
    redirect: Request | undefined,
    offset?: number,
    suggestedName?: string,
  ): Promise<boolean> {
    const isEmpty = response.status === 204 || response.status === 205;
    this.#outcome = { response, pending: redirect };
    if (isEmpty && this.window.page) return false;
    const page = await this.window.show(response, offset);
    this.#outcome.download = downloadName(page, suggestedName);
    const refresh = redirect || this.#outcome.download ? undefined : page.refresh;
    const url = refresh && (refresh.target ? page.resolve(refresh.target) : page.url);
    if (!url) return false;
    this.#outcome.pending = {
      method: "GET",
      url,
      initiator: { ...page.initiator(), isRefresh: true },
      isAutomatic: true,
    };
    return refresh.seconds === 0;
  }

  #tooManyRedirects(next: Request): HtmlDriverError {
    const { config } = this;
    const isLoop = this.trail.some(({ url }) => url.href === next.url.href);
    const summary = isLoop
      ? `The app redirects in a loop, back to ${next.url.href}. It was stopped after ${config.maxRedirects} redirects.`
      : `The app redirects more than ${config.maxRedirects} times, the setting "maxRedirects".`;
    return new HtmlDriverError("redirect", summary + misspeltSetting(config, "maxRedirects"));
  }
}

/** Loaded late, as most suites start no server. */
export async function holdServer(config: Config, isWholeRun = false): Promise<Server> {
  return (await import("../../app/server.js")).Server.hold(config, isWholeRun);
}

function notOnTheWeb(url: URL, isRedirect: boolean): HtmlDriverError {
  if (url.protocol === "javascript:" && !isRedirect) {
    return new HtmlDriverError("needs-javascript", `It leads to ${quote(url.href)}, which needs JavaScript.`);
  }
  const summary = `${isRedirect ? "The app redirects" : "It leads"} to ${quote(url.href)}, which is no web page.`;
  return new HtmlDriverError(
    isRedirect ? "redirect" : "usage",
    `${summary} Only http and https addresses can be opened.`,
  );
}
