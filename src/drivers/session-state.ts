import { HtmlDriverError } from "../common/errors.js";
import { Secrets } from "../common/secrets.js";
import { withTimeout } from "../common/timeout.js";
import { isWebUrl } from "../common/url.js";
import { HttpClient } from "../http/client.js";
import { followRedirects } from "../http/redirects.js";
import type { Request, Response } from "../http/request.js";
import type { Queue } from "../run/queue.js";
import type { FreshData } from "../run/fresh-data.js";
import { Run, type Service } from "../run/run.js";
import type { Scenario } from "../run/scenario.js";
import type { Server } from "../run/server.js";
import {
  hasOwnPort,
  misspeltSetting,
  passwordsIn,
  viewportOf,
  type Config,
  type Viewport,
} from "../settings/settings.js";
import { Dialogs } from "../visit/dialogs.js";
import { notOnTheWeb, tooManyRedirects } from "../visit/navigation-errors.js";
import type { Hop } from "../visit/view.js";
import { ScenarioMail } from "./scenario-mail.js";
import { fieldsIn } from "./sent-fields.js";

const HOPS_LOGGED = 50;

interface Navigating {
  trail: Hop[];
  signal: AbortSignal;
  /** The request to go on with after a response. */
  next: (response: Response) => Request | undefined | Promise<Request | undefined>;
  /** What the log shows of the first request, if not what its body holds. */
  fields?: Hop["fields"];
  maxRedirects?: number;
}

/** What a session keeps whichever driver it has: its cookies, headers, secrets, log and mail. */
export class SessionState {
  readonly secrets = new Secrets();
  readonly dialogs = new Dialogs();
  readonly client: HttpClient;
  readonly mail: ScenarioMail;
  readonly log: Hop[] = [];
  /** By the response that was the last when they were given. */
  readonly namesGiven = new WeakMap<object, Set<string>>();
  followsRedirects = true;
  viewport: Viewport;
  /** What the `server` command printed while it made the last page, if that is an error of its own. */
  serverOutput: string[] = [];
  readonly #ownRun: Run;
  #knowsPort = false;
  #underWay: AbortController | undefined;

  constructor(readonly config: Config) {
    this.#ownRun = new Run(config);
    for (const password of passwordsIn(config)) this.secrets.add(password);
    this.viewport = viewportOf(config);
    this.client = new HttpClient(config, this.secrets);
    this.mail = new ScenarioMail(config, () => this.#runWith("catchMail").startMail());
  }

  /** Asked each time, as a session may be older than Cucumber's run, or outlive it. */
  get queue(): Queue {
    return (Run.current ?? this.#ownRun).queue;
  }

  get scenario(): Scenario | undefined {
    return Run.current?.scenario;
  }

  addToLog(hop: Hop): void {
    this.scenario?.observer?.noteRequest(hop);
    if (this.log.push(hop) > HOPS_LOGGED) this.log.shift();
  }

  /** Sends a request and its redirects, and adds each to the log and the trail. */
  send(first: Request, navigating: Navigating): Promise<Response> {
    const { trail, signal, next, fields, maxRedirects = this.config.maxRedirects } = navigating;
    const send = async (request: Request): Promise<Response> => {
      const { method, url, body } = request;
      if (!isWebUrl(url)) throw notOnTheWeb(url, trail.length > 0);
      const hop: Hop = { method, url, fields: (request === first && fields) || (body && fieldsIn(body)) };
      trail.push(hop);
      this.addToLog(hop);
      const response = await this.client.send(request, signal);
      hop.status = response.status;
      return response;
    };
    const tooMany = (url: URL): Error => tooManyRedirects({ config: { ...this.config, maxRedirects }, trail }, url);
    return followRedirects(first, { send, next, most: maxRedirects, tooMany });
  }

  /** Without this, a forgotten `await` would have the next check look at the page before. */
  assertIdle(): void {
    if (this.#underWay) throw stillLoading();
  }

  /** Whether there is anything for `startApp` to start. */
  get hasServices(): boolean {
    return Boolean(this.config.server ?? this.config.catchMail ?? this.config.freshData);
  }

  /** Whether addresses cannot be made until the server has started. */
  get lacksPort(): boolean {
    return hasOwnPort(this.config) && !this.#knowsPort;
  }

  /** Starts the mail catcher, the data and the `server`, if they are set and have not started. */
  async startApp(): Promise<Server | undefined> {
    const { server, catchMail, freshData } = this.config;
    if (catchMail) await this.#runWith("catchMail").startMail();
    if (!server && !freshData && catchMail?.port !== "auto") return undefined;
    const started = await this.#appsRun.start();
    if (started?.port) this.client.baseUrl!.port = String(started.port);
    this.#knowsPort = true;
    return started;
  }

  /** The environment that the server has, besides this process's own. */
  serverVariables(): Promise<Record<string, string>> {
    return this.#appsRun.serverVariables();
  }

  async freshData(): Promise<FreshData> {
    // The app may make its tables as it starts.
    if (this.config.freshData) return this.startApp().then(() => this.#runWith("freshData").startData());
    const advice = misspeltSetting(this.config, "freshData") || ' Name the database in the setting "freshData".';
    throw new HtmlDriverError("setting", `The steps for data work only on a copy of the app's data.${advice}`);
  }

  /** Runs the session's one piece of work, once the app is up. The signal aborts at `timeout`, or on closing. */
  async withDeadline<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    this.assertIdle();
    const { config } = this;
    const outer = (this.#underWay = new AbortController()).signal;
    const tooSlow = (): Error => {
      const summary = `The page did not finish loading within ${config.timeout} ms, the setting "timeout".`;
      return new HtmlDriverError("timeout", summary + misspeltSetting(config, "timeout"));
    };
    let server: Server | undefined;
    try {
      if (this.hasServices) server = await this.startApp();
      const [start, earlier] = [performance.now(), this.log.at(-1)];
      const result = await withTimeout({ ms: config.timeout, tooSlow, outer }, work);
      const hop = this.log.at(-1);
      if (server && hop !== earlier)
        this.serverOutput = (hop?.status ?? 0) >= 500 ? await server.outputSince(start) : [];
      return result;
    } catch (error) {
      if (!(error instanceof HtmlDriverError) || error.reason !== "network") throw error;
      throw (await server?.recentFailure()) ?? error;
    } finally {
      this.#underWay = undefined;
    }
  }

  close(): Promise<void> {
    this.#underWay?.abort(new HtmlDriverError("usage", "The session was closed before the page had loaded."));
    this.client.close();
    this.#knowsPort = false;
    return this.#ownRun.stop();
  }

  get #appsRun(): Run {
    return this.#runWith(this.config.server ? "server" : this.config.freshData ? "freshData" : "catchMail");
  }

  /** Cucumber's run, unless the session's settings name another service than that has. */
  #runWith(service: Service): Run {
    return Run.current?.has(service, this.config) ? Run.current : this.#ownRun;
  }
}

export function stillLoading(): HtmlDriverError {
  return new HtmlDriverError("usage", 'A page is still loading. Is an "await" missing before this?');
}
