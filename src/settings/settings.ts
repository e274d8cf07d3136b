// The tables of docs/reference/settings.md are made from these comments, by "npm run docs".
import querystring from "node:querystring";
import { quote } from "../common/message.js";
import { nearest } from "../common/suggest.js";

/** What goes in Cucumber's `worldParameters`, or to `new Session()`. Paths are relative to the working directory. */
export interface Settings {
  /** The address of an app that is already running. Paths are added to it. @example "http://localhost:3000" */
  baseUrl?: string;
  /** A Node app to run in this process, with no port: its module's path, or the app itself. @example "src/app.js" */
  app?: string | object;
  /**
   * A command that starts the app, and the address at which it then answers. `false` starts none.
   * @example { command: "npm start", url: "http://localhost:{port}" }
   */
  server?: ServerSettings | false;
  /**
   * Gives each scenario fresh data. A key is a variable that the app reads, and its value is the original.
   * @default false
   * @example { DATABASE_URL: "postgres://localhost/shop_test", UPLOADS: "test/uploads" }
   */
  freshData?: Record<string, FreshDataOriginal> | false;
  /** More host names of the app, with the base URL's scheme and port. @default [] @example ["*.localhost"] */
  ownHosts?: string[];
  /** The folder of the files that steps attach. @default "features/fixtures" */
  filesPath?: string;
  /** Names for paths, to use in features. @default {} @example { "my account": "/me" } */
  pages?: Record<string, string>;
  /** Names for CSS selectors, to use in features. @default {} @example { "the menu": "nav" } */
  regions?: Record<string, string>;
  /** CSS selectors of what counts as hidden without a browser, whatever its style. @default [] @example [".d-none"] */
  hiddenSelectors?: string[];
  /** Applies the app's style sheets without a browser. Give a size to change the window's. @default false */
  styleSheets?: boolean | Partial<Viewport>;
  /** Headers for every request to the app. With a `Host`, cookies, `Origin` and `Referer` use that host. @default {} */
  headers?: Record<string, string>;
  /** The path of a PEM file of certificates to trust, besides the usual ones and `NODE_EXTRA_CA_CERTS`. */
  ca?: string;
  /** The URL of an `http://` proxy, with a user and password if it needs them. `HTTP_PROXY` is ignored. */
  proxy?: string;
  /** Adds the CSRF token from the page's `meta` tag to a request that has none. @default true */
  csrf?: boolean;
  /** Refuses to submit a form that a browser would refuse, such as one with an empty `required` field. @default false */
  validate?: boolean;
  /** Ignores letter case in checks of text, values, HTML and headers. @default false */
  ignoreCase?: boolean;
  /** Fails a step that could pass by accident, such as a `should not` on an error page. `2` has more rules. @default false */
  strictSteps?: boolean | 2;
  /** What a step does when several things have its name: it fails, or it takes the "first". @default "fail" */
  ambiguous?: "fail" | "first";
  /** The most redirects that one navigation may follow. A refresh counts as one. @default 20 */
  maxRedirects?: number;
  /** The time in ms that a page may take to load. Built-in steps have this limit, not Cucumber's. @default 30000 */
  timeout?: number;
  /** The size in bytes of the largest response, before and after decompression. @default 52428800 */
  maxResponseBytes?: number;
  /** Starts an SMTP server that catches the app's email, for the email steps. @example { port: 2525 } */
  catchMail?: MailSettings;
  /** Writes a trace of each "failed" scenario, or of "all", to reports/traces. @default false */
  stepTrace?: "failed" | "all" | false;
  /** Does what htmx or Turbo would do, without a browser. A list may name one of each. @example "htmx2" */
  hypermedia?: LibraryName | LibraryName[];
  /** Runs the scenarios that are tagged `@javascript` in Chromium. It needs playwright-core. @default false */
  realBrowser?: boolean | BrowserSettings;
  /** In a real browser, fails a step during which a script throws an error. @default false */
  failOnScriptErrors?: boolean | ScriptErrorSettings;
}

/** The options of the setting `server`. */
export interface ServerSettings {
  /** The shell command that starts the app. It must stay in the foreground. It may have `{port}` and `{worker}`. */
  command: string;
  /** The app is ready once this URL answers. With `{port}` in it, each worker has a server on a free port. */
  url: string;
  /** The time in ms that the app may take to answer. Without one, the setting `timeout` applies. */
  timeout?: number;
  /** Starts the server anew for each scenario, for an app that keeps data in memory. @default false */
  restart?: boolean;
}

/** A database's URL, or the path of a file or folder. With `as: "name"`, the app is given only the copy's name. */
export type FreshDataOriginal = string | { from: string; as: "name" };

