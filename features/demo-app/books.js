import { randomUUID } from "node:crypto";
import { Router } from "express";
import { field, html } from "./html.js";

export function bookRoutes() {
  const router = Router();

  router.get("/books", (request, response) => response.page("Your reading list", list(request.member.books)));
  router.post("/books", (request, response) => {
    const { title, shelf } = request.body;
    request.member.books.push({ id: randomUUID(), title, shelf });
    response.done(`“${title}” was added.`, "/books");
  });
  router.post("/books/:id", ({ body, member, params }, response, next) => {
    if (body._method !== "delete") return next();
    member.books = member.books.filter(({ id }) => id !== params.id);
    response.done("The book was removed.", "/books");
  });
  router.get("/books/export", (request, response) => {
    const lines = request.member.books.map(({ title, shelf }) => `"${title.replaceAll('"', '""')}",${shelf}\n`);
    response.attachment("reading-list.csv").send(lines.join(""));
  });

  return router;
}

// Neither the links nor the form carry a CSRF token: like many apps, this one leaves that to the meta tag.
function list(books) {
  const row = ({ id, title, shelf }) =>
    html`<tr>
      <td>${title}</td>
      <td>${shelf}</td>
      <td><a href="/books/${id}" data-method="delete">Remove</a></td>
    </tr>`;
  return html`<table>
      <caption>
        Books
      </caption>
      <tr>
        <th>Title</th>
        <th>Shelf</th>
        <th></th>
      </tr>
      ${books.map(row)}
    </table>
    <form method="post">
      ${field("Title", "title")}
      <p>
        <label
          >Shelf
          <select name="shelf">
            <option>To read</option>
            <option>Finished</option>
          </select></label
        >
      </p>
      <button>Add</button>
    </form>
    <p><a href="/books/export">Export</a></p>`;
}
