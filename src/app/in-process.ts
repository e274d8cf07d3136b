import http from "node:http";
import type { Duplex } from "node:stream";
import { inspect } from "node:util";
import { cached } from "../common/collections.js";
import { HtmlDriverError } from "../common/errors.js";
import { loadApp, type Listener } from "./load-app.js";
import { MemorySocket } from "./memory-socket.js";

// An app is made once, however many sessions visit it.
const serversByPath = new Map<string, Promise<http.Server>>();
const serversByApp = new WeakMap<object, Promise<http.Server>>();

/** In an HTTP server that listens on no port. */
export function startApp(app: string | object): Promise<http.Server> {
  const start = (): Promise<http.Server> => loadApp(app).then(serve);
  return typeof app === "string" ? cached(serversByPath, app, start) : cached(serversByApp, app, start);
}

export async function connectTo(app: string | object, url: URL): Promise<Duplex> {
  const server = await startApp(app);
  const [ours, theirs] = MemorySocket.pair();
  theirs.encrypted = url.protocol === "https:";
  server.emit("connection", theirs);
  return ours;
}

function serve(listener: Listener): http.Server {
  const server = http.createServer((request, response) => {
    const { peer } = request.socket as unknown as MemorySocket;
    new Promise((resolve) => resolve(listener(request, response))).catch((error: unknown) => {
      const lines = inspect(error).split("\n").slice(0, 4);
      peer.destroy(new HtmlDriverError("app", "The app threw an error instead of answering.", { Error: { lines } }));
    });
  });
  const own = listener.server;
  if (own?.listenerCount("upgrade")) server.on("upgrade", (...args) => own.emit("upgrade", ...args));
  return server;
}
