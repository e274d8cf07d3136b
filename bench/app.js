// The app under test, in a process of its own. Its arguments: the pages' size in KB, and how a style sheet is cached.
import fs from "node:fs";
import http from "node:http";
import { text } from "node:stream/consumers";

const [kilobytes, caching] = process.argv.slice(2);
const BOOTSTRAP = fs.readFileSync("node_modules/bootstrap/dist/css/bootstrap.min.css");

const row = (n) =>
  `<tr class="row"><td>Book ${n}</td><td><span class="tag">In stock</span></td><td><a href="/b/${n}">Open ${n}</a></td></tr>`;
const field = (label, name, type = "text") =>
  `<p><label for="${name}">${label}</label> <input id="${name}" name="${name}" type="${type}"></p>`;
const form = (fields, button) =>
  `<form method="post"><input type="hidden" name="token" value="t0ken">${fields}<button>${button}</button></form>`;

function page(title, content, size = kilobytes) {
  let rows = "";
  for (let n = 1; rows.length < size * 1000 - 600; n++) rows += row(n);
  const sheet = caching ? '<link rel="stylesheet" href="/sheet.css">' : "";
  return `<!doctype html><html lang="en"><head><title>${title}</title><link rel="icon" href="data:,">${sheet}</head>
<body><nav><a href="/">Home</a> <a href="/help">Help</a></nav><h1>${title}</h1>${content}<table>${rows}</table></body></html>`;
}

const pages = new Map([
  ["/login", page("Sign in", form(field("Email", "email") + field("Password", "password", "password"), "Sign in"))],
  ["/books", page("Your books", "<p>Welcome back</p>")],
  ["/b/7", page("Edit the book", form(field("Name", "name") + field("Notes", "notes"), "Save"))],
  ["/books?saved", page("Your books", "<p>The book was saved</p>")],
]);
for (const count of [1000, 10_000]) {
  const fields = Array.from({ length: count }, (_, n) => field(`Field ${n}:`, `f${n}`));
  pages.set(`/fields/${count}`, page("Many fields", form(fields.join(""), "Save"), 0));
}
const POSTS = {
  "/login": "token=t0ken&email=ann%40example.com&password=secret",
  "/b/7": "token=t0ken&name=Lamp&notes=Brass",
};

const server = http.createServer(async ({ method, url, headers, socket }, response) => {
  if (url === "/sheet.css") {
    const head = { "content-type": "text/css", "cache-control": caching, etag: '"1"' };
    return headers["if-none-match"]
      ? response.writeHead(304, head).end()
      : response.writeHead(200, head).end(BOOTSTRAP);
  }
  const body = method === "POST" && (await text(response.req));
  const hasManyFields = url.startsWith("/fields/");
  const isAllowed =
    hasManyFields || ((url === "/login" || headers.cookie === "sid=1234") && (!body || body === POSTS[url]));
  if (!isAllowed || !pages.has(url)) return socket.destroy();
  if (!body) return response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(pages.get(url));
  if (hasManyFields)
    return response.writeHead(200, { "content-type": "text/plain" }).end(`${body.split("=x").length - 1} filled`);
  response
    .writeHead(303, { location: url === "/login" ? "/books" : "/books?saved", "set-cookie": "sid=1234; Path=/" })
    .end();
});
server.listen(0, "127.0.0.1", () => process.send(server.address().port));
process.on("disconnect", () => process.exit());
