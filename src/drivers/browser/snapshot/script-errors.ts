import type { BrowserContext, Response } from "playwright-core";
import { HtmlDriverError } from "../../../common/errors.js";
import type { Details } from "../../../common/message.js";
import { failedScriptRequest } from "../../../visit/navigation-errors.js";
import type { SessionState } from "../../session-state.js";

const MOST_KEPT = 5;

/** What has gone wrong for the page's scripts: their uncaught errors, and 5xx answers to their requests. */
export class ScriptErrors {
  #uncaught: string[] = [];
  #failedRequests: string[] = [];
  /** The app's own 5xx answer, if there has been one since the last click, key or visit. */
  #lastFailure: string | undefined;
  /** Those that `failOnScriptErrors` has yet to fail a step for. */
  #unreported: string[] = [];

  constructor(
    context: BrowserContext,
    private readonly state: SessionState,
  ) {
    context.on("response", (response) => this.#noteAnswer(response));
    context.on("weberror", (error) => {
      const { name, message } = error.error();
      this.#uncaught = this.#add(this.#uncaught, name ? `${name}: ${message}` : message);
    });
  }

  get notes(): Details {
    const block = (lines: string[]): Details[string] => (lines.length ? { lines } : undefined);
    return { "Script errors": block(this.#uncaught), "Failed requests": block(this.#failedRequests) };
  }

  /** Before a step that leads away from the page. */
  clear(): void {
    this.#uncaught = [];
    this.#failedRequests = [];
    this.noteNewAttempt();
  }

  noteNewAttempt(): void {
    this.#lastFailure = undefined;
  }

  /** Under `failOnScriptErrors`. Each error fails one step. */
  assertNone(): void {
    const [first] = this.#unreported.splice(0);
    if (first === undefined) return;
    throw new HtmlDriverError("app", `A script on the page failed: ${first}`, {
      "To allow it": 'add some of its text to "ignore" in the setting "failOnScriptErrors"',
    });
  }

  /** Under `strictSteps`. */
  assertCanShowAbsence(): void {
    if (this.state.config.strictSteps && this.#lastFailure) throw failedScriptRequest(this.#lastFailure);
  }

  #noteAnswer(response: Response): void {
    const request = response.request();
    if (response.status() < 500 || !/^(fetch|xhr|eventsource)$/.test(request.resourceType())) return;
    const line = `${response.status()} ${request.method()} ${request.url()}`;
    this.#failedRequests = this.#add(this.#failedRequests, line);
    if (this.state.client.isOwn(new URL(request.url()))) this.#lastFailure = line;
  }

  #add(lines: string[], line: string): string[] {
    const { failOnScriptErrors: setting } = this.state.config;
    const isIgnored = typeof setting === "object" && setting.ignore?.some((text) => line.includes(text));
    if (setting && !isIgnored && this.#unreported.length < MOST_KEPT) this.#unreported.push(line);
    return [...new Set([...lines, line])].slice(-MOST_KEPT);
  }
}
