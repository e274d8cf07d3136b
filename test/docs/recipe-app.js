// The demo app, with what the recipes take for granted: routes for test data, an admin, and a provider for its staff.
import { randomUUID } from "node:crypto";
import http from "node:http";
import { Session } from "cucumber-htmldriver";
import express from "express";
import createApp from "../../features/demo-app/app.js";
import { form, listen, serve } from "../support/servers.js";

export const PASSWORDS = { ADMIN_PASSWORD: "open-the-club", STAFF_PASSWORD: "open-the-office" };

/** Returns its URL, under `localhost`. The provider is another site, at 127.0.0.1. */
export async function serveRecipeApp(t) {
  const titles = [];
  const ticket = randomUUID();
  const app = express()
    .post("/test/books", express.json(), ({ body }, response) => response.json({ id: titles.push(body.title) }))
    .get("/test/books/:id", ({ params }, response) => response.type("text").send(titles[params.id - 1]))
    .get("/staff", (request, response) =>
      request.headers.cookie === `staff=${ticket}`
        ? response.send("Signed in as kim")
        : response.redirect(provider.url),
    )
    .post("/staff", express.urlencoded(), ({ body }, response) =>
      response.cookie("staff", body.ticket).redirect("/staff"),
    )
    .use(createApp());
  const url = `http://localhost:${(await listen(t, http.createServer(app))).port}`;

  const handBack = `<body onload="document.forms[0].submit()"><form method=post action=${url}/staff>
    <input type=hidden name=ticket value=${ticket}><noscript><button>Continue</button></noscript></form>`;
  const provider = await serve(t, {
    "/": form("<label>User name <input name=user></label><label>Password <input type=password name=pass></label>"),
    "/to": (request, response, body) =>
      response
        .setHeader("content-type", "text/html")
        .end(body === `user=kim&pass=${PASSWORDS.STAFF_PASSWORD}` ? handBack : "Wrong"),
  });

  const session = new Session({ baseUrl: url });
  await session.visit("/sign-up");
  const admin = { Name: "Admin", Email: "admin@example.com", Password: PASSWORDS.ADMIN_PASSWORD, rules: true };
  await session.form().fill(admin).submit();
  await session.close();
  return url;
}
