import { isDeepStrictEqual } from "node:util";
import { readSettings } from "../settings/read-settings.js";
import type { Config, Settings } from "../settings/settings.js";
import type { MailStore } from "./mail-store.js";
import { Queue } from "./queue.js";
import type { Scenario } from "./scenario.js";
import type { Server } from "./server.js";

/** Owns what outlasts a scenario: the server and the mail catcher. A session outside Cucumber has a run of its own. */
export class Run {
  /** Cucumber's, while it lasts. All sessions belong to it, also those that a team's own code makes. */
  static current: Run | undefined;

  /** One for all sessions, so that their work keeps its order and none is left undone when a step ends. */
  readonly queue = new Queue();
  scenario: Scenario | undefined;
  #config: Config | undefined;
  #mail: Promise<MailStore> | undefined;
  #server: Promise<Server> | undefined;

  constructor(readonly settings: Settings) {}

  /** Whether these settings name the service that this run has. */
  has(service: "server" | "catchMail", settings: Settings): boolean {
    return isDeepStrictEqual(settings[service], (this.#config ?? this.settings)[service]);
  }

  /** Starts what is set and has not started, and fails if it has failed. The modules are loaded late, as most suites need none. */
  async start(): Promise<Server | undefined> {
    const config = this.#readConfig();
    // Before the app, which may send mail as it starts.
    if (config.catchMail) await this.startMail();
    if (!config.server) return undefined;
    this.#server ??= import("./server.js").then(({ Server }) => Server.hold(config, this === Run.current));
    return (await this.#server).ready();
  }

  async startMail(): Promise<MailStore> {
    const config = this.#readConfig();
    this.#mail ??= import("./mail-store.js").then(({ MailStore }) => MailStore.hold(config, this === Run.current));
    return (await this.#mail).ready();
  }

  async endScenario(): Promise<void> {
    this.scenario = undefined;
    (await this.#mail)?.clear();
  }

  /** It can be started again. */
  async stop(): Promise<void> {
    const services = [this.#server, this.#mail];
    this.#server = this.#mail = undefined;
    for (const service of services) await (await service)?.release();
  }

  /** Not sooner, since a team's earlier hook may change the settings. */
  #readConfig(): Config {
    return (this.#config ??= readSettings(this.settings));
  }
}
