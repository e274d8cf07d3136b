import type { Server } from "../run/server.js";
import { HtmlDriverError } from "../common/errors.js";
import { Secrets } from "../common/secrets.js";
import { HttpClient } from "../http/client.js";
import type { Request, Response } from "../http/request.js";
import { misspeltSetting, viewportOf, type Config, type Viewport } from "../settings/settings.js";
import { ScenarioMail } from "./scenario-mail.js";
import { Dialogs } from "../visit/dialogs.js";
import { Queue } from "../run/queue.js";
import { fieldsIn } from "./sent-fields.js";
import type { CurrentRun } from "../run/run.js";
import type { Hop } from "../visit/view.js";

const HOPS_LOGGED = 50;

/** What a session keeps whichever driver it has: its cookies, headers, secrets log and mail, and its hold on the server. */
export class SessionState {
  readonly secrets = new Secrets();
  readonly dialogs = new Dialogs();
  readonly client: HttpClient;
  readonly mail: ScenarioMail;
  readonly log: Hop[] = [];
  followsRedirects = true;
  viewport: Viewport;
  /** What the `server` command printed while it made the last page, if that is an error of its own. */
  serverOutput: string[] = [];
  readonly #ownQueue = new Queue();
  #underWay: AbortController | undefined;
  #server: Server | undefined;
  #holding: Promise<Server> | undefined;

  constructor(
    readonly config: Config,
    readonly currentRun: CurrentRun,
  ) {
    this.viewport = viewportOf(config);
    this.client = new HttpClient(config, this.secrets);
    this.mail = new ScenarioMail(config, currentRun);
  }

  get queue(): Queue {
    return this.currentRun()?.queue ?? this.#ownQueue;
  }

  addToLog(hop: Hop): void {
    this.currentRun()?.observer?.noteRequest(hop);
    if (this.log.push(hop) > HOPS_LOGGED) this.log.shift();
  }

  /** Sends one hop, and adds it to the log and the trail. Without `fields`, the log shows what its body holds. */
  async sendLogged(request: Request, trail: Hop[], signal: AbortSignal, fields?: Hop["fields"]): Promise<Response> {
    const { method, url, body } = request;
    const hop: Hop = { method, url, fields: fields ?? (body && fieldsIn(body)) };
    trail.push(hop);
    this.addToLog(hop);
    const response = await this.client.send(request, signal);
    hop.status = response.status;
    return response;
  }

  /** Without this, a forgotten `await` would have the next check look at the page before. */
  assertIdle(): void {
    if (this.#underWay) throw stillLoading();
  }

  /** Starts the `server` and the mail catcher, if they are set and have not started. */
  async startApp(): Promise<void> {
    const { config } = this;
    if (config.server && !this.#server) await this.currentRun()?.beforeServer?.(config);
    // Before the app, which may send mail as it starts.
    if (config.catchMail) await this.mail.emails();
    if (config.server) await (this.#server = await (this.#holding ??= holdServer(config))).ready();
  }

  /** Runs the session's one piece of work, once the app is up. The signal aborts at `timeout`, or on closing. */
  async withDeadline(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.assertIdle();
    const { config } = this;
    const controller = (this.#underWay = new AbortController());
    let timer: NodeJS.Timeout | undefined;
    try {
      if (config.server || config.catchMail) await this.startApp();
      timer = setTimeout(() => {
        const summary = `The page did not finish loading within ${config.timeout} ms, the setting "timeout".`;
        controller.abort(new HtmlDriverError("timeout", summary + misspeltSetting(config, "timeout")));
      }, config.timeout);
      await (this.#server ? this.#watchServer(() => work(controller.signal)) : work(controller.signal));
    } catch (error) {
      if (!(error instanceof HtmlDriverError) || error.reason !== "network") throw error;
      throw (await this.#server?.recentFailure()) ?? error;
    } finally {
      clearTimeout(timer);
      this.#underWay = undefined;
    }
  }

  async #watchServer(work: () => Promise<void>): Promise<void> {
    const [start, earlier] = [performance.now(), this.log.at(-1)];
    await work();
    const hop = this.log.at(-1);
    if (hop === earlier) return;
    this.serverOutput = (hop?.status ?? 0) >= 500 ? ((await this.#server?.outputSince(start)) ?? []) : [];
  }

  async close(): Promise<void> {
    this.#underWay?.abort(new HtmlDriverError("usage", "The session was closed before the page had loaded."));
    this.client.close();
    const server = this.#server;
    this.#server = this.#holding = undefined;
    await server?.release();
    await this.mail.close();
  }
}

export function stillLoading(): HtmlDriverError {
  return new HtmlDriverError("usage", 'A page is still loading. Is an "await" missing before this?');
}

/** Loaded late, as most suites start no server. */
export async function holdServer(config: Config, isWholeRun = false): Promise<Server> {
  return (await import("../run/server.js")).Server.hold(config, isWholeRun);
}
