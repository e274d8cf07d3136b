// Plays one case in Chromium and in the package. Each side reports what it did, saw and sent.
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import "@exodus/bytes/encoding.js";
import { percentEncodeAfterEncoding } from "@exodus/bytes/whatwg.js";
import { HtmlDriverError, Session } from "cucumber-htmldriver";
import { percentDecode } from "../../build/common/url.js";
import { serve } from "../support/servers.js";

const FILES = ["notes.txt", "dot.png", "blob", "empty.txt", "résumé 2.csv"].map(
  (name) => `test/conformance/files/${name}`,
);
const TYPED = {
  email: ["a@b.c", " a@bücher.de ", "a@b, c@d", "nobody"],
  number: ["3", "-1.50", "1e2", ""],
  date: ["2024-03-05", ""],
  month: ["2024-03"],
  week: ["2024-W09"],
  time: ["09:45", "23:30:10"],
  "datetime-local": ["2024-03-05T09:45"],
  color: ["#336699"],
};
const HEADERS = ["content-type", "origin", "referer", "sec-fetch-site"];

/** A site that serves one case at a time, and answers what is submitted with a 204, so that the page stays. */
export async function caseSite(t) {
  let page;
  const answer = (request, response) => {
    response.writeHead(page ? 200 : 204, page?.headers).end(page?.body);
    page = undefined;
  };
  const site = await serve(t, new Proxy({}, { get: () => answer }));
  const documents = () => site.requests.filter(({ headers }) => headers["sec-fetch-dest"] === "document");
  return {
    url: site.url,
    load({ html, encoding = "utf-8", declaredBy = "header" }) {
      const source = `<!doctype html>${declaredBy === "meta" ? `<meta charset=${encoding}>` : ""}<link rel=icon href=data:,><body>${html}`;
      const body =
        encoding === "utf-16le"
          ? Buffer.from(`\ufeff${source}`, "utf16le")
          : percentDecode(percentEncodeAfterEncoding(encoding, source, "%"));
      page = {
        body,
        headers: {
          "content-type": `text/html${declaredBy === "header" ? `; charset=${encoding}` : ""}`,
          "cache-control": "no-store",
        },
      };
      site.requests.length = 0;
    },
    sent: () =>
      documents()
        .slice(1)
        .map(({ method, url, headers, body }) => {
          const steady = (text) =>
            text.replace(/----WebKitFormBoundary\w{16}/g, "BOUNDARY").replaceAll(site.url, "ORIGIN");
          return { method, url, body: steady(body), headers: HEADERS.map((name) => steady(headers[name] ?? "")) };
        }),
  };
}

/** Turns a case's random numbers into actions on the controls that Chromium has made of its markup. */
function plan(controls, { edits = [], finish }) {
  const isButton = ({ type }) => /^(submit|image|reset|button)$/.test(type);
  const editable = controls.filter((control) => !/^(hidden|range|submit|image|button)$/.test(control.type));
  const actions = (editable.length ? edits : []).flatMap(({ pick, variant, text }) => {
    const { id, type, options } = editable[pick % editable.length];
    const oneOf = (values) => values[variant % values.length];
    if (type === "reset") return [["press", id]];
    if (type === "checkbox" || type === "radio") return [[type === "radio" || variant % 2 ? "check" : "uncheck", id]];
    if (type === "file") return [["attach", id, oneOf(FILES)]];
    if (options) return options.length ? [["select", id, oneOf(options)]] : [];
    // Chromium takes a line break alone for the Enter key.
    return [["fill", id, TYPED[type] ? oneOf(TYPED[type]) : text.replace(/^\r?\n$/, "x")]];
  });
  const isEnter = finish.how === "enter";
  const fitting = controls.filter((control) =>
    isEnter ? !isButton(control) && !/^(hidden|file|color)$/.test(control.type) : isButton(control),
  );
  const usable = fitting.filter((control) => control.isUsable);
  const last = finish.pick % 10 && usable.length ? usable : fitting;
  return last.length ? [...actions, [isEnter ? "pressEnter" : "press", last[finish.pick % last.length].id]] : actions;
}

export async function playInChromium(tab, site, testCase) {
  site.load(testCase);
  await tab.goto(`${site.url}/page?x=1`);
  await tab.evaluate(readFileSync(new URL("in-page.js", import.meta.url), "utf8"));
  const actions = testCase.actions ?? plan(await tab.evaluate("probe.controls()"), testCase);
  const call = (...args) => tab.evaluate(([name, ...rest]) => globalThis.probe[name](...rest), args);
  const done = [];
  let seen;
  for (const [index, [verb, id, value]] of actions.entries()) {
    if (index === actions.length - 1) seen = await call("validity");
    const next = await call("act", verb, id, value);
    done.push(next !== "refused");
    if (next === "type") await (value ? tab.keyboard.insertText(value) : tab.keyboard.press("Delete"));
    if (next === "enter") await tab.keyboard.press("Enter");
    if (next === "attach") await tab.setInputFiles(`#${id}`, await call("files", id, value));
  }
  return { actions, done, validity: seen ?? {}, text: () => call("text") };
}

export async function playInPackage(site, testCase, actions, fieldIds) {
  const session = new Session({ baseUrl: site.url, validate: true, filesPath: "." });
  const failureOf = (action) => new Promise((resolve) => resolve(action())).then(() => undefined, reasonOf);
  site.load(testCase);
  await session.visit("/page?x=1");
  const done = [];
  const validity = {};
  for (const [index, [verb, id, value]] of actions.entries()) {
    for (const field of index === actions.length - 1 ? fieldIds : []) {
      const failure = await failureOf(() => session.not.assertInvalid(`#${field}`));
      validity[field] = failure === "mismatch" ? "invalid" : (failure ?? "valid");
    }
    const args = verb === "attach" || verb === "select" ? [value, `#${id}`] : [`#${id}`, value];
    // A click or key that does nothing is done, for a browser. The package fails it, and sends nothing either.
    const failure = await failureOf(() => session[verb](...args));
    done.push(!/^(missing|hidden|disabled|read-only|bad-value|ambiguous)$/.test(failure));
  }
  const text = session.text();
  await session.close();
  return { done, validity, text, sent: site.sent() };
}

function reasonOf(error) {
  if (error instanceof HtmlDriverError) return error.reason;
  throw error;
}

/** Both sides' reports, Chromium's first. */
export async function playBoth(tab, sites, testCase) {
  const { actions, done, validity, text } = await playInChromium(tab, sites[0], testCase);
  const ours = await playInPackage(sites[1], testCase, actions, Object.keys(validity));
  // Nothing tells that a browser will not send a request, so one that is not expected gets a moment to arrive.
  for (let waited = 0; waited < (ours.sent.length ? 3000 : 60) && !sites[0].sent().length; waited += 4)
    await setTimeout(4);
  const theirs = { done, validity, text: await text(), sent: sites[0].sent() };
  // Enter with a disabled default button does nothing in a browser and fails in the package. Both send nothing.
  if (actions.at(-1)?.[0] === "pressEnter") for (const side of [ours, theirs]) side.done.pop();
  return { actions, theirs, ours };
}
