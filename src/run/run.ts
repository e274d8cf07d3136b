import { isDeepStrictEqual } from "node:util";
import { readSettings } from "../settings/read-settings.js";
import type { Config, Settings } from "../settings/settings.js";
import type { FreshData } from "./fresh-data.js";
import type { MailStore } from "./mail-store.js";
import { Queue } from "./queue.js";
import type { Scenario } from "./scenario.js";
import type { Server } from "./server.js";

export type Service = "server" | "catchMail" | "freshData";

/**
 * Owns what outlasts a scenario: the server, the mail catcher and the copies of the data. A session outside Cucumber has a
 * run of its own. Each service's module is loaded late, as most suites need none.
 */
export class Run {
  /** Cucumber's, while it lasts. All sessions belong to it, also those that a team's own code makes. */
  static current: Run | undefined;

  /** One for all sessions, so that their work keeps its order and none is left undone when a step ends. */
  readonly queue = new Queue();
  scenario: Scenario | undefined;
  #config: Config | undefined;
  #mail: Promise<MailStore> | undefined;
  #data: Promise<FreshData> | undefined;
  #server: Promise<Server> | undefined;
  #hasHadScenario = false;

  constructor(readonly settings: Settings) {}

  /** Whether these settings name the service that this run has. */
  has(service: Service, settings: Settings): boolean {
    return isDeepStrictEqual(settings[service], (this.#config ?? this.settings)[service]);
  }

  /** Starts what is set and has not started, and fails if it has failed. */
  async start(): Promise<Server | undefined> {
    const config = this.readConfig();
    const variables = await this.prepareVariables();
    if (config.app && config.freshData) {
      // Now, so that what it sets up as it loads is part of the saved data.
      await (await import("../app/in-process.js")).startApp(config.app);
      if (!Run.current) await (await this.startData()).resetForSessions();
    }
    if (!config.server) return undefined;
    this.#server ??= import("./server.js").then(({ Server }) => Server.hold(config, variables, this === Run.current));
    return (await this.#server).ready();
  }

  /** Starts what the app needs first, and resolves with the environment variables through which it finds that. */
  async prepareVariables(): Promise<Record<string, string>> {
    const config = this.readConfig();
    const mail = config.catchMail && (await this.startMail());
    const variables = { ...(config.freshData && (await this.startData()).variables) };
    if (config.catchMail?.port === "auto") variables.MAIL_PORT = String(mail!.port);
    // Also for a team's own steps, which must not reach the originals. They stay set, for the same reason.
    if (config.app || this === Run.current) Object.assign(process.env, variables);
    return variables;
  }

  /** Those of the server, without starting it. */
  async serverVariables(): Promise<Record<string, string>> {
    const port = (await this.#server)?.port;
    return { ...(await this.prepareVariables()), ...(port && { PORT: String(port) }) };
  }

  async startMail(): Promise<MailStore> {
    const config = this.readConfig();
    this.#mail ??= import("./mail-store.js").then(({ MailStore }) => MailStore.hold(config, this === Run.current));
    return (await this.#mail).ready();
  }

  async startData(): Promise<FreshData> {
    const config = this.readConfig();
    this.#data ??= import("./fresh-data.js").then(({ FreshData }) => FreshData.hold(config));
    return (await this.#data).ready();
  }

  /** Before a scenario, it undoes what the last one did. There is a promise only where there is something to undo. */
  reset(): Promise<void> | undefined {
    const restarts = this.#hasHadScenario && this.#config?.server?.restart === true;
    this.#hasHadScenario = true;
    return restarts || this.#data ? this.#reset(restarts) : undefined;
  }

  async endScenario(): Promise<void> {
    this.scenario = undefined;
    (await this.#mail)?.clear();
    await (await this.#data)?.assertOriginalsUnchanged();
  }

  /** It can be started again. */
  async stop(): Promise<void> {
    const services = [this.#server, this.#data, this.#mail];
    this.#server = this.#data = this.#mail = undefined;
    for (const service of services) await (await service)?.release();
  }

  /** Not sooner, since a team's earlier hook may change the settings. */
  protected readConfig(): Config {
    return (this.#config ??= readSettings(this.settings));
  }

  async #reset(restarts: boolean): Promise<void> {
    const [server, data] = [restarts ? await this.#server : undefined, await this.#data];
    await server?.stop();
    await data?.reset();
    if (!server) return;
    await server.start();
    // It may have written as it started, which the saved data has once already.
    await data?.reset();
  }
}
