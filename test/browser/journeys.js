// Generated navigations between three origins, with redirects, cookies and referrer policies.
import fc from "fast-check";
import { Session } from "cucumber-htmldriver";
import { serve } from "../support/servers.js";

const words = (text) => fc.constantFrom(...text.split(" "));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const HEADERS = [
  "cookie",
  "origin",
  "referer",
  "content-type",
  "sec-fetch-site",
  "sec-fetch-mode",
  "sec-fetch-user",
  "cache-control",
];

const policy = words(
  "no-referrer no-referrer-when-downgrade same-origin origin strict-origin origin-when-cross-origin unsafe-url bogus",
);
const cookie = fc
  .tuple(
    words('a=1 a=2 b=1 b="x" c= bare __Host-h=1 __Secure-s=1 d=%C3%A9'),
    fc.subarray(["Secure", "HttpOnly"]),
    maybe(words("SameSite=Strict SameSite=Lax samesite=none SameSite=x")),
    maybe(words("Path=/ Path=/a Path=/a/ Path=/caf%C3%A9 Path=x")),
    fc.option(
      fc.constantFrom(
        "Max-Age=0",
        "Max-Age=999",
        "Max-Age=x",
        "Expires=Thu, 01 Jan 1970 00:00:00 GMT",
        "Domain=localhost",
        "Domain=127.0.0.1",
        "Domain=example.com",
      ),
      { nil: undefined, freq: 2 },
    ),
  )
  .map((parts) => parts.flat().filter(Boolean).join("; "));

// A and B are one site on two ports. C is another site.
const place = {
  origin: words("A A A B C"),
  path: words("/ /a /a/b /ab /caf%C3%A9/x"),
  cookies: fc.array(cookie, { maxLength: 3 }),
  policy: maybe(policy),
};
const leg = fc.record({
  by: words("link link post post get refresh reload back"),
  linkPolicy: maybe(
    fc.oneof(
      policy.map((name) => `referrerpolicy=${name}`),
      fc.constant("rel=noreferrer"),
    ),
  ),
  metaPolicy: fc.option(fc.oneof(policy, words("never always")), { nil: undefined, freq: 2 }),
  redirects: fc.array(fc.record({ ...place, status: fc.constantFrom(301, 302, 303, 307, 308) }), { maxLength: 2 }),
  target: fc.record(place),
});
export const journeyCases = fc.array(leg, { minLength: 2, maxLength: 4 });

export async function journeySites(t) {
  const answers = new Map();
  const log = [];
  const answer = (request, response, body) => {
    const { method, url, headers } = request;
    if (headers["sec-fetch-dest"] !== "document") return response.writeHead(404).end();
    log.push({
      method,
      url: headers.host + url,
      body,
      ...Object.fromEntries(HEADERS.map((name) => [name, headers[name]])),
    });
    const page = answers.get(/\d+/.exec(url.replace(/%../g, ""))[0]);
    response
      .writeHead(page.status ?? 200, {
        "content-type": "text/html; charset=utf-8",
        "cache-control": "no-store",
        ...page.headers,
      })
      .end(page.body);
  };
  const routes = new Proxy({}, { get: () => answer });
  const [one, two] = [await serve(t, routes), await serve(t, routes)];
  return { answers, log, origins: { A: one.url, B: two.url, C: `http://localhost:${one.port}` } };
}

/** Sets up a case's pages. Returns the first address, and what to do after it. */
function lay({ answers, origins }, legs) {
  answers.clear();
  let next = { url: "", leg: undefined };
  const add = ({ origin, path, cookies, policy }, page) => {
    const headers = { "set-cookie": cookies, ...(policy && { "referrer-policy": policy }), ...page.headers };
    answers.set(String(answers.size), { ...page, headers });
    return `${origins[origin]}${path}?n=${answers.size - 1}`;
  };
  for (const each of legs.filter(({ by }, index) => index === 0 || !/reload|back/.test(by)).reverse()) {
    const meta = each.metaPolicy ? `<meta name=referrer content=${each.metaPolicy}>` : "";
    let url = add(each.target, { body: `<!doctype html><link rel=icon href=data:,>${meta}${wayOn(next)}` });
    for (const hop of each.redirects) url = add(hop, { status: hop.status, headers: { location: url } });
    next = { url, leg: each };
  }
  return next.url;
}

function wayOn({ url, leg }) {
  if (!leg) return "<p id=end>The end";
  if (leg.by === "refresh") return `<meta http-equiv=refresh content="0; url=${url}">`;
  if (leg.by === "link") return `<a id=on href="${url}" ${leg.linkPolicy ?? ""}>On</a>`;
  return `<form method=${leg.by} action="${url}"><input type=hidden name=n value=${url.split("=")[1]}><button id=on>On</button></form>`;
}

/** The requests that each side made, Chromium's first. */
export async function travelBoth(browser, sites, legs) {
  const start = lay(sites, legs);
  const moves = legs
    .slice(1)
    .map(({ by }) => by)
    .filter((by) => by !== "refresh");
  // Going back ends a journey, as the way on from there has been taken already.
  if (moves.includes("back")) moves.length = moves.indexOf("back") + 1;

  const context = await browser.newContext({ javaScriptEnabled: false });
  const tab = await context.newPage();
  const settle = () => tab.waitForSelector("#on, #end", { state: "attached" });
  await tab.goto(start, { waitUntil: "commit" });
  await settle();
  for (const move of moves) {
    if (move === "reload") await tab.reload();
    else if (move === "back") await tab.goBack().catch(() => {});
    else await Promise.all([tab.waitForEvent("framenavigated"), tab.click("#on")]);
    if (move !== "back") await settle();
  }
  await context.close();
  const theirs = sites.log.splice(0);

  const session = new Session();
  await session.visit(start);
  for (const move of moves) {
    if (move === "reload") await session.reload();
    else if (move === "back") await session.back().catch(() => {});
    else await session.click("#on");
  }
  await session.close();
  return { theirs, ours: sites.log.splice(0) };
}
