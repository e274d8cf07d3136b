import { open } from "../support/servers.js";

/** `wait` is how long a failure takes, and how long a poll can hold a step up. */
export const inChromium = (options) => ({ realBrowser: { scenarios: "all", wait: 1500, ...options } });

export const openInChromium = (t, routes, options, settings) =>
  open(t, routes, { ...inChromium(options), ...settings });

export const slow =
  (ms, body, status = 200) =>
  (request, response) =>
    setTimeout(() => response.writeHead(status, { "content-type": "text/html" }).end(body), ms);

export const WITH_BROWSER_STEPS = `import "cucumber-htmldriver/register";
import { addSteps } from "cucumber-htmldriver";
addSteps(["browser"]);\n`;
