// The app under test, in a process of its own. The path's first part is the size of its pages in KB.
import http from "node:http";
import { text } from "node:stream/consumers";

const row = (n) => `<tr class="row"><td class="id">${n}</td><td><a href="items/${n}">Item ${n}</a></td>
<td>Kept on shelf ${n % 40}, <em>checked</em> in week ${n % 52}</td><td><span class="badge">In stock</span></td></tr>\n`;
const field = (label, name, type = "text") =>
  `<p><label for="${name}">${label}</label> <input id="${name}" name="${name}" type="${type}"></p>`;
const form = (fields, button) =>
  `<form method="post"><input type="hidden" name="token" value="t0ken">${fields}<button>${button}</button></form>`;

function page(kilobytes, title, content) {
  let rows = "";
  for (let n = 1; rows.length < kilobytes * 1000 - 600; n++) rows += row(n);
  return `<!doctype html><html lang="en"><head><title>${title}</title><link rel="icon" href="data:,"></head>
<body><nav><a href="/">Home</a> <a href="/help">Help</a></nav><h1>${title}</h1>${content}<table>${rows}</table></body></html>`;
}

const pages = new Map();
for (const size of [10, 100]) {
  pages.set(
    `/${size}/login`,
    page(size, "Sign in", form(field("Email", "email") + field("Password", "password", "password"), "Sign in")),
  );
  pages.set(`/${size}/items`, page(size, "Your items", "<p>Welcome back</p>"));
  pages.set(
    `/${size}/items/7`,
    page(size, "Edit the item", form(field("Name", "name") + field("Notes", "notes"), "Save")),
  );
  pages.set(`/${size}/items?saved`, page(size, "Your items", "<p>The item was saved</p>"));
}
for (const count of [1000, 10_000]) {
  const fields = Array.from({ length: count }, (_, n) => field(`Field ${n}:`, `f${n}`));
  pages.set(`/fields/${count}`, page(0, "Many fields", form(fields.join(""), "Save")));
}
const POSTS = {
  login: "token=t0ken&email=ann%40example.com&password=secret",
  "items/7": "token=t0ken&name=Lamp&notes=Brass",
};

const server = http.createServer(async ({ method, url, headers, socket }, response) => {
  const [, size, rest] = /^\/(\w+)\/(.*)/.exec(url) ?? [];
  const body = method === "POST" && (await text(response.req));
  const isAllowed =
    size === "fields" || ((rest === "login" || headers.cookie === "sid=1234") && (!body || body === POSTS[rest]));
  if (!isAllowed || !pages.has(url)) return socket.destroy();
  if (!body) return response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(pages.get(url));
  if (size === "fields")
    return response.writeHead(200, { "content-type": "text/plain" }).end(`${body.split("=x").length - 1} filled`);
  response
    .writeHead(303, { location: `/${size}/items${rest === "login" ? "" : "?saved"}`, "set-cookie": "sid=1234; Path=/" })
    .end();
});
server.listen(0, "127.0.0.1", () => process.send(server.address().port));
process.on("disconnect", () => process.exit());
