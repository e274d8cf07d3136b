// The part that uses htmx, which searches as one types, and adds a book without leaving the page.
import { randomUUID } from "node:crypto";
import { Router } from "express";
import { html, tokenField } from "./html.js";

const TITLES = ["Dracula", "Dubliners", "Dune", "Emma", "Frankenstein", "Middlemarch"];

export function catalogueRoutes() {
  const router = Router();

  router.get("/catalogue", (request, response) => response.page("The catalogue", search(request)));
  router.get("/catalogue/results", (request, response) => response.send(String(results(request))));
  router.post("/catalogue/add", ({ body, member, save }, response) => {
    member.books.push({ id: randomUUID(), title: body.title, shelf: "To read" });
    save();
    response.send("On your list");
  });

  return router;
}

function search(request) {
  return html`<label>
      Search
      <input type="search" name="q" hx-get="/catalogue/results" hx-trigger="input delay:200ms" hx-target="#results" />
    </label>
    <div id="results">${results(request)}</div>
    <script src="/htmx.js"></script>`;
}

function results(request) {
  const sought = String(request.query.q ?? "").toLowerCase();
  const row = (title) =>
    html`<tr>
      <td>${title}</td>
      <td>${request.member.books.some((book) => book.title === title) ? "On your list" : addButton(request, title)}</td>
    </tr>`;
  return html`<table>
    <caption>
      Books
    </caption>
    <tr>
      <th>Title</th>
      <th></th>
    </tr>
    ${TITLES.filter((title) => title.toLowerCase().includes(sought)).map(row)}
  </table>`;
}

function addButton(request, title) {
  return html`<form hx-post="/catalogue/add" hx-swap="outerHTML">
    ${tokenField(request)}<input type="hidden" name="title" value="${title}" /><button>Add</button>
  </form>`;
}
