import { once } from "node:events";
import http from "node:http";
import { Session } from "cucumber-htmldriver";
import { driverSettings, sessions } from "./driver.js";

export { freePort } from "../../build/run/free-port.js";

/** Listens on loopback until the test ends. `sockets` are the connections that are open. */
export async function listen(t, server, scheme = "http") {
  const site = { server, sockets: new Set(), connections: 0 };
  server.on("connection", (socket) => {
    site.connections++;
    site.sockets.add(socket.on("close", () => site.sockets.delete(socket)).on("error", () => {}));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  site.close = () => {
    for (const socket of site.sockets) socket.destroy();
    server.close();
  };
  t?.after(site.close);
  site.port = server.address().port;
  site.url = `${scheme}://127.0.0.1:${site.port}`;
  return site;
}

/** A route is HTML, `{ status, headers, body }`, or a handler. Other paths answer "ok". */
export function router(routes, requests = []) {
  return async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString("latin1");
    requests.push({ method: request.method, url: request.url, headers: request.headers, body });
    const route = routes[request.url.split("?")[0]] ?? "<p>ok</p>";
    if (typeof route === "function") return route(request, response, body);
    const page = typeof route === "string" ? { body: `<!doctype html>${route}` } : route;
    response.writeHead(page.status ?? 200, { "content-type": "text/html; charset=utf-8", ...page.headers });
    response.end(page.body);
  };
}

export async function serve(t, routes) {
  const requests = [];
  const server = http.createServer(router(typeof routes === "string" ? { "/": routes } : routes, requests));
  return Object.assign(await listen(t, server), { requests });
}

export function sessionFor(t, settings) {
  const session = new Session({ filesPath: "test/conformance/files", ...driverSettings, ...settings });
  sessions.add(session);
  t.after(() => sessions.delete(session) && session.close());
  return session;
}

/** A session that has visited "/" on a site with these routes. `last()` is the site's latest request. */
export async function open(t, routes, settings) {
  const site = await serve(t, routes);
  const session = sessionFor(t, { baseUrl: site.url, ...settings });
  await session.visit("/");
  return { session, site, requests: site.requests, last: () => site.requests.at(-1) };
}

export const redirect = (location, status = 302, headers = {}) => ({ status, headers: { location, ...headers } });
export const form = (controls, attributes = "") =>
  `<form action=/to method=post ${attributes}>${controls}<button>Go</button></form>`;
