import { existsSync } from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import net from "node:net";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { bridgeFetch, eitherStyle, isResponse, type FetchHandler } from "./fetch-bridge.js";
import { withStrayServers } from "./stray-servers.js";

export interface Listener {
  (request: http.IncomingMessage, response: http.ServerResponse): unknown;
  /** The app's own server, if it has one, which takes a real browser's WebSockets. */
  server?: net.Server;
}

type Exports = Record<string, unknown>;

/** The marks of Koa, Fastify and Hono. */
interface Framework {
  callback?: () => Listener;
  ready?: () => PromiseLike<unknown>;
  routing?: Listener;
  fetch?: FetchHandler;
}

/** Turns the `app` setting into a request listener. */
export async function loadApp(app: string | object): Promise<Listener> {
  const name = typeof app === "string" ? `The app ${quote(app)}` : "The app";
  let listener: Listener | undefined;
  try {
    listener = await (typeof app === "string"
      ? withStrayServers(name, (servers) => fromModule(app, servers))
      : toListener(app));
  } catch (error) {
    if (error instanceof HtmlDriverError) throw error;
    throw new HtmlDriverError("app", `${name} threw an error as it started.`, {
      Error: { lines: messageOf(error).split("\n") },
    });
  }
  if (listener) return listener;
  throw new HtmlDriverError("setting", `${name} is no app that can run here.`, {
    Expected:
      "an export, default or named app, handler or server, that is a request listener, Express, Koa, Fastify, an http.Server, a fetch handler, or a function that makes one",
  });
}

async function fromModule(file: string, servers: net.Server[]): Promise<Listener | undefined> {
  const module = await importModule(file);
  // A module compiled to CommonJS has its exports one level down.
  const inner = (module.default ?? {}) as Exports;
  const named = ["app", "handler", "server"].map((name) => module[name] ?? inner[name]);
  for (const candidate of [inner.default ?? module.default, ...named, module, servers[0]]) {
    const listener = await toListener(candidate);
    if (listener) return listener;
  }
  return undefined;
}

async function toListener(app: unknown): Promise<Listener | undefined> {
  if (app instanceof net.Server) {
    const listeners = app.listeners("request") as Listener[];
    const all: Listener = (request, response) =>
      Promise.all(listeners.map((each) => each.call(app, request, response)));
    return Object.assign(all, { server: app });
  }
  if (typeof app === "function")
    return app.length >= 2 ? eitherStyle(app as Listener) : fromFunction(app as () => unknown);
  const framework = (app ?? {}) as Framework;
  if (framework.callback) return framework.callback();
  if (framework.fetch) return bridgeFetch(framework.fetch.bind(framework));
  if (framework.routing) await framework.ready?.();
  return framework.routing;
}

/** With fewer than two parameters it makes an app or is a fetch handler, and only a call can tell which. */
async function fromFunction(make: () => unknown): Promise<Listener | undefined> {
  let made: unknown;
  try {
    made = await make();
  } catch (error) {
    if (make.length === 0) throw error;
    return bridgeFetch(make as FetchHandler);
  }
  return isResponse(made) ? bridgeFetch(make as FetchHandler) : toListener(made);
}

async function importModule(file: string): Promise<Exports> {
  const absolute = path.resolve(file);
  if (!existsSync(absolute))
    throw new HtmlDriverError("setting", `The setting "app" names ${quote(file)}, but there is no such file.`);
  const { href } = pathToFileURL(absolute);
  return (await import(href).catch((error: NodeJS.ErrnoException) => {
    if (
      !/\.[cm]?tsx?$/.test(file) ||
      !/^ERR_(UNKNOWN_FILE_EXT|UNSUPPORTED_TYPESCRIPT|MODULE_NOT)/.test(error.code ?? "")
    )
      throw error;
    return importTypeScript(absolute);
  })) as Exports;
}

/** Where Node cannot run it by itself, the project's own `require` hook may, or else tsx. */
async function importTypeScript(file: string): Promise<unknown> {
  const require = createRequire(file);
  if (require.extensions[".ts"]) return { default: require(file) as unknown };
  const tsx = await import("tsx/esm/api");
  return tsx.tsImport(pathToFileURL(file).href, import.meta.url);
}
