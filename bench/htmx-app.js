// An htmx app with one 10 KB page, in a process of its own. It refuses any request that is wrong.
import fs from "node:fs";
import http from "node:http";
import { text } from "node:stream/consumers";

const HTMX = fs.readFileSync("node_modules/htmx2/dist/htmx.min.js");

const row = (id, title) =>
  `<tr><td>${title}</td><td><button hx-get="/b/${id}/edit">Edit</button> <button hx-delete="/b/${id}">Remove</button></td></tr>`;
let rows = "";
for (let id = 1; rows.length < 9400; id++) rows += row(id, `Book ${id}`);

const ANSWERS = {
  "GET / ": `<!doctype html><html lang="en"><head><title>Books</title><link rel="icon" href="data:,"><script src="/htmx.js"></script></head>
<body><h1>Books</h1><form hx-post="/b" hx-target="tbody" hx-swap="afterbegin"><label>Title <input name="title"></label><button>Add</button></form>
<table><tbody hx-target="closest tr" hx-swap="outerHTML">${rows}</tbody></table></body></html>`,
  "POST /b title=Moss": row(0, "Moss"),
  "GET /b/0/edit ": `<tr><td><label>New name <input name="name" value="Moss"></label></td><td><button hx-put="/b/0" hx-include="closest tr">Save</button></td></tr>`,
  "PUT /b/0 name=Reed": row(0, "Reed"),
  "DELETE /b/0 ": "",
};

const server = http.createServer(async (request, response) => {
  if (request.url === "/htmx.js") return response.writeHead(200, { "content-type": "text/javascript" }).end(HTMX);
  const answer = ANSWERS[`${request.method} ${request.url} ${await text(request)}`];
  if (answer === undefined) return request.socket.destroy();
  response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(answer);
});
server.listen(0, "127.0.0.1", () => process.send(server.address().port));
process.on("disconnect", () => process.exit());
