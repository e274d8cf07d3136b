import fs from "node:fs";
import { open } from "../support/servers.js";

/** `wait` is how long a failure takes, and how long a poll can hold a step up. */
export const inChromium = (options) => ({ realBrowser: { scenarios: "all", wait: 1500, ...options } });

export const openInChromium = (t, routes, options, settings) =>
  open(t, routes, { ...inChromium(options), ...settings });

export const slow =
  (ms, body, status = 200) =>
  (request, response) =>
    setTimeout(() => response.writeHead(status, { "content-type": "text/html" }).end(body), ms);

/** A route that serves a file of an npm package. */
export const file = (path) => ({
  headers: { "content-type": `text/${path.endsWith("css") ? "css" : "javascript"}; charset=utf-8` },
  body: fs.readFileSync(`node_modules/${path}`),
});

/** Each request that is not a GET, as its path and body. */
export const posts = (requests) =>
  requests.filter(({ method }) => method !== "GET").map(({ url, body }) => `${url} ${body}`.trim());

export const WITH_BROWSER_STEPS = `import "cucumber-htmldriver/register";
import { addSteps } from "cucumber-htmldriver";
addSteps(["browser"]);\n`;
