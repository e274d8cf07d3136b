// The app under test, in a process of its own. The path's first part names the kind of page.
import fs from "node:fs";
import http from "node:http";
import { text } from "node:stream/consumers";

// About 50 bytes an element, like the densest pages of the Django admin and DokuWiki.
const usualRow = (n) => `
    <tr class="results-row ${n % 2 ? "odd" : "even"}" data-item-id="${n}">
      <td class="field-name"><a class="item-link" href="items/${n}">Item ${n}</a></td>
      <td class="field-notes">Kept on shelf ${n % 40} of the store room, and <em>checked</em> in week ${n % 52} by the early shift.</td>
      <td class="field-status"><span class="badge badge-success">In stock</span></td>
    </tr>`;
// About 23, as a worst case.
const denseRow = (n) => `<tr class="row"><td class="id">${n}</td><td><a href="items/${n}">Item ${n}</a></td>
<td>Kept on shelf ${n % 40}, <em>checked</em> in week ${n % 52}</td><td><span class="badge">In stock</span></td></tr>\n`;
const KINDS = { "10KB": [10, usualRow], "100KB": [100, usualRow], "100KB-dense": [100, denseRow] };
// The same pages with Bootstrap's sheet: served as a fingerprinted asset is, or to be asked about on every page.
const BOOTSTRAP = fs.readFileSync("node_modules/bootstrap/dist/css/bootstrap.min.css");
const CACHING = { bootstrap: "max-age=31536000", revalidated: "no-cache" };
for (const [sheet] of Object.entries(CACHING)) {
  for (const size of ["10KB", "100KB"])
    KINDS[`${size}-${sheet}`] = [...KINDS[size], `<link rel="stylesheet" href="/sheets/${sheet}">`];
}

const field = (label, name, type = "text") =>
  `<p><label for="${name}">${label}</label> <input id="${name}" name="${name}" type="${type}"></p>`;
const form = (fields, button) =>
  `<form method="post"><input type="hidden" name="token" value="t0ken">${fields}<button>${button}</button></form>`;

function page([kilobytes, row, head = ""], title, content) {
  let rows = "";
  for (let n = 1; rows.length < kilobytes * 1000 - 600; n++) rows += row(n);
  return `<!doctype html><html lang="en"><head><title>${title}</title><link rel="icon" href="data:,">${head}</head>
<body><nav><a href="/">Home</a> <a href="/help">Help</a></nav><h1>${title}</h1>${content}<table>${rows}</table></body></html>`;
}

const pages = new Map();
for (const [kind, size] of Object.entries(KINDS)) {
  pages.set(
    `/${kind}/login`,
    page(size, "Sign in", form(field("Email", "email") + field("Password", "password", "password"), "Sign in")),
  );
  pages.set(`/${kind}/items`, page(size, "Your items", "<p>Welcome back</p>"));
  pages.set(
    `/${kind}/items/7`,
    page(size, "Edit the item", form(field("Name", "name") + field("Notes", "notes"), "Save")),
  );
  pages.set(`/${kind}/items?saved`, page(size, "Your items", "<p>The item was saved</p>"));
}
for (const count of [1000, 10_000]) {
  const fields = Array.from({ length: count }, (_, n) => field(`Field ${n}:`, `f${n}`));
  pages.set(`/fields/${count}`, page([0], "Many fields", form(fields.join(""), "Save")));
}
const POSTS = {
  login: "token=t0ken&email=ann%40example.com&password=secret",
  "items/7": "token=t0ken&name=Lamp&notes=Brass",
};

const server = http.createServer(async ({ method, url, headers, socket }, response) => {
  const [, kind, rest] = /^\/([\w-]+)\/(.*)/.exec(url) ?? [];
  if (kind === "sheets") {
    const caching = { "content-type": "text/css", "cache-control": CACHING[rest], etag: '"1"' };
    return headers["if-none-match"]
      ? response.writeHead(304, caching).end()
      : response.writeHead(200, caching).end(BOOTSTRAP);
  }
  const body = method === "POST" && (await text(response.req));
  const isAllowed =
    kind === "fields" || ((rest === "login" || headers.cookie === "sid=1234") && (!body || body === POSTS[rest]));
  if (!isAllowed || !pages.has(url)) return socket.destroy();
  if (!body) return response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(pages.get(url));
  if (kind === "fields")
    return response.writeHead(200, { "content-type": "text/plain" }).end(`${body.split("=x").length - 1} filled`);
  response
    .writeHead(303, { location: `/${kind}/items${rest === "login" ? "" : "?saved"}`, "set-cookie": "sid=1234; Path=/" })
    .end();
});
server.listen(0, "127.0.0.1", () => process.send(server.address().port));
process.on("disconnect", () => process.exit());
