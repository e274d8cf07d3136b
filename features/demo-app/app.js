// A small book club: Express with real session, CSRF and upload middleware.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { csrfSync } from "csrf-sync";
import express from "express";
import session from "express-session";
import multer from "multer";
import { accountRoutes } from "./accounts.js";
import { bookRoutes } from "./books.js";
import { catalogueRoutes } from "./catalogue.js";
import { confirmationRoutes } from "./confirmation.js";
import { html, layout } from "./html.js";
import { openMembers } from "./members.js";

const HTMX = createRequire(import.meta.url).resolve("htmx.org/dist/htmx.min.js");

export default function createApp() {
  const store = openMembers(process.env.MEMBERS_FILE);
  const { csrfSynchronisedProtection } = csrfSync({ getTokenFromRequest: (request) => request.body?._csrf });
  const app = express();

  app.use(express.static(fileURLToPath(new URL("public", import.meta.url))));
  app.get("/htmx.js", (request, response) => response.type("js").send(readFileSync(HTMX)));
  app.use(session({ secret: randomUUID(), resave: false, saveUninitialized: false, cookie: { sameSite: "lax" } }));
  app.use(express.urlencoded({ extended: true }), multer().single("photo"), csrfSynchronisedProtection);
  app.use((request, response, next) => {
    request.members = store.load();
    request.member = request.members.get(request.session.email);
    request.save = () => store.save(request.members);
    response.page = (title, content) => response.send(layout(request, title, content));
    response.done = (notice, path) => {
      request.save();
      request.session.notice = notice;
      response.redirect(303, path);
    };
    next();
  });
  app.use(["/profile", "/books", "/catalogue"], (request, response, next) =>
    request.member ? next() : response.done("Please sign in first.", "/sign-in"),
  );

  app.get("/", (request, response) => response.page("The Book Club", html`<p>Keep a list of what you read.</p>`));
  app.use(accountRoutes(), bookRoutes(), catalogueRoutes(), confirmationRoutes());
  app.use((error, request, response, next) =>
    error.code === "EBADCSRFTOKEN" ? response.status(403).send("<h1>This form has expired</h1>") : next(error),
  );
  return app;
}