/** The options of the setting `catchMail`. */
export interface MailSettings {
  /** The port to which the app sends its mail. With "auto", each worker has its own, given as `MAIL_PORT`. */
  port: number | "auto";
  /** The address to listen at. Use "0.0.0.0" for an app in a container. @default "127.0.0.1" */
  host?: string;
  /** The time in ms to wait for an email. Without one, a step waits 5000 for one, and 1000 to see that none comes. */
  wait?: number;
}

/** The options of the setting `realBrowser`. */
export interface BrowserSettings {
  /** Which scenarios use the browser: the "tagged", "all", or by "auto" also those that need it. @default "tagged" */
  scenarios?: "tagged" | "all" | "auto";
  /** Whether the browser runs the page's scripts. @default true */
  javaScript?: boolean;
  /** The path of Chromium, Chrome or Edge. Without one, `CHROMIUM_PATH` and the usual places are tried. */
  path?: string;
  /** Shows the browser's window. @default false */
  headed?: boolean;
  /** Turns on Chromium's own sandbox, which does not start as root or in most containers. @default false */
  sandbox?: boolean;
  /** The time in ms that a step waits for what it looks for. @default 5000 */
  wait?: number;
}

/** The options of the setting `failOnScriptErrors`. */
export interface ScriptErrorSettings {
  /** An error fails no step if its message, or its request's address, has one of these texts. @default [] */
  ignore?: string[];
}

/** The size of the window, as the setting `styleSheets` takes it. */
export interface Viewport {
  /** The window's width in CSS pixels. @default 1280 */
  width: number;
  /** The window's height in CSS pixels. @default 720 */
  height: number;
}

/** A library that the setting `hypermedia` can name. */
export type LibraryName = "htmx2" | "htmx4" | "turbo";

export type BrowserOptions = BrowserSettings & Required<Omit<BrowserSettings, "path">> & { viewport: Viewport };

export const DEFAULTS = {
  filesPath: "features/fixtures",
  ownHosts: [],
  pages: {},
  regions: {},
  hiddenSelectors: [],
  headers: {},
  csrf: true,
  validate: false,
  ignoreCase: false,
  strictSteps: false,
  ambiguous: "fail",
  maxRedirects: 20,
  timeout: 30_000,
  maxResponseBytes: 50 * 1024 * 1024,
} satisfies Settings;

/** The settings with their defaults, and without those that are `false` for none. */
export type Config = Settings &
  Required<Pick<Settings, keyof typeof DEFAULTS>> & {
    server?: ServerSettings;
    freshData?: Record<string, FreshDataOriginal>;
    foreignKeys: string[];
  };

export const PORT_PLACEHOLDER = ":{port}";

export function hasOwnPort({ server }: Config): boolean {
  return server?.url.includes(PORT_PLACEHOLDER) ?? false;
}

/** Until the server has started, its own port is not known. */
export function withPort(url: string, port: number | string = 0): string {
  return url.replace(PORT_PLACEHOLDER, `:${port}`);
}

/** As they are written in the URLs of `freshData`, and as they are meant. */
export function passwordsIn({ freshData = {} }: Config): string[] {
  return Object.values(freshData).flatMap((original) => {
    const url = typeof original === "string" ? original : original.from;
    const found = [/^[^/]*\/+[^:/]*:(.+)@/, /[?&]password=([^&]+)/].flatMap((pattern) => pattern.exec(url)?.[1] ?? []);
    return found.flatMap((password) => [password, querystring.unescape(password)]);
  });
}

export function browserOptions(config: Config): BrowserOptions {
  const { realBrowser } = config;
  const given = typeof realBrowser === "object" ? realBrowser : {};
  const { scenarios = "tagged", javaScript = true, path, headed = false, sandbox = false, wait = 5000 } = given;
  return { scenarios, javaScript, path, headed, sandbox, wait, viewport: viewportOf(config) };
}

export function librariesOf({ hypermedia = [] }: Config): LibraryName[] {
  return [hypermedia].flat();
}

export function viewportOf({ styleSheets }: Config): Viewport {
  const { width = 1280, height = 720 } = typeof styleSheets === "object" ? styleSheets : {};
  return { width, height };
}

/** A sentence to append to a failure that a misspelt setting would explain, or nothing. */
export function misspeltSetting(config: Config, ...keys: (keyof Settings)[]): string {
  for (const key of keys) {
    const given = nearest(key, config.foreignKeys);
    if (given) return ` The settings have ${quote(given)}: did you mean ${quote(key)}?`;
  }
  return "";
}

/** As `misspeltSetting`. An unknown key of `server` is no error, as it may be a team's own. */
export function misspeltServerOption(server: object): string {
  const known = ["command", "url", "timeout", "restart"];
  const unknown = Object.keys(server).filter((key) => !known.includes(key));
  const meant = known.find((key) => !(key in server) && nearest(key, unknown));
  return meant ? ` The setting "server" has ${quote(nearest(meant, unknown)!)}: did you mean ${quote(meant)}?` : "";
}
