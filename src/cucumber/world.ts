import { randomInt } from "node:crypto";
import { World } from "@cucumber/cucumber";
import type { CheerioAPI } from "cheerio/slim";
import type { CookieJar } from "tough-cookie";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { Secrets } from "../common/secrets.js";
import { didYouMean, nearest } from "../common/suggest.js";
import { fold } from "../common/text.js";
import { Session } from "../api/session.js";
import type { Settings } from "../settings/settings.js";

/** Not private fields, which Cucumber's `world` proxy cannot reach, nor names that a subclass might want. */
const STATE = Symbol("state");
const PLACEHOLDER = /\$\{([^{}]+)\}/g;

/** Cucumber's World with a visitor in it. Subclass it to add your own state and helpers. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in Cucumber's own World
export class HtmlWorld<Parameters = any> extends World<Parameters> {
  /** @internal */
  readonly [STATE] = {
    sessions: new Map<string, Session>(),
    sessionName: "default",
    memory: new Map([["unique", uniqueToken()]]),
    secrets: new Secrets(),
    followsRedirects: true,
  };

  /** The current session. It is made at its first use, so until then a hook can still change `parameters`. */
  get session(): Session {
    return (
      this[STATE].sessions.get(this[STATE].sessionName) ?? this.adoptSession(new Session(this.parameters as Settings))
    );
  }

  /** The cookies of the current session. */
  get cookieJar(): CookieJar {
    return this.session.cookieJar;
  }

  /** The current session's page in cheerio, for reading. */
  get $(): CheerioAPI {
    return this.session.$;
  }

  /** The URL of the current session's page. */
  get url(): URL {
    return this.session.url;
  }

  /** Makes the session of this name the current one. Each has its own cookies and page. The first is "default". */
  switchSession(name: string): Session {
    this[STATE].sessionName = fold(name);
    return this.session;
  }

  /**
   * Makes `${name}` in a step stand for the value, for the rest of the scenario.
   * @example this.remember("order", this.session.text(".order-id"));
   */
  remember(name: string, value: string): void {
    if (!/^[^{}]+$/.test(name) || name === "unique" || name.startsWith("env.")) {
      throw new HtmlDriverError("usage", `A value cannot be remembered as ${quote(name)}. Choose another name.`);
    }
    if (strictnessOf(this) === 2 && !fold(String(value))) {
      const summary = `There is no text to remember as ${quote(name)}: it is empty, and later checks could pass by accident.`;
      throw new HtmlDriverError("missing", `${summary} What is in a field is its value, and not its text.`);
    }
    this[STATE].memory.set(fold(name), value);
  }

  /** Replaces `${name}`, `${env.NAME}` and `${unique}` in a text. `escape` is applied to each value that is put in. */
  expand(text: string, escape = (value: string): string => value): string {
    return text.replace(PLACEHOLDER, (placeholder, name: string) => {
      if (name.startsWith("env.")) {
        const secret = environmentValue(name.slice(4));
        this[STATE].secrets.add(secret);
        this[STATE].secrets.add(escape(secret));
        return escape(secret);
      }
      const value = this[STATE].memory.get(fold(name));
      if (value !== undefined) return escape(value);
      if (strictnessOf(this)) throw nothingRememberedAs(name, this[STATE].memory);
      return placeholder;
    });
  }

  /** @internal */
  get openSessions(): ReadonlyMap<string, Session> {
    return this[STATE].sessions;
  }

  /** @internal */
  adoptSession(session: Session): Session {
    session.slot.state.secrets.shareWith(this[STATE].secrets);
    if (!this[STATE].followsRedirects) session.followsRedirects = false;
    this[STATE].sessions.set(this[STATE].sessionName, session);
    return session;
  }

  /** For every session of the scenario. @internal */
  setFollowsRedirects(follow: boolean): void {
    this[STATE].followsRedirects = follow;
    for (const session of this[STATE].sessions.values()) session.followsRedirects = follow;
  }
}

/** In a `should not`, a typo for a remembered name would be looked for as it is typed, and never be found. @internal */
export function assertNoNameIsMistyped(world: HtmlWorld, text: string): void {
  const { memory } = world[STATE];
  for (const [, name = ""] of text.matchAll(PLACEHOLDER)) {
    if (name.startsWith("env.") || memory.has(fold(name))) continue;
    if (/^env\W/i.test(name) || nearest(name, memory.keys()) !== undefined) throw nothingRememberedAs(name, memory);
  }
}

function strictnessOf(world: HtmlWorld): Settings["strictSteps"] {
  const session = world[STATE].sessions.get(world[STATE].sessionName);
  return session?.slot.state.config.strictSteps ?? (world.parameters as Settings | undefined)?.strictSteps;
}

function nothingRememberedAs(name: string, memory: Map<string, string>): HtmlDriverError {
  const hint = /^env\W/i.test(name)
    ? " An environment variable is written ${env.NAME}."
    : didYouMean(name, memory.keys());
  return new HtmlDriverError("missing", `Nothing is remembered as ${quote(name)}.${hint}`, {
    Remembered: [...memory.keys()].map(quote),
  });
}

function environmentValue(name: string): string {
  const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  if (value === undefined) throw new HtmlDriverError("missing", `The environment variable ${quote(name)} is not set.`);
  return value;
}

/** Starts with a letter, so that it can be a user name or an id. */
function uniqueToken(): string {
  return `u${randomInt(2 ** 48 - 1)
    .toString(36)
    .padStart(10, "0")}`;
}
