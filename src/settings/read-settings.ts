import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { isWebUrl } from "../common/url.js";
import { DEFAULTS, hasOwnPort, misspeltServerOption, PORT_PLACEHOLDER, withPort } from "./settings.js";
import type { BrowserSettings, Config, Settings } from "./settings.js";

const LONGEST_TIMER = 2 ** 31 - 1;
const isText = (value: unknown): value is string => typeof value === "string" && value.trim() !== "";
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isUrl = (value: unknown): boolean => isText(value) && URL.canParse(value) && isWebUrl(new URL(value));
const isServerUrl = (value: unknown): boolean => isText(value) && isUrl(withPort(value));
const isOriginal = (value: unknown): boolean =>
  isText(value) || (isRecord(value) && isText(value.from) && value.as === "name" && Object.keys(value).length === 2);
const isHostPattern = (value: unknown): boolean =>
  isText(value) && /^(\*\.)?[^\s*/:@?#\\]+$/.test(value) && URL.canParse(`http://${value.replace("*.", "")}`);
const isDuration = (value: unknown): boolean => typeof value === "number" && value > 0 && value <= LONGEST_TIMER;
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isTextMap = (value: unknown): boolean =>
  isRecord(value) && Object.values(value).every((each) => typeof each === "string");

type Rule = [isValid: (value: unknown) => boolean, expected: string];
const SWITCH: Rule = [(value) => typeof value === "boolean", "true or false"];
const BROWSER_RULES: Record<keyof BrowserSettings, Rule> = {
  scenarios: [(value) => value === "tagged" || value === "all" || value === "auto", '"tagged", "all" or "auto"'],
  javaScript: SWITCH,
  path: [isText, "the path of Chromium, Chrome or Edge"],
  headed: SWITCH,
  sandbox: SWITCH,
  wait: [(value) => value === 0 || isDuration(value), "a number of milliseconds"],
};
const MAIL_RULES: Record<string, Rule> = {
  port: [
    (value) => value === "auto" || (isCount(value) && value > 0 && value < 65_536),
    'a number from 1 to 65535, or "auto"',
  ],
  host: [isText, 'an address of this machine, such as "0.0.0.0"'],
  wait: BROWSER_RULES.wait,
};
const PIXELS: Rule = [(value) => isCount(value) && value > 0, "a whole number of pixels, above 0"];
const RULES: Record<keyof Settings, Rule> = {
  baseUrl: [isServerUrl, 'a full URL, such as "http://localhost:3000"'],
  app: [(value) => isText(value) || isRecord(value) || typeof value === "function", "the path of a module"],
  server: [
    (value) =>
      value === false ||
      (isRecord(value) && isText(value.command) && isServerUrl(value.url) && isDuration(value.timeout ?? 1)),
    'a command and a full URL, such as { "command": "npm start", "url": "http://localhost:3000" }',
  ],
  freshData: [
    (value) =>
      value === false ||
      (isRecord(value) && Object.entries(value).every(([name, each]) => /^\w+$/.test(name) && isOriginal(each))),
    'variables with their originals, such as { "DATABASE_URL": "postgres://localhost/shop" }. An original is a text, or { "from": "…", "as": "name" }',
  ],
  ownHosts: [
    (value) => Array.isArray(value) && value.every(isHostPattern),
    'a list of host names without a scheme or port, such as ["*.localhost"]',
  ],
  filesPath: [isText, "the path of a folder"],
  pages: [isTextMap, 'names with their paths, such as { "my account": "/me" }'],
  regions: [isTextMap, 'names with their selectors, such as { "the menu": "nav" }'],
  hiddenSelectors: [isTextList, 'a list of selectors, such as [".d-none"]'],
  headers: [isTextMap, 'names with their texts, such as { "Accept-Language": "de" }'],
  ca: [isText, "the path of a certificate file"],
  proxy: [(value) => isUrl(value) && /^http:/i.test(value as string), 'an http URL, such as "http://localhost:8080"'],
  csrf: SWITCH,
  validate: SWITCH,
  ignoreCase: SWITCH,
  strictSteps: [(value) => typeof value === "boolean" || value === 2, "true, false or 2"],
  hypermedia: [
    (value) => /^(htmx[24]|turbo|htmx[24],turbo)$/.test([value].flat().sort().join()),
    '"htmx2", "htmx4" or "turbo", or a list of one htmx and "turbo"',
  ],
  failOnScriptErrors: [
    (value) => typeof value === "boolean" || isRecord(value),
    'true, or { "ignore": ["some text"] }',
  ],
  catchMail: [(value) => isRecord(value) && value.port !== undefined, 'a port, such as { "port": 2525 }'],
  styleSheets: [
    (value) => typeof value === "boolean" || isRecord(value),
    'true, or a size such as { "width": 390, "height": 844 }',
  ],
  stepTrace: [(value) => value === "failed" || value === "all" || value === false, '"failed" or "all"'],
  ambiguous: [(value) => value === "fail" || value === "first", '"fail" or "first"'],
  maxRedirects: [isCount, "a whole number, 0 or more"],
  timeout: [isDuration, `a number of milliseconds, above 0 and at most ${LONGEST_TIMER}`],
  maxResponseBytes: [(value) => isCount(value) && value > 0, "a whole number of bytes, above 0"],
  realBrowser: [
    (value) => typeof value === "boolean" || isRecord(value),
    'true, or options such as { "scenarios": "all" }',
  ],
};
const KEYS = Object.keys(RULES) as (keyof Settings)[];
/** Their values may hold credentials, so a message does not repeat them. */
const PRIVATE = new Set(["headers", "proxy", "server", "freshData"]);

export function readSettings(given: unknown): Config {
  if (!isRecord(given))
    throw new HtmlDriverError("setting", 'The settings must be an object, such as { baseUrl: "…" }.');
  const config: Record<string, unknown> = Object.assign({}, DEFAULTS);
  for (const key of KEYS) {
    if (given[key] === undefined) continue;
    checkSetting(key, given[key], RULES[key]);
    if (given[key] !== false || (key !== "server" && key !== "freshData")) config[key] = given[key];
  }
  if (config.strictSteps === 2) config.validate = given.validate ?? true;
  checkOptions("realBrowser", config.realBrowser, BROWSER_RULES);
  checkOptions("failOnScriptErrors", config.failOnScriptErrors, { ignore: [isTextList, "a list of texts"] });
  checkOptions("catchMail", config.catchMail, MAIL_RULES);
  checkOptions("styleSheets", config.styleSheets, { width: PIXELS, height: PIXELS });
  const conflict = conflictIn(config as unknown as Config);
  if (conflict) throw new HtmlDriverError("setting", conflict);
  config.foreignKeys = Object.keys(given).filter((key) => !Object.hasOwn(RULES, key));
  return config as unknown as Config;
}

/** Settings that are each right, but do not go together. */
function conflictIn(config: Config): string | undefined {
  const { app, server, baseUrl, freshData, catchMail } = config;
  if (app && server) return 'The settings "app" and "server" are two ways to run the app. Keep one.';
  if (baseUrl && baseUrl.includes(PORT_PLACEHOLDER) !== hasOwnPort(config))
    return 'Either both "baseUrl" and the "url" of "server" have {port}, or neither. To test an app that is running, set "server": false.';
  const ownThing = freshData ? '"freshData"' : catchMail?.port === "auto" && 'The mail port "auto"';
  if (ownThing && !app && !server) {
    const way = freshData ? 'set "freshData": false' : 'give "catchMail" a fixed port';
    return `${ownThing} needs "server" or "app", since an app that is already running cannot be given its variables. To test such an app, ${way}.`;
  }
  const unshareable = ownThing || (server?.restart === true && 'A server that has "restart"');
  if (!unshareable || !server || hasOwnPort(config) || !(Number(process.env.CUCUMBER_TOTAL_WORKERS) > 1))
    return undefined;
  return `${unshareable} does not work with one server for all workers. Write {port} in the server's "url" and "command", as in "http://localhost:{port}", or run without --parallel.`;
}

function checkSetting(name: string, value: unknown, [isValid, expected]: Rule): void {
  if (isValid(value)) return;
  const shown = typeof value === "object" ? undefined : JSON.stringify(value)?.replace(/[^"/]*@/, "");
  const actual = shown && !PRIVATE.has(name) ? `, but it is ${shown}` : "";
  const hint = name === "server" && isRecord(value) ? misspeltServerOption(value) : "";
  throw new HtmlDriverError("setting", `The setting ${quote(name)} must be ${expected}${actual}.${hint}`);
}

/** Inside one of our settings no key is a team's own, so an unknown one is a mistake. */
function checkOptions(setting: string, options: unknown, rules: Record<string, Rule>): void {
  for (const [key, value] of Object.entries(isRecord(options) ? options : {})) {
    if (!Object.hasOwn(rules, key)) {
      const summary = `The setting ${quote(setting)} has no option ${quote(key)}.${didYouMean(key, Object.keys(rules))}`;
      throw new HtmlDriverError("setting", summary, { Options: Object.keys(rules) });
    }
    if (value !== undefined) checkSetting(`${setting}.${key}`, value, rules[key]!);
  }
}
